"""What the tasks left cost the operators of a team who are left: for a bound, and for scores."""

import math
from collections.abc import Sequence

from antline._search.beam.candidates import Candidates, Pending
from antline._search.beam.loads import LoadEnumerator
from antline._search.beam.settings import BeamSettings
from antline._search.beam.staffing_target import FLOAT_SAFETY
from antline._search.beam.staffings import Staffings
from antline._search.compiling.jit import inner
from antline._search.stations.staffing import CANNOT, skills_differ


@inner
def price_tasks(
    staffings: Staffings, settings: BeamSettings, side: int, operators: int, gone: int
) -> tuple[float, float]:
    """To so many of those who are free. Gives the tasks' worth, and the operators' weight.

    Few tasks get the operator at whom they cost least, so the next cheapest count in a worth too.
    `gone` has a bit for each skill of the staffing in hand, or is 0 for the state itself.
    """
    table, free, shares = staffings.target.skill_costs, staffings.free, staffings.settings.shares
    total = 0.0
    for task in staffings.tasks[: staffings.left.tasks]:
        own = staffings.own[task]
        if gone and not own.skills & gone and operators >= len(shares):
            staffings.costs[task], staffings.worths[task] = own.cost, own.worth
            total += own.worth
            continue
        least, cost, worth, seen, skills = math.inf, 0.0, 0.0, 0, 0
        for place in range(table.skills.shape[1] * (operators > 0)):
            if free[table.skills[task, place]]:
                if table.costs[task, place] == math.inf:
                    break
                cost = table.costs[task, place]
                skills |= 1 << (table.skills[task, place] & 63)
                least, worth, seen = min(least, cost), worth + shares[seen] * cost, seen + 1
                if seen == len(shares) or seen == operators:
                    break
        for missing in range(seen, len(shares)):
            worth += shares[missing] * (
                cost + staffings.settings.scarcity * (0 < seen <= missing < operators)
            )
        staffings.costs[task] = least
        staffings.worths[task] = worth = worth * settings.values[side, task]
        total += worth
        if not gone:
            own.cost, own.worth, own.skills = least, worth, skills if seen == len(shares) else -1
    return total, _weight_of_free(staffings, operators)


@inner
def _weight_of_free(staffings: Staffings, operators: int) -> float:
    """Of the heaviest so many."""
    table, weight = staffings.target.skill_costs, 0.0
    for skill in table.heaviest_first:
        taken = min(staffings.free[skill], operators)
        weight, operators = weight + taken * table.weights[skill], operators - taken
    return weight


@inner
def cost_to_others(
    staffings: Staffings, settings: BeamSettings, side: int, others: int, most_work: int
) -> tuple[float, float, bool]:
    """What the tasks left are worth to so many other operators, and what those weigh.

    Also whether the tasks that none of those can do may fit this station.
    """
    staff, left, cost, orphan_work, gone = staffings.staff, staffings.left, 0.0, 0, 0
    for skill in staff.skills[: staff.headcount.operators]:
        staffings.free[skill] -= 1
        gone |= 1 << (skill & 63)
    worth, weight = price_tasks(staffings, settings, side, others, gone)
    for skill in staff.skills[: staff.headcount.operators]:
        staffings.free[skill] += 1
    left.orphans = 0
    for task in staffings.tasks[: left.tasks]:
        if staffings.costs[task] < math.inf:
            cost += staffings.costs[task]
        else:
            left.orphans += 1
            orphan_work = min(orphan_work + staffings.times[task], CANNOT)
    left.least_cost = cost - weight - FLOAT_SAFETY * (1 + cost + weight)
    return worth, weight, orphan_work <= most_work


@inner
def prefer_suitable(staffings: Staffings | None, stack: Sequence[Pending], count: int) -> None:
    """Try first the tasks that save the other operators the most, for the time that they take."""
    if staffings is None:
        return
    for entry in range(count * skills_differ(staffings.target.rules)):
        task = stack[entry].task
        saving = staffings.worths[task] / (staffings.times[task] + 0.5)
        stack[entry].weight = saving * (
            1 + staffings.settings.visibility_share * stack[entry].weight
        )


@inner
def value_for_staffing(
    staffings: Staffings | None,
    candidates: Candidates,
    count: int,
    enumerator: LoadEnumerator,
) -> float:
    """Where skills differ, a task is worth what it saves the others.

    Those that no other can do become due. Gives the value that the bound asks of a load.
    """
    if staffings is None:
        return -math.inf
    if not skills_differ(staffings.target.rules):
        return -math.inf
    least, orphans = staffings.left.least_cost, 0
    for place in range(count - 1, -1, -1):
        task = candidates.tasks[place]
        cost = staffings.costs[task]
        if cost == math.inf:
            cost, orphans, candidates.due[place] = 0.0, orphans + 1, 1
        if candidates.due[place] and candidates.parents[place] >= 0:
            candidates.due[candidates.parents[place]] = 1
        worth = staffings.worths[task]
        if staffings.settings.guide[task] == staffings.staff.skills[0]:
            worth += staffings.settings.guide_values[task]
        enumerator.values[place] = worth
        # The enumeration bounds the value by the time left, which a task without time escapes.
        least += min(worth - cost, 0.0) - worth * (candidates.times[place] == 0)
    return least if orphans == staffings.left.orphans else math.inf
