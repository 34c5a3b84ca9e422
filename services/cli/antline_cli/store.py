"""What the commands that work on the database share: the settings, and their errors in words."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from antline_cli.exits import fail

if TYPE_CHECKING:
    from antline_store.database import Database
    from antline_store.settings import Settings

UNAVAILABLE = 1

DataDir = Annotated[
    Path | None,
    typer.Option(
        metavar="FOLDER",
        help="Where the SQLite files are. By default ANTLINE_DATA_DIR, or your user's data folder.",
    ),
]


@contextmanager
def opened(data_dir: Path | None, **flags: object) -> Iterator[tuple["Settings", "Database"]]:
    """The settings and their database. A store error ends the command with its message."""
    from sqlalchemy.exc import DBAPIError

    from antline_store.database import Database, cause_of
    from antline_store.errors import StoreError, Unavailable
    from antline_store.settings import Settings

    try:
        settings = Settings.load(data_dir=data_dir, **flags)
        with closing(Database(settings.database, settings.database_timeout)) as database:
            yield settings, database
    except Unavailable as error:
        fail(str(error), UNAVAILABLE)
    except DBAPIError as error:  # such as a missing privilege, or a file that is no database
        fail(f"The database refuses: {cause_of(error)}", UNAVAILABLE)
    except StoreError as error:
        fail(str(error))
