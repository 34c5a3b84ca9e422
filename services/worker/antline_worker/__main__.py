"""The process that `pool` starts. Its arguments are the worker's id, the slots and the lifeline."""

import signal
import sys
from uuid import UUID

from antline_worker.lifeline import Lifeline


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    worker_id, slots, descriptor = sys.argv[1:]
    lifeline = Lifeline(int(descriptor))
    lifeline.hold()

    from antline_worker.solvers import consume  # slow, so it comes after the two above

    consume(UUID(worker_id), int(slots), lifeline)


main()
