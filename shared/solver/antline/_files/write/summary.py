"""A result in words."""

from antline._files.write.tables import decimal
from antline._model.result import Result


def verdict(result: Result) -> str:
    """What is known about the main goal."""
    if result.goal == "smoothest":
        return "proved the smoothest" if result.optimal else "not proved the smoothest"
    by_cycle = result.goal == "shortest_cycle"
    if result.optimal:
        return f"{'the cycle time' if by_cycle else 'the station count'} is proved optimal"
    if by_cycle:
        return f"not proved optimal; no cycle time below {result.lower_bound} is possible"
    return f"not proved optimal; at least {result.lower_bound} stations are needed"


def counted(count: float, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def brief(time: float) -> str:
    """A time to read: one that weighting or a square root has made long is cut to 5 figures."""
    exact = decimal(time)
    if len(exact.partition(".")[2]) < 5:
        return exact
    return decimal(float(f"{time:.5g}") if abs(time) < 1000 else round(time, 2))


def percent(chance: float) -> str:
    """A chance is never rounded up to certainty."""
    return ">99.9%" if chance > 0.999 else f"{chance:.1%}"
