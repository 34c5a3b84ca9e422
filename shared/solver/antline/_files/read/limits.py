"""How large a file may be."""

from antline._files.read.report import NOWHERE, Place, refuse
from antline._model.limits import MAX_PAIRS, MAX_TASKS

MEGABYTE = 2**20
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 250_000  # every pair on a row of its own, with room for the tasks and some notes
MAX_CELL_TEXT = 500_000  # characters: a list of 10,000 long ids
MAX_COLUMNS = 16_384
MAX_CELLS = 5_000_000  # from A1 to the last cell, over all the sheets that are read


def check_tasks(count: int, place: Place = NOWHERE) -> None:
    if count > MAX_TASKS:
        refuse(f"there are more than {MAX_TASKS:,} tasks, which is the limit", place)


def check_pairs(count: int, place: Place = NOWHERE) -> None:
    if count > MAX_PAIRS:
        refuse(f"there are more than {MAX_PAIRS:,} precedence pairs, which is the limit", place)
