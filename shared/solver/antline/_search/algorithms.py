"""From an algorithm's name to its result."""

import time
from collections.abc import Callable
from functools import cache

from antline._model.errors import Infeasible, NoBalanceFound
from antline._model.options import Options
from antline._model.problem import Problem
from antline._model.result import Result
from antline._search.auto import stages
from antline._search.balance import needed_cycle_of
from antline._search.compiling.jit import announcing_compilation
from antline._search.instance import Instance
from antline._search.no_balance import relaxations
from antline._search.paper.colony import Colony
from antline._search.paper.genetic import Genetic
from antline._search.paper.iterate import iterate
from antline._search.paper.positional import PositionalWeight
from antline._search.progress import Callbacks, Progress

_ALGORITHMS: dict[str, Callable[[Progress], None]] = {
    "auto": stages.run,
    "aco": lambda progress: iterate(progress, Colony(progress)),
    "rpw": lambda progress: iterate(progress, PositionalWeight(progress)),
    "ga": lambda progress: iterate(progress, Genetic(progress)),
}
_ADVICE_SECONDS = 3.0


def search(problem: Problem, options: Options, callbacks: Callbacks, spent: float) -> Result:
    """`spent` is the seconds of the time limit that checking the input has taken."""
    _prepare(options.algorithm)
    started = time.perf_counter() - spent
    try:
        return _run(problem, options, callbacks, started)
    except Infeasible as proof:
        end = min(started + options.time_limit, time.perf_counter() + _ADVICE_SECONDS)
        if options.algorithm == "auto" and (cures := _cures(problem, options, callbacks, end)):
            raise Infeasible(
                f"{proof}. There is one without {', or without '.join(cures)}"
            ) from None
        raise


def prepare_all() -> None:
    for algorithm in _ALGORITHMS:
        _prepare(algorithm)


def _run(problem: Problem, options: Options, callbacks: Callbacks, started: float) -> Result:
    progress = Progress(Instance(problem, options), callbacks, started)
    _ALGORITHMS[options.algorithm](progress)
    return progress.finish()


def _cures(problem: Problem, options: Options, callbacks: Callbacks, end: float) -> list[str]:
    """The rules without any one of which a balance is found by the time `end`."""
    cures, trials = [], list(relaxations(problem, options))
    for done, (rule, relaxed, relaxed_options) in enumerate(trials):
        seconds = (end - time.perf_counter()) / (len(trials) - done)
        if seconds <= 0 or (callbacks.should_stop and callbacks.should_stop()):
            break
        found: list[Result] = []
        limited = relaxed_options.model_copy(update={"time_limit": seconds, "iterations": None})
        try:
            _run(
                relaxed, limited, Callbacks(None, found.append, found.__len__), time.perf_counter()
            )
        except (Infeasible, NoBalanceFound):
            continue
        cures.append(rule)
    return cures


@cache
def _prepare(algorithm: str) -> None:
    """Run every kernel on a tiny line, so that no compilation counts against a time limit."""
    problem = Problem.from_dict({"tasks": [{"id": n, "time": 3 - n // 2} for n in range(4)]})
    options = {"algorithm": algorithm, "cycle_time": 5, "iterations": 2, "time_limit": 3600}
    instance = Instance(problem, Options.from_dict(options).resolved(problem))
    progress = Progress(instance, Callbacks(), time.perf_counter())
    with announcing_compilation():
        needed_cycle_of(instance.line, instance.line.order)
        (stages.warm_up if algorithm == "auto" else _ALGORITHMS[algorithm])(progress)
