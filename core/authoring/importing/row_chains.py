"""What one row asks for, in parts by the zone and the time that they hold for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from core.authoring.chains.named_vehicles import zone_in
from core.authoring.chains.needs import Needs
from core.authoring.chains.pieces import MAX_PIECE
from core.authoring.importing.cell_chains import CellReader
from core.authoring.importing.cell_references import against_first_case, from_other_column, with_keyword_above
from core.authoring.importing.chain_columns import Meaning, status_of
from core.authoring.importing.doubts import doubt_in, is_gap, may_be_ranked
from core.authoring.importing.keyword_rows import Line
from core.authoring.importing.layout import Layout
from core.authoring.importing.marks import is_mark
from core.authoring.importing.parts import LAST, Part, by_case
from core.authoring.importing.questions import timed_beside_plain
from core.authoring.importing.removals import changed
from core.tables.words import word_pattern

_RANK = re.compile(r"(\(?)([1-9]\d?)(?:[.,]0{0,2})?(?![\d/-])")


@dataclass
class RowReader(CellReader):
    homes: Mapping[str, Layout]  # by code, the table that a keyword begins in

    @cached_property
    def _numbers_its_text(self) -> bool:
        """Beside a matrix, the answer is about that."""
        has_matrix = any(it.unit for own in self.meanings.values() for it in own.values())
        return self.answers.get("numbers") == "order" and not has_matrix

    def parts(self, line: Line, above: str, before: Line | None) -> list[Part]:
        """Also an empty one for each empty cell of a zone or a time, so that these are known.

        `above` is the keyword that "wie oben" means, and `before` this keyword's row before.
        """
        goes_on = before is not None and line.goes_on_from(before)
        left: dict[str, str] = {}  # by unit, the last cell that stood for it
        found: list[Part] = []
        referred: set[tuple[str, str, str]] = set()
        meanings = self.meanings[id(line.layout)]
        instead = self.either and timed_beside_plain(meanings.values())
        layout, row = line.layout, line.row
        rank = layout.cell(row, "rank").rstrip(".")[:4]
        status = status_of(text) if (text := layout.cell(row, "status")) else None
        for at, meaning in meanings.items():
            text, changes = from_other_column(self, line, at, left.get(meaning.unit, ""))
            if (goes_on and at in row.from_above) or (
                at in row.from_left and self._is_same_case(meaning, meanings.get(at - 1), text)
            ):
                continue
            text, changes = against_first_case(self, line, at, text) or (text, changes)
            left[meaning.unit] = f"{text} {changes}".strip()
            if not text and meaning.time and is_gap(row, at, meanings):
                self.tell("Unter einer Zeit ist die Zelle leer; dann fährt nur, was immer fährt", line.place)
            if above and not meaning.unit:
                text = with_keyword_above(self, line, at, text, above, before is None)
            count = layout.count_beside(row, at)
            meaning = replace(meaning, status=status) if status else meaning
            zone, station = self._place(meaning, line)
            if meaning.unit and self.reader.refers(text):  # "wie B 2" under each unit means its chain once
                if (text, zone, meaning.time) in referred:
                    continue
                referred.add((text, zone, meaning.time))
            place = _RANK.match(text) if self._is_order(meaning) else None
            if place:
                text = f"{place[1]}x{text[place.end() :]}"
            cell_rank = int(place[2]) if place else int(rank) if rank.isdecimal() else None
            if count and text and not meaning.unit and (meaning.status == "alarm" or status):
                needs = self.marked(meaning, text, count)
            else:
                needs = self.read(meaning, text)
            if self._numbers_its_text and layout.has_one_chain and may_be_ranked(needs):
                ranked = sorted(needs.items, key=lambda item: item.min)
                needs = replace(needs, items=[replace(it, min=1, max=1) for it in ranked], in_order=True)
            if changes:
                needs = changed(needs, self.reader.read_changes(changes, meaning.status))
            if not meaning.unit and (doubt := doubt_in(text, needs)):
                self.tell(doubt, line.place)
            if station:
                needs.items = [self.reader.from_station(item, station) for item in needs.items]
            needs.in_order |= bool(needs.items and (meaning.ordered or cell_rank))
            part = Part(
                needs,
                zone,
                meaning.time,
                cell_rank or LAST,
                on_top=meaning.adds,
                besides=meaning.adds,
                column=at,
            )
            if not meaning.unit and self.reader.refers(text) and self._means_one_cell(line, at, needs):
                part.by_column = True
                self.tell(
                    "„wie …“ übernimmt nur, was beim anderen Stichwort in derselben Spalte steht", line.place
                )
            part.fallback = instead and not meaning.time and not meaning.unit and meaning.status == "alarm"
            found += by_case(part)
        for at in layout.columns("remarks"):
            found += by_case(Part(needs)) if (needs := self.added_by(row.cells[at])).items else ()
        return [replace(it, time=self.legend.hours(it.time)) if it.time else it for it in found]

    def added_by(self, remark: str) -> Needs:
        """What a remark like "nachts zusätzlich TLF" adds, if it says nothing else."""
        if not word_pattern("chains", "then_also").fullmatch(remark[:MAX_PIECE]):
            return Needs()
        needs = self.reader.read(remark.rstrip("."))
        clear = all(it.condition and not it.detail and self.reader.knows(it.resource) for it in needs.items)
        return needs if clear and not needs.unread else Needs()

    def _means_one_cell(self, line: Line, column: int, needs: Needs) -> bool:
        """Under "Feuerwehr", "wie B 2" leaves out B 2's "Rettungsdienst" if the row has its own."""
        meanings = self.meanings[id(line.layout)]
        own = meanings[column]
        held = [at for at, other in meanings.items() if other.status != "alarm"]
        if any(self.homes[item.resource] is not line.layout for item in needs.items if item.reference):
            return False
        if own.status != "alarm" or any(self.reader.refers(line.row.cells[at]) for at in held):
            return True
        return any(
            (other.status, other.time or own.time, other.unit, other.adds) == ("alarm", own.time, "", False)
            and (other.place == own.place or not self.either)
            and not word_pattern("aao", "adds").match(line.row.cells[at])
            for at, other in meanings.items()
            if at != column and line.row.cells[at] and at not in line.row.from_left and not other.ordered
        )

    def _is_same_case(self, meaning: Meaning, left: Meaning | None, text: str) -> bool:
        """A cell that is merged across columns counts once, but for each zone, time and unit."""
        if left is None or meaning.time != left.time or (self.either and meaning.place != left.place):
            return False
        same = meaning.unit == left.unit and (not meaning.unit or meaning.place == left.place)
        return same or not is_mark(text)

    def _is_order(self, meaning: Meaning) -> bool:
        return bool(meaning.unit) and self.answers.get("numbers") == "order"

    def _place(self, meaning: Meaning, line: Line) -> tuple[str, str]:
        """The zone that the cell holds for, and the station that its units come from."""
        known, station = self.reader.known, line.station
        if line.part and not self.either and not word_pattern("aao", "service").fullmatch(line.part):
            station = station or line.part
        if not meaning.place:
            return "", station
        if meaning.adds and (zone := zone_in(meaning.place)):
            return zone, station
        if self.either and not line.part:
            return known.zone(meaning.place), station
        if known.is_station(meaning.place) or (meaning.unit and "chains" in self.answers):
            return "", meaning.place
        if meaning.unit:
            self.tell("Diese Überschriften gelten nicht als Wache", meaning.place)
        elif meaning.status == "alarm" and "chains" not in self.answers:
            self.tell("Diese Spalten fahren immer mit, zusätzlich zu den anderen", meaning.place)
        return "", station
