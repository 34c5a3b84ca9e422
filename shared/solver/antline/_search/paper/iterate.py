"""Run one of the paper's three algorithms towards any of the three goals."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import lru_cache, partial

from antline._search.balance import Balance
from antline._search.balances import StaffedBalances
from antline._search.current_line import todays_balance
from antline._search.goals import rank
from antline._search.paper.builder import new_builder
from antline._search.paper.ranking import Generation, Ranking, beats, new_generation, ranking_at
from antline._search.progress import Progress
from antline._search.starts import todays_staffed

_STEPS_A_CALL = 10_000_000  # a balance takes up to n² steps to build


class Heuristic(ABC):
    """Builds a generation of balances at a cycle time, and learns from the best so far."""

    phase: str

    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self.line = progress.line
        self.builder = new_builder(self.line)

    @abstractmethod
    def generate(self, ranking: Ranking, generation: Generation) -> None:
        """Build at least one balance into the generation."""

    @abstractmethod
    def learn(self, leading: Generation, improved: bool) -> dict[str, float]:
        """Prepare the next iteration, and give the algorithm's own figures for the history."""

    def batches(self, count: int) -> Iterator[slice]:
        """Split a generation, so that the time limit and a stop are noticed within it."""
        size = max(1, _STEPS_A_CALL // len(self.line.times) ** 2)
        for start in range(0, count, size):
            if start and self.progress.interrupted():
                return
            yield slice(start, min(start + size, count))


def iterate(progress: Progress, heuristic: Heuristic) -> None:
    search = _AtOneCycle if progress.instance.goal == "fewest_operators" else _OverCycles
    goal = search(progress, heuristic)
    while progress.stop_reason is None:
        earlier = goal.leading
        latest = goal.iteration()
        details = heuristic.learn(goal.leading, goal.leading is not earlier)
        progress.record(
            heuristic.phase,
            iteration_best=float(latest.best.objective),
            iteration_mean=float(latest.totals.objective / latest.totals.built),
            **details,
        )
        progress.interrupted()


class _AtOneCycle:
    """The paper's own problem: the fewest stations."""

    def __init__(self, progress: Progress, heuristic: Heuristic) -> None:
        self.progress, self.heuristic = progress, heuristic
        self.instance, line = progress.instance, progress.line
        instance = self.instance
        self._members = instance.task_count + instance.operators * instance.staffed
        self.leading = new_generation(self._members)  # the one with the best balance so far
        self._ranking_at = lru_cache(1)(partial(ranking_at, instance))
        self._as_answer, self._rank = progress.balances.as_answer, partial(rank, instance)
        # Today's line is given unless it is bettered, but the algorithm learns from its own best.
        today = todays_balance(instance, line)
        if today and isinstance(progress.balances, StaffedBalances):
            today = progress.balances.of(next(todays_staffed(progress.balances)))
        self._today = self._as_answer(today)
        self._own: Balance | None = None
        progress.offer(self._today)

    def iteration(self) -> Generation:
        generation, better = self._generate(self.instance.cycle)
        if better:
            self.leading = generation
            balance = self._as_answer(self.progress.balances.of(generation.station_of))
            if self.instance.rebalancing:
                self.progress.offer(balance)
            elif balance is not None:
                self.progress.best = min(balance, self._today or balance, key=self._rank)
        return generation

    def _generate(self, cycle: int) -> tuple[Generation, bool]:
        """A generation, and whether it beats the leading one as the paper ranks balances."""
        ranking, generation = self._ranking_at(cycle), new_generation(self._members)
        self.heuristic.generate(ranking, generation)
        is_first = self.leading.totals.built == 0
        return generation, is_first or beats(ranking, generation.best, self.leading.best)


class _OverCycles(_AtOneCycle):
    """A given count of operators: each iteration looks for a shorter cycle that allows it.

    It tries one tick below the shortest cycle so far, and bisects while that succeeds.
    """

    def __init__(self, progress: Progress, heuristic: Heuristic) -> None:
        super().__init__(progress, heuristic)
        self._lowest = self.instance.bounds.shortest_cycle(self.instance.operators)
        self._shortest: int | None = None

    def iteration(self) -> Generation:
        low, stations = self._lowest, self.instance.operators
        if self._shortest is None:
            generation = self._probe(self.instance.sure_cycle())
        else:
            generation = self._probe(max(self._shortest - 1, low))
        if generation.best.operators <= stations:
            while self._shortest and low < self._shortest and not self.progress.interrupted():
                cycle = (low + self._shortest) // 2
                if self._probe(cycle).best.operators > stations:
                    low = cycle + 1
        return generation

    def _probe(self, cycle: int) -> Generation:
        generation, better = self._generate(cycle)
        balance = None
        if generation.best.operators <= self.instance.operators:
            balance = self.progress.balances.of(generation.station_of)
        if balance is not None:
            self._shortest = balance.cycle
            answer, own = self._as_answer(balance), self._own
            if better := answer is not None and (
                own is None or self._rank(answer) < self._rank(own)
            ):
                self._own = answer
                self.progress.offer(answer)
        elif self._own is not None:
            better = False
        if better:
            self.leading = generation
        return generation
