"""A problem's team, skills and machines as columns and sheets that the reader takes back."""

import json
import re

from antline._files.read import export_names as names
from antline._files.write.tables import Column, Factor, Row, Value
from antline._model.problem import Problem, Task
from antline._model.team import Operator

_PLAIN_ID = re.compile(r"\w+(?:[ .-]\w+)*")


def staffing_columns(problem: Problem) -> list[Column[Task]]:
    """Each that some task has."""
    machines, today = _machine_texts(problem), problem.current_operators or {}
    columns: list[Column[Task]] = [
        Column("Machines", lambda task: machines.get(task.id)),
        Column(names.STAFFING_SETTINGS["max_parallel"], lambda task: task.max_parallel),
        Column(names.CURRENT_OPERATORS, lambda task: today.get(str(task.current_station))),
    ]
    return [c for c in columns if any(c.value(task) is not None for task in problem.tasks)]


def operator_time_columns(problem: Problem) -> list[Column[Task]]:
    def column(name: str) -> Column[Task]:
        def time(task: Task) -> Value:
            own = (task.operator_times or {}).get(name, "")
            return names.CANNOT if own is None else None if own == "" else own

        return Column(names.OPERATOR_TIME_PREFIX + _id_in_header(name), time)

    timed = {name for task in problem.tasks for name in task.operator_times or ()}
    return [column(operator.id) for operator in problem.team or () if operator.id in timed]


def skill_columns(problem: Problem) -> list[Column[Task]]:
    """For a file with no sheets: one for each of the team, whose header holds their fields."""

    def column(operator: Operator) -> Column[Task]:
        fields = {"name": operator.name, "efficiency": operator.efficiency}
        notes = (
            f" ({word} {json.dumps(value, ensure_ascii=False)})"
            for word, value in (fields | {"station": operator.current_station}).items()
            if value is not None
        )
        header = names.SKILL_PREFIX + _id_in_header(operator.id) + "".join(notes)
        return Column(header, lambda task: _skill(task, operator))

    return list(map(column, problem.team or ()))


def team_sheets(problem: Problem) -> dict[str, list[Row]]:
    """By name, each with its header first."""
    team = problem.team or ()
    sheets: dict[str, list[Row]] = {}
    if team:
        people: list[Row] = [[o.id, o.name, o.efficiency, o.current_station] for o in team]
        sheets[names.TEAM_SHEET] = [list(names.TEAM_HEADER), *people]
    if any(task.skills for task in problem.tasks):
        header: Row = [*names.SKILLS_HEADER, *(operator.id for operator in team)]
        rows: list[Row] = [[t.id, t.name, *(_skill(t, o) for o in team)] for t in problem.tasks]
        sheets[names.SKILLS_SHEET] = [header, *rows]
    return sheets


def _skill(task: Task, operator: Operator) -> Value:
    skill = (task.skills or {}).get(operator.id)
    return None if skill is None else Factor(skill)


def _id_in_header(name: str) -> str:
    return name if _PLAIN_ID.fullmatch(name) else json.dumps(name, ensure_ascii=False)


def _machine_texts(problem: Problem) -> dict[str, str]:
    """Plain lists if the reader takes them back as they are. It would drop a kind "manual"."""
    kinds = {task.id: list(task.equipment) for task in problem.tasks if task.equipment}
    if not kinds:
        return {}
    from antline._files.read.tables.staff.machines import is_plain

    if is_plain(list(kinds.values())):
        return {task: "; ".join(each) for task, each in kinds.items()}
    return {task: json.dumps(each, ensure_ascii=False) for task, each in kinds.items()}
