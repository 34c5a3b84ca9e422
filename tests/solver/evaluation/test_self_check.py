"""The last check: a result that is wrong is an error, and never reaches the caller."""

import ast
import inspect
from dataclasses import replace

import pytest

import antline
from antline._evaluation import self_check
from antline._evaluation.self_check import SelfCheck
from antline._instance import solution
from antline._instance.instance import Instance
from antline._search.progress import Progress
from tests.solver.lines import line_of

LINE = line_of([6, 4, 5, 5], {2: [1]})


def with_task(number, **fields):
    tasks = [task | fields if task["id"] == str(number) else task for task in LINE["tasks"]]
    return {"tasks": tasks}


def checked(document, options, stations=("12", "34"), numbers=(1, 2), **fields):
    """A result of `LINE` at a cycle of 10, changed, and held against another problem."""
    result = antline.solve(LINE, cycle_time=10)
    held = [
        replace(result.stations[0], number=number, tasks=list(tasks))
        for number, tasks in zip(numbers, stations, strict=True)
    ]
    problem = antline.Problem.from_dict(document)
    check = SelfCheck(problem, antline.Options(**{"cycle_time": 10, **options}))
    return check.passed(replace(result, stations=held, **fields))


def test_a_right_result_passes():
    assert checked(LINE, {}).station_count == 2


BY_MODEL = with_task(4, time=None, times={"a": 4, "b": 5.000001})
SPACE = with_task(1, uses={"space": 1.000001}) | {"station_limits": {"space": 1}}


@pytest.mark.parametrize(
    ("document", "options", "changes", "words"),
    [
        (LINE, {}, {"stations": ["12", "3"]}, "each task once"),
        (LINE, {}, {"stations": ["12", "344"]}, "each task once"),
        (LINE, {}, {"stations": ["21", "34"]}, "before its predecessor"),
        (LINE, {}, {"numbers": [2, 2]}, "out of order"),
        (LINE, {}, {"stations": ["13", "24"]}, "station 1 does not fit"),
        (BY_MODEL | {"models": {"a": 1, "b": 0}}, {}, {}, "station 2 does not fit"),
        (BY_MODEL | {"models": {"a": 1, "b": 10**7}}, {"mix_rule": "average"}, {}, "does not fit"),
        (with_task(3, time_stddev=0.000001), {"confidence": 0.6}, {}, "station 2 does not fit"),
        (LINE | {"together": [["1", "3"]]}, {}, {}, "is split"),
        (LINE | {"apart": [["3", "4"]]}, {}, {}, "share a station"),
        (with_task(3, allowed_stations=[1, 3]), {}, {}, "not allowed"),
        (SPACE, {}, {}, "over the limit on 'space'"),
        (with_task(3, current_station=1), {"max_moves": 0}, {}, "1 moves"),
        (LINE, {}, {"cycle_time": 11}, "10 was asked for"),
        (LINE, {}, {"station_count": 1}, "counts 1"),
        (LINE, {"stations": 3}, {}, "3 were asked for"),
        (LINE, {"cycle_time": None, "stations": 1}, {}, "1 were asked for"),
        (LINE, {}, {"lower_bound": 3}, "above its own value"),
        (LINE, {"cycle_time": None, "stations": 2}, {"lower_bound": 10.000001}, "above its own"),
        (LINE, {}, {"lower_bound": 1}, "calls 2 optimal"),
    ],
)
def test_each_kind_of_fault_is_named(document, options, changes, words):
    with pytest.raises(antline.SelfCheckFailed, match=f"{words}.*fault in Antline"):
        checked(document, options, **changes)


@pytest.mark.parametrize("algorithm", ["auto", "aco", "ga", "rpw"])
def test_a_search_that_overloads_a_station_gives_nothing_out(algorithm, monkeypatch):
    def with_a_longer_cycle(instance, *arguments):
        prepare(instance, *arguments)
        instance.cycle *= 2

    antline.compile_kernels()
    prepare, seen = Instance.__init__, []
    monkeypatch.setattr(Instance, "__init__", with_a_longer_cycle)
    for callbacks in {}, {"on_improvement": seen.append}:
        with pytest.raises(antline.SelfCheckFailed, match="does not fit"):
            antline.solve(LINE, cycle_time=10, algorithm=algorithm, **callbacks)
    assert seen == []


def test_a_proof_from_another_thread_is_not_pinned_on_an_earlier_balance(monkeypatch):
    """The better balance and its proof come in while the earlier one is being written out."""
    antline.compile_kernels()
    runs, seen, start, describe = [], [], Progress.__init__, solution.describe

    def noted(run, *arguments):
        start(run, *arguments)
        runs.append(run)

    def overtaken(*arguments):
        runs[0].smoothest_on = frozenset(range(100))
        return describe(*arguments)

    monkeypatch.setattr(Progress, "__init__", noted)
    monkeypatch.setattr(solution, "describe", overtaken)
    line = line_of([7, 7, 1, 2, 3, 4])
    antline.solve(line, cycle_time=20, stations=2, iterations=1, on_improvement=seen.append)
    assert (seen[0].smoothness > 0, seen[0].optimal) == (True, False)


def test_it_takes_only_the_documents_from_the_rest_of_the_library():
    nodes = ast.walk(ast.parse(inspect.getsource(self_check)))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    own = {module.removeprefix("antline.") for module in modules if module.startswith("antline")}
    assert own == {"_model.errors", "_model.options", "_model.problem", "_model.result"}
