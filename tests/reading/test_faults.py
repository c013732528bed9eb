"""Reports that were once misread, by kind of fault. Their keywords are model-labelled from the documents."""

from pathlib import Path

import pytest

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from scripts.evaluate import rows_of

FAULTS = rows_of(Path(__file__).with_name("faults.tsv"))


@pytest.mark.parametrize("row", FAULTS, ids=lambda row: f"{row['kind']}: {row['text']}")
def test_the_right_keyword_comes_first(row):
    assert assess(builtin_catalog(row["catalog"]), Call(report=row["text"])).keyword in row["accepted"].split(
        "|"
    )
