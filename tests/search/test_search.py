from collections import defaultdict

import pytest

from core.call.requests import assess_report
from core.catalog.builtin import builtin_catalog
from core.search.index import index_of
from core.text import squash

CATALOGS = ["sh", "by", "enz", "he", "rlp"]


def found(catalog, text):
    return [suggestion.id for suggestion in assess_report(builtin_catalog(catalog), text).suggestions]


@pytest.mark.parametrize("catalog", CATALOGS)
def test_an_id_is_first_however_it_is_typed(catalog):
    for entry_id in builtin_catalog(catalog).entries:
        for typed in (entry_id, entry_id.lower(), entry_id.replace(" ", "").upper()):
            assert found(catalog, typed)[0] == entry_id, typed


@pytest.mark.parametrize("catalog", CATALOGS)
def test_every_example_term_finds_its_keyword_first(catalog):
    entries = builtin_catalog(catalog).entries.values()
    users = defaultdict(set)
    for entry in entries:
        for term in (entry.id, entry.title, *entry.examples, *entry.aliases):
            users[squash(term)].add(entry.id)
    for entry in entries:
        for term in (entry.title, *entry.examples):
            assert entry.id in found(catalog, term)[: len(users[squash(term)])], term


@pytest.mark.parametrize(
    ("catalog", "typed", "first"),
    [
        ("he", "f2y", "F 2 Y"),
        ("he", "h oel wass", "H ÖL WASS"),
        ("rlp", "b2.8", "B2.08"),
        ("rlp", "B4.01", "B4.1"),
        ("rlp", "ausl. Betriebsstoffe >50 l", "G2.01"),
        ("rlp", "ausl. Betriebsstoffe <50l", "G1.02"),
        ("enz", "eF20-2c", "F2 Keller"),
        ("enz", "Modul FüUE", "Modul Führungsunterstützung"),
        ("sh", "M SEGHÖRG", "M HÖHENRET"),
        ("sh", "feu 3", "FEU 3"),
    ],
)
def test_codes_and_aliases(catalog, typed, first):
    assert found(catalog, typed)[0] == first


@pytest.mark.parametrize(
    ("catalog", "typed", "wanted"),
    [
        ("rlp", "oelspur", "G1.01"),
        ("rlp", "olspur", "G1.01"),
        ("rlp", "schornstein", "B2.04"),
        ("rlp", "kadaver", "H1.04"),
        ("rlp", "brandsicherheitswahce", "S1.02"),
        ("by", "inkubator", "RD 1 Neugeborenes"),
        ("enz", "fognail", "Modul FogNail"),
        ("enz", "brandmeldeanlage", "F1 BMA, Stufe 1"),
    ],
)
def test_spellings_parts_typos_and_abbreviations(catalog, typed, wanted):
    assert wanted in [hit.entry.id for hit in index_of(builtin_catalog(catalog)).by_words(typed)[:5]]


def test_a_typed_abbreviation_is_explained():
    assert assess_report(builtin_catalog("enz"), "pealst").notices == ("PEALST: Personalalarmstufe",)


@pytest.mark.parametrize("catalog", CATALOGS)
@pytest.mark.parametrize("nonsense", ["xqzvw", "asdf ghjk", "lorem ipsum dolor", "?!%", "'; DROP TABLE x"])
def test_nonsense_finds_nothing_and_says_so(catalog, nonsense):
    assessment = assess_report(builtin_catalog(catalog), nonsense)
    assert (assessment.suggestions, assessment.chain) == ((), None)
    assert "kein Stichwort" in assessment.notices[0]
