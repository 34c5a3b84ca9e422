"""Keeps a beam from filling with states that all have the same operators left."""

from antline._search.beam.staffings import Staffings
from antline._search.compiling.jit import inner


@inner
def crowding(staffings: Staffings | None, score: float) -> float:
    """What is added to a child's score, as far as it is behind the best with the same operators.

    Scores tell such children apart far better than those with other operators left.
    """
    if staffings is None:
        return 0.0
    if staffings.settings.crowding == 0:
        return 0.0
    key = staffings.left.others
    niche = staffings.niches[key & len(staffings.niches) - 1]
    if niche.key != key or score < niche.best:
        niche.key, niche.best = key, score
    return staffings.settings.crowding * (score - niche.best)


@inner
def niche_limit(staffings: Staffings | None, score: float) -> float:
    """What a child's own score must be below, to be below this one with its crowding."""
    if staffings is None:
        return score
    niche = staffings.niches[staffings.left.others & len(staffings.niches) - 1]
    if (
        staffings.settings.crowding == 0
        or niche.key != staffings.left.others
        or score <= niche.best
    ):
        return score
    return (score + staffings.settings.crowding * niche.best) / (1 + staffings.settings.crowding)
