"""A problem and its options, checked and prepared once. From here on a "task" is a merged task."""

from collections.abc import Iterator
from functools import cached_property

from antline import _rules
from antline._instance.bin_packing import BinPacking
from antline._instance.bounds import Bounds
from antline._instance.pruning import Feature, Pruning, holds
from antline._instance.ticks import Ticks
from antline._model.options import Options
from antline._model.precedence import work_order
from antline._model.problem import Problem
from antline._model.result import Goal
from antline._rules import allowed_stations, max_moves
from antline._rules.together import merge_tasks
from antline._rules.workload import Workload


class Instance:
    def __init__(self, problem: Problem, options: Options) -> None:
        """The options must have their defaults filled in. Contradictions are raised here."""
        self.problem, self.options = problem, options
        self.workload = Workload(problem, options.mix_rule, options.confidence)
        self.merged = merge_tasks(problem)
        _rules.refuse_contradictions(problem, self.workload, self.merged, options.cycle_time)

        self.ticks = Ticks(self.workload, self.merged, options.cycle_time)
        self.task_count, self.total_time = len(self.ticks.times), sum(self.ticks.times)
        self.resources = _rules.resources(problem, self.merged)
        self.allowed = allowed_stations.common_numbers(problem, self.merged)
        # By task, where its members are today. It counts as moves only if `rebalancing`.
        self.current_stations = max_moves.current_stations(problem, self.merged)
        self.has_today = any(self.current_stations)
        self.rebalancing = self.has_today and options.max_moves is not None

        self.goal: Goal = "shortest_cycle"
        if options.cycle_time is not None:
            self.goal = "fewest_stations" if options.stations is None else "smoothest"
        self.cycle = self.ticks.longest_cycle
        # The most stations, or for the smoothest balance their exact number.
        self.stations = min(options.stations or self.task_count, self.task_count)
        self.max_moves = min(options.max_moves or 0, sum(map(len, self.current_stations)))

        self.features = Feature.NONE
        if self.ticks.timings:
            self.features |= Feature.TIMINGS
        if self.resources:
            self.features |= Feature.RESOURCES
        if any(self.allowed) or self.rebalancing:
            self.features |= Feature.STATION_NUMBERS
        self.plain = not self.features

        # The stations that the most demanding rule needs at any cycle, and its name.
        self.stations_for_rules = max(self._stations_for_each_rule(), default=(1, ""))
        self.bounds = Bounds(
            self.ticks, self.stations_for_rules[0], self.allows(Pruning.BIN_PACKING)
        )

    def allows(self, rule: Pruning, asked: Feature = Feature.NONE) -> bool:
        return holds(rule, self.features | asked)

    @cached_property
    def order(self) -> list[int]:
        """The tasks in an order that can be worked."""
        return work_order(self.merged.predecessors)

    @cached_property
    def windows(self) -> tuple[list[int], list[int]]:
        """Each task's first and last station number, by precedence and allowed_stations alone."""
        return allowed_stations.windows(self.merged, self.allowed, self.order)

    @cached_property
    def least_stations(self) -> int:
        """Those that were asked for, or a bound on those that the cycle needs."""
        return self.stations if self.options.stations else self.bounds.fewest_stations(self.cycle)

    def goal_bound(self) -> int:
        """A bound on the stations, or for the shortest cycle on the cycle in increments."""
        if self.goal == "shortest_cycle":
            return self.ticks.increments(self.bounds.shortest_cycle(self.stations))
        return self.bounds.fewest_stations(self.cycle)

    def shown_goal(self, value: int) -> float:
        """Such a value as users see it."""
        return self.ticks.shown(value) if self.goal == "shortest_cycle" else value

    def sure_cycle(self) -> int:
        """A cycle, within the instance's, at which full stations are few enough, if any is sure.

        A station is closed only above this cycle less the longest task, which is the mean load.
        """
        mean = -(-self.total_time // self.stations)
        return min(self.cycle, mean + max(self.ticks.times)) if self.plain else self.cycle

    def _stations_for_each_rule(self) -> Iterator[tuple[int, str]]:
        for rule, amounts, most in self.resources if self.allows(Pruning.BIN_PACKING) else ():
            sizes = amounts.values()
            yield BinPacking(sizes).fewest_stations(most) if most > 1 else len(sizes), rule
        if self.rebalancing:
            staying = max_moves.stations_that_stay(self.current_stations, self.max_moves)
            yield staying, f"today's line with max_moves {self.options.max_moves}"
