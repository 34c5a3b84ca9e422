"""Finding out whether a run could be stored, by storing one."""

from antline import Options, Problem
from antline_store import lifecycle, problems, runs
from antline_store.database import Database
from antline_store.tables import Document

_TRIAL: Document = {"cycle_time": 1, "tasks": [{"id": "trial", "time": 1}]}


def try_storing_a_run(database: Database) -> None:
    """Raise what a submission would. The commit is real, and nobody ever sees its rows."""
    problem = Problem.from_dict(_TRIAL)
    # On SQLite a second commit shows that the room in the file was not just enough for the first.
    for _ in range(2 if database.is_sqlite else 1):
        with database.transaction() as connection:
            stored = problems.add(connection, problem)
            run = lifecycle.record(connection, stored, Options().to_dict(), {}, None)
            runs.remove(connection, run.id)
            problems.remove(connection, stored.id)
