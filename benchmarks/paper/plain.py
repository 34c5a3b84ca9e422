"""The colony in plain Python, with the equations as printed: a yardstick for the kernels."""

import math
from random import Random

import antline

ALPHA, BETA = 1.0, 2.0


class Colony:
    """With the defaults of `aco`, for the fewest stations on a plain line."""

    def __init__(self, problem: antline.Problem, cycle: int, seed: int) -> None:
        place = {task.id: n for n, task in enumerate(problem.tasks)}
        self.times = [task.time or 0 for task in problem.tasks]
        self.before = [[place[other] for other in task.predecessors] for task in problem.tasks]
        self.after: list[list[int]] = [[] for _ in self.times]
        for task, earlier in enumerate(self.before):
            for other in earlier:
                self.after[other].append(task)
        followers = [self._followers(task) for task in range(len(self.times))]
        most = max(*followers, 1)
        self.eta = [t / cycle + u / most for t, u in zip(self.times, followers, strict=True)]
        self.pheromone = [[1.0] * len(self.times) for _ in self.times]
        self.cycle, self.random = cycle, Random(seed)

    def _followers(self, task: int) -> int:
        reached, queue = {task}, [task]
        for member in queue:
            queue += (new := set(self.after[member]) - reached)
            reached |= new
        return len(reached) - 1

    def run(self, iterations: int = 50) -> int:
        """Gives the station count."""
        best: tuple[int, float, list[int]] = (-len(self.times) - 1, 0.0, [])
        evaporation, stalled = 1.0, 0
        for _ in range(iterations):
            found = max(self._ant() for _ in self.times)
            stalled = 0 if found[:2] > best[:2] else stalled + 1
            best = found if stalled == 0 else best
            if stalled == 5:
                evaporation, stalled = max(0.95 * evaporation, 0.5), 0
            for task, station in enumerate(best[2]):
                row = self.pheromone[station]
                row[task] += evaporation * (best[1] - row[task])
        return -best[0]

    def _ant(self) -> tuple[int, float, list[int]]:
        """Minus the station count, the objective, and each task's station."""
        times, station_of, loads = self.times, [0] * len(self.times), [0.0]
        waiting = [len(earlier) for earlier in self.before]
        available = [task for task, count in enumerate(waiting) if count == 0]
        while available:
            room = self.cycle - loads[-1]
            if not (assignable := [task for task in available if times[task] <= room]):
                loads.append(0)
                continue
            row = self.pheromone[len(loads) - 1]
            task = self._choose(assignable, row)
            row[task] += 0.1 * (1 - row[task])
            station_of[task] = len(loads) - 1
            loads[-1] += times[task]
            available.remove(task)
            for later in self.after[task]:
                waiting[later] -= 1
                if waiting[later] == 0:
                    available.append(later)
        count, bottleneck = len(loads), max(loads)
        smoothness = math.sqrt(sum((bottleneck - load) ** 2 for load in loads) / count)
        return -count, (10 * sum(loads) / count - smoothness) / self.cycle, station_of

    def _choose(self, assignable: list[int], row: list[float]) -> int:
        rule = self.random.random()
        if rule >= 0.9:
            return self.random.choice(assignable)
        weights = [row[task] ** ALPHA * self.eta[task] ** BETA for task in assignable]
        if rule < 0.6:
            return assignable[weights.index(max(weights))]
        return self.random.choices(assignable, weights)[0]
