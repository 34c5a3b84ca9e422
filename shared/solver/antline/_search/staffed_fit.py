"""A quick pass over the tasks of a staffed line, which keeps to its machines and its skills.

It leaves the other rules out, and takes each task at its least time, so what it gives may need
repair.
"""

from bisect import insort
from typing import NamedTuple

import numpy as np

from antline._instance.instance import Instance
from antline._model.precedence import inverted
from antline._search.compiling.jit import Ints, ints
from antline._search.stations.staffing import CANNOT, StaffRules

_LOOK_AHEAD = 12  # available tasks that are tried before a station is closed


class Filled(NamedTuple):
    numbers: Ints  # by task
    staff: dict[int, list[int]]  # one operator who can do each station's tasks, where there is one
    operators: int  # that the work needs


class _Load(NamedTuple):
    work: int
    most_operators: int
    kinds: frozenset[int]
    skills: int  # a bit for each that can do it all


class StaffedFit:
    def __init__(self, instance: Instance, rules: StaffRules) -> None:
        self._instance, self._rules = instance, rules
        able = rules.times != CANNOT if len(rules.times) else np.ones((1, instance.task_count))
        # Those whom the line needs least come first, and so get the lowest bits.
        self._skills = np.argsort((able / able.sum(axis=0)).sum(axis=1), kind="stable").tolist()
        bits = np.packbits(able[self._skills].T.astype(bool), axis=1, bitorder="little")
        kinds = np.split(rules.equipment.entries, rules.equipment.first[1:-1])
        self._alone = [
            _Load(need, most, frozenset(own.tolist()), int.from_bytes(row.tobytes(), "little"))
            for need, most, own, row in zip(
                instance.ticks.needs, instance.most_operators, kinds, bits, strict=True
            )
        ]
        self._successors = inverted(instance.merged.predecessors)
        self._place = np.argsort(instance.order).tolist()

    def at(self, cycle: int) -> Filled:
        instance, first = self._instance, self._rules.first
        free = [list(range(first[skill], first[skill + 1])) for skill in self._skills]
        waiting = [len(before) for before in instance.merged.predecessors]
        available = [task for task in instance.order if not waiting[task]]
        numbers, staff, number, operators = ints(len(waiting)), {}, 0, 0
        while available:
            at_hand = sum(1 << bit for bit, people in enumerate(free) if people)
            task, number = available[0], number + 1
            load = self._alone[task]._replace(skills=self._alone[task].skills & at_hand)
            while True:
                available.remove(task)
                numbers[task] = number
                for later in self._successors[task]:
                    waiting[later] -= 1
                    if not waiting[later]:
                        insort(available, later, key=self._place.__getitem__)
                if not (joining := self._next(load, available, cycle)):
                    break
                task, load = joining
            if load.skills:
                staff[number] = [free[(load.skills & -load.skills).bit_length() - 1].pop()]
            operators += max(-(-load.work // max(cycle, 1)), 1)
        return Filled(numbers, staff, operators)

    def _next(self, load: _Load, available: list[int], cycle: int) -> tuple[int, _Load] | None:
        for task in available[:_LOOK_AHEAD]:
            work, most, kinds, skills = self._alone[task]
            work, most = load.work + work, min(load.most_operators, most)
            kinds, skills = load.kinds | kinds, load.skills & skills
            if work <= cycle * most and skills and len(kinds) <= self._rules.max_equipment:
                return task, _Load(work, most, kinds, skills)
        return None
