"""The last check of a result, against the problem as the user wrote it.

It shares no code with the search, nor with the preparation of its numbers, so that a fault there
cannot hide itself here. Keep it so, though that repeats some arithmetic.
"""

from collections.abc import Iterator
from fractions import Fraction
from statistics import NormalDist

from antline._model.errors import SelfCheckFailed
from antline._model.options import Options
from antline._model.problem import Problem, Task
from antline._model.result import Result

_MARGIN_ROUNDING = Fraction(1, 10**14)  # the share of a margin by which its float may fall short


class SelfCheck:
    def __init__(self, problem: Problem, options: Options) -> None:
        self._problem, self._options = problem, options
        self._tasks = {task.id: task for task in problem.tasks}
        demands = {name: _exact(demand) for name, demand in (problem.models or {"": 1}).items()}
        # By task, a time and a variance for each case that must fit the cycle.
        self._times = {task.id: _model_times(task, list(demands)) for task in problem.tasks}
        self._variances: dict[str, list[int]] = {}
        self._scale = 1  # of those times, to a millionth
        for task in problem.tasks:
            times, variance = self._times[task.id], _exact(task.time_stddev or 0) ** 2
            if options.mix_rule == "average":
                self._scale = sum(demands.values())
                self._times[task.id] = [sum(map(int.__mul__, times, demands.values()))]
                self._variances[task.id] = [variance * self._scale**2]
            else:
                self._variances[task.id] = [
                    variance if time or task.times is None else 0 for time in times
                ]
        z = Fraction(NormalDist().inv_cdf(options.confidence or 0.5)) * (1 - _MARGIN_ROUNDING)
        self._z_squared = z * z

    def passed(self, result: Result) -> Result:
        """The result, unless its balance breaks the problem or its claims break each other."""
        fault = next(self._faults(result), None)
        if fault is not None:
            raise SelfCheckFailed(
                f"Antline's result failed its own check, so it is not given: {fault}. This is a "
                "fault in Antline and not in the problem. Please report it, with the problem and "
                "the options."
            )
        return result

    def _faults(self, result: Result) -> Iterator[str]:
        placed = [name for station in result.stations for name in station.tasks]
        if sorted(placed) != sorted(self._tasks):
            yield "the stations do not hold each task once"
            return
        number = {name: station.number for station in result.stations for name in station.tasks}
        yield from self._order_faults(result, placed)
        yield from self._rule_faults(number)
        for station in result.stations:
            yield from self._station_faults(station.number, station.tasks, result.cycle_time)
        yield from self._goal_faults(result)

    def _order_faults(self, result: Result, placed: list[str]) -> Iterator[str]:
        last = 0
        for station in result.stations:
            if station.number <= last or not station.tasks:
                yield f"station {station.number} is out of order or empty"
            last = station.number
        place = {name: position for position, name in enumerate(placed)}
        for name in placed:
            for before in self._tasks[name].predecessors:
                if place[before] > place[name]:
                    yield f"task {name!r} comes before its predecessor {before!r}"

    def _rule_faults(self, number: dict[str, int]) -> Iterator[str]:
        for group in self._problem.together or ():
            if len({number[name] for name in group}) > 1:
                yield f"the together group of task {group[0]!r} is split"
        for group in self._problem.apart or ():
            if len({number[name] for name in group}) < len(group):
                yield f"two of the apart group of task {group[0]!r} share a station"
        moves = 0
        for name, task in self._tasks.items():
            moves += task.current_station not in (None, number[name])
            if task.allowed_stations and number[name] not in task.allowed_stations:
                yield f"task {name!r} is not allowed at station {number[name]}"
        if self._options.max_moves is not None and moves > self._options.max_moves:
            yield f"it makes {moves} moves, and max_moves is {self._options.max_moves}"

    def _station_faults(self, number: int, names: list[str], cycle_time: float) -> Iterator[str]:
        cycle, z_squared = _exact(cycle_time) * self._scale, self._z_squared
        loads = map(sum, zip(*(self._times[name] for name in names), strict=True))
        variances = map(sum, zip(*(self._variances[name] for name in names), strict=True))
        for load, variance in zip(loads, variances, strict=True):
            room = cycle - load
            if room < 0 or room**2 * z_squared.denominator < variance * z_squared.numerator:
                yield f"station {number} does not fit the cycle time {cycle_time}"
        uses = [self._tasks[name].uses or {} for name in names]
        for thing, most in (self._problem.station_limits or {}).items():
            if sum(_exact(each[thing]) for each in uses if thing in each) > _exact(most):
                yield f"station {number} is over the limit on {thing!r}"

    def _goal_faults(self, result: Result) -> Iterator[str]:
        cycle_time, stations = self._options.cycle_time, self._options.stations
        count = len(result.stations)
        if cycle_time is not None and result.cycle_time != cycle_time:
            yield f"its cycle time is {result.cycle_time}, and {cycle_time} was asked for"
        if result.station_count != count:
            yield f"it counts {result.station_count} stations, and has {count}"
        if stations is not None and (count > stations or (cycle_time and count < stations)):
            yield f"it has {count} stations, and {stations} were asked for"
        value = count if cycle_time is not None else result.cycle_time
        if result.lower_bound > value:
            yield f"its lower bound {result.lower_bound} is above its own value {value}"
        if result.optimal and not (cycle_time and stations) and result.lower_bound < value:
            yield f"it calls {value} optimal, with a lower bound of {result.lower_bound}"


def _exact(number: float) -> int:
    """The nearest whole number of millionths."""
    numerator, denominator = number.as_integer_ratio()
    return (2_000_000 * numerator + denominator) // (2 * denominator)


def _model_times(task: Task, models: list[str]) -> list[int]:
    if task.times is None:
        return [_exact(task.time or 0)] * len(models)
    return [_exact(task.times.get(model, 0)) for model in models]
