"""From an algorithm's name to its result."""

import time
from collections.abc import Callable
from functools import cache

from antline._options import Options
from antline._problem import Problem
from antline._result import Result
from antline._search.jit import announcing_compilation
from antline._search.job import Job
from antline._search.paper.colony import Colony
from antline._search.paper.genetic import Genetic
from antline._search.paper.iterate import iterate
from antline._search.paper.positional import PositionalWeight
from antline._search.progress import Callbacks, Progress

_ALGORITHMS: dict[str, Callable[[Progress], None]] = {
    "auto": lambda progress: iterate(progress, Colony(progress)),
    "aco": lambda progress: iterate(progress, Colony(progress)),
    "rpw": lambda progress: iterate(progress, PositionalWeight(progress)),
    "ga": lambda progress: iterate(progress, Genetic(progress)),
}


def search(problem: Problem, options: Options, callbacks: Callbacks) -> Result:
    _prepare(options.algorithm)
    return _run(problem, options, callbacks)


def prepare_all() -> None:
    for algorithm in _ALGORITHMS:
        _prepare(algorithm)


def _run(problem: Problem, options: Options, callbacks: Callbacks) -> Result:
    started = time.perf_counter()
    progress = Progress(Job(problem, options), callbacks, started)
    _ALGORITHMS[options.algorithm](progress)
    return progress.finish()


@cache
def _prepare(algorithm: str) -> None:
    """Solve a tiny line, so that no compilation counts against a time limit."""
    problem = Problem.from_dict({"tasks": [{"id": n, "time": n} for n in (2, 3, 4)]})
    options = {"algorithm": algorithm, "cycle_time": 5, "iterations": 2, "time_limit": 3600}
    with announcing_compilation():
        _run(problem, Options.from_dict(options).resolved(problem), Callbacks())
