"""`auto` on thousands of small seeded lines: its answers, bounds and proofs are the true ones."""

from random import Random

import pytest

from tests.solver.agreement import agree
from tests.solver.lines import add_models, add_rules, add_spreads, add_today, random_case

pytestmark = pytest.mark.kernels

MIXES = {
    "plain": (700, 7, ()),
    "rules": (400, 6, (add_rules,)),
    "rebalancing": (250, 6, (add_today,)),
    "rules_and_rebalancing": (400, 6, (add_rules, add_today)),
    "models_and_spreads": (400, 6, (add_models, add_spreads)),
    "everything": (400, 5, (add_rules, add_today, add_models, add_spreads)),
}


@pytest.mark.parametrize("mix", MIXES)
def test_auto_finds_and_proves_the_best_balance_or_that_there_is_none(mix):
    cases, most_tasks, features = MIXES[mix]
    feasible = 0
    for seed in range(cases):
        random = Random(f"{mix} {seed}")
        case = random_case(
            random,
            max(random.randint(1, most_tasks + 2) - 2, random.randint(1, most_tasks)),
            features,
        )
        try:
            feasible += agree(*case)
        except BaseException as error:
            error.add_note(f"the case: {case}")
            raise
    assert cases / 3 < feasible < cases
