"""Staffed cases made with a seed: public lines with long tasks and machines, and sewing lines."""

import math
from collections.abc import Iterator
from graphlib import TopologicalSorter
from random import Random
from typing import Any

import antline
from benchmarks.proofs.checker import MILLION
from benchmarks.proofs.staffed.checker import StaffedChecker
from benchmarks.solver.cases import Case
from benchmarks.solver.greedy import Greedy
from benchmarks.solver.seeded import Document, public_lines

# How often each is used.
_SEWING_MACHINES = {
    "lockstitch": 8,
    "overlock": 5,
    "coverstitch": 2,
    "iron": 2,
    "bartack": 1,
    "buttonhole": 1,
}
_SEWING_LINES = 30


def parallel(seed: int) -> Iterator[Case]:
    """The 60 public lines, in turn for a cycle time and for the operators of a greedy balance.

    One task in twelve is longer than the cycle, and one in twenty cannot be shared. Four in five
    need one of 4 to 6 kinds of machine, of which an operator may have 2 or 3.
    """
    for place, (name, document, cycle) in enumerate(public_lines()):
        random = Random(f"parallel {name} {seed}")
        most = random.choice([2, 3, 3, 4])
        document |= {"max_parallel": most, "max_equipment": random.choice([2, 2, 3])}
        tasks = random.sample(document["tasks"], len(document["tasks"]))
        for task in tasks[: len(tasks) // 12]:
            task["time"] = math.ceil(cycle * random.uniform(1.05, most - 0.2))
        for task in tasks[-(len(tasks) // 20) :]:
            task["max_parallel"] = 1
        _add_machines(random, document, {f"M{n}": 1 for n in range(random.randint(4, 6))}, 0.8)
        goal = {"cycle_time": cycle}
        if place % 2:
            greedy = Greedy(StaffedChecker(document, {})).for_cycle(cycle * MILLION)
            assert greedy is not None
            goal = {"operators": greedy.operators}
        yield Case(name, antline.Problem.from_dict(document), {**goal, "smooth": False})


def _add_machines(random: Random, document: Document, kinds: dict[str, int], share: float) -> None:
    """Half of the tasks go on with the machine of a predecessor."""
    tasks = {task["id"]: task for task in document["tasks"]}
    before = {name: task.get("predecessors", []) for name, task in tasks.items()}
    for name in TopologicalSorter(before).static_order():
        if random.random() < share:
            earlier = before[name] and tasks[random.choice(before[name])].get("equipment")
            drawn = random.choices(list(kinds), list(kinds.values()))
            tasks[name]["equipment"] = earlier if earlier and random.random() < 0.5 else drawn


def sewing(seed: int) -> Iterator[Case]:
    """30 lines of 20 to 60 operations, with teams of 12 to 30 who may work in parallel.

    Two in three ask for the team's shortest cycle, and the rest for the fewest operators at a
    cycle that the team can reach.
    """
    for place in range(_SEWING_LINES):
        random, along = Random(f"sewing {place} {seed}"), place / (_SEWING_LINES - 1)
        operations = 20 + round(40 * along)
        people = min(max(12 + round(18 * along) + random.randint(-3, 3), 12), 30)
        document, greedy = {}, None
        while greedy is None:  # so that each line is known to have a balance
            document = sewing_line(random, operations, people)
            checker = StaffedChecker(document, {})
            greedy = Greedy(checker).for_operators(people)
        options: dict[str, Any] = {"smooth": False}
        if place % 3 == 2:
            options["cycle_time"] = math.ceil(checker.cycle(greedy) / MILLION)
        name = f"sewing {place + 1}, {operations} operations, {people} operators"
        yield Case(name, antline.Problem.from_dict(document), options)


def sewing_line(random: Random, operations: int, people: int) -> Document:
    document = _garment(random, operations)
    _add_team(random, document, people)
    return document


def _garment(random: Random, operations: int) -> Document:
    """Parts are made side by side, and join the main seam one by one. Times are in seconds."""
    tasks: list[dict[str, Any]] = []

    def add(*before: str) -> str:
        time = round(min(max(random.lognormvariate(math.log(24), 0.55), 5), 110), 1)
        tasks.append({"id": str(len(tasks) + 1), "time": time, "predecessors": list(before)})
        return str(len(tasks))

    seam = add()
    while len(tasks) < operations * 0.7:
        part = add()
        for _ in range(random.randint(0, 3)):
            part = add(part)
        seam = add(seam, part)
    while len(tasks) < operations:
        seam = add(seam)
    limits = {
        "max_parallel": random.choice([2, 3, 3, 4]),
        "max_equipment": random.choice([2, 2, 3]),
    }
    document = {"time_unit": "s", "tasks": tasks, **limits}
    _add_machines(random, document, _SEWING_MACHINES, 0.88)
    return document


def _add_team(random: Random, document: Document, people: int) -> None:
    """Each has an efficiency, is trained on some machines, and is better at some operations."""
    document["team"] = []
    for number in range(1, people + 1):
        name, efficiency = f"W{number}", round(min(max(random.gauss(0.95, 0.15), 0.6), 1.3), 2)
        document["team"].append({"id": name, "efficiency": efficiency})
        trained = {
            kind: efficiency * random.uniform(0.85, 1.15)
            for kind, use in _SEWING_MACHINES.items()
            if random.random() < 0.4 + 0.06 * use
        }
        for task in document["tasks"]:
            for kind in task.get("equipment", ()):
                skill = trained.get(kind, 0) * random.uniform(0.9, 1.1)
                task.setdefault("skills", {})[name] = round(skill, 2)
