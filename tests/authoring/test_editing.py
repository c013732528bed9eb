from dataclasses import replace

import pytest

from core.authoring.editing.changes import checked
from core.authoring.editing.entries import renamed, with_chain_text, without_entry
from core.authoring.editing.entry_fields import with_field
from core.authoring.editing.parts import with_unit, without_condition, without_unit
from core.authoring.editing.rule_text import when_text, with_clause
from core.authoring.editing.rules import with_new_rule
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.catalog.model import Item, Plan, Unit
from core.catalog.rules import Rule
from core.chain.resolve import resolve
from core.errors import UserError
from core.situation.clauses import Clause


@pytest.mark.parametrize("catalog_id", [info.id for info in builtin_catalogs()])
def test_renaming_changes_no_chain(catalog_id):
    old = new = builtin_catalog(catalog_id)
    for key in list(old.entries)[:: len(old.entries) // 12]:
        new = renamed(new, key, f"neu {key}")
    checked(new)
    for before, after in zip(old.entries, new.entries, strict=True):
        units = [
            [(it.resource, it.min, it.status) for it in resolve(*at).items]
            for at in ((old, before), (new, after))
        ]
        assert units[0] == units[1]


def test_what_a_chain_needs_cannot_be_deleted():
    with pytest.raises(UserError, match=r"B1\.01"):
        without_entry(builtin_catalog("rlp"), "B1")
    with pytest.raises(UserError, match="gebraucht"):
        without_condition(builtin_catalog("he"), "outside")
    assert "B1.01" not in {rule.then for rule in without_entry(builtin_catalog("rlp"), "B1.01").rules}


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("id", "b2", "schon"),
        ("like", "Q", "gibt es nicht"),
        ("like", "B1.01", "Kreis"),
        ("water_l", "1,5", "ganze Zahl"),
    ],
)
def test_bad_fields_are_refused(key, text, cause):
    with pytest.raises(UserError, match=cause):
        checked(with_field(builtin_catalog("rlp"), "B1", key, text))


def test_a_unit_name_must_not_read_as_a_count():
    with pytest.raises(UserError):
        with_unit(builtin_catalog("rlp"), "2 Boote", Unit("Boote"))


def test_a_new_rule_goes_where_it_decides(read):
    catalog = read("Stichwort;Titel\nF 1;Brand\nF 2;Sonderfall 17\n").catalog
    catalog = replace(catalog, rules=(Rule("kind=fire", "F 1"),))
    changed, position = with_new_rule(catalog, Rule("kind=fire room=cellar", "F 2"))
    assert (position, changed.rules[0].then) == (0, "F 2")


def test_a_form_changes_one_fact_and_keeps_settings():
    when = with_clause("kind=fire injured>=$manv_from", "floor", Clause("floor", low=2, high=5))
    assert when == "kind=fire injured>=$manv_from floor>=2 floor<=5"
    assert when_text(builtin_catalog("he"), with_clause(when, "injured", None)) == "Brand + 2–5. OG"


def test_what_a_level_sends_if_needed_reaches_its_keywords():
    catalog, _ = with_chain_text(builtin_catalog("rlp"), "B2", "HLF, ggf. DLK, TLF außerorts")
    for keyword in (entry.id for entry in catalog.entries.values() if entry.like == "B2"):
        chain = resolve(checked(catalog), keyword, when=catalog.conditions)
        assert (chain.count("HLF"), chain.count("TLF")) == (1, 1)
        assert ("DLK", "optional") in [(item.resource, item.status) for item in chain.items]


def test_a_unit_that_only_a_plan_needs_cannot_be_deleted():
    catalog = with_unit(builtin_catalog("he"), "Quad", Unit("Quad", "fire"))
    assert "Quad" not in without_unit(catalog, "Quad").units
    with pytest.raises(UserError, match="Plan für F 1"):
        without_unit(catalog.with_own_plans((Plan("F 1", items=(Item("Quad"),)),)), "Quad")
