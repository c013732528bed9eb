"""What one cell asks for: as chain text, or as a mark under a unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from core.authoring.chains.needs import Needs
from core.authoring.chains.pieces import NOTHING
from core.authoring.chains.reader import ChainReader
from core.authoring.importing.chain_columns import Meaning
from core.authoring.importing.layout import tidy
from core.authoring.importing.marks import Legend, Mark, is_mark
from core.authoring.importing.questions import SLASH
from core.catalog.model import ANY_VEHICLE, Item
from core.tables.words import word_pattern


@dataclass
class CellReader:
    """`answers` settles the questions. `told` collects, for each warning, where it applies."""

    reader: ChainReader
    legend: Legend
    answers: Mapping[str, str]
    meanings: Mapping[int, Mapping[int, Meaning]]
    told: dict[str, dict[str, None]] = field(default_factory=dict, init=False)

    def tell(self, what: str, where: str) -> None:
        self.told.setdefault(what, {})[where] = None

    @property
    def either(self) -> bool:
        return self.answers.get("chains") == "either"

    def read(self, meaning: Meaning, text: str) -> Needs:
        if meaning.unit and not self.reader.refers(text):
            return self.marked(meaning, meaning.unit, text)
        return self._written(meaning, text)

    def _written(self, meaning: Meaning, text: str) -> Needs:
        if not text:
            return Needs()
        if meaning.place and word_pattern("aao", "everything").fullmatch(text):
            return Needs(
                [Item(ANY_VEHICLE, max=None, detail=text, status=meaning.status, station=meaning.place)]
            )
        if self.reader.known.is_station(meaning.place) and is_mark(text):
            return self.marked(meaning, f"{ANY_VEHICLE} @{meaning.place}", text)
        if self.answers.get("slash") == "sum":
            text = SLASH.sub(", ", text)
        needs = self.reader.read(self.legend.spelled_out(text), meaning.status)
        if meaning.footnote:
            marks = self.legend.noted(Mark(""), meaning.footnote)
            needs.items = [_as_marked(item, mark) for item in needs.items for mark in marks]
        return needs

    def marked(self, meaning: Meaning, unit: str, text: str) -> Needs:
        marks = self.legend.marks(text) if text else []
        if marks is None:
            return self._in_words(meaning, unit, text)
        needs = Needs()
        for plain in marks:
            for mark in self.legend.noted(plain, meaning.footnote) if meaning.footnote else [plain]:
                count = "" if unit[0] == "@" else mark.count
                found = self.reader.read(f"{count} {unit}".strip(), meaning.status)
                if found.unread:
                    return Needs(unread=[f"{unit}: {tidy(text)}"])
                if meaning.case:
                    mark = replace(mark, condition=mark.condition or meaning.case)
                found.items = [_as_marked(item, mark) for item in found.items]
                needs.extend(found)
        return needs

    def _in_words(self, meaning: Meaning, unit: str, text: str) -> Needs:
        """Under "HLF", a cell may name the vehicle or its station. Under a station, it may name vehicles."""
        (column,) = self.reader.read(unit).items[:1] or [Item("")]
        found = (
            self.reader.read(text, meaning.status)
            if self.reader.knows(text) or self.reader.known.is_place(text)
            else None
        )
        if not found or found.unread or not column.resource or column.call_sign or text.casefold() in NOTHING:
            explained = self.legend.meanings.get(text.casefold())
            return Needs(unread=[f"{unit}: {tidy(text)}{f' ({explained})' if explained else ''}"])
        found.items = [
            replace(column, station=item.station, status=item.status)
            if item.resource == ANY_VEHICLE
            else self.reader.from_station(item, column.station)
            for item in found.items
        ]
        return found


def _as_marked(item: Item, mark: Mark) -> Item:
    if mark == Mark(mark.count):
        return item
    detail = "; ".join(filter(None, (item.detail, mark.detail)))
    if mark.status != "alarm" or item.status != "alarm":
        status = item.status if mark.status == "alarm" else mark.status
        return replace(item, status=status, detail="; ".join(filter(None, (detail, mark.condition))))
    return replace(item, detail=detail, condition=mark.condition or item.condition)
