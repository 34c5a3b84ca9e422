"""`ga`: a genetic algorithm over task priorities."""

from collections.abc import Sequence
from typing import NamedTuple

from antline._model.params import GaParams
from antline._search.compiling.jit import Floats, copy, floats, inner, kernel
from antline._search.compiling.random import RandomState, below, seeded, uniform
from antline._search.paper.iterate import Heuristic
from antline._search.paper.ranking import Generation, Ranking, Score, beats, decode
from antline._search.progress import Progress


class Population(NamedTuple):
    priorities: Floats  # a row for each individual
    scores: Sequence[Score]
    crossover_rate: float
    mutation_rate: float


class Genetic(Heuristic):
    phase = "genetic"

    def __init__(self, progress: Progress) -> None:
        super().__init__(progress)
        params = GaParams.from_dict(progress.instance.options.params)
        size = params.population
        self._rng = seeded(progress.instance.options.seed)
        self._population = Population(
            floats(size, len(self.line.times)),
            Score.table(size),
            params.crossover_rate,
            params.mutation_rate,
        )
        self._ranking: Ranking | None = None
        _scatter(self._population.priorities, self._rng)

    def generate(self, ranking: Ranking, generation: Generation) -> None:
        self._ranking = ranking
        priorities, scores = self._population[:2]
        for batch in self.batches(len(priorities)):
            decode(self.line, self.builder, ranking, generation, priorities[batch], scores[batch])

    def learn(self, leading: Generation, improved: bool) -> dict[str, float]:
        if self._ranking is not None and self.progress.stop_reason is None:
            children = floats(*self._population.priorities.shape)
            breed(self._population, self._ranking, self._rng, children)
            self._population = self._population._replace(priorities=children)
        return {}


@kernel
def _scatter(priorities: Floats, rng: RandomState) -> None:
    for row in range(len(priorities)):
        for task in range(priorities.shape[1]):
            priorities[row, task] = uniform(rng)


@inner
def _tournament(population: Population, ranking: Ranking, rng: RandomState) -> int:
    scores = population.scores
    one, other = below(rng, len(scores)), below(rng, len(scores))
    return one if beats(ranking, scores[one], scores[other]) else other


@kernel
def breed(population: Population, ranking: Ranking, rng: RandomState, children: Floats) -> None:
    """The fittest lives on. The others come from tournaments, uniform crossover and mutation."""
    fittest = 0
    for row in range(len(children)):
        if beats(ranking, population.scores[row], population.scores[fittest]):
            fittest = row
    copy(population.priorities[fittest], children[0])
    for row in range(1, len(children)):
        mother = population.priorities[_tournament(population, ranking, rng)]
        father = population.priorities[_tournament(population, ranking, rng)]
        crossed = uniform(rng) < population.crossover_rate
        for task in range(len(mother)):
            children[row, task] = father[task] if crossed and uniform(rng) < 0.5 else mother[task]
            if uniform(rng) < population.mutation_rate:
                children[row, task] = uniform(rng)
