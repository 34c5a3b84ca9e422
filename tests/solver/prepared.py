"""Short ways from a document to the search's own objects."""

import antline
from antline._instance.instance import Instance
from antline._search.beam.preprocessing import Preprocessor
from antline._search.beam.priorities import exhaustive
from antline._search.beam.search import search
from antline._search.goals import Target
from antline._search.line import line_arrays


def instance_of(document, **options):
    problem = antline.Problem.from_dict(document)
    return Instance(problem, antline.Options(**options).resolved(problem))


def subproblems_of(instance):
    """Gives the function from operators, moves and a cycle to their subproblem."""
    preprocessor = Preprocessor(instance, line_arrays(instance), None)

    def subproblem(operators, max_moves=0, cycle=instance.cycle, with_prices=False):
        return preprocessor.subproblem(Target(cycle, operators, max_moves), with_prices)

    return subproblem


def searched(subproblem, plan, **settings):
    """The outcome of a search that tries every load, but for the `settings`."""
    steps = search(subproblem, exhaustive(subproblem)._replace(**settings), plan, lambda: True)
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value
