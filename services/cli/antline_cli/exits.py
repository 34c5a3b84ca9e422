"""Errors as messages on standard error, and as exit status."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

FAULT = 1  # of Antline, and not of the input
BAD_INPUT = 2
NO_BALANCE = 3
INTERRUPTED = 130

_MOST_LINES = 200


def printable(text: str) -> str:
    """Text that cannot steer the terminal: control characters are spelt out."""
    return "".join(c if c.isprintable() or c in "\xa0\u3000" else repr(c)[1:-1] for c in text)


def say(message: str, label: str = "") -> None:
    lines = message.split("\n")
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"and {len(lines) - _MOST_LINES:,} more"]
    for line in lines:
        print(f"{label}: {printable(line)}" if label else printable(line), file=sys.stderr)


def fail(message: str, status: int = BAD_INPUT) -> NoReturn:
    say(message, "error")
    raise typer.Exit(status)


@contextmanager
def explained_errors() -> Iterator[None]:
    """End the command with the message and the status of any Antline error."""
    import antline

    try:
        yield
    except antline.InvalidProblem as error:
        fail(str(error))
    except (antline.Infeasible, antline.NoBalanceFound) as error:
        fail(str(error), NO_BALANCE)
    except antline.SelfCheckFailed as error:
        fail(str(error), FAULT)
