"""Numbers as people read them, in messages, exports, pages and the terminal."""


def decimal(number: float) -> str:
    """A time in plain digits, never with an exponent."""
    return f"{number:.6f}".rstrip("0").rstrip(".")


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
