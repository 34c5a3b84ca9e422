"""The process that `pool` starts. Its arguments are the worker's id, the slots and a socket."""

import signal
import sys
from uuid import UUID

from antline_worker.parent_socket import ParentSocket


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    worker_id, slots, descriptor = sys.argv[1:]
    parent = ParentSocket(int(descriptor))
    parent.exit_when_closed()

    from antline_worker.consumer import consume  # slow, so it comes after the two above

    consume(UUID(worker_id), int(slots), parent)


main()
