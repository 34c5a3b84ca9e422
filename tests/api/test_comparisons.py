from uuid import uuid4

import pytest

import antline
from tests.api.calls import PROBLEMS, RUNS, mistakes, refusal, submit
from tests.rig.lines import EVERY_FIELD, SMALL

COMPARISONS = "/api/v1/comparisons"
PAIRS = [["seat", "legs"], ["rungs", "feet"]]


def saved(api, problem, stations=PAIRS, **fields):
    url = f"{PROBLEMS}/{api.post(PROBLEMS, json=problem).json['id']}/evaluations"
    return api.post(url, json={"stations": stations, "save": True, **fields}).json["run_id"]


def compare(api, *run_ids):
    return api.get(COMPARISONS, query_string={"runs": ",".join(run_ids)})


def changes(run):
    return {name: found for name, found in run["changes"].items() if found}


def test_figures_and_moves_are_told_against_the_first_run(api, work):
    solved = submit(api)["id"]
    work(solved)
    by_hand = saved(api, SMALL, [["seat"], ["legs", "feet"], ["rungs"]], cycle_time=7)
    first, second = compare(api, solved, by_hand).json["runs"]
    assert (first["id"], second["id"]) == (solved, by_hand)
    assert changes(first) == {}
    assert set(first["differences"].values()) == {0}
    assert (second["differences"]["station_count"], second["differences"]["cycle_time"]) == (1, -3)
    assert changes(second) == {
        "moved_tasks": [
            {"task": "legs", "from_station": 1, "to_station": 2},
            {"task": "rungs", "from_station": 2, "to_station": 3},
        ],
        "changed_options": [
            {"field": "cycle_time", "before": 10, "after": 7},
            {"field": "algorithm", "before": "rpw", "after": "manual"},
        ],
    }


def test_revisions_differ_in_tasks_times_precedence_and_rules(api):
    revised = SMALL | {
        "models": {"tall": 1},
        "apart": [["seat", "glue"]],
        "tasks": [
            {"id": "glue", "time": 1, "predecessors": ["legs"]},
            {"id": "seat", "time": 5, "time_stddev": 1},
            {"id": "legs", "time": 4, "predecessors": ["seat"], "allowed_stations": [1]},
            {"id": "rungs", "time": 7, "predecessors": ["seat"]},
        ],
    }
    later = saved(api, revised, [["seat", "legs"], ["rungs", "glue"]])
    assert changes(compare(api, saved(api, SMALL), later).json["runs"][1]) == {
        "added_tasks": ["glue"],
        "removed_tasks": ["feet"],
        "changed_tasks": [
            {"task": "seat", "field": "time", "before": 6, "after": 5},
            {"task": "seat", "field": "time_stddev", "before": None, "after": 1},
            {"task": "legs", "field": "allowed_stations", "before": None, "after": [1]},
        ],
        "added_precedences": [
            {"predecessor": "legs", "task": "glue"},
            {"predecessor": "seat", "task": "rungs"},
        ],
        "removed_precedences": [
            {"predecessor": "legs", "task": "rungs"},
            {"predecessor": "legs", "task": "feet"},
        ],
        "added_groups": [{"rule": "apart", "tasks": ["seat", "glue"]}],
        "changed_fields": [{"field": "models", "before": None, "after": {"tall": 1}}],
    }


def test_the_same_line_in_another_unit_is_no_change(api):
    def line(unit, scale):
        tasks = [
            {"id": "a", "times": {"load": 30 * scale}, "time_stddev": 3 * scale},
            {"id": "b", "time": 44 * scale, "current_station": 1, "uses": {"time": 2}},
        ]
        rules = {"models": {"load": 2, "time": 1}, "station_limits": {"time": 3}}
        return {"time_unit": unit, "cycle_time": 60 * scale, "tasks": tasks, **rules}

    run_ids = [saved(api, line(*unit), [["a"], ["b"]]) for unit in (("s", 1), ("Min.", 1 / 60))]
    found = compare(api, *run_ids).json
    first, second = found["runs"]
    assert (found["time_unit"], second["time_factor"], changes(second)) == ("s", 60, {})
    assert second["differences"] == pytest.approx(first["differences"], abs=1e-4)
    assert second["differences"]["idle_time"] == 0
    station = second["result"]["stations"][0]
    assert (station["model_loads"], station["stddev"]) == ({"load": 30, "time": 0}, 3)
    assert second["result"]["before"]["bottleneck_time"] == pytest.approx(44, abs=1e-4)


def test_the_library_gives_what_the_route_gives(api, work):
    asked = [
        (EVERY_FIELD, {"algorithm": "aco", "label": "mixed"}),
        (SMALL | {"time_unit": "s"}, {"algorithm": "aco", "seed": 3, "params": {"alpha": 2}}),
        (SMALL | {"time_unit": "min"}, {"stations": 3}),
    ]
    run_ids, balances = [submit(api, problem, **options)["id"] for problem, options in asked], []
    for run_id, (problem, _) in zip(run_ids, asked, strict=True):
        work(run_id)
        run = api.get(f"{RUNS}/{run_id}").json
        balances.append((problem, antline.Result.from_dict(run["result"]), run["options"]))
    local = antline.compare(*balances, labels=["mixed", None, None]).to_dict()
    served = compare(api, *run_ids).json
    assert local["runs"][1]["changes"]["changed_options"]
    shared = [{name: run[name] for name in local["runs"][0]} for run in served["runs"]]
    assert local == served | {"runs": shared}


def test_units_that_cannot_be_converted_are_refused(api):
    units = {unit: saved(api, SMALL | {"time_unit": unit}) for unit in ("s", "beats", None)}
    assert "'beats'" in mistakes(compare(api, units["s"], units["beats"]))["/runs"]
    assert "without a unit" in mistakes(compare(api, units[None], units["s"]))["/runs"]
    assert compare(api, units["beats"], units["beats"]).status_code == 200


def test_it_takes_two_to_ten_runs_that_have_a_balance(api):
    run_id = saved(api, SMALL)
    assert "not 1" in mistakes(compare(api, run_id))["/runs"]
    assert "not 11" in mistakes(compare(api, *[run_id] * 11))["/runs"]
    assert "ids of runs" in mistakes(compare(api, run_id, "latest"))["/runs"]
    assert len(compare(api, *[run_id] * 10).json["runs"]) == 10
    refusal(compare(api, run_id, str(uuid4())), 404)
    assert "queued" in refusal(compare(api, run_id, submit(api)["id"]), 409)["detail"]
