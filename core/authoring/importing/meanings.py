"""What the columns of units mean, each seen beside the others."""

import re
from collections.abc import Mapping
from dataclasses import replace

from core.authoring.chains.named_vehicles import is_time
from core.authoring.chains.reader import ChainReader
from core.authoring.chains.unit_names import says_nothing
from core.authoring.importing.chain_columns import Meaning, meaning_of, repeats
from core.authoring.importing.layout import Layout
from core.authoring.importing.marks import Legend
from core.catalog.model import ANY_VEHICLE, Status
from core.tables.words import table_words, word_pattern

_STATUS_OF: Mapping[str, Status] = {"optional": "optional", "inform": "inform"}
_WORD = re.compile(r"[A-ZÄÖÜ][a-zäöüß.]+(?:[ -][A-ZÄÖÜ][a-zäöüß]+)?")


def column_meanings(layout: Layout, reader: ChainReader, legend: Legend) -> dict[int, Meaning]:
    found = {}
    for at, role in enumerate(layout.roles):
        if role in ("chain", "unit", *_STATUS_OF):
            named = layout.header and layout.header.cells[at]
            meaning = (
                meaning_of(layout.headings[at], role == "unit", reader)
                if named or role == "unit"
                else Meaning()
            )
            found[at] = meaning if role == "unit" else replace(meaning, status=_STATUS_OF.get(role, "alarm"))
    if len({meaning.place for meaning in found.values() if not meaning.unit}) == 1 and not _has_stations(
        found, reader
    ):
        found |= {at: replace(meaning, place="") for at, meaning in found.items() if not meaning.unit}
    if "other_chain" in layout.roles:  # Of several cases, the first is the keyword's own chain.
        found = {at: replace(meaning, case="") for at, meaning in found.items()}
    found |= _general_column(found, layout, reader)
    for at, meaning in found.items():
        if meaning.time and meaning.footnote and (hours := legend.time_of(meaning.footnote)):
            found[at] = replace(meaning, time=hours, footnote="")
    times = dict.fromkeys(meaning.time for meaning in found.values() if meaning.time)
    others = f"{table_words('aao')['times']['except']} {', '.join(times)}"
    for at, meaning in found.items():
        if (
            not meaning.time
            and word_pattern("aao", "rest").fullmatch(meaning.place)
            and times
            and is_time(others)
        ):
            found[at] = replace(meaning, time=others, place="")
        elif meaning.unit.isdigit() and int(meaning.unit) > 9:  # the end of a call sign
            found[at] = replace(meaning, unit=f"@{meaning.unit}")
    return found | _stations(found, reader)


def _has_stations(meanings: Mapping[int, Meaning], reader: ChainReader) -> bool:
    """Beside a station's column of crosses, another's column of text is no mere "Fahrzeuge"."""
    return any(meaning.unit and reader.known.is_station(meaning.unit) for meaning in meanings.values())


def _general_column(
    meanings: Mapping[int, Meaning], layout: Layout, reader: ChainReader
) -> dict[int, Meaning]:
    """ "Fahrzeuge" holds for all other places where "Oberdorf" beside it repeats its units."""
    texts = {at: it for at, it in meanings.items() if not (it.unit or it.time or it.adds or it.ordered)}
    plain = [at for at, it in texts.items() if not it.place and it.status == "alarm"]
    placed = [at for at, it in texts.items() if it.place and it.status == "alarm"]
    general = (at for at in plain if any(repeats(layout.rows, at, other, reader) for other in placed))
    return {at: replace(meanings[at], place=table_words("aao")["times"]["rest"]) for at in general}


def _stations(meanings: Mapping[int, Meaning], reader: ChainReader) -> dict[int, Meaning]:
    """Villages have any name. Among places, or where they are the rule, plain words are stations."""
    units = {at: meaning for at, meaning in meanings.items() if meaning.unit}
    places = [at for at, meaning in units.items() if reader.known.is_station(meaning.unit)]
    plain = [
        at
        for at, meaning in units.items()
        if at not in places and _WORD.fullmatch(meaning.unit) and says_nothing(meaning.unit)
        if not reader.names.standard(meaning.unit)
    ]
    if reader.known.stations or not (places or len(plain) > max(1, len(units) / 2)):
        return {}
    return {
        at: replace(units[at], unit=f"{ANY_VEHICLE} @{units[at].unit}", guessed_station=True) for at in plain
    }
