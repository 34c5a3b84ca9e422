"""The page that compares runs. Its address is all that it needs, so it can be shared."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from antline import Problem
from antline_api import comparison
from antline_api.pages.charts import convergence, yamazumi
from antline_api.pages.site import headings
from antline_api.routes.comparisons import ComparisonQuery
from antline_api.service import current_service
from antline_store import history

pages = Blueprint("comparing", __name__)


@pages.get("/compare")
def show() -> ResponseReturnValue:
    if not request.args.get("runs"):
        return redirect(url_for("pages.runs.index"))
    query = ComparisonQuery.model_validate({"runs": request.args["runs"]})
    with current_service().database.connect() as connection:
        sides = comparison.sides(connection, query.runs)
        histories = [history.sample(connection, s.run.id, s.run.iterations) for s in sides]
    report, first = comparison.report(sides), comparison.station_of(sides[0].result)
    charts = [
        yamazumi.of(Problem.from_dict(side.problem), side.result, side.options, came_from=first)
        for side in sides
    ]
    return render_template(
        "compare.html",
        sides=sides,
        runs=report["runs"],
        unit=report["time_unit"],
        headings=headings(side.summary.id for side in sides),
        charts=yamazumi.on_one_scale(charts),
        models=list(dict.fromkeys(name for chart in charts for name in chart["models"])),
        plots=convergence.of_comparison(sides, histories, report["time_unit"]),
    )
