"""The one entry to the solver. Numba is loaded only once a search starts."""

import time
from collections.abc import Callable, Mapping
from typing import Any

from antline._model.options import Options
from antline._model.problem import Problem
from antline._model.result import HistoryRow, Result


def solve(
    problem: Problem | Mapping[str, Any],
    *,
    on_iteration: Callable[[HistoryRow], object] | None = None,
    on_improvement: Callable[[Result], object] | None = None,
    should_stop: Callable[[], object] | None = None,
    **options: Any,
) -> Result:
    """Balance a line. The other keywords are the fields of `Options`.

    `on_iteration` gets each history row as it is made, and `on_improvement` the best balance
    whenever an iteration has bettered it. `should_stop` is asked many times a second; once it is
    true, the best balance so far is returned. All three are called on the caller's thread.

    Raises `InvalidProblem` for bad input, `Infeasible` when it is proved that no balance exists,
    and `NoBalanceFound` when the search ends without one.
    """
    started = time.perf_counter()
    if not isinstance(problem, Problem):
        problem = Problem.from_dict(problem)
    resolved = Options.from_dict(options).resolved(problem)
    spent = time.perf_counter() - started

    from antline._search.algorithms import search
    from antline._search.progress import Callbacks

    return search(problem, resolved, Callbacks(on_iteration, on_improvement, should_stop), spent)


def compile_kernels() -> None:
    """Compile every algorithm now, or load it from the cache, so that no solve has to wait."""
    from antline._search.algorithms import prepare_all

    prepare_all()
