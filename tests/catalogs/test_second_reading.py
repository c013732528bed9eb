"""Every chain against a second, separate reading of its document.

A table in tests/data/chains has one row per entry and leaves out the columns that its document never fills.
Units are separated by ";" and written "COUNT UNIT / ALTERNATIVE"; without a count there is one.
`when` holds "CONDITION: units" separated by "|": what is alarmed in addition while that condition is active.
"""

import csv
import re
from pathlib import Path

import pytest

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.chain.resolve import resolve

TABLES = Path(__file__).parent.parent / "data" / "chains"
SIZES = {"sh": 389, "by": 106, "enz": 148, "he": 52, "rlp": 109}
STATUSES = ("alarm", "optional", "inform")
NOT_TOTALS = {"id", "kind", "command_level", "when", *STATUSES}


def read_table(catalog_id):
    with (TABLES / f"{catalog_id}.tsv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


ROWS = {catalog_id: read_table(catalog_id) for catalog_id in SIZES}


def summed(units):
    """Each unit once, with its lowest and highest count."""
    sums = {}
    for names, low, high in units:
        low_so_far, high_so_far = sums.get(names, (0, 0))
        sums[names] = (low_so_far + low, None if None in (high, high_so_far) else high_so_far + high)
    return sums


def written(*cells):
    # Not the product's item parser, whose faults would otherwise show on both sides.
    units = []
    for text in filter(None, "; ".join(cells).split("; ")):
        low, high, names = re.fullmatch(r"(?:(\d+)(?:-(\d+|n))? )?(.+)", text).groups()
        units.append((names, int(low or 1), None if high == "n" else int(high or low or 1)))
    return summed(units)


def resolved(items, status):
    return summed(
        (" / ".join((item.resource, *item.alternatives)), item.min, item.max)
        for item in items
        if item.status == status
    )


def conditions_of(row):
    return dict(part.split(": ") for part in row.get("when", "").split(" | ") if part)


def test_every_catalog_has_a_table():
    assert {info.id for info in builtin_catalogs()} == set(SIZES)


@pytest.mark.parametrize("catalog_id", SIZES)
def test_a_catalog_holds_exactly_the_entries_of_its_document(catalog_id):
    kinds = {entry.id: entry.kind for entry in builtin_catalog(catalog_id).entries.values()}
    assert kinds == {row["id"]: row["kind"] for row in ROWS[catalog_id]}
    assert len(kinds) == len(ROWS[catalog_id]) == SIZES[catalog_id]


@pytest.mark.parametrize(
    ("catalog_id", "row"),
    [pytest.param(key, row, id=f"{key}:{row['id']}") for key, rows in ROWS.items() for row in rows],
)
def test_a_chain_is_what_the_document_prints(catalog_id, row):
    chain = resolve(builtin_catalog(catalog_id), row["id"])
    unconditional = [item for item in chain.items if not item.condition]
    assert {status: resolved(unconditional, status) for status in STATUSES} == {
        status: written(row.get(status, "")) for status in STATUSES
    }
    assert resolved(chain.items, "alarm") == written(row["alarm"])
    assert chain.totals == {key: int(cell) for key, cell in row.items() if cell and key not in NOT_TOTALS}
    assert chain.command_level == (row.get("command_level") or None)
    assert {switch.id for switch in chain.conditions} == set(conditions_of(row))


@pytest.mark.parametrize(
    ("catalog_id", "row", "condition"),
    [
        pytest.param(key, row, condition, id=f"{key}:{row['id']}:{condition}")
        for key, rows in ROWS.items()
        for row in rows
        for condition in conditions_of(row)
    ],
)
def test_a_condition_alarms_its_units_in_addition(catalog_id, row, condition):
    chain = resolve(builtin_catalog(catalog_id), row["id"], when=[condition])
    assert resolved(chain.items, "alarm") == written(row["alarm"], conditions_of(row)[condition])
