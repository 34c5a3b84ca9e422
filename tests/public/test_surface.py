"""A program that was written against a release keeps working: the public surface only grows."""

import pytest

from tests.public.surface import RELEASES, present, recorded

REQUIRES = ": requires "


@pytest.fixture(scope="module")
def facts():
    return present()


def test_all_that_was_released_is_still_there(facts):
    assert sorted(fact for fact in recorded() - facts if REQUIRES not in fact) == []


def test_nothing_that_was_released_requires_more(facts):

    for file in RELEASES.glob("*.txt"):
        released = set(file.read_text().splitlines())
        owners = {fact.split(": ")[0] for fact in released if REQUIRES in fact or ": " not in fact}
        asked = {fact for fact in facts if REQUIRES in fact and fact.split(": ")[0] in owners}
        assert sorted(asked - released) == []


def test_nothing_has_become_public_unrecorded(facts):
    assert sorted(facts - recorded()) == []
