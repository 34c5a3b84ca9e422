"""A result in words."""

from antline._model.result import Result


def verdict(result: Result) -> str:
    """What is known about the main goal."""
    if result.goal == "smoothest":
        return "proved the smoothest" if result.optimal else "not proved the smoothest"
    by_cycle = result.goal == "shortest_cycle"
    noun = "operator" if result.goal == "fewest_operators" else "station"
    if result.optimal:
        return f"the {'cycle time' if by_cycle else f'{noun} count'} is proved optimal"
    if by_cycle:
        return f"not proved optimal; no cycle time below {result.lower_bound} is possible"
    return f"not proved optimal; at least {result.lower_bound} {noun}s are needed"
