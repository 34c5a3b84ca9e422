"""How one problem differs from another, whose times are in the same unit."""

from collections.abc import Iterable, Iterator
from typing import Any

from pydantic import BaseModel, Field

from antline_api.units import TIMES
from antline_store.tables import Document

_TASK_FIELDS = (
    "name",
    "time",
    "times",
    "time_stddev",
    "allowed_stations",
    "uses",
    "current_station",
)
_PROBLEM_FIELDS = ("cycle_time", "stations", "station_limits", "models")


class Change(BaseModel):
    field: str
    before: Any
    after: Any


class TaskChange(Change):
    task: str


class Precedence(BaseModel):
    predecessor: str
    task: str


class Group(BaseModel):
    rule: str = Field(description="`together` or `apart`.")
    tasks: list[str]


class ProblemChanges(BaseModel):
    added_tasks: list[str]
    removed_tasks: list[str]
    changed_tasks: list[TaskChange] = Field(description="Times, spreads, names and rules.")
    added_precedences: list[Precedence]
    removed_precedences: list[Precedence]
    added_groups: list[Group]
    removed_groups: list[Group]
    changed_fields: list[Change] = Field(description="Default goal, station limits and models.")


def problem_changes(old: Document, new: Document, slack: float) -> Document:
    """`ProblemChanges`. The order of tasks, of predecessors and within a group is no change."""
    old_tasks, new_tasks = ({task["id"]: task for task in p["tasks"]} for p in (old, new))
    old_pairs, new_pairs = _pairs(old), _pairs(new)
    old_groups, new_groups = _groups(old), _groups(new)
    return {
        "added_tasks": [name for name in new_tasks if name not in old_tasks],
        "removed_tasks": [name for name in old_tasks if name not in new_tasks],
        "changed_tasks": [
            {"task": name, **change}
            for name, task in new_tasks.items()
            if name in old_tasks
            for change in changes(old_tasks[name], task, _TASK_FIELDS, slack)
        ],
        "added_precedences": _beyond(new_pairs, old_pairs),
        "removed_precedences": _beyond(old_pairs, new_pairs),
        "added_groups": _beyond(new_groups, old_groups),
        "removed_groups": _beyond(old_groups, new_groups),
        "changed_fields": list(changes(old, new, _PROBLEM_FIELDS, slack)),
    }


def changes(old: Document, new: Document, names: Iterable[str], slack: float) -> Iterator[Document]:
    """A `Change` for each of those fields that differs; for a time, by more than `slack`."""
    for name in names:
        before, after = old.get(name), new.get(name)
        if not _same(_meaning(name, before), _meaning(name, after), slack * (name in TIMES)):
            yield {"field": name, "before": before, "after": after}


def _same(one: Any, other: Any, slack: float) -> bool:
    if not slack or one is None or other is None:
        return bool(one == other)
    if isinstance(one, dict):
        return one.keys() == other.keys() and all(_same(one[k], other[k], slack) for k in one)
    return bool(abs(one - other) <= slack)


def _meaning(name: str, value: Any) -> Any:
    if name == "allowed_stations":
        return set(value or ())
    if name in ("times", "uses"):
        return {key: amount for key, amount in (value or {}).items() if amount}
    return None if value in ("", {}) else value


def _pairs(problem: Document) -> dict[object, Document]:
    return {
        (before, task["id"]): {"predecessor": before, "task": task["id"]}
        for task in problem["tasks"]
        for before in task.get("predecessors", ())
    }


def _groups(problem: Document) -> dict[object, Document]:
    return {
        (rule, frozenset(group)): {"rule": rule, "tasks": group}
        for rule in ("together", "apart")
        for group in problem.get(rule, ())
    }


def _beyond(these: dict[object, Document], those: dict[object, Document]) -> list[Document]:
    return [entry for key, entry in these.items() if key not in those]
