"""The page that compares runs. Its address is all that it needs, so it can be shared."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from antline import Problem
from antline.internal import station_of
from antline_api import comparison, words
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
        compared = comparison.compare_stored(connection, query.runs)
        histories = [history.sample(connection, run.id, run.iterations) for run in compared.runs]
    report, first = compared.to_dict(), station_of(compared.balances[0].result)
    factors = [balance.time_factor for balance in compared.balances]
    charts = [
        yamazumi.of(Problem.from_dict(each.problem), each.result, each.options, first)
        for each in compared.balances
    ]
    return render_template(
        "compare.html",
        stored=compared.runs,
        runs=report["runs"],
        results=words.comparable([run["result"] for run in report["runs"]], report["time_unit"]),
        unit=report["time_unit"],
        headings=headings(run.problem_id for run in compared.runs),
        charts=yamazumi.on_one_scale(*charts),
        models=list(dict.fromkeys(name for chart in charts for name in chart.problem.models or ())),
        plots=convergence.of_comparison(histories, factors, report["time_unit"]),
    )
