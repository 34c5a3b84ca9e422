"""What to say when there is no balance to give."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from antline._model.document import listed
from antline._model.errors import Infeasible, NoBalanceFound
from antline._model.options import Options
from antline._model.problem import Problem
from antline._search.instance import Instance

_Rule = TypeVar("_Rule")
_TRIED_SINGLY = 8


def check_station_count(instance: Instance) -> None:
    """Refuse a station count that the bounds alone rule out."""
    needed, cause = instance.bounds.by_rules
    if needed <= instance.stations and instance.goal == "smoothest":
        needed = instance.bounds.fewest_stations(instance.cycle)
        cause = f"a cycle time of {instance.options.cycle_time}"
    if needed > instance.stations:
        raise Infeasible(
            f"{cause} needs at least {needed} stations, "
            f"so no balance on {instance.options.stations} exists"
        )


def none_exists(options: Options) -> str:
    return f"it is proved that no balance {_goal(options)} exists"


def none_found(instance: Instance, stop_reason: str | None) -> NoBalanceFound:
    options = instance.options
    ended = {"stopped": " before the search was stopped", "time_limit": " in time"}
    advice = ["more time" if options.algorithm == "auto" else "the algorithm auto"]
    advice += ["a longer cycle time"] * (options.cycle_time is not None)
    advice += ["another station count"] * (options.stations is not None)
    advice += ["a higher max_moves"] * instance.rebalancing
    advice += ["wider allowed_stations"] * any(instance.ticked.merged.allowed)
    return NoBalanceFound(
        f"no balance {_goal(options)} was found{ended.get(stop_reason or '', '')}, "
        f"though one may exist: try {', or '.join(advice)}"
    )


def _goal(options: Options) -> str:
    parts = []
    if options.stations is not None:
        parts.append(f"on {options.stations} station{'s' * (options.stations > 1)}")
    if options.cycle_time is not None:
        parts.append(f"within the cycle time {options.cycle_time}")
    if options.max_moves is not None:
        parts.append(f"with max_moves {options.max_moves}")
    return " ".join(parts)


def relaxations(problem: Problem, options: Options) -> Iterator[tuple[str, Problem, Options]]:
    """The job without each rule in turn, or without each kind of rule where there are many."""
    for name in ("max_moves", "confidence"):
        if getattr(options, name) is not None:
            yield name, problem, options.model_copy(update={name: None})
    for rule, groups in ("together", problem.together), ("apart", problem.apart):
        for dropped in _singly_or_all(range(len(groups or ()))):
            kept = tuple(group for n, group in enumerate(groups or ()) if n not in dropped)
            which = listed(groups[dropped[0]]) if groups and len(dropped) == 1 else "any tasks"
            yield f"keeping {which} {rule}", problem.model_copy(update={rule: kept}), options
    limits = problem.station_limits or {}
    for names in _singly_or_all(list(limits)):
        others = {name: most for name, most in limits.items() if name not in names}
        relaxed = problem.model_copy(update={"station_limits": others})
        yield f"station_limits for {listed(names)}", relaxed, options
    for ids in _singly_or_all([task.id for task in problem.tasks if task.allowed_stations]):
        freed = set(ids)
        tasks = tuple(
            task.model_copy(update={"allowed_stations": None}) if task.id in freed else task
            for task in problem.tasks
        )
        relaxed = problem.model_copy(update={"tasks": tasks})
        yield f"allowed_stations for {listed(ids)}", relaxed, options


def _singly_or_all(rules: Sequence[_Rule]) -> list[Sequence[_Rule]]:
    return [[rule] for rule in rules] if len(rules) <= _TRIED_SINGLY else [rules]
