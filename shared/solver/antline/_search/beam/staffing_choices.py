"""Branching on who staffs the open station, before its loads are enumerated."""

import math

from antline._search.beam.settings import BeamSettings
from antline._search.beam.staffings import Staffings, take_stock
from antline._search.beam.states import LEFT, State, States
from antline._search.beam.subproblem import OpenStation, Subproblem
from antline._search.beam.task_prices import cost_to_others, price_tasks
from antline._search.compiling.bits import has
from antline._search.compiling.jit import Ints, fill, inner
from antline._search.compiling.random import uniform
from antline._search.stations.staff import take_post, task_time
from antline._search.stations.staffing import CANNOT, skills_differ


@inner
def list_staffings(
    staffings: Staffings | None,
    subproblem: Subproblem,
    settings: BeamSettings,
    states: States,
    slot: int,
    station: OpenStation,
) -> int:
    """Gives their count. Of those with operators who differ, the most suitable come first."""
    if staffings is None:
        return 1
    rules, listed, count = staffings.target.rules, staffings.listed, 0
    take_stock(staffings, subproblem, states.sets[slot, LEFT], station.operators_left)
    most = min(rules.max_parallel, station.operators_left)
    if not skills_differ(rules):
        for count in range(most):
            fill(listed[count], 0)
            listed[count, 0] = count + 1
        return int(most)

    left = staffings.left
    left.worth, left.weight = price_tasks(
        staffings, settings, station.side, station.operators_left, 0
    )
    _rank_skills(staffings, settings, states.sets[slot, station.side])
    for operators in range(1, most + 1):
        room = (len(listed) - count - len(staffings.free) * (operators == 1)) // (
            most + 1 - operators
        )
        end = count + (len(staffings.free) if operators == 1 else room)
        fill(staffings.chosen, 0)
        more = _choose_first(staffings, len(staffings.chosen), operators)
        while more and count < end:
            _write_choice(staffings, listed[count])
            count += 1
            more = _choose_next(staffings)
        states.levels.incomplete |= more
    return count


@inner
def _rank_skills(staffings: Staffings, settings: BeamSettings, available: Ints) -> None:
    """A skill suits the available tasks as far as it costs no more for them than the cheapest."""
    table, ranking = staffings.target.skill_costs, staffings.ranking
    suitability = staffings.suitability
    fill(suitability, 0)
    for task in staffings.tasks[: staffings.left.tasks * (staffings.target.rules.max_parallel > 1)]:
        least = staffings.costs[task]
        if has(available, task) and 0 < least < math.inf:
            for place in range(len(ranking)):
                share = least / max(table.costs[task, place], least)
                suitability[table.skills[task, place]] += least * share**2
    for skill in range(len(ranking)):
        suitability[skill] *= 1 + settings.noise * uniform(settings.rng)
        place = skill
        while place and suitability[ranking[place - 1]] < suitability[skill]:
            ranking[place] = ranking[place - 1]
            place -= 1
        ranking[place] = skill


@inner
def _choose_first(staffings: Staffings, end: int, operators: int) -> bool:
    """Choose so many from the start of the ranking. False if there are too few before `end`."""
    for place in range(end):
        staffings.chosen[place] = min(staffings.free[staffings.ranking[place]], operators)
        operators -= staffings.chosen[place]
    return operators == 0


@inner
def _choose_next(staffings: Staffings) -> bool:
    """In the order that goes down the ranking as late as can be. False after the last."""
    chosen, before = staffings.chosen, 0
    for place in range(len(chosen)):
        if before and chosen[place] < staffings.free[staffings.ranking[place]]:
            chosen[place] += 1
            return _choose_first(staffings, place, before - 1)
        before += chosen[place]
    return False


@inner
def _write_choice(staffings: Staffings, row: Ints) -> None:
    row[0] = 0
    for place in range(len(staffings.chosen)):
        for _ in range(staffings.chosen[place]):
            row[0] += 1
            row[row[0]] = staffings.ranking[place]


@inner
def with_staffing(
    staffings: Staffings | None,
    subproblem: Subproblem,
    settings: BeamSettings,
    parent: State,
    station: OpenStation,
    choice: int,
    stations_left: int,
) -> OpenStation:
    """The station with a listed staffing, or with no operators if that can lead to no balance."""
    if staffings is None:
        return station
    target, staff, row = staffings.target, staffings.staff, staffings.listed[choice]
    rules, operators = target.rules, row[0]
    for member in range(operators):
        staff.skills[member] = row[1 + member]
    take_post(staff, operators)
    others = min(station.operators_left - operators, (stations_left - 1) * rules.max_parallel)
    most_work, least_work, price = target.most_work[operators], 0, 0.0
    for task in staffings.tasks[: staffings.left.tasks]:
        time = task_time(staff, task) if skills_differ(rules) else subproblem.times[task]
        staffings.times[task] = time if operators <= rules.most_operators[task] else CANNOT

    if skills_differ(rules):
        worth, weight, fits = cost_to_others(staffings, settings, station.side, others, most_work)
        price = (
            worth
            - staffings.left.worth
            + staffings.settings.operator_price * (staffings.left.weight - weight)
        )
        staffings.left.others = staffings.left.operators
        for skill in staff.skills[:operators]:
            staffings.left.others -= subproblem.hash_keys[
                len(subproblem.times) + rules.first[skill]
            ]
            price += staffings.settings.skill_prices[skill]
    else:
        least_work = max(parent.work_left - target.most_work_left[others], 0)
        if target.fewest_operators and operators > 1:
            least_work = max(least_work, target.most_work[operators - 1] + 1)
        price, fits = staffings.settings.operator_price * operators, least_work <= most_work
    side, place, number, operators_left = station[:4]
    operators, is_last = operators * fits, others == 0
    return OpenStation(
        side, place, number, operators_left, operators, is_last, least_work, most_work, price
    )
