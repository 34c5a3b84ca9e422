"""The public instances and sample files, which live outside the repository."""

import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("ANTLINE_REFERENCE_DATA")
    if not folder:
        pytest.skip("ANTLINE_REFERENCE_DATA is unset, so the public instances are not at hand")
    return Path(folder).resolve()
