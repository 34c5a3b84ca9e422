"""How searches went, from their history rows."""

from collections.abc import Sequence
from string import ascii_uppercase

from antline_api.pages.charts.plots import Axis, Point, Series, plot, with_unit
from antline_api.studies.comparison import Side
from antline_store.tables import Document

Rows = Sequence[Document]


def of_run(result: Document, rows: Rows, unit: str | None) -> list[Document]:
    x = Axis("Iteration", "whole")
    if result["goal"] == "shortest_cycle":
        field, goal = "bottleneck_time", Axis(with_unit("Bottleneck", unit))
    elif result["goal"] == "smoothest":
        field, goal = "smoothness", Axis(with_unit("Smoothness", unit))
    else:
        field, goal = "station_count", Axis("Stations", "whole")
    towards_goal = [Series("Best so far", _points(rows, field), "steps")]
    if field != "smoothness":
        towards_goal.append(Series("Lower bound", _points(rows, "lower_bound"), "steps", 1))
    objective = [
        Series("Best so far", _points(rows, "objective"), "steps"),
        Series("Best of the iteration", _points(rows, "iteration_best"), look=1),
        Series("Mean of the iteration", _points(rows, "iteration_mean"), look=2),
    ]
    evaporation = [Series("ρ2", _points(rows, "evaporation"), "steps")]
    return [
        *plot("Progress on the goal", x, goal, towards_goal),
        *plot("Efficiency and smoothness as one score", x, Axis("Objective"), objective),
        *plot("Evaporation rate of the ant colony", x, Axis("ρ2", includes=(0, 1)), evaporation),
    ]


def of_comparison(
    sides: Sequence[Side], histories: Sequence[Rows], unit: str | None
) -> list[Document]:
    def curves(field: str, is_time: bool = False) -> list[Series]:
        return [
            Series(
                ascii_uppercase[place],
                _points(rows, field, "elapsed_seconds", float(side.factor) if is_time else 1),
                "steps",
                place,
            )
            for place, (side, rows) in enumerate(zip(sides, histories, strict=True))
        ]

    x, smoothness = Axis("Seconds of search", includes=(0,)), Axis(with_unit("Smoothness", unit))
    return [
        *plot("Stations", x, Axis("Stations", "whole"), curves("station_count")),
        *plot("Efficiency", x, Axis("Efficiency", "share"), curves("efficiency")),
        *plot("Smoothness", x, smoothness, curves("smoothness", is_time=True)),
    ]


def _points(rows: Rows, field: str, along: str = "iteration", factor: float = 1) -> list[Point]:
    return [Point(row[along], row[field] * factor) for row in rows if row.get(field) is not None]
