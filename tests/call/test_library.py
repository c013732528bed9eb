from dataclasses import replace
from datetime import UTC, datetime

import pytest

import core
from core.errors import UserError
from core.library import Library
from core.reading.own_words import OwnWord
from core.store import Store


@pytest.fixture
def library(data_dir):
    with Store.open(data_dir, datetime(2026, 1, 1, tzinfo=UTC)) as store:
        yield Library(store)


def test_a_local_figure_is_kept_and_used(library):
    library.set_figures("sh", {"r1_from": 5})
    assert (
        core.suggest("sh", "", {"building": "dwelling", "injured": "5"})["suggestions"][0]["id"] == "FEU R1"
    )
    with pytest.raises(UserError, match="zwischen 5 und 7"):
        library.set_figures("sh", {"r1_from": 8})
    assert library.catalog("sh") is library.catalog("sh")


def test_an_own_word_is_kept_and_used(library):
    library.add_own_words([OwnWord("Knuffelbox", "Gartenhaus")])
    assert core.suggest("enz", "die knuffelbox brennt")["suggestions"][0]["id"] == "F2 Gartenhaus"
    library.remove_own_word("Knuffelbox")
    assert library.own_words() == ()


def test_an_own_catalog_is_kept_and_a_built_in_one_is_not_replaced(library):
    with pytest.raises(UserError, match="eingebauter Katalog"):
        library.save_catalog(library.catalog("he"))
    library.save_catalog(replace(library.catalog("he"), id="mine", name="Kopie"))
    assert core.resolve_chain("mine", "F 2 Y")["totals"]["breathing_teams"] == 4
    library.delete_catalog("mine")
    with pytest.raises(UserError, match="gibt es nicht"):
        library.catalog("mine")
