"""A peer: the fewest stations as a dynamic programme, solved by didppy's complete beam search."""

import math

import didppy as dp

from benchmarks.solver.answer import Answer
from benchmarks.solver.cases import Case


def solve(case: Case, seconds: float) -> Answer:
    """The state is the tasks left and the room in the open station, which closes only when full.

    Its bounds are the total time, and the tasks over a half and over a third of the cycle.
    """
    if set(case.options) != {"cycle_time", "smooth"} or case.problem.models or case.problem.apart:
        raise SystemExit("The didp model is for the fewest stations on plain lines only.")
    tasks, cycle = case.problem.tasks, int(case.options["cycle_time"])
    times = [int(task.time or 0) for task in tasks]
    place = {task.id: n for n, task in enumerate(tasks)}
    model = dp.Model()
    kind = model.add_object_type(number=len(tasks))
    left = model.add_set_var(object_type=kind, target=list(range(len(tasks))))
    room = model.add_int_resource_var(target=0, less_is_better=False)
    before = model.add_set_table(
        [[place[other] for other in task.predecessors] for task in tasks], object_type=kind
    )
    model.add_base_case([left.is_empty()])
    blocked = []
    for n, time in enumerate(times):
        needs = [left.contains(n), room >= time, left.isdisjoint(before[n])]
        blocked.append(~needs[0] | ~needs[1] | ~needs[2])
        effects = [(left, left.remove(n)), (room, room - time)]
        cost = dp.IntExpr.state_cost()
        model.add_transition(dp.Transition(str(n), cost, needs, effects))
    opening = dp.Transition("open", 1 + dp.IntExpr.state_cost(), blocked, [(room, cycle)])
    model.add_transition(opening, forced=True)

    model.add_dual_bound(math.ceil((model.add_int_table(times)[left] - room) / cycle))
    for parts in (2, 3):
        # In sixths of a station: a task over j/parts of the cycle counts as j/(parts − 1).
        sixths = [
            6 * t // cycle if t * parts % cycle == 0 else t * parts // cycle * 6 // (parts - 1)
            for t in times
        ]
        stations = math.ceil(model.add_int_table(sixths)[left] / 6)
        model.add_dual_bound(stations - (parts * room >= cycle).if_then_else(1, 0))

    solution = dp.CABS(model, time_limit=seconds, quiet=True).search()
    number, found = 0, {}
    for step in solution.transitions:
        if step.name == "open":
            number += 1
        else:
            found[tasks[int(step.name)].id] = number
    return Answer(found or None, solution.is_optimal)
