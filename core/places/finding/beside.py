"""The house number and the towns that stand beside a name in a text."""

from collections.abc import Mapping, Sequence

from core.places.finding.hits import Hit
from core.places.finding.naming import is_generic, is_other_name, stands_alone
from core.places.finding.text import Number, Text
from core.places.finding.whereabouts import is_elsewhere

Named = Mapping[str, Hit]  # the towns that one run of words may mean, by their key
_NUMBER_REACH = 12  # words
_TOWNS_IN_A_ROW = 3  # postcode, town and part


class Surroundings:
    def __init__(self, text: Text, hits: Sequence[Hit]) -> None:
        self._text = text
        self.towns: dict[tuple[int, int], dict[str, Hit]] = {}
        for hit in hits:
            if isinstance(hit.target, str) and not (hit.slips >= 1 and is_other_name(text, hit)):
                self.towns.setdefault((hit.start, hit.end), {})[hit.target] = hit
        self._found: dict[tuple[int, int], tuple[Number | None, list[Named]]] = {}
        self._anywhere: list[Named] | None = None

    def of(self, start: int, end: int) -> tuple[Number | None, list[Named]]:
        if (start, end) not in self._found:
            number = self.number_after(end)
            towns = self.towns_next_to(start, number.end if number else end)
            if self._text.report and not towns:
                towns = [named for named in self._towns_anywhere() if not _overlaps(named, range(start, end))]
            self._found[start, end] = number or self._number_elsewhere(start, end, towns), towns
        return self._found[start, end]

    def number_after(self, end: int) -> Number | None:
        text = self._text
        number = text.number_at(end)
        if number and text.report and text.breaks(end) and not text.is_in(end, "number"):
            # "Lindenweg, 2 Autos brennen", but "Lindenweg, 2, Musterstadt"
            is_alone = text.breaks(number.end) or self.is_town_at(number.end)
            return number if is_alone and "," in text.words[end].gap else None
        return number

    def is_town_at(self, at: int) -> bool:
        return any(start == at for start, _ in self.towns)

    def towns_next_to(self, start: int, end: int) -> list[Named]:
        """In a location field, every town is."""
        text = self._text
        free = {span: named for span, named in self.towns.items() if span[0] >= end or span[1] <= start}
        if not text.report:
            return [named for span, named in free.items() if not text.is_in(span[0] - 1, "direction")]
        found: list[Named] = []
        for _ in range(_TOWNS_IN_A_ROW):
            spans = [span for span, named in free.items() if self._is_next(named, start, end)]
            found += [free.pop(span) for span in spans]
            start, end = min([start, *(span[0] for span in spans)]), max([end, *(span[1] for span in spans)])
        return found

    def _is_next(self, named: Named, start: int, end: int) -> bool:
        text, hit = self._text, next(iter(named.values()))
        gap = range(end, hit.start) if hit.start >= end else range(hit.end, start)
        if len(gap) > 2 or not all(text.is_in(at, "before_town", "openings") for at in gap):
            return False
        if text.is_in(text.before(hit.start), "articles") or (
            hit.start < start and is_elsewhere(text, hit.start)
        ):
            return False
        return not is_generic(text, hit) or text.breaks(hit.end)

    def _towns_anywhere(self) -> list[Named]:
        if self._anywhere is None:
            text = self._text
            self._anywhere = [
                named
                for (start, _), named in self.towns.items()
                if any(stands_alone(text, hit) for hit in named.values()) and not is_elsewhere(text, start)
            ]
        return self._anywhere

    def _number_elsewhere(self, start: int, end: int, towns: Sequence[Named]) -> Number | None:
        """In a field any number that is free; in a report only after "Hausnummer"."""
        text = self._text
        exact = [hit for named in towns for hit in named.values() if hit.how == "exact"]
        taken = {*range(start, end), *(at for hit in exact for at in range(hit.start, hit.end))}
        around = range(max(start - _NUMBER_REACH, 0), min(end + _NUMBER_REACH, len(text)))
        for at in sorted(around, key=lambda at: abs(at - end)):
            is_said = text.is_in(at, "number") and not text.is_in(at, "generic", "joining")
            is_free = not text.report and text.key(at).isdigit()
            if (is_said or is_free) and not text.is_in(at - 1, "numbered", "km", "alarm"):
                number = text.number_at(at)
                if number and taken.isdisjoint(range(number.start, number.end)):
                    return number
        return None


def _overlaps(named: Named, words: range) -> bool:
    hit = next(iter(named.values()))
    return any(at in words for at in range(hit.start, hit.end))
