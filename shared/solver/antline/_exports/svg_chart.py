"""The station-load chart as an SVG picture that needs no script, style sheet or font file."""

import math
import re
import unicodedata
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement, tostring

from antline._exports.tables import Placed, decimal, placed_tasks, with_unit
from antline._problem import Problem
from antline._result import Result

TASK_COLOURS = ("#2f6690", "#3a7ca5")
CYCLE_COLOUR = "#c1292e"
_INK, _FAINT_INK, _GRID = "#1f2933", "#52606d", "#e4e7eb"
_LEFT, _TOP, _RIGHT, _BOTTOM, _HEIGHT = 84, 84, 24, 56, 380
_NARROWEST, _WIDEST = 560, 1600
_LETTER = 6.8  # the width of an average character of the labels
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class _Plot:
    """The area inside the axes."""

    width: float
    slot: float
    top_time: float

    def y(self, time: float) -> float:
        return _TOP + _HEIGHT * (1 - time / self.top_time)

    def centre(self, position: int) -> float:
        return _LEFT + (position + 0.5) * self.slot


def load_chart(problem: Problem, result: Result) -> bytes:
    count = len(result.stations)
    inner = min(max(count * 72, _NARROWEST), _WIDEST)
    plot = _Plot(inner, inner / count, 1.08 * max(result.cycle_time, result.bottleneck_time) or 1)
    width, height = _LEFT + inner + _RIGHT, _TOP + _HEIGHT + _BOTTOM
    title = problem.name or "Station loads"
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    _set(svg, width=width, height=height, viewBox=f"0 0 {width} {height}", fill=_INK)
    _set(svg, font_family="Helvetica, Arial, sans-serif", font_size=12, text_anchor="middle")
    _add(svg, "title", title)
    _add(svg, "rect", width=width, height=height, fill="white")

    heading = _fitted(title, inner / 1.6)
    _add(svg, "text", heading, x=_LEFT, y=32, font_size=18, font_weight="bold", text_anchor="start")
    figures = f"{count} station{'s' * (count != 1)}, efficiency {result.efficiency:.1%}"
    _add(svg, "text", figures, x=_LEFT, y=54, fill=_FAINT_INK, font_size=13, text_anchor="start")
    _axes(svg, plot, problem, result)
    position = {station.number: place for place, station in enumerate(result.stations)}
    for order, placed in enumerate(placed_tasks(problem, result)):
        _task(svg, plot, placed, position[placed.station], TASK_COLOURS[order % 2])
    _cycle_line(svg, plot, problem, result)
    return bytes(tostring(svg, encoding="utf-8", xml_declaration=True)) + b"\n"


def _axes(svg: Element, plot: _Plot, problem: Problem, result: Result) -> None:
    step = max(_round_step(plot.top_time / 7), 0.000001)
    for tick in range(int(plot.top_time / step) + 1):
        y = plot.y(tick * step)
        _add(svg, "line", x1=_LEFT, x2=_LEFT + plot.width, y1=y, y2=y, stroke=_GRID)
        _add(svg, "text", decimal(tick * step), x=_LEFT - 8, y=y + 4, text_anchor="end")
    turn = f"translate(18 {_TOP + _HEIGHT / 2}) rotate(-90)"
    _add(svg, "text", with_unit("Load", problem), transform=turn, fill=_FAINT_INK)

    floor = plot.y(0)
    room = _LETTER * (len(str(result.stations[-1].number)) + 1.5)
    every = max(int(_round_step(room / plot.slot)), 1)
    loads = [decimal(station.load) for station in result.stations]
    show_loads = max(map(_width, loads)) + 4 < plot.slot
    for position, station in enumerate(result.stations):
        x = plot.centre(position)
        if (position + 1) % every == 0:
            _add(svg, "text", str(station.number), x=x, y=floor + 18)
        if show_loads:
            # A label that the cycle line would strike through goes above that line.
            y, line = plot.y(station.load), plot.y(result.cycle_time)
            _add(svg, "text", loads[position], x=x, y=(line if 0 < y - line < 18 else y) - 5)
    _add(svg, "text", "Station", x=_LEFT + plot.width / 2, y=floor + 42, fill=_FAINT_INK)


def _task(svg: Element, plot: _Plot, placed: Placed, position: int, colour: str) -> None:
    task, x, width = placed.task, plot.centre(position), min(plot.slot * 0.76, 96)
    top = plot.y(placed.end)
    height = plot.y(placed.start) - top
    bar = _add(svg, "rect", x=x - width / 2, y=top, width=width, height=height, fill=colour)
    if width > 4 and height > 2:
        _set(bar, stroke="white", stroke_width=0.6)
    label = f"{task.id} {task.name}" if task.name else task.id
    _add(bar, "title", f"Station {placed.station}: {label}, {decimal(task.time)}")
    if height >= 13 and (width >= 40 or _width(task.id) <= width):
        _add(svg, "text", _fitted(task.id, width), x=x, y=top + height / 2 + 4, fill="white")


def _cycle_line(svg: Element, plot: _Plot, problem: Problem, result: Result) -> None:
    y, right = plot.y(result.cycle_time), _LEFT + plot.width
    stroke = {"stroke": CYCLE_COLOUR, "stroke_width": "1.5", "stroke_dasharray": "6 4"}
    _add(svg, "line", x1=_LEFT, x2=right, y1=y, y2=y, **stroke)
    label = f"Cycle time {decimal(result.cycle_time)} {problem.time_unit or ''}".strip()
    _add(svg, "text", label, x=right, y=54, fill=CYCLE_COLOUR, text_anchor="end")
    key = right - _width(label) - 4
    _add(svg, "line", x1=key - 26, x2=key, y1=50, y2=50, **stroke)


def _round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 and so on, or of their tenths, that reaches `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)


def _width(text: str) -> float:
    return _LETTER * sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _fitted(text: str, room: float) -> str:
    if _width(text) <= room:
        return text
    while text and _width(text + "…") > room:
        text = text[: min(len(text) - 1, int(room / _LETTER))]
    return text + "…"


def _add(parent: Element, tag: str, text: str = "", /, **attributes: str | float) -> Element:
    element = SubElement(parent, tag)
    element.text = _NOT_XML.sub("\ufffd", text)
    _set(element, **attributes)
    return element


def _set(element: Element, **attributes: str | float) -> None:
    for name, value in attributes.items():
        element.set(name.replace("_", "-"), value if isinstance(value, str) else f"{value:.6g}")
