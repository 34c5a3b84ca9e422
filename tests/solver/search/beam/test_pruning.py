"""Each pruning rule by itself: a balance that is known to be valid must pass it at every station.

Each balance is held to its own cycle, stations and moves, which leaves the rules no slack.
"""

from functools import cache
from typing import NamedTuple
from unittest.mock import patch

import numba
import numpy as np
import pytest
from antline._search.instance import Instance

import antline
from antline._search.balance import Balance, balance_of
from antline._search.beam import candidates as menu
from antline._search.beam import state_bounds as outlook
from antline._search.beam.preprocessing import Preprocessor
from antline._search.beam.priorities import exhaustive
from antline._search.beam.search import Plan, search
from antline._search.beam.subproblem import BACK, FRONT, NUMBERS, Evenness, Subproblem
from antline._search.beam.task_dominance import with_twins_ordered
from antline._search.compiling.bits import words_for
from antline._search.compiling.jit import ints
from benchmarks.proofs.checker import LENIENT, Checker, Target
from benchmarks.proofs.lines import plant_line
from tests.solver.search.auto.test_against_exhaustive_search import finished

pytestmark = pytest.mark.usefixtures("kernels")
SIZES = [None] * 6 + [63, 64, 65, 127, 128, 129]

compiled = numba.njit(_nrt=False)  # as kernels are, but with no cache
note_deadlines, least_moves, moves_ahead = map(
    compiled, (outlook.note_deadlines, outlook.least_moves, outlook.moves_ahead)
)
lay_out, tabulate, can_add = map(compiled, (menu.lay_out, menu.tabulate, menu.can_add))


class Known(NamedTuple):
    seed: int
    instance: Instance
    balance: Balance
    preprocessor: Preprocessor  # without an order between twins, which this balance need not keep
    subproblem: Subproblem

    def stations(self, side=FRONT):
        """Each station's place from that side, number, tasks, and the tasks left before it."""
        count, station_of = self.balance.stations, self.balance.station_of
        places = station_of + 1 if side == FRONT else count - station_of
        numbers = self.balance.numbers if side == FRONT else self.balance.numbers[::-1]
        for place, number in enumerate(numbers, 1):
            yield place, number, np.flatnonzero(places == place), places >= place


def as_set(members):
    words = np.zeros(64 * words_for(len(members)), np.uint8)
    words[: len(members)] = members
    return np.packbits(words, bitorder="little").view(np.int64)


@cache
def known_balances():
    """Of each line its planted balance, and a fuller one that a short search finds."""
    found = []
    for seed in range(5000, 5240):
        document, options, planted = plant_line(seed, SIZES[seed % len(SIZES)])
        if planted is None or {"cycle_time", "stations"} <= options.keys():
            continue
        problem, options = antline.Problem.from_dict(document), options | {"threads": 1}
        instance = Instance(problem, antline.Options(**options).resolved(problem))
        with patch(
            "antline._search.beam.preprocessing.with_twins_ordered", lambda instance: instance.line
        ):
            preprocessor = Preprocessor(instance)
        balances = [planted]
        try:
            result = antline.solve(problem, **options, iterations=8, time_limit=600)
            balances.append({task: s.number for s in result.stations for task in s.tasks})
        except antline.NoBalanceFound:
            pass
        for numbers in balances:
            assert not Checker(document, options).violation(numbers, Target(), LENIENT)
            at = [numbers[problem.tasks[tasks[0]].id] for tasks in instance.ticked.merged.members]
            balance = balance_of(instance.line, np.array(at))
            subproblem = preprocessor.subproblem(
                balance.cycle, balance.stations, balance.moves, thorough=True
            )
            found.append(Known(seed, instance, balance, preprocessor, subproblem))
    assert len(found) > 250
    return found


def packing_bounds(known):
    bounds, balance = known.instance.bounds, known.balance
    assert bounds.shortest_cycle(balance.stations) <= known.instance.held_to(balance)[0]
    assert bounds.fewest_stations(balance.cycle) <= balance.stations
    assert known.instance.least_unevenness(balance.stations) <= balance.unevenness
    return bounds.fewest_stations(balance.cycle) == balance.stations


def measures(known):
    subproblem, full = known.subproblem, False
    for _, _, tasks, _ in known.stations():
        assert subproblem.times[tasks].sum() <= subproblem.cycle
        assert (subproblem.sizes[tasks].sum(axis=0) <= subproblem.capacities).all()
        full |= (subproblem.sizes[tasks].sum(axis=0) == subproblem.capacities).any()
    return full


def deadlines(known):
    subproblem, pressing, pressed = (
        known.subproblem,
        ints(2 * len(known.subproblem.times), 3),
        False,
    )
    for row in (FRONT, BACK, NUMBERS):
        for place, number, tasks, left in known.stations(BACK if row == BACK else FRONT):
            now = number if row == NUMBERS else place
            assert (subproblem.due[row, tasks] >= now).all()
            count = note_deadlines(subproblem, row, now, as_set(left), pressing, 0)
            assert count >= 0
            for _, due, need in pressing[:count]:
                assert subproblem.sizes[tasks, 0][subproblem.due[row, tasks] <= due].sum() >= need
                pressed = True
    return pressed


def move_bound(known):
    subproblem, instance, balance, bit = known.subproblem, known.instance, known.balance, False
    if not instance.rebalancing:
        return False
    at = np.array(balance.numbers)[balance.station_of]
    moves = np.array(
        [
            sum(h != n for h in hs)
            for hs, n in zip(instance.ticked.current_stations, at, strict=True)
        ]
    )
    for done, number in enumerate([0, *balance.numbers]):
        left, closing = at > number, ints(len(subproblem.today.numbers))
        sure = sum(least_moves(instance.line.rules, task, number) for task in np.flatnonzero(left))
        ahead = moves_ahead(subproblem, as_set(left), number, balance.stations - done, closing)
        assert sure + ahead <= moves[left].sum()
        bit |= ahead > 0
    return bit


def subset_sums(known):
    """The station's tasks are on the menu, and from each of them the table reaches its load."""
    subproblem, line = known.subproblem, known.instance.line
    table = menu.new_candidates(len(subproblem.times), subproblem.cycle)
    for place, number, tasks, left in known.stations():
        ready = [
            task
            for task in np.flatnonzero(left)
            if not left[known.instance.ticked.merged.predecessors[task]].any()
            and number in (known.instance.ticked.merged.allowed[task] or [number])
        ]
        table.stack[: len(ready), 0] = ready
        spot = menu.OpenStation(FRONT, place, number, subproblem.stations - place + 1)
        graph = line.rules, line.before, line.after
        count = lay_out(*graph, subproblem, spot, as_set(left), table, len(ready), 10**9)
        tabulate(table, count, subproblem.cycle, max(int(table.times[:count].min()), 1))
        places = np.flatnonzero(np.isin(table.tasks[:count], tasks))
        assert len(places) == len(tasks)
        for taken, start in enumerate([0, *(places + 1)]):
            rest = int(table.times[places[taken:]].sum())
            assert can_add(table, start, rest, rest)
    return table.shift > 0


def unevenness_bound(known):
    instance, balance = known.instance, known.balance
    base, extra = divmod(instance.total, balance.stations)
    subproblem = known.subproblem._replace(evenness=Evenness(True, np.inf, base, extra, 0))
    for done in range(1, balance.stations + 1):
        loads, work = balance.loads[:done], sum(balance.loads[done:])
        squares = sum(float(load - base) ** 2 for load in loads)
        bound = outlook.least_unevenness(
            subproblem, squares, max(loads), work, balance.stations - done
        )
        assert bound <= balance.unevenness * (1 + 1e-13)
    assert bound == pytest.approx(balance.unevenness, rel=1e-12)
    return balance.unevenness > 0


def twins(known):
    """Swapping twins into their order gives a balance that is just as good."""
    instance, station_of = known.instance, known.balance.station_of.copy()
    before, own = with_twins_ordered(instance).before, instance.ticked.merged.predecessors
    pairs = [
        [other, task]
        for task in range(len(own))
        for other in before.entries[before.first[task] + len(own[task]) : before.first[task + 1]]
    ]
    while pair := next((p for p in pairs if station_of[p[0]] > station_of[p[1]]), None):
        station_of[pair] = station_of[pair[::-1]]
    assert all(station_of[p] <= station_of[task] for task, ps in enumerate(own) for p in ps)
    assert balance_of(instance.line, station_of)[1:] == known.balance[1:]
    return (station_of != known.balance.station_of).any()


def dominance(known):
    """These rules may drop this balance, but then for another: they never leave none."""
    preprocessor, balance, found = Preprocessor(known.instance), known.balance, False
    subproblem = preprocessor.subproblem(
        balance.cycle, balance.stations, balance.moves, thorough=True
    )
    for direction in preprocessor.directions:
        settings, plan = (
            exhaustive(preprocessor, subproblem)._replace(steps=50_000),
            Plan(2000, direction, True),
        )
        outcome = finished(search(preprocessor.ground, subproblem, settings, plan, lambda: True))
        assert outcome.station_of is not None or not outcome.complete
        if outcome.station_of is not None:
            other = balance_of(known.instance.line, outcome.station_of)
            assert (other.cycle <= balance.cycle, other.moves <= balance.moves) == (True, True)
            found = True
    return found


# With each rule, on how many balances at least it must have had something to decide.
RULES = {
    packing_bounds: 100,
    measures: 100,
    deadlines: 100,
    move_bound: 20,
    subset_sums: 100,
    unevenness_bound: 100,
    twins: 3,
    dominance: 150,
}


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.__name__)
def test_a_valid_balance_passes(rule):
    decided = 0
    for known in known_balances():
        try:
            decided += bool(rule(known))
        except AssertionError as error:
            error.add_note(f"the line of seed {known.seed}")
            raise
    assert decided >= RULES[rule]
