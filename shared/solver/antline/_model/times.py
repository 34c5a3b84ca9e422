"""Exact decimal times: all sums and comparisons are made in whole millionths."""

import math

MILLION = 1_000_000


def to_millionths(time: float) -> int:
    """Exact up to 10^9, where a float still tells every six-decimal number apart."""
    whole = int(time)
    return whole * MILLION + round((time - whole) * MILLION)


def writable(millionths: int) -> int:
    """Rounded up to a time that a float holds, which changes only those above 10^9."""
    time = millionths / MILLION
    if to_millionths(time) < millionths:
        time = math.nextafter(time, math.inf)
    return to_millionths(time)


def from_millionths(millionths: int) -> float:
    """A whole time comes back as an `int`, so that 60 is not written as 60.0."""
    whole, fraction = divmod(millionths, MILLION)
    return millionths / MILLION if fraction else whole
