"""Small staffed lines: the answers, ties, bounds and proofs are those of exhaustive search."""

from collections import Counter
from dataclasses import replace

import pytest

import antline
from benchmarks.solver.exhaustive.agreement import Comparison, Outcome
from benchmarks.solver.exhaustive.lines import small_line
from tests.solver.lines import line_of

LINES, MOST_TASKS = 210, 5


@pytest.mark.kernels
def test_auto_proves_the_best_balance_and_aco_claims_nothing_false():
    antline.compile_kernels(staffed=True)
    balances = Counter()
    for seed in range(LINES):
        document, options, features, _ = small_line(seed, MOST_TASKS)
        comparison = Comparison(document, options)
        runs = {"auto": comparison.with_auto}
        if "team" not in features:
            runs["aco"] = comparison.with_aco
        for algorithm, run in runs.items():
            outcome, reason = run()
            assert outcome.agrees, f"{algorithm}, {outcome}: {reason}\n{document}\n{options}"
            balances[algorithm] += outcome is Outcome.BALANCE
    assert LINES / 2 < balances["auto"] < LINES
    assert balances["aco"] > LINES / 6


@pytest.mark.parametrize(
    ("stations", "claims", "outcome"),
    [
        ([("1", 2), ("2", 1), ("3", 1)], {}, Outcome.BALANCE),
        ([("1", 2), ("2", 1), ("3", 1)], {"smoothness": 0.5}, Outcome.INVALID),
        ([("1", 2), ("23", 2)], {}, Outcome.TIE),
        ([("1", 3), ("2", 1), ("3", 1)], {"lower_bound": 5}, Outcome.FALSE_CLAIM),
        ([("1", 2), ("2", 1), ("3", 1)], {"stop_reason": "time_limit"}, Outcome.UNPROVED),
    ],
)
def test_the_comparison_tells_a_wrong_answer_from_the_right_one(stations, claims, outcome):
    document, options = line_of([20, 10, 8]), {"cycle_time": 10, "max_parallel": 3}
    given = [{"tasks": list(tasks), "operators": count} for tasks, count in stations]
    figures = antline.evaluate(antline.Problem.from_dict(document), given, **options).to_dict()
    run = {"algorithm": "auto", "seed": 0, "iterations": 1, "solve_seconds": 0}
    proof = {"goal": "fewest_operators", "lower_bound": 4, "optimal": True}
    result = antline.Result.from_dict(figures | run | proof | {"stop_reason": "optimal"})

    assert Comparison(document, options).of_result(replace(result, **claims)).outcome is outcome
