"""The table in docs/language.md is the floor: what is measured now may be better, and never worse."""

import re
from pathlib import Path

import pytest

from scripts.evaluate import figures_of, published

PAGE = (Path(__file__).parents[2] / "docs" / "language.md").read_text("utf-8")


@pytest.mark.parametrize("name", ["usual", "hard", "usual + place", "usual + remark"])
def test_no_published_figure_falls(name):
    row = re.search(rf"^\| `{re.escape(name)}` \|(.*)$", PAGE, re.MULTILINE)[1]
    cases, first, top_three, sure, sure_wrong, missed, _ = map(
        float, re.findall(r"[0-9.]+", row.replace(",", ""))
    )
    now = figures_of(published()[name])
    assert now.cases >= cases
    assert round(100 * now.first, 1) >= first
    assert round(100 * now.top_three, 1) >= top_three
    assert round(100 * now.sure, 1) >= sure
    assert round(100 * now.sure_wrong, 1) <= sure_wrong
    assert now.missed_lives <= missed
