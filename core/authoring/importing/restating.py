"""Finds columns that say again what another says better. Read both, they would send each vehicle twice."""

from collections.abc import Iterable, Sequence

from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import meaning_of
from core.authoring.importing.layout import Layout
from core.authoring.importing.marks import Legend
from core.catalog.model import Item
from core.tables import Row

_COMPARED_ROWS, _COMPARED_COLUMNS = 40, 6


def restated(roles: Sequence[str], layout: Layout, reader: ChainReader) -> list[int]:
    """The types beside a column of their call signs, or a matrix beside the order of its units."""
    reader = reader.fresh()
    meanings = {
        at: meaning_of(layout.headings[at], role == "unit", reader)
        for at, role in enumerate(roles)
        if role in ("chain", "unit")
    }
    texts = [
        at for at, it in meanings.items() if not (it.unit or it.time or reader.known.is_station(it.place))
    ]
    matrix = [at for at, it in meanings.items() if it.unit]
    rows = [row for row in layout.rows[:_COMPARED_ROWS] if len(set(row.cells) - {""}) > 1]

    def items(row: Row, columns: Sequence[int]) -> list[Item]:
        cells = ((meanings[at].unit, row.cells[at]) for at in columns)
        written = (text if not unit else unit * bool(Legend().marks(text)) for unit, text in cells)
        return [item for text in written for item in reader.read(text).items]

    for better in texts[:_COMPARED_COLUMNS]:
        for others in (*([at] for at in texts[:_COMPARED_COLUMNS] if at != better), matrix):
            pairs = ((items(row, [better]), items(row, others)) for row in rows)
            if others and _say_the_same(pairs, meanings[better].ordered and not meanings[others[0]].ordered):
                return others
    return []


def _say_the_same(pairs: Iterable[tuple[list[Item], list[Item]]], ordered: bool) -> bool:
    compared = 0
    for better, plain in pairs:
        if not (better or plain):
            continue
        named = all(it.call_sign for it in better) and not any(it.call_sign for it in plain)
        alike = ordered and {it.resource for it in better} == {it.resource for it in plain}
        if not (alike or (named and len(better) == sum(it.min for it in plain))):
            return False
        compared += 1
    return compared > 0
