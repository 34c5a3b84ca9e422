"""Staffed lines: what is refused and in which words, and what `evaluate` finds wrong."""

import pytest

import antline
from tests.solver.lines import line_of

TEAM = [{"id": "Ann"}, {"id": "Bob", "efficiency": 0.5}]


def line(times=(25, 8, 6), first=None, second=None, **fields):
    """`first` and `second` are more fields of those tasks."""
    document = line_of(times, **fields)
    document["tasks"][0] |= first or {}
    document["tasks"][1] |= second or {}
    return document


def refusal(document, **options):
    """Whatever is refused before a search."""
    with pytest.raises(antline.InvalidProblem) as caught:
        antline.Options.from_dict(options).resolved(antline.Problem.from_dict(document))
    return caught.value


@pytest.mark.parametrize(
    ("document", "pointer", "words"),
    [
        (line(max_parallel=0), "/max_parallel", "max_parallel"),
        (line(first={"max_parallel": 1.5}), "/tasks/0/max_parallel", "task '1'"),
        (line(max_equipment=0), "/max_equipment", "max_equipment"),
        (line(first={"equipment": "press"}), "/tasks/0/equipment", "task '1'"),
        (line(team=[{"id": "Ann"}, {"id": "Ann"}]), "/team/1/id", "'Ann' is repeated"),
        (line(team=[{"id": "Ann", "efficiency": -1}]), "/team/0/efficiency", "operator 'Ann'"),
        (line(first={"skills": {"Ann": 1}}), "/tasks/0/skills", "has no team"),
        (line(first={"skills": {"Anne": 1}}, team=TEAM), "/tasks/0/skills/Anne", "mean 'Ann'"),
        (
            line(first={"time": None, "operator_times": {"Ann": 5}}, team=TEAM),
            "/tasks/0/time",
            "'Bob' has no time for it",
        ),
        (
            line(
                first={"time": None, "times": {"a": 1}, "operator_times": {"Ann": 5}},
                team=TEAM,
                models={"a": 1},
            ),
            "/tasks/0/operator_times",
            "not both",
        ),
        (line([10**8, 1], team=TEAM), "/tasks/0", "'Bob' would have a time or spread above"),
        (line(current_operators={"first": 2}), "/current_operators", "station numbers as keys"),
        (line(current_operators={"1": 2}, team=TEAM), "/current_operators", "without a team"),
    ],
)
def test_a_mistake_in_a_staffing_field_is_named_and_placed(document, pointer, words):
    (mistake,) = refusal(document, stations=2).mistakes
    assert mistake.pointer == pointer
    assert words in mistake.detail


@pytest.mark.parametrize(
    ("document", "options", "words"),
    [
        (line(), {"absent": ["Ann"]}, "has no team"),
        (line(team=TEAM), {"absent": ["Anne"]}, "'Anne', who is not in the team"),
        (line(team=TEAM), {"confidence": 0.9, "max_parallel": 2}, "confidence and a max_parallel"),
        *(
            (line(team=TEAM), {"algorithm": name}, f"{name} cannot honour team: use auto")
            for name in ("aco", "ga", "rpw")
        ),
        *(
            (line(**{field: 2}), {"algorithm": name}, f"{name} cannot honour {field}")
            for name in ("ga", "rpw")
            for field in ("max_parallel", "max_equipment")
        ),
    ],
)
def test_an_option_that_cannot_be_honoured_is_refused_by_name(document, options, words):
    document["tasks"][0]["time_stddev"] = 1
    error = refusal(document, stations=2, **options)
    assert words in str(error)
    assert not isinstance(error, antline.Infeasible)


ONLY_BOB, ONLY_ANN = {"skills": {"Ann": 0}}, {"operator_times": {"Bob": None}}
PRESS, IRON = {"equipment": ["press"]}, {"equipment": ["iron"]}


@pytest.mark.parametrize(
    ("document", "options", "words"),
    [
        (line(team=TEAM), {"absent": ["Ann", "Bob"]}, "the whole team is absent"),
        (line(first=ONLY_BOB, team=TEAM), {"absent": ["Bob"]}, "only 'Bob' can, and is absent"),
        (line(first=ONLY_BOB | ONLY_ANN, team=TEAM), {}, "nobody in the team can do task '1'"),
        (
            line(first=ONLY_BOB, second=ONLY_ANN, team=TEAM, together=[["1", "2"]]),
            {},
            "nobody in the team can do",
        ),
        (
            line(first={"equipment": ["press", "iron"]}),
            {"max_equipment": 1},
            "task '1' needs 2 kinds of machine",
        ),
        (
            line(first=PRESS, second=IRON, together=[["1", "2"]]),
            {"max_equipment": 1},
            "2 kinds of machine",
        ),
    ],
)
def test_staffing_that_rules_out_every_balance_is_a_contradiction(document, options, words):
    error = refusal(document, stations=2, **options)
    assert words in str(error)
    assert isinstance(error, antline.Infeasible)


@pytest.mark.parametrize(
    ("document", "cycle_time", "needed"),
    [
        (line(), 10, 3),
        (line(), 12.5, 2),
        (line(), 12.499999, 3),
        (line([25, 31]), 10, 4),  # the one that mends both
        (line(together=[["2", "3"], ["1", "2"]], max_parallel=3), 10, 4),
        (line(team=TEAM), 16.666667, 2),  # 1 / (1/25 + 1/50)
    ],
)
def test_a_task_longer_than_the_cycle_gets_the_least_max_parallel_that_would_do(
    document, cycle_time, needed
):
    error = refusal(document, cycle_time=cycle_time)
    assert f"at least {needed} operators in parallel" in str(error)
    assert all(mistake.remedy == {"max_parallel": needed} for mistake in error.mistakes)
    mended = antline.Options(cycle_time=cycle_time, max_parallel=needed)
    assert mended.resolved(antline.Problem.from_dict(document)).max_parallel == needed
    refusal(document, cycle_time=cycle_time, max_parallel=needed - 1)


@pytest.mark.parametrize(
    ("document", "cycle_time", "words"),
    [
        (line(first={"max_parallel": 2}), 10, "its own max_parallel is 2"),
        (line(team=TEAM), 16.666666, "even if all who can do it share it"),
        (line([2500, 1]), 10, "max_parallel goes up to 100"),
    ],
)
def test_no_remedy_is_offered_where_more_operators_cannot_help(document, cycle_time, words):
    (mistake,) = refusal(document, cycle_time=cycle_time).mistakes
    assert words in mistake.detail
    assert mistake.remedy is None


def staffed(*staffs):
    """Task 1, then tasks 2 and 3."""
    field = "operators" if isinstance(staffs[0], int) else "staff"
    return [{"tasks": t, field: who} for t, who in zip((["1"], ["2", "3"]), staffs, strict=True)]


@pytest.mark.parametrize(
    ("document", "stations", "options", "kind", "station", "words"),
    [
        (line(max_parallel=2), staffed(3, 1), {}, "max_parallel", 1, "max_parallel is 2"),
        (
            line(second={"max_parallel": 1}),
            staffed(2, 2),
            {"max_parallel": 2},
            "max_parallel",
            2,
            "of task '2' is 1",
        ),
        (line(max_parallel=2), staffed(2, 2), {"cycle_time": 12}, "overload", 1, "0.5 over"),
        (
            line(first=PRESS, second=IRON),
            [["3"], ["1", "2"]],
            {"max_equipment": 1},
            "max_equipment",
            2,
            "2 kinds of machine",
        ),
        (line(first=ONLY_BOB, team=TEAM), staffed(["Ann"], ["Bob"]), {}, "skill", 1, "task '1'"),
        (line(team=TEAM), staffed(["Ann"], []), {}, "no_operator", 2, "nobody"),
        (line(team=TEAM), staffed(["Ann"], ["Rob"]), {}, "unknown_operator", 2, "'Rob'"),
        (line(team=TEAM), staffed(["Ann"], ["Ann"]), {}, "repeated_operator", 2, "station 1 too"),
        (
            line(team=TEAM),
            staffed(["Ann"], ["Bob"]),
            {"absent": ["Bob"]},
            "absent_operator",
            2,
            "'Bob', who is absent",
        ),
    ],
)
def test_evaluate_names_each_kind_of_wrong_staffing(
    document, stations, options, kind, station, words
):
    evaluation = antline.evaluate(antline.Problem.from_dict(document), stations, **options)
    (violation,) = evaluation.violations
    assert (evaluation.valid, violation.kind, violation.station) == (False, kind, station)
    assert words in violation.message


@pytest.mark.parametrize(
    ("stations", "words"),
    [
        ([{"tasks": ["1"], "operators": 0}], "station 1: operators"),
        ([{"tasks": ["1"], "operators": 2, "staff": ["Ann"]}], "staff lists 1"),
        ([{"tasks": ["1"], "number": 2}, {"tasks": ["2"], "number": 2}], "numbers must rise"),
        ([{"tasks": ["1"], "operator": 2}], "operator"),
    ],
)
def test_evaluate_refuses_a_station_that_is_malformed(stations, words):
    with pytest.raises(antline.InvalidProblem, match=words):
        antline.evaluate(antline.Problem.from_dict(line(team=TEAM)), stations)


def test_the_figures_of_a_staffed_balance_count_every_operator():
    team = [*TEAM, {"id": "Cy", "efficiency": 0.7}]
    document = line([30, 8, 6], PRESS, PRESS, team=team, max_parallel=2, time_unit="s")
    found = antline.evaluate(antline.Problem.from_dict(document), staffed(["Ann", "Bob"], ["Cy"]))

    # Cy takes 11.428572 and 8.571429, each rounded up.
    assert [(s.operators, s.load, s.work) for s in found.stations] == [
        (2, 20, 40),
        (1, 20.000001, 20.000001),
    ]
    assert (found.operator_count, found.cycle_time, found.equipment) == (3, 20.000001, {"press": 3})
    assert found.units_per_hour == pytest.approx(180)
    assert found.smoothness == pytest.approx((2 / 3) ** 0.5 * 1e-6)


@pytest.mark.parametrize(
    ("document", "options", "words"),
    [
        (line(), {"stations": 3}, "with max_parallel 2 more operators could share it"),
        (line(), {"operators": 6, "max_parallel": 2}, "12.5 by itself, shared among 2 operators"),
        (line(first={"max_parallel": 1}), {"operators": 6, "max_parallel": 2}, "Its own"),
        (line(first=ONLY_BOB, team=TEAM), {}, "Nobody else who is present can do it"),
    ],
)
def test_a_task_that_sets_the_shortest_cycle_is_named(document, options, words):
    result = antline.solve(document, **options)
    limiting = result.limiting_task
    assert limiting.task == "1"
    assert "1" in next(s.tasks for s in result.stations if s.number == limiting.station)
    assert words in limiting.message


@pytest.mark.parametrize("options", [{"stations": 1}, {"cycle_time": 25}])
def test_no_task_is_named_where_none_sets_a_shortest_cycle(options):
    assert "limiting_task" not in antline.solve(line(), **options).to_dict()


@pytest.mark.parametrize(
    ("document", "options", "words"),
    [
        (line(team=TEAM), {"cycle_time": 50, "operators": 3}, "2 operators are present"),
        (line(), {"cycle_time": 25, "operators": 7, "max_parallel": 2}, "exactly 7 operators"),
        (line(), {"cycle_time": 10, "operators": 3, "max_parallel": 3}, "at least 4 operators"),
        (line(first=PRESS, second=IRON), {"stations": 1, "max_equipment": 1}, "max_equipment"),
    ],
)
def test_a_goal_that_the_staff_cannot_meet_is_explained(document, options, words):
    with pytest.raises(antline.Infeasible, match=words):
        antline.solve(document, **options)
