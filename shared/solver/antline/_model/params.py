"""Each algorithm's own parameters, with their defaults."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from antline._model.document import Document, number, refuse, whole

Share = Annotated[float, number(0, 1)]


class Params(Document):
    """An algorithm without parameters, and the base of those with some."""

    _noun = "params"
    _pointer = "/params"
    iterations: ClassVar[int | None] = None

    def filled(self, task_count: int) -> Self:
        """With the defaults that depend on the line."""
        return self


class RpwParams(Params):
    iterations = 1


class RankingParams(Params):
    """How `aco` and `ga` tell the better of two balances."""

    default_weight: ClassVar[float] = 10.0

    objective: Literal["scaled", "paper"] = "scaled"
    efficiency_weight: Annotated[float, number(1, 1_000_000)] = default_weight  # λ


class ColonyParams(Params):
    """What `aco` and `auto` share: how pheromone counts, and how it changes."""

    alpha: Annotated[float, number(0, 20)] = 1.0
    beta: Annotated[float, number(0, 20)] = 2.0
    rho1: Share = 0.1
    rho2: Share = 1.0
    rho2_min: Share = 0.5
    stall_iterations: Annotated[int, whole(1, 1_000_000)] = 5  # N

    @model_validator(mode="after")
    def _rates_in_order(self) -> Self:
        if self.rho2_min > self.rho2:
            refuse([(("rho2_min",), f"params: rho2_min must not be above rho2 ({self.rho2:g})")])
        return self


class AutoParams(ColonyParams):
    memory_mb: Annotated[int, whole(1, 4096)] = 600  # for the states of the search


class AcoParams(ColonyParams, RankingParams):
    iterations = 50

    ants: Annotated[int, whole(1, 100_000)] | None = None  # as many as tasks
    tau0: Annotated[float, number(0.000001, 1_000_000)] = 1.0
    r1: Share = 0.6
    r2: Share = 0.3
    r3: Share = 0.1

    @model_validator(mode="after")
    def _shares_add_up(self) -> Self:
        if not math.isclose(total := self.r1 + self.r2 + self.r3, 1, abs_tol=1e-6):
            refuse([(("r1",), f"params: r1, r2 and r3 must add up to 1, not {total:g}")])
        return self

    def filled(self, task_count: int) -> Self:
        return self.model_copy(update={"ants": self.ants or task_count})


class GaParams(RankingParams):
    iterations = 100

    population: Annotated[int, whole(2, 2000)] = 50
    crossover_rate: Share = 0.9
    mutation_rate: Share = 0.05


PARAMS: dict[str, type[Params]] = {
    "auto": AutoParams,
    "aco": AcoParams,
    "rpw": RpwParams,
    "ga": GaParams,
}
