"""Antline's claims stand against CP-SAT, and the comparison refutes claims that are false."""

from contextlib import closing
from fractions import Fraction

import pytest

import antline
from benchmarks.proofs.checker import LENIENT, Checker, Target, stations_of
from benchmarks.proofs.child import Answer, Solver
from benchmarks.proofs.claims import Claim, Verdict, examine
from benchmarks.proofs.comparison import QUICK_BUDGET, QUICK_SEEDS, compare
from benchmarks.proofs.faults import FAULTS, Fault, copy_with_fault
from benchmarks.proofs.lines import Line, plant_line
from benchmarks.proofs.model import NoBalance, find_balance
from tests.solver.lines import line_of

EFFORT = 5


@pytest.mark.kernels
def test_no_claim_about_seeded_lines_is_refuted():
    tally = compare(QUICK_SEEDS, QUICK_BUDGET)

    assert tally.refuted == {}
    least = {
        Claim.ANSWERS: len(QUICK_SEEDS),
        Claim.VALID: 170,
        Claim.TODAY: 15,
        Claim.FEWEST_STATIONS: 70,
        Claim.SHORTEST_CYCLE: 45,
        Claim.SMOOTHEST: 10,
        Claim.BOUND: 15,
        Claim.FEWEST_MOVES: 45,
        Claim.INFEASIBLE: 20,
    }
    confirmed = {claim: tally.counts[claim, Verdict.CONFIRMED] for claim in least}
    assert all(confirmed[claim] >= least[claim] for claim in least), confirmed


@pytest.mark.parametrize("tasks", [3, 12, 64, 129])
def test_planted_balances_are_valid(tasks):
    lines = [plant_line(seed, tasks) for seed in range(16)]
    assert lines[0] == plant_line(0, tasks)
    assert sum(line.planted is not None for line in lines) >= 6
    for document, options, planted in lines:
        assert len(document["tasks"]) == tasks
        if planted:
            held = stations_of(planted)
            stations = [held.get(number, []) for number in range(1, max(held) + 1)]
            rules = {name: options[name] for name in options.keys() - {"stations", "threads"}}
            problem = antline.Problem.from_dict(document)
            assert antline.evaluate(problem, stations, **rules).valid
            assert len(held) <= options.get("stations", len(held))


def test_the_model_never_rules_out_a_balance_that_just_meets_the_target():
    """If it did, it would confirm false claims."""
    found = 0
    for seed in range(100):
        document, options, planted = plant_line(seed, 5 + seed % 9)
        if planted:
            checker = Checker(document, options)
            target = Target(
                cycle=checker.cycle(planted),
                stations=len(stations_of(planted)),
                exactly=True,
                moves=checker.moves(planted) if "max_moves" in options else None,
                unevenness=checker.unevenness(planted) if seed % 2 else None,
            )
            balance = find_balance(checker, target, EFFORT)
            assert balance is not NoBalance.PROVED, seed
            found += balance is not NoBalance.UNDECIDED
    assert found >= 50


def claimed(document, options, stations, **claims):
    """An answer with these stations and their true figures. By default it claims nothing."""
    rules = {name: value for name, value in options.items() if name != "stations"}
    held = [list(station) for station in stations]
    result = antline.evaluate(antline.Problem.from_dict(document), held, **rules).to_dict()
    modest = {"lower_bound": 1, "optimal": False, "stop_reason": "time_limit"}
    return Answer("balance", result=result | modest | claims)


def verdicts(document, options, answer):
    """With no planted balance, so that CP-SAT has to find each refutation."""
    findings = examine(Line(document, options, None), answer, EFFORT)
    return {finding.claim: finding.verdict for finding in findings}


def with_fields(document, field, values):
    tasks = [task | {field: value} for task, value in zip(document["tasks"], values, strict=True)]
    return document | {"tasks": tasks}


LINE = line_of([6, 5, 4, 3, 2], {3: ["1"]})
TODAY = with_fields(LINE, "current_station", [1, 2, 1, 2, 5])
# Only the sixth decimal tells 1 + 4 from 1 + 3, far below what the model resolves.
HUGE = line_of([60_000_000.000004, 60_000_000.000001, 30_000_000.000002, 30_000_000.000001])
# The two tasks that vary need less margin at one station than at two.
VARYING = with_fields(line_of([10, 10, 13, 13]), "time_stddev", [3, 3, 0, 0])


@pytest.mark.parametrize(
    ("claim", "document", "options", "best", "worse"),
    [
        (Claim.FEWEST_STATIONS, LINE, {"cycle_time": 10}, ["13", "245"], ["13", "24", "5"]),
        (Claim.SHORTEST_CYCLE, LINE, {"stations": 2}, ["13", "245"], ["12", "345"]),
        (Claim.SHORTEST_CYCLE, HUGE, {"stations": 2}, ["14", "23"], ["13", "24"]),
        (
            Claim.SHORTEST_CYCLE,
            VARYING,
            {"stations": 2, "confidence": 0.95},
            ["12", "34"],
            ["13", "24"],
        ),
        (
            Claim.SMOOTHEST,
            LINE,
            {"cycle_time": 9, "stations": 3},
            ["1", "25", "34"],
            ["15", "2", "34"],
        ),
        (
            Claim.FEWEST_MOVES,
            TODAY,
            {"cycle_time": 10, "max_moves": 5},
            ["13", "245"],
            ["245", "13"],
        ),
    ],
)
def test_an_optimum_is_confirmed_only_if_it_is_one(claim, document, options, best, worse):
    for stations, verdict in (best, Verdict.CONFIRMED), (worse, Verdict.REFUTED):
        answer = claimed(document, options, stations, optimal=True, stop_reason="optimal")
        value = answer.result["station_count" if "cycle_time" in options else "cycle_time"]
        answer.result["lower_bound"] = value
        assert verdicts(document, options, answer)[claim] is verdict


@pytest.mark.parametrize(
    ("options", "true", "false"), [({"cycle_time": 11}, 2, 3), ({"stations": 4}, 6, 6.000001)]
)
def test_a_bound_is_confirmed_only_if_no_balance_is_below_it(options, true, false):
    for bound, verdict in (true, Verdict.CONFIRMED), (false, Verdict.REFUTED):
        answer = claimed(LINE, options, ["1", "23", "4", "5"], lower_bound=bound)
        assert verdicts(LINE, options, answer)[Claim.BOUND] is verdict


def test_infeasible_is_confirmed_only_if_there_is_no_balance():
    for moves, verdict in (0, Verdict.CONFIRMED), (1, Verdict.REFUTED):
        options = {"cycle_time": 9, "max_moves": moves}
        assert verdicts(TODAY, options, Answer("infeasible"))[Claim.INFEASIBLE] is verdict


def test_an_answer_that_is_worse_than_today_is_refuted():
    options = {"cycle_time": 10}
    for answer, verdict in [
        (claimed(TODAY, options, ["1", "23", "45"]), Verdict.CONFIRMED),
        (claimed(TODAY, options, ["1", "23", "4", "5"]), Verdict.REFUTED),
        (Answer("none found"), Verdict.REFUTED),
    ]:
        assert verdicts(TODAY, options, answer)[Claim.TODAY] is verdict


@pytest.mark.parametrize(
    "doctored",
    [
        {"cycle_time": 9.999999},
        {"station_count": 3},
        {"moves": []},
        {"smoothness": 0.001},
        {"lower_bound": 10.000001},
        {"optimal": True},
        {"stop_reason": "optimal"},
        {"stations": [{"number": 1, "tasks": list("31")}, {"number": 2, "tasks": list("245")}]},
        {"stations": [{"number": 1, "tasks": list("13")}, {"number": 2, "tasks": list("24")}]},
    ],
)
def test_a_figure_that_is_not_the_balances_own_is_refuted(doctored):
    options = {"stations": 2}
    for claims, verdict in ({}, Verdict.CONFIRMED), (doctored, Verdict.REFUTED):
        answer = claimed(TODAY, options, ["13", "245"])
        answer.result.update(claims)
        assert verdicts(TODAY, options, answer)[Claim.VALID] is verdict


@pytest.mark.parametrize(
    ("document", "target", "words"),
    [
        (line_of([6, 5, 4, 3, 2], {1: ["2"]}), Target(), "before a predecessor"),
        (LINE | {"together": [["1", "2"]]}, Target(), "not together"),
        (LINE | {"apart": [["1", "2", "3"]]}, Target(), "not apart"),
        (with_fields(LINE, "allowed_stations", [[1, 3]] * 5), Target(), "not allowed"),
        (
            with_fields(LINE, "uses", [{"space": 0.1}] * 5) | {"station_limits": {"space": 0.29}},
            Target(),
            "limit on space",
        ),
        (LINE, Target(cycle=9_999_999), "over the cycle"),
        (LINE, Target(stations=1), "2 stations"),
        (LINE, Target(stations=3, exactly=True), "2 stations"),
        (TODAY, Target(moves=0), "1 moves"),
        (line_of([6, 5, 4, 3, 3]), Target(unevenness=Fraction(10**12 - 1)), "uneven"),
    ],
)
def test_the_checker_sees_each_kind_of_violation(document, target, words):
    balance = {"1": 1, "3": 1, "2": 2, "4": 2, "5": 2}
    assert words in Checker(document, {}).violation(balance, target, LENIENT)


BROKEN_SOLVER = """
import os, resource, signal, time, types

class Infeasible(Exception): ...
InvalidProblem = NoBalanceFound = Infeasible

def solve(document, fault=None, **options):
    if fault == "segmentation":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        os.kill(os.getpid(), signal.SIGSEGV)
    if fault == "hang":
        time.sleep(600)
    if fault == "error":
        raise IndexError("out of bounds")
    return types.SimpleNamespace(to_dict=lambda: {"checks": os.environ["NUMBA_BOUNDSCHECK"]})
"""


@pytest.mark.parametrize(
    ("fault", "seconds", "words"),
    [("segmentation", 120, "SIGSEGV"), ("hang", 0.1, "no answer"), ("error", 120, "IndexError")],
)
def test_a_crash_is_reported_and_the_run_goes_on(fault, seconds, words, tmp_path, monkeypatch):
    (tmp_path / "antline.py").write_text(BROKEN_SOLVER)
    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "1")
    with closing(Solver(tmp_path, grace=0)) as solver:
        crash = solver.solve(LINE, {"fault": fault, "time_limit": seconds})
        following = solver.solve(LINE, {"time_limit": 120})

    assert words in crash.message
    assert verdicts(LINE, {"stations": 2}, crash) == {Claim.ANSWERS: Verdict.REFUTED}
    assert following.result == {"checks": "1"}


@pytest.mark.parametrize("fault", FAULTS.values(), ids=FAULTS)
def test_each_fault_can_still_be_put_back(fault, tmp_path):
    copy_with_fault(fault, tmp_path)
    assert fault.faulty in (tmp_path / "antline" / fault.file).read_text(encoding="utf-8")


def test_a_fault_whose_place_is_gone_is_an_error(tmp_path):
    with pytest.raises(LookupError, match="exactly once"):
        copy_with_fault(Fault("__init__.py", "no such text", ""), tmp_path)
