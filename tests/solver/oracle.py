"""A checker and an exhaustive search on plain documents. They share no code with Antline."""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations
from statistics import NormalDist


def exact(number):
    """In millionths."""
    return round(number * 10**6)


class Oracle:
    """A problem document and its run options."""

    def __init__(self, document, **options):
        self.document, self.options = document, options
        self.tasks = {str(task["id"]): task for task in document["tasks"]}
        self.before = {
            name: {str(other) for other in task.get("predecessors", ())}
            for name, task in self.tasks.items()
        }
        self.demand = {name: exact(n) for name, n in document.get("models", {None: 1}).items()}
        self.scale = sum(self.demand.values())  # loads are in millionths times this
        self.z = NormalDist().inv_cdf(options.get("confidence") or 0.5)
        self.rebalancing = options.get("max_moves") is not None

    def time(self, name, model):
        task = self.tasks[name]
        return exact(task["time"] if "time" in task else task["times"].get(model, 0))

    def load(self, station):
        return sum(n * self.time(name, m) for name in station for m, n in self.demand.items())

    def need(self, station):
        """The shortest cycle, in whole millionths, that the station fits."""
        if self.options.get("mix_rule") == "average":
            cases = [(Fraction(self.load(station), self.scale), station)]
        else:
            cases = [
                (
                    sum(self.time(name, model) for name in station),
                    [n for n in station if "time" in self.tasks[n] or self.time(n, model)],
                )
                for model in self.demand
            ]
        spreads = [[self.tasks[n].get("time_stddev", 0) for n in names] for _, names in cases]
        return max(
            math.ceil(load + Fraction(10**6 * self.z * math.hypot(*spread)) if self.z else load)
            for (load, _), spread in zip(cases, spreads, strict=True)
        )

    def shares(self, station):
        """Whether the rules let these tasks, and only these, share a station."""
        for group in self.document.get("together", ()):
            if 0 < len(station & set(group)) < len(set(group)):
                return False
        if any(len(station & set(group)) > 1 for group in self.document.get("apart", ())):
            return False
        return all(
            sum(exact(self.tasks[name].get("uses", {}).get(thing, 0)) for name in station)
            <= exact(most)
            for thing, most in self.document.get("station_limits", {}).items()
        )

    def allows(self, station, number):
        return all(number in self.tasks[n].get("allowed_stations", [number]) for n in station)

    def moves(self, station, number):
        return sum(self.tasks[name].get("current_station", number) != number for name in station)

    def check(self, result):
        """The result is a balance of this line, and its figures are those of that balance."""
        done, moves, loads, needs = set(), 0, [], []
        for station in result.stations:
            assert station.tasks
            for name in station.tasks:
                assert name not in done
                assert self.before[name] <= done
                done.add(name)
            held = set(station.tasks)
            assert self.shares(held)
            assert self.allows(held, station.number)
            moves += self.moves(held, station.number)
            loads.append(self.load(held))
            needs.append(self.need(held))
            assert abs(station.load - loads[-1] / self.scale / 10**6) < 1e-6
        assert done == set(self.tasks)
        numbers = [station.number for station in result.stations]
        assert numbers == sorted(set(numbers))
        if not self.rebalancing and not any("allowed_stations" in t for t in self.tasks.values()):
            assert numbers == list(range(1, len(numbers) + 1))
        if self.rebalancing:
            assert len(result.moves or ()) == moves <= self.options["max_moves"]
        cycle, stations = self.options.get("cycle_time"), self.options.get("stations")
        if cycle is None:
            assert exact(result.cycle_time) == max(needs)
            assert len(loads) <= stations
        else:
            assert max(needs) <= exact(cycle)
            assert result.cycle_time == cycle
            assert stations in (None, len(loads))
        assert result.station_count == len(loads)
        squares = sum((max(loads) - load) ** 2 for load in loads)
        assert math.isclose(result.smoothness, math.sqrt(squares / len(loads)) / self.scale / 10**6)
        if result.cycle_time:
            capacity = len(loads) * exact(result.cycle_time) * self.scale
            assert math.isclose(result.efficiency, sum(loads) / capacity)

    def balances(self):
        """(stations, cycle in millionths, moves, bottleneck, Σ load²) for all the best balances."""
        cycle = self.options.get("cycle_time")
        named = [n for task in self.tasks.values() for n in task.get("allowed_stations", ())]
        if self.rebalancing:
            named += [task.get("current_station", 0) for task in self.tasks.values()]
        last_named = max(named, default=0)

        @cache
        def figures(station):
            need = self.need(station)
            fits = self.shares(station) and (cycle is None or need <= exact(cycle))
            return (0 if cycle else need, self.load(station)) if fits else None

        @cache
        def firsts(left):
            return [
                station
                for size in range(1, len(left) + 1)
                for station in map(frozenset, combinations(left, size))
                if all(self.before[name] & left <= station for name in station) and figures(station)
            ]

        @cache
        def finish(left, number):
            if not left:
                return [(0, 0, 0, 0, 0)]
            following = min(number, last_named) + 1
            found = set(finish(left, following)) if number <= last_named else set()
            for station in firsts(left):
                if self.allows(station, number):
                    need, load = figures(station)
                    moved = self.moves(station, number) if self.rebalancing else 0
                    found.update(
                        (m + 1, max(c, need), moves + moved, max(peak, load), squares + load**2)
                        for m, c, moves, peak, squares in finish(left - station, following)
                        if moves + moved <= (self.options.get("max_moves") or 0)
                    )
            kept = []
            for one in sorted(found):
                if not any(
                    k[0] == one[0] and k[2] <= one[2] and k[3] <= one[3] and k[4] <= one[4]
                    for k in kept
                ):
                    kept.append(one)
            return kept

        return finish(frozenset(self.tasks), 1)

    def best(self):
        """The best (goal, moves, smoothness), or None if there is no balance."""
        cycle, stations = self.options.get("cycle_time"), self.options.get("stations")
        total, found = self.load(self.tasks), []
        for count, need, moves, peak, squares in self.balances():
            unevenness = Fraction(count * peak**2 - 2 * peak * total + squares) / count
            if stations is None:
                found.append((count, moves, unevenness))
            elif cycle is None and count <= stations:
                found.append((need / 10**6, moves, unevenness))
            elif count == stations:
                found.append((unevenness, moves, unevenness))
        if not found:
            return None
        goal, moves, unevenness = min(found)
        smoothness = math.sqrt(unevenness) / self.scale / 10**6
        return smoothness if cycle and stations else goal, moves, smoothness


def fewest_stations(times, predecessors, cycle):
    """For a plain line: over the sets of placed tasks, the fewest stations and least last load."""
    needs = [sum(1 << task for task in before) for before in predecessors]
    level = {0: (1, 0)}
    for _ in times:
        following = {}
        for placed, (stations, load) in level.items():
            for task, time in enumerate(times):
                if not placed >> task & 1 and needs[task] & ~placed == 0:
                    cost = (stations, load + time) if load + time <= cycle else (stations + 1, time)
                    key = placed | 1 << task
                    following[key] = min(cost, following.get(key, cost))
        level = following
    return next(iter(level.values()))[0]
