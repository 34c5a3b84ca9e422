"""What to say when there is no balance to give."""

from antline._errors import Infeasible, NoBalanceFound
from antline._options import Options
from antline._search.job import Job


def check_station_count(job: Job) -> None:
    """Refuse a station count that the bounds alone rule out."""
    needed, cause = job.bounds.by_limits
    if needed <= job.stations and job.goal == "smoothest":
        needed = job.bounds.fewest_stations(job.cycle)
        cause = f"a cycle time of {job.options.cycle_time}"
    if needed > job.stations:
        raise Infeasible(
            f"{cause} needs at least {needed} stations, "
            f"so no balance on {job.options.stations} exists"
        )


def none_exists(options: Options) -> str:
    return f"it is proved that no balance {_goal(options)} exists"


def none_found(job: Job, stop_reason: str | None) -> NoBalanceFound:
    options = job.options
    ended = {"stopped": " before the search was stopped", "time_limit": " in time"}
    advice = ["more time" if options.algorithm == "auto" else "the algorithm auto"]
    advice += ["a longer cycle time"] * (options.cycle_time is not None)
    advice += ["another station count"] * (options.stations is not None)
    advice += ["a higher max_moves"] * job.rebalancing
    advice += ["wider allowed_stations"] * any(job.ticked.blocks.allowed)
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
