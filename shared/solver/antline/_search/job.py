"""A problem and its goal, in ticks."""

from dataclasses import dataclass
from typing import Self

from antline._bounds import Packing, tick_of
from antline._errors import Infeasible
from antline._options import Options
from antline._problem import Problem, predecessor_positions
from antline._result import Goal
from antline._search.balance import Balance
from antline._search.line import Line, make_line
from antline._times import to_millionths


@dataclass(frozen=True)
class Job:
    problem: Problem
    options: Options
    goal: Goal
    line: Line
    tick: int  # in millionths of the problem's time unit
    total: int
    cycle: int  # the most that a station may hold
    stations: int  # the most stations, or for the smoothest balance their exact number
    packing: Packing

    @classmethod
    def of(cls, problem: Problem, options: Options) -> Self:
        millionths = [to_millionths(task.time) for task in problem.tasks]
        tick = tick_of(millionths)
        times = [time // tick for time in millionths]
        total = cycle = sum(times)
        goal: Goal = "shortest_cycle"
        if options.cycle_time is not None:
            goal = "fewest_stations" if options.stations is None else "smoothest"
            cycle = min(to_millionths(options.cycle_time) // tick, total)
        if goal == "smoothest" and (options.stations or 0) > len(times):
            raise Infeasible(
                f"{len(times)} tasks cannot give work to exactly {options.stations} stations"
            )
        stations = min(options.stations or len(times), len(times))
        line = make_line(times, predecessor_positions(problem))
        return cls(problem, options, goal, line, tick, total, cycle, stations, Packing(times))

    def value(self, balance: Balance) -> int:
        """What `lower_bound` speaks of."""
        return balance.bottleneck if self.goal == "shortest_cycle" else balance.stations

    def rank(self, balance: Balance) -> tuple[int, float]:
        """Smaller is better: the main goal, then the smoothness."""
        return self.value(balance), balance.unevenness / balance.stations

    def sure_cycle(self) -> int:
        """A cycle, within the job's, at which full stations are few enough if any cycle is sure.

        A station is closed only above this cycle less the longest task, which is the mean load.
        """
        return min(self.cycle, -(-self.total // self.stations) + int(self.line.times.max()))

    def least_unevenness(self, stations: int) -> int:
        """A bound: the bottleneck is as low as can be, and the other loads are as even."""
        bottleneck = self.packing.shortest_cycle(stations)
        share, extra = divmod(bottleneck * stations - self.total, max(stations - 1, 1))
        return share**2 * (stations - 1 - extra) + (share + 1) ** 2 * extra
