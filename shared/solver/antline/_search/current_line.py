"""The line as it stands today, as a starting point."""

from bisect import bisect_left

import numpy as np

from antline._search.balance import Balance, balance_of
from antline._search.compiling.jit import Ints
from antline._search.job import Job


def todays_balance(job: Job) -> Balance | None:
    """Today's stations, changed as little as the order and the allowed stations demand."""
    return balance_of(job.line, starting_numbers(job)) if job.has_today else None


def starting_numbers(job: Job) -> Ints:
    """A station number for each task that keeps precedence and allowed_stations, if not the loads.

    It is today's where that can be. A new task goes just after its predecessors, and on a line
    that has no today, a task goes as far along as its window is.
    """
    blocks, (first, last) = job.ticked.blocks, job.windows
    wishes = [max(homes, key=homes.count, default=1) for homes in job.ticked.today]
    if not job.has_today:
        wishes = _by_windows(job, first, last)
    at = [0] * len(first)
    for task in job.line.order.tolist():
        earliest = max((at[other] for other in blocks.predecessors[task]), default=1)
        at[task] = min(max(wishes[task], earliest), last[task])
        if allowed := blocks.allowed[task]:
            at[task] = allowed[bisect_left(allowed, at[task])]
    return np.array(at, np.int64)


def _by_windows(job: Job, first: list[int], last: list[int]) -> list[int]:
    end = max(job.least_stations, *first)
    return [(one + min(other, end)) // 2 for one, other in zip(first, last, strict=True)]
