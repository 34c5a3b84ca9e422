"""Switches that leave one part of `auto` out, to measure what it adds."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch

_AUTO = "antline._search.auto"
# What to replace, and with what.
_PATCHES: dict[str, tuple[str, object]] = {
    "colony": (f"{_AUTO}.colony.Colony.run", lambda _: iter(())),
    "task-values": (f"{_AUTO}.colony.Colony._revalue", lambda *_: None),
    "exact": (f"{_AUTO}.strategies.prove", lambda *_: iter(())),
    "mending": (f"{_AUTO}.repairing.Repairing.run", lambda _: iter(())),
    "levelling": ("antline._search.local.repair.Repair._level", lambda *_: iter(())),
    "prices": ("antline._search.beam.preprocessing.priced", lambda _: None),
    "twins": ("antline._search.beam.preprocessing.with_twins_ordered", lambda _, line, __: line),
    "annealing": (f"{_AUTO}.smoothing.Smoothing.annealing", lambda *_: iter(())),
}
PARTS = ["pheromone", *_PATCHES]


@contextmanager
def without(part: str | None) -> Iterator[dict[str, Any]]:
    """Gives the run options that it needs."""
    if part in _PATCHES:
        with patch(*_PATCHES[part]):
            yield {}
    else:
        yield {"params": {"alpha": 0}} if part == "pheromone" else {}
