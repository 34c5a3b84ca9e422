"""`aco`: the adaptive ant colony. The equation numbers are the paper's."""

from typing import NamedTuple

from antline._params import AcoParams
from antline._search.chance import Chance, below, seeded, uniform
from antline._search.jit import Floats, Ints, floats, index, inner, ints, kernel
from antline._search.line import Line, followers_of
from antline._search.paper.builder import Builder, advance, assign, begin, choices, open_station
from antline._search.paper.iterate import Heuristic
from antline._search.paper.ranking import BEST, Ranking, Tally, count_in
from antline._search.paper.urgency import Temper, draw_temper, most_urgent, pulls
from antline._search.pheromone import Evaporation, Trail, level, new_trail, reinforce, wear
from antline._search.progress import Progress
from antline._search.reference import by_reference
from antline._search.tails import last_numbers


@by_reference
class Ant(NamedTuple):
    """What an ant goes by."""

    trail: Trail
    appeal: Floats  # η^β
    weights: Floats  # of the assignable tasks
    score: Floats
    last_numbers: Ints
    chance: Chance
    alpha: float
    rho1: float
    r1: float
    r2: float


class Colony(Heuristic):
    phase = "colony"

    def __init__(self, progress: Progress) -> None:
        super().__init__(progress)
        job, count = progress.job, len(self.line.times)
        self._params = params = AcoParams.from_dict(job.options.params)
        self._followers = followers_of(self.line)
        self._ranking: Ranking | None = None
        self._evaporation = Evaporation(params.rho2, params.rho2_min, params.stall_iterations)
        # Without rules, two neighbouring stations hold more than a cycle between them.
        fewest = progress.lower_bound if job.goal == "fewest_stations" else job.stations
        self._ant = Ant(
            trail=new_trail(min(count, 2 * fewest + 1) if job.plain else count, count, params.tau0),
            appeal=floats(count),
            weights=floats(count),
            score=floats(2),
            last_numbers=ints(count),
            chance=seeded(job.options.seed),
            alpha=params.alpha,
            rho1=params.rho1,
            r1=params.r1,
            r2=params.r2,
        )

    def generate(self, ranking: Ranking, tally: Tally) -> None:
        if ranking != self._ranking:
            self._ranking = ranking
            eta = visibility(self.line.times, self._followers.number, ranking.cycle_time)
            self._ant.appeal[:] = eta**self._params.beta
            self._ant.last_numbers[:] = last_numbers(self.line, self._followers, ranking.cycle)
        for batch in self.batches(self._params.ants or 1):
            _send(self.line, self.builder, ranking, tally, self._ant, batch.stop - batch.start)

    def learn(self, best: Tally, improved: bool) -> dict[str, float]:
        self._evaporation.adapt(improved)
        reinforce(self._ant.trail, best.station_of, best.figures[BEST], self._evaporation.rate)
        return {"evaporation": self._evaporation.rate}


def visibility(times: Ints, successors: Ints, cycle_time: float) -> Floats:
    """η = t/C + U/max U, with U the number of all successors (equation 6)."""
    return times / cycle_time + successors / max(int(successors.max()), 1)


@inner
def weight(ant: Ant, station: int, task: int) -> float:
    """τ^α·η^β (equation 7). A power is taken of τ/τ0, which changes no choice and is mostly 1."""
    pheromone = level(ant.trail, station, task)
    if ant.alpha != 1:
        pheromone /= ant.trail.start
        pheromone = pheromone if pheromone == 1 else pheromone**ant.alpha
    return float(pheromone * ant.appeal[index(task)])


@inner
def choose(ant: Ant, station: int, available: Ints, places: Ints) -> int:
    """The heaviest task with probability r1, by roulette with r2, else any (equation 7)."""
    rule = uniform(ant.chance)
    if rule >= ant.r1 + ant.r2:
        return int(places[below(ant.chance, len(places))])
    heaviest, most, total = 0, -1.0, 0.0
    for entry in range(len(places)):
        ant.weights[entry] = one = weight(ant, station, available[index(places[entry])])
        heaviest += (entry - heaviest) * (one > most)  # a branch here would be a coin toss
        most, total = max(most, one), total + one
    if rule < ant.r1:
        return int(places[heaviest])
    if total == 0:
        return int(places[below(ant.chance, len(places))])
    spin = uniform(ant.chance) * total
    passed = 0
    for entry in range(len(places)):
        spin -= ant.weights[entry]
        passed += spin >= 0
    return int(places[passed if passed < len(places) else heaviest])


@kernel
def _send(
    line: Line, builder: Builder, ranking: Ranking, tally: Tally, ant: Ant, ants: int
) -> None:
    for _ in range(ants):
        begin(line, builder)
        temper = draw_temper(ant.chance) if line.rules.numbered else Temper(0, 0.0)
        placed = 0
        while placed < len(line.times):
            count = choices(line, builder, ranking.cycle)
            if line.rules.numbered:
                may_pull = pulls(builder, temper, ant.chance, ranking.max_moves)
                count = most_urgent(line, builder, count, ant.last_numbers, temper, may_pull)
                if count == 0:
                    advance(builder)
                    continue
            places = builder.assignable[:count]
            placed += 1
            station = open_station(builder)
            place = (
                places[0] if len(places) == 1 else choose(ant, station, builder.available, places)
            )
            wear(ant.trail, station, builder.available[place], ant.rho1)
            assign(line, builder, place)
        count_in(tally, builder, ranking, ant.score)
