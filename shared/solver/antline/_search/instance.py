"""A problem and its goal, in ticks. From here on a "task" is a block of tasks that go together."""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cached_property

from antline._instance.bounds import Bounds
from antline._instance.ticks import Ticked
from antline._model.errors import Infeasible
from antline._model.options import Options
from antline._model.precedence import work_order
from antline._model.problem import Problem, predecessor_positions
from antline._model.result import Goal
from antline._search.balance import Balance, spread
from antline._search.line import line_of
from antline._search.stations.fit import NOWHERE


class Instance:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self.ticked = ticked = Ticked(problem, options)
        self.bounds = Bounds(ticked)
        self.line = line_of(ticked)
        self.work_order: list[int] = self.line.order.tolist()  # of the problem's own tasks
        if problem.together:
            self.work_order = work_order(predecessor_positions(problem))
        self.goal: Goal = "shortest_cycle"
        if options.cycle_time is not None:
            self.goal = "fewest_stations" if options.stations is None else "smoothest"
        count = len(ticked.times)
        if self.goal == "smoothest" and (options.stations or 0) > count:
            joined = " (those that stay together count as one)" * (count < len(problem.tasks))
            raise Infeasible(
                f"{count} tasks{joined} cannot give work to exactly {options.stations} stations"
            )
        self.total = sum(ticked.times)
        self.cycle = ticked.cycle  # the most that a station may hold
        # The most stations, or for the smoothest balance their exact number.
        self.stations = min(options.stations or count, count)
        self.max_moves = min(options.max_moves or 0, len(self.line.rules.current_stations.entries))
        self.has_today = any(ticked.today)
        self.rebalancing = any(ticked.current_stations)
        self.plain = not (self.line.rules.tracks_usage or self.line.rules.numbered)

    @cached_property
    def least_stations(self) -> int:
        """Those that were asked for, or a bound on those that the cycle needs."""
        return self.stations if self.options.stations else self.bounds.fewest_stations(self.cycle)

    @cached_property
    def typical_time(self) -> float:
        """A task's mean time, in the gauge where that is longest. It is above 0."""
        timings = self.line.rules.timings.mean(axis=0)
        return max(float(timings.max(initial=self.line.times.mean())), 1e-9)

    @cached_property
    def windows(self) -> tuple[list[int], list[int]]:
        """Each task's first and last station number, by precedence and allowed_stations alone."""
        merged, order = self.ticked.merged, self.line.order.tolist()
        first, last = [1] * len(order), [NOWHERE] * len(order)
        for task in order:
            first[task] = max((first[other] for other in merged.predecessors[task]), default=1)
            if allowed := merged.allowed[task]:
                first[task] = allowed[bisect_left(allowed, first[task])]
        for task in reversed(order):
            if allowed := merged.allowed[task]:
                last[task] = allowed[bisect_right(allowed, last[task]) - 1]
            for other in merged.predecessors[task]:
                last[other] = min(last[other], last[task])
        return first, last

    def value(self, balance: Balance) -> int:
        """What `lower_bound` speaks of: the stations, or the cycle in steps."""
        if self.goal == "shortest_cycle":
            return self.ticked.steps(balance.cycle)
        return balance.stations

    def rank(self, balance: Balance) -> tuple[int | Fraction, ...]:
        """Smaller is better: the main goal, then the moves, then the smoothness."""
        if self.goal == "smoothest":
            return balance.unevenness, balance.moves
        return self.value(balance), balance.moves, Fraction(balance.unevenness, balance.stations)

    def held_to(self, balance: Balance) -> tuple[int, int]:
        """The cycle and the stations within which a balance is as good as this one at the goal."""
        if self.goal == "shortest_cycle":
            return self.ticked.cycle_of(self.value(balance)), self.stations
        return self.cycle, balance.stations

    def answer(self, balance: Balance | None) -> Balance | None:
        """The balance if the job allows it, spread over its stations where their number is set."""
        if balance is None or balance.stations > self.stations or balance.cycle > self.cycle:
            return None
        if self.goal != "smoothest":
            return balance if balance.moves <= self.max_moves else None
        spreads = (spread(self.line, balance, self.stations, end) for end in (False, True))
        return next((found for found in spreads if found and found.moves <= self.max_moves), None)

    def sure_cycle(self) -> int:
        """A cycle, within the job's, at which full stations are few enough if any cycle is sure.

        A station is closed only above this cycle less the longest task, which is the mean load.
        """
        mean = -(-self.total // self.stations)
        return min(self.cycle, mean + int(self.line.times.max())) if self.plain else self.cycle

    def least_unevenness(self, stations: int) -> int:
        """A bound: the bottleneck is as low as can be, and the other loads are as even."""
        bottleneck = self.bounds.weighted.shortest_cycle(stations)
        share, extra = divmod(bottleneck * stations - self.total, max(stations - 1, 1))
        return share**2 * (stations - 1 - extra) + (share + 1) ** 2 * extra
