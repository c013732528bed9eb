"""Chains for a case that the clock and the map cannot tell, such as "außerorts" or "mit Menschenrettung"."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.authoring.chains.needs import Needs
from core.authoring.importing.chain_columns import case_of, meaning_of
from core.authoring.importing.keyword_rows import Line
from core.authoring.importing.layout import tidy
from core.authoring.importing.row_chains import RowReader
from core.authoring.importing.variants import Chains
from core.catalog.model import Item
from core.tables.words import word_pattern


def case_columns(lines: Sequence[Line], chains: Chains, cells: RowReader) -> tuple[list[Item], list[str]]:
    """What each case needs beyond the keyword's chain, under a condition.

    A case is given in words if it needs less, or if a plan may replace the chain and its conditions.
    """
    by_case: dict[str, Needs] = {}
    said: dict[str, list[str]] = {}
    for heading, text, marks in dict.fromkeys(_cells(lines)):
        meaning = meaning_of(heading, marks, cells.reader)
        case = case_of(meaning)
        by_case.setdefault(case, Needs(list(chains.own.items) * meaning.adds)).extend(
            cells.read(replace(meaning, case=""), text)
        )
        said.setdefault(case, []).append(f"Unter „{heading}“ nennt die Liste: {tidy(text)}")
    items, rivals = [], []
    for case, needs in by_case.items():
        more = surplus(needs, chains.own, case) if all(plan.adds for plan in chains.plans) else None
        items += more or []
        rivals += said[case] if more is None else []
    return items, rivals


def surplus(needs: Needs, own: Needs, case: str) -> list[Item] | None:
    """None unless the case has all that `own` alarms, since a condition can only add."""
    if not case or word_pattern("aao", "no_switch").fullmatch(case) or needs.unread:
        return None
    left: Counter[object] = Counter()
    for item in own.items:
        left[_key(item)] += item.min * (item.status == "alarm" and not item.condition)
    more = []
    for item in needs.items:
        if item.status != "alarm" or item.condition:
            if item not in own.items:
                return None
            continue
        had = min(left[_key(item)], item.min)
        left[_key(item)] -= had
        if had < item.min:
            more.append(replace(item, min=item.min - had, max=item.max and item.max - had, condition=case))
    return None if left.total() or needs.totals != own.totals else more


def _key(item: Item) -> object:
    return item.resource, item.station


def _cells(lines: Sequence[Line]) -> Iterator[tuple[str, str, bool]]:
    for line in lines:
        for at in line.layout.columns("other_chain"):
            if text := line.row.cells[at]:
                yield line.layout.headings[at], text, line.layout.holds_marks(at)
