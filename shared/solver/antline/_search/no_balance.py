"""What to say when there is no balance to give."""

from antline._instance.instance import Instance
from antline._model.errors import Infeasible, NoBalanceFound
from antline._model.options import Options


def check_station_count(instance: Instance) -> None:
    """Refuse a station count that the tasks or the bounds alone rule out."""
    options, count = instance.options, instance.task_count
    if instance.goal == "smoothest" and (options.stations or 0) > count:
        joined = " (those that stay together count as one)" * (count < len(instance.problem.tasks))
        raise Infeasible(
            f"{count} tasks{joined} cannot give work to exactly {options.stations} stations"
        )
    needed, cause = instance.stations_for_rules
    if needed <= instance.stations and instance.goal == "smoothest":
        needed = instance.bounds.fewest_stations(instance.cycle)
        cause = f"a cycle time of {options.cycle_time}"
    if needed > instance.stations:
        raise Infeasible(
            f"{cause} needs at least {needed} stations, so no balance on {options.stations} exists"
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
    advice += ["wider allowed_stations"] * any(instance.allowed)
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
