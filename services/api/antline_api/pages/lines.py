"""The list of lines, and a line's revisions and runs over time."""

from itertools import pairwise

from flask import Blueprint, render_template
from werkzeug.exceptions import NotFound

from antline.internal import revision_changes
from antline_api import words
from antline_api.pages.charts import trade_offs
from antline_api.pages.site import given_arguments, headings
from antline_api.parameters import next_url
from antline_api.routes.problems import ProblemsQuery
from antline_api.service import current_service
from antline_store import lines, problems, runs, sweeps
from antline_store.runs import RunFilter
from antline_store.tables import Document

pages = Blueprint("lines", __name__, url_prefix="/lines")

_MOST_LINES = 500
_REVISIONS, _RUNS, _SWEEPS = 10, 100, 10


@pages.get("")
def index() -> str:
    query = ProblemsQuery.model_validate(given_arguments())
    with current_service().database.connect() as connection:
        found = lines.latest(connection, _MOST_LINES)
        page = problems.page(connection, line=None, after=query.cursor, limit=query.limit)
    return render_template(
        "lines.html",
        lines=found,
        problems=page.items,
        older=next_url(page),
        headings=headings(summary.id for summary in page.items),
    )


@pages.get("/history")
def history() -> str:
    query = ProblemsQuery.model_validate({"line": ""} | given_arguments())
    with current_service().database.connect() as connection:
        page = problems.page(connection, line=query.line, after=query.cursor, limit=_REVISIONS)
        if not page.items:
            raise NotFound("No problem belongs to a line of that name.")
        before = page.next and problems.page(connection, line=query.line, after=page.next, limit=1)
        revisions = [*page.items, *(before.items if before else ())]
        documents = [problems.get(connection, summary.id)[1] for summary in revisions]
        wanted = RunFilter(line=query.line)
        recent = runs.page(connection, wanted, after=None, limit=_RUNS, with_sweeps=False)
        swept = sweeps.page(connection, line=query.line, limit=_SWEEPS).items
    used = [item.problem_id for item in recent.items] + [item.problem_id for item in swept]
    titles = headings([*(summary.id for summary in revisions), *used])
    return render_template(
        "line.html",
        line=query.line,
        revisions=page.items,
        changes=[_changes(old, new) for new, old in pairwise(documents)],
        older=next_url(page),
        runs=recent,
        sweeps=swept,
        headings=titles,
        plots=trade_offs.of_line(recent.items, titles),
    )


def _changes(old: Document, new: Document) -> dict[str, list[str]]:
    changes, unit = revision_changes(old, new)
    return words.describe_changes(changes.to_dict(), unit)
