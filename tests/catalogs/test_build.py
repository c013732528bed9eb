import shutil
from dataclasses import replace

import pytest

from core import compiled, paths
from core.build import build, source_digest
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.catalog.check import checked_catalog
from core.catalog.items import parse_item, write_item
from core.catalog.source import catalog_to_source
from core.errors import UserError
from core.situation.clauses import parse_clauses
from core.situation.facts import vocabulary


def test_the_compiled_file_is_not_stale():
    stored = compiled.query("SELECT source_digest FROM build")[0][0]
    assert stored == source_digest(paths.RESOURCES), "Run: python -m core.build"


def test_a_faulty_source_leaves_the_compiled_file_alone(tmp_path):
    resources = shutil.copytree(paths.RESOURCES, tmp_path / "resources")
    (resources / "catalogs/he/99-new.toml").write_text('[[entry]]\nid = "X"\ntitle = "x"\nalram = []\n')
    target = tmp_path / "catalogs.sqlite"
    target.write_bytes(b"old")
    with pytest.raises(UserError, match="X > alram: unbekannter Schlüssel"):
        build(resources, target)
    assert target.read_bytes() == b"old"


@pytest.mark.parametrize(
    ("entries", "rules", "message"),
    [
        ([{"id": "A"}, {"id": "A"}], [], "2-mal"),
        ([{"id": "A", "alarm": ["1 Ufo"]}], [], "„Ufo“ ist nicht erklärt"),
        ([{"id": "A", "alarm": ["+ B"]}], [], "verweist auf „B“"),
        ([{"id": "A", "like": "B"}, {"id": "B", "alarm": ["+ A"]}], [], "im Kreis"),
        ([{"id": "A", "raises_to": "A"}], [], "im Kreis"),
        ([{"id": "A", "when": {"night": ["LF"]}}], [], "Bedingung „night“"),
        ([{"id": "A", "alarm": ["3-1 LF"]}], [], "Obergrenze"),
        ([{"id": "A"}], [{"when": "kind=fyre", "then": "A"}], "fire"),
        ([{"id": "A", "initial": False}], [{"when": "kind=fire", "then": "A"}], "Erstalarmierung"),
    ],
)
def test_faults_are_named(entries, rules, message):
    source = {
        "id": "x",
        "name": "X",
        "entries": [entry | {"title": "t"} for entry in entries],
        "rules": rules,
    }
    with pytest.raises(UserError, match=message):
        checked_catalog(source)


@pytest.mark.parametrize("info", builtin_catalogs(), ids=lambda info: info.id)
def test_a_catalog_survives_its_source_form(info):
    catalog = builtin_catalog(info.id)
    assert info.title and info.edition and info.status
    assert vars(replace(checked_catalog(catalog_to_source(catalog)))) == vars(replace(catalog))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Polizei", ("Polizei", (), 1, 1, "")),
        ("1-3 RTW / MZF (mit Signal)", ("RTW", ("MZF",), 1, 3, "mit Signal")),
        ("10-n RTW", ("RTW", (), 10, None, "")),
        ("2 TLF 4000", ("TLF 4000", (), 2, 2, "")),
        ("GLZ/MLZ Cux", ("GLZ/MLZ Cux", (), 1, 1, "")),
    ],
)
def test_items(text, expected):
    item = parse_item(text)
    assert (item.resource, item.alternatives, item.min, item.max, item.detail) == expected
    assert write_item(item) == text


def test_facts_and_advice_refer_only_to_earlier_or_known_facts():
    facts = vocabulary()
    order = list(facts.facts)
    for fact in facts.facts.values():
        facts.check(fact.ask_when)
        assert all(order.index(clause.fact) < order.index(fact.id) for clause in fact.ask_when), fact.id
        assert bool(fact.choices) != bool(fact.count)
        assert len(fact.choices) <= 9
    for row in compiled.resource("advice")["advice"]:
        facts.check(parse_clauses(row["when"]))
