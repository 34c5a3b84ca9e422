"""Rules and rebalancing on lines small enough to follow, and what is said where they clash."""

import pytest

import antline
from tests.solver.lines import line_of


def with_fields(document, field, values):
    """Sets a field on the tasks whose numbers are the keys."""
    tasks = [
        task | ({field: values[n]} if n in values else {})
        for n, task in enumerate(document["tasks"], 1)
    ]
    return document | {"tasks": tasks}


def layout(result):
    return {station.number: station.tasks for station in result.stations}


CHAIN = line_of([3, 3, 3], {2: [1], 3: [2]})
BOTH = pytest.mark.parametrize("algorithm", ["auto", "aco"])


@BOTH
def test_a_task_between_two_that_stay_together_joins_them(algorithm):
    line = line_of([2, 2, 2, 1], {2: [1], 3: [2], 4: [3]}, together=[[1, 3]])
    assert layout(antline.solve(line, stations=4, algorithm=algorithm))[1] == ["1", "2", "3"]


@BOTH
def test_a_bolted_task_leaves_a_gap_in_the_numbers(algorithm):
    line = with_fields(CHAIN, "allowed_stations", {1: [1], 3: [4]})
    result = antline.solve(line, cycle_time=6, algorithm=algorithm)
    assert (list(layout(result)), result.station_count) == ([1, 4], 2)


@BOTH
def test_closing_a_station_in_the_middle_moves_only_its_own_task(algorithm):
    line = line_of([7, 2, 9, 9], {2: [1], 3: [2], 4: [3]})
    line = with_fields(line, "current_station", {1: 1, 2: 2, 3: 3, 4: 4})
    result = antline.solve(line, cycle_time=10, max_moves=3, algorithm=algorithm)
    assert len(result.moves) == 1
    assert list(layout(result))[1:] == [3, 4]
    assert (result.before.station_count, result.station_count) == (4, 3)


@BOTH
def test_today_may_be_over_the_cycle_and_a_new_task_is_placed_for_free(algorithm):
    line = with_fields(line_of([6, 5, 4, 3], {2: [1]}), "current_station", {1: 1, 2: 1, 3: 2})
    result = antline.solve(line, cycle_time=9, max_moves=1, algorithm=algorithm)
    assert layout(result) == {1: ["1", "4"], 2: ["2", "3"]}
    assert result.moves == [antline.Move(task="2", from_station=1, to_station=2)]
    assert [violation.kind for violation in result.before.violations] == ["overload"]


def test_the_bound_knows_that_a_station_closes_only_when_all_its_tasks_move():
    line = with_fields(
        line_of([1] * 7), "current_station", dict(enumerate([1, 2, 2, 3, 3, 4, 4], 1))
    )
    problem = antline.Problem.from_dict(line)
    bounds = [antline.lower_bound(problem, cycle_time=9, max_moves=moves) for moves in range(8)]
    assert bounds == [4, 3, 3, 2, 2, 1, 1, 1]
    with pytest.raises(antline.Infeasible, match="max_moves 2 needs at least 3 stations"):
        antline.solve(problem, stations=2, max_moves=2)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (CHAIN | {"together": [[1, 2]], "apart": [[1, 2]]}, "'1' and '2' must be apart"),
        (CHAIN | {"together": [[1, 3]]}, "precedence puts '2' between them) takes 9"),
        (
            with_fields(CHAIN, "allowed_stations", {1: [1], 2: [2]}) | {"together": [[1, 2]]},
            "no station in common",
        ),
        (
            with_fields(CHAIN, "allowed_stations", {1: [3], 3: [1, 2]}),
            "task '3' at station 2 or earlier, but precedence puts it after task '1'",
        ),
        (
            with_fields(CHAIN, "allowed_stations", {1: [1], 2: [1]}) | {"apart": [[1, 2]]},
            "at station 1, but '1' and '2' must be apart",
        ),
        (
            with_fields(CHAIN, "uses", {2: {"space": 3}}) | {"station_limits": {"space": 2}},
            "task '2' uses 3 of 'space'",
        ),
    ],
)
def test_a_direct_contradiction_is_refused_before_any_search(document, words):
    with pytest.raises(antline.Contradiction) as refusal:
        antline.Options(cycle_time=6).resolved(antline.Problem.from_dict(document))
    assert words in str(refusal.value)


def test_a_proof_that_there_is_no_balance_names_the_rules_whose_removal_gives_one():
    line = line_of([3, 3, 3, 3], {2: [1], 3: [2], 4: [3]}, apart=[[1, 2], [1, 4]])
    with pytest.raises(antline.Infeasible) as proof:
        antline.solve(line, cycle_time=6, stations=2)
    assert "it is proved" in str(proof.value)
    assert str(proof.value).endswith("There is one without keeping '1' and '2' apart")


def test_too_few_moves_are_named_as_the_cause():
    line = with_fields(CHAIN, "current_station", {1: 1, 2: 1, 3: 1})
    with pytest.raises(antline.Infeasible, match="There is one without max_moves"):
        antline.solve(line, cycle_time=3, max_moves=1)


def test_a_search_that_finds_nothing_does_not_claim_that_nothing_exists():
    line = line_of([5, 4, 3, 3, 3, 2])
    with pytest.raises(antline.NoBalanceFound, match="one may exist: try the algorithm auto"):
        antline.solve(line, cycle_time=10, stations=2, algorithm="rpw")
    assert antline.solve(line, cycle_time=10, stations=2).smoothness == 0
