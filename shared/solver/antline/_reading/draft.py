"""Tasks as a file gives them, each field with its place, on their way to a checked problem."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from antline._document import near_miss
from antline._errors import InvalidProblem, Mistake
from antline._problem import Problem
from antline._reading.limits import check_pairs, check_tasks
from antline._reading.report import NOWHERE, FileMistake, Place, Report, mistake, quoted

_NEAR_MISSES = 20  # each one compares against every id


@dataclass
class _Entry:
    fields: dict[str, Any]
    places: Mapping[str, Place]
    predecessors: dict[str, Place] = field(default_factory=dict)


class Draft:
    """Takes whatever is sound, so that a loop is still found in a file with other mistakes."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._entries: dict[str, _Entry] = {}
        self._settings = _Entry({}, {})
        self._pairs = 0
        self._unknown = 0

    def set(self, name: str, value: Any, place: Place) -> None:
        """Give a field of the problem itself."""
        self._settings.fields[name] = value
        self._settings.places = {**self._settings.places, name: place}

    def add_task(self, fields: dict[str, Any], places: Mapping[str, Place]) -> None:
        entry = _Entry(fields, places)
        first = self._entries.setdefault(fields["id"], entry)
        if first is not entry:
            where = first.places["id"].cell or first.places["id"]
            cause = f"the id {quoted(fields['id'])} is repeated: it is also at {where}"
            self._report.fault(cause, places["id"])
        check_tasks(len(self._entries), places["id"])

    def add_pair(self, before: str, after: str, place: Place) -> None:
        unknown = [task for task in dict.fromkeys([before, after]) if task not in self._entries]
        for task in unknown:
            self.unknown(task, place)
        if not unknown and before not in self._entries[after].predecessors:
            self._entries[after].predecessors[before] = place
            self._pairs += 1
            check_pairs(self._pairs, place)

    def unknown(self, task: str, place: Place, advice: str = "") -> None:
        """Report a reference to a task that is not there."""
        self._unknown += 1
        check_pairs(self._unknown, place)
        if not advice and self._unknown <= _NEAR_MISSES:
            advice = near_miss(task, list(self._entries))
        self._report.fault(f"no task has the id {quoted(task)}{advice}", place)

    def problem(self) -> Problem:
        entries = list(self._entries.values())
        tasks = [{**entry.fields, "predecessors": list(entry.predecessors)} for entry in entries]
        mistakes = self._report.mistakes
        try:
            problem = Problem.from_dict({**self._settings.fields, "tasks": tasks})
        except InvalidProblem as error:
            if tasks or not mistakes:
                mistakes.extend(self._placed(found, entries) for found in error.mistakes)
        if mistakes:
            raise InvalidProblem(mistakes)
        return problem

    def _placed(self, found: Mistake, entries: list[_Entry]) -> FileMistake:
        match found.pointer.split("/")[1:]:
            case ["tasks", position, "predecessors", *_]:
                pairs = entries[int(position)].predecessors
                # A loop is told in order and ends at this task: point at the pair that closes it.
                closing = max(pairs, key=lambda task: found.detail.rfind(f"{task!r} -> "))
                place = pairs[closing]
            case ["tasks", position, name, *_]:
                place = entries[int(position)].places.get(name, NOWHERE)
            case [name]:
                place = self._settings.places.get(name, NOWHERE)
            case _:
                place = NOWHERE
        return mistake(found.detail, place, pointer=found.pointer)
