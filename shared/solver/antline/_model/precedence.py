"""The precedence graph, with tasks as positions in a list."""

import heapq
from collections.abc import Sequence

Neighbours = Sequence[Sequence[int]]


def inverted(neighbours: Neighbours) -> list[list[int]]:
    """Successors from predecessors, or the other way round."""
    others: list[list[int]] = [[] for _ in neighbours]
    for task, linked in enumerate(neighbours):
        for other in linked:
            others[other].append(task)
    return others


def work_order(predecessors: Neighbours) -> list[int]:
    """The workable order nearest to the given one. Tasks in or behind a loop are left out."""
    successors = inverted(predecessors)
    waiting = [len(before) for before in predecessors]
    available = [task for task, count in enumerate(waiting) if count == 0]
    order = []
    while available:
        task = heapq.heappop(available)
        order.append(task)
        for later in successors[task]:
            waiting[later] -= 1
            if waiting[later] == 0:
                heapq.heappush(available, later)
    return order


def loops(predecessors: Neighbours) -> list[list[int]]:
    """Some loops that share no task, each in precedence order; at least one if there is any."""
    stuck = set(range(len(predecessors))).difference(work_order(predecessors))
    found = []
    seen: set[int] = set()
    for task in sorted(stuck):
        path = []
        # Every stuck task waits for another, so walking backwards ends in a loop.
        while task not in seen:
            seen.add(task)
            path.append(task)
            task = next(before for before in predecessors[task] if before in stuck)
        if task in path:
            found.append([task, *reversed(path[path.index(task) + 1 :])])
    return found


def components(predecessors: Neighbours) -> list[list[int]]:
    """The tasks in groups, where two share a group if each leads to the other (Kosaraju)."""
    finished: list[int] = []
    unseen = set(range(len(predecessors)))
    stack = [(-1, iter(range(len(predecessors))))]
    while stack:
        task = next((other for other in stack[-1][1] if other in unseen), None)
        if task is None:
            finished.append(stack.pop()[0])
        else:
            unseen.remove(task)
            stack.append((task, iter(predecessors[task])))
    successors, groups = inverted(predecessors), []
    unseen = set(range(len(predecessors)))
    for first in reversed(finished):
        if first in unseen:
            unseen.remove(first)
            group = [first]
            for member in group:
                group += (reached := unseen.intersection(successors[member]))
                unseen -= reached
            groups.append(sorted(group))
    return sorted(groups)
