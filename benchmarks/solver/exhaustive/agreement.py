"""Compare Antline's answer for one small staffed line with that of exhaustive search."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any, NamedTuple

import antline
from benchmarks.proofs.checker import MILLION
from benchmarks.proofs.staffed.checker import StaffedBalance, StaffedChecker
from benchmarks.proofs.staffed.results import (
    balance_of,
    described,
    fault_of,
    smoothness,
    tolerance,
)
from benchmarks.solver.exhaustive.oracle import Oracle, rank

# Far more than these lines take. The limit is there so that a search without end fails.
SECONDS = 5.0
_ACO = {"algorithm": "aco", "iterations": 3}
_FOR_EVALUATE = ("max_moves", "mix_rule", "confidence", "max_parallel", "max_equipment", "absent")


class Outcome(StrEnum):
    BALANCE = "balance"  # Antline agrees, and the line has one
    NONE = "none"  # Antline agrees that it has none, or `aco` finds none
    CRASH = "crash"
    INVALID = "invalid"  # the balance breaks the problem, or its figures are not its own
    FALSE_CLAIM = "false claim"  # of an optimum, a bound or that there is no balance
    TIE = "tie"  # it stopped as optimal, and another balance wins a tie
    UNPROVED = "unproved"  # `auto` did not come to an end

    @property
    def agrees(self) -> bool:
        return self in (Outcome.BALANCE, Outcome.NONE)


class Agreement(NamedTuple):
    outcome: Outcome
    reason: str = ""


class Comparison:
    """A line, and its best balance by exhaustive search."""

    def __init__(self, document: Mapping[str, Any], options: Mapping[str, Any]) -> None:
        self._problem, self._options = antline.Problem.from_dict(document), options
        self._checker = StaffedChecker(document, options)
        self._oracle = Oracle(self._checker)
        self._best = self._oracle.best()
        if self._best and (fault := self._checker.violation(self._best, self._checker.asked)):
            raise RuntimeError(f"exhaustive search gave a balance that is not valid: {fault}")

    def with_auto(self, seconds: float = SECONDS) -> Agreement:
        """It must find and prove the best balance, ties and all, or that there is none."""
        return self._with({"time_limit": seconds}, must_prove=True)

    def with_aco(self, seconds: float = SECONDS) -> Agreement:
        """What it gives must be valid, and what it claims must be true."""
        return self._with({"time_limit": seconds, **_ACO}, must_prove=False)

    def of_result(self, result: antline.Result, must_prove: bool = True) -> Agreement:
        found = result.to_dict()
        if fault := fault_of(self._checker, found) or self._evaluation_fault(result):
            return Agreement(Outcome.INVALID, fault)
        if self._best is None:
            raise RuntimeError("exhaustive search missed a valid balance")
        own = balance_of(found)
        both = f"it has {self._described(own)}; the best has {self._described(self._best)}"
        bound = self._oracle.highest_bound() / (1 if self._checker.asked.cycle else MILLION)
        if result.lower_bound > bound:
            return Agreement(Outcome.FALSE_CLAIM, f"the bound is {result.lower_bound}; {both}")
        lost = self._first_loss(own, self._best)
        if lost in ("value", "goal_unevenness") and (result.optimal or result.limiting_task):
            claim = "optimal" if result.optimal else "limiting_task"
            return Agreement(Outcome.FALSE_CLAIM, f"{claim}: {both}")
        if must_prove and result.stop_reason != "optimal":
            ending = f"{result.stop_reason}, with optimal {result.optimal}"
            return Agreement(Outcome.UNPROVED, f"it stopped at {ending}; {both}")
        if must_prove and lost:
            return Agreement(Outcome.TIE, f"{lost}: {both}")
        return Agreement(Outcome.BALANCE)

    def _with(self, run: Mapping[str, Any], must_prove: bool) -> Agreement:
        try:
            result = antline.solve(self._problem, **self._options, **run)
        except antline.NoBalanceFound as error:
            exists = f"there is {'one' if self._best else 'none'}: {error}"
            return Agreement(Outcome.UNPROVED if must_prove else Outcome.NONE, exists)
        except Exception as error:
            if not _rules_out_a_balance(error):
                return Agreement(Outcome.CRASH, repr(error))
            if self._best:
                best = self._described(self._best)
                return Agreement(Outcome.FALSE_CLAIM, f'"{error}", but a balance has {best}')
            return Agreement(Outcome.NONE)
        return self.of_result(result, must_prove)

    def _first_loss(self, own: StaffedBalance, best: StaffedBalance) -> str | None:
        """The first field of the rank in which it is worse. Doubles cannot tell all loads apart."""
        checker = self._checker
        ours, theirs = rank(checker, own), rank(checker, best)
        for field in ours._fields:
            if (one := getattr(ours, field)) != (other := getattr(theirs, field)):
                gap = smoothness(checker, own) - smoothness(checker, best)
                is_close = field.endswith("unevenness") and gap <= tolerance(checker, own)
                return field if one > other and not is_close else None
        return None

    def _evaluation_fault(self, result: antline.Result) -> str | None:
        options = {name: self._options[name] for name in _FOR_EVALUATE if name in self._options}
        if self._checker.asked.cycle:
            options["cycle_time"] = result.cycle_time
        evaluation = antline.evaluate(self._problem, result.stations, **options)
        if not evaluation.valid:
            return f"evaluate says: {evaluation.violations[0]}"
        theirs = evaluation.to_dict()
        for name, value in result.to_dict().items():
            # A run's `operators` alone adds figures that `evaluate` has no cause to give.
            is_comparable = evaluation.operator_count or name not in ("stations", "before")
            if is_comparable and theirs.get(name, value) != value:
                return f"evaluate gives {name} as {theirs[name]}, not {value}"
        return None

    def _described(self, balance: StaffedBalance) -> str:
        stations = [
            f"{number}: {' '.join(sorted(tasks))} by {'+'.join(filter(None, staff)) or len(staff)}"
            for number, (tasks, staff) in zip(
                sorted(balance.staff), balance.stations(), strict=True
            )
        ]
        return f"{described(self._checker, balance)} ({' | '.join(stations)})"


def _rules_out_a_balance(error: Exception) -> bool:
    """A task that is too long for the cycle counts as a mistake in the input."""
    return isinstance(error, antline.Infeasible) or (
        isinstance(error, antline.InvalidProblem)
        and all(mistake.pointer == "/cycle_time" for mistake in error.mistakes)
    )
