import random
from dataclasses import replace

import pytest

from core.authoring.editing.changes import checked, copy_of, with_heading
from core.authoring.editing.entries import renamed, with_chain_text, with_entry, with_new_entry
from core.authoring.editing.parts import with_abbreviation
from core.authoring.editing.rechecking import rechecked
from core.authoring.editing.rules import with_rule, with_rule_moved
from core.catalog import storage
from core.catalog.builtin import builtin_catalog
from core.catalog.check import MAX_DEPTH
from core.catalog.model import Entry, Item, Plan
from core.catalog.revised import difference
from core.catalog.rules import Rule
from core.catalog.source import catalog_to_source
from core.errors import UserError
from core.library import Library
from core.search.index import Index

EDITS = (
    lambda it, key: with_entry(it, replace(it.entries[key], title="Neuer Titel")),
    lambda it, key: with_chain_text(it, key, "2 LF, Bauhof")[0],
    lambda it, key: with_new_entry(it, Entry(f"N {len(it.entries)}", "N", "Neu"), key),
    lambda it, key: renamed(it, key, f"{key} neu"),
    lambda it, key: with_rule(it, 3, None, True),
    lambda it, key: with_rule_moved(it, 2, 9),
    lambda it, key: with_abbreviation(it, None, f"A{len(it.abbreviations)}", key),
    lambda it, key: replace(it, plans=(*it.plans, Plan(key, "Süd", items=(Item("LF"),)))),
    lambda it, key: with_heading(it, key),
)


@pytest.fixture
def own():
    return copy_of(builtin_catalog("he"), "eigen", "Eigen")


def test_another_seat_reads_what_was_saved_after_each_edit(shared, own, monkeypatch):
    monkeypatch.setattr(storage, "MOST_EDITS", 5)
    library, chance = Library(shared), random.Random(1)
    library.save_catalog(own)
    for edit in (*EDITS, *chance.choices(EDITS, k=8)):
        before = library.catalog("eigen")
        changed = edit(before, chance.choice(list(before.entries)))
        library.save_catalog(changed)
        for seat in (library, Library(shared)):
            assert catalog_to_source(seat.catalog("eigen")) == catalog_to_source(changed)
    library.delete_catalog("eigen")
    assert shared.query("SELECT * FROM catalog_edits") == []


def test_entries_after_many_edits_answer_as_a_plain_table_would(own):
    chance, catalog, keys = random.Random(2), own, list(own.entries)[:12]
    for _ in range(40):
        key, other = sorted(chance.sample(keys, 2), key=keys.index, reverse=True)
        items = chance.choice(((), (Item(f"Neu {other}"), Item("LF")), (Item(other, reference=True),)))
        before, catalog = (
            catalog,
            with_entry(catalog, replace(catalog.entries[key], items=items, title=other)),
        )
        plain = replace(catalog, entries={key: catalog.entries[key] for key in own.entries})
        assert list(catalog.entries.items()) == list(plain.entries.items())
        assert catalog.used_units == plain.used_units
        assert set(catalog.including([other])) == set(plain.including([other]))
        for earlier in (own, before):
            assert difference(earlier.entries, catalog.entries) == difference(earlier.entries, plain.entries)


def test_an_edit_writes_only_what_it_changes(shared, own):
    library = Library(shared)
    library.save_catalog(own)
    (whole,) = shared.query("SELECT source FROM own_catalogs")
    library.save_catalog(EDITS[0](library.catalog("eigen"), "F 2"))
    (edit,) = shared.query("SELECT body FROM catalog_edits")
    assert shared.query("SELECT source FROM own_catalogs")[0]["source"] == whole["source"]
    assert "Neuer Titel" in edit["body"] and "Brand Hochhaus" not in edit["body"]


def test_a_seat_that_has_missed_an_edit_saves_its_catalog_whole(shared, own):
    one, other = Library(shared), Library(shared)
    one.save_catalog(own)
    stale = other.catalog("eigen")
    one.save_catalog(EDITS[2](one.catalog("eigen"), "F 1"))
    changed = EDITS[0](stale, "F 3")
    other.save_catalog(changed)
    assert catalog_to_source(one.catalog("eigen")) == catalog_to_source(changed)


@pytest.mark.parametrize(
    "fault",
    [
        lambda it: with_entry(it, replace(it.entries["F 4"], raises_to="F 1")),
        lambda it: with_entry(it, replace(it.entries["F 1"], items=(Item("Unbekannt"),))),
        lambda it: with_entry(it, replace(it.entries["F 1"], like="F 99")),
        lambda it: with_rule(it, 0, Rule("room=attic", "F 1"), False),
        lambda it: replace(it, entries={**it.entries, "F 1": replace(it.entries["F 1"], initial=False)}),
        lambda it: replace(it, entries={key: one for key, one in it.entries.items() if key != "F 2"}),
    ],
)
def test_the_short_check_finds_what_an_edit_breaks(own, fault):
    with pytest.raises(UserError, match="fehlerhaft"):
        rechecked(own, fault(own))


def test_the_search_follows_an_edit_as_a_new_index_would(own):
    old = Index(own)
    entry = replace(own.entries["F 1"], title="Zitronenfalter", examples=("Kellerbrand", "Ölspur"))
    changed = with_entry(own, entry)
    for index, catalog in ((old.edited(changed), changed), (old, own)):
        fresh = Index(catalog)
        for text in ("Zitronenfalter", "Zitronenfaltr", "Kellerbrand", "Gerümpel", "Nachschau", "f1", "Öl"):
            for search in ("by_code", "by_phrase", "by_words"):
                assert getattr(index, search)(text) == getattr(fresh, search)(text)


@pytest.mark.parametrize(
    "grown",
    [Entry("E0", "E0", "", items=(Item("LF"),) * 1001), Entry("E0", "E0", "", like="Frei")],
    ids=["longer", "deeper"],
)
def test_the_short_check_finds_a_distant_chain_that_an_edit_makes_too_large(own, grown):
    levels = [Entry(f"E{at}", "E", "", like=f"E{at - 1}") for at in range(1, MAX_DEPTH - 1)]
    top = Entry("Oben", "Oben", "", items=(Item(levels[-1].id, reference=True),) * 2)
    entries = (Entry("Frei", "Frei", ""), Entry("E0", "E0", ""), *levels, top)
    before = checked(replace(own, entries={**own.entries, **{it.id: it for it in entries}}))
    with pytest.raises(UserError, match="Oben: mehr als"):
        rechecked(before, with_entry(before, grown))
