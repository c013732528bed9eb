"""Rows and objects from the cells of a table or a form, and back."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any

from core.errors import UserError
from core.places.model import Site, StreetRow
from core.places.numbers import ranges_of
from core.places.spelling import listed, name_key
from core.tables import Sheet, TableKind, find_header
from core.tables.header import with_column, with_joined, with_records
from core.tables.words import table_words, word_pattern

Cells = Mapping[str, str]
MAX_NAME, MAX_NOTE = 120, 2000


def _with_house_numbers(sheet: Sheet) -> Sheet:
    """ "Nr." numbers the rows, unless it follows the street."""
    words = table_words("places")
    header = find_header(sheet, {"street": words["objects"]["street"]})
    at = header.columns["street"] + 1 if header else sheet.width
    if header and at < sheet.width and word_pattern("places", "number").fullmatch(header.row.cells[at]):
        sheet = with_column(sheet, header.row.line, at, words["objects"]["number"][0])
    return sheet


def _with_letters(sheet: Sheet) -> Sheet:
    """ "Zusatz" behind the house number holds its letter."""
    sheet = _with_house_numbers(sheet)
    header = find_header(sheet, table_words("places")["objects"], ["number"])
    at = header.columns["number"] + 1 if header else sheet.width
    if header and at < sheet.width and word_pattern("places", "addition").fullmatch(header.row.cells[at]):
        pairs = (row.cells[at - 1 : at + 1] for row in header.rows if row.cells[at])
        letters = all(
            number.isdecimal() and len(letter) == 1 and letter.isalpha() for number, letter in pairs
        )
        return with_joined(sheet, header.row, at - 1, at, "") if letters else sheet
    return sheet


def _with_a_row_for_each_street(sheet: Sheet) -> Sheet:
    """Under "Straßen", a cell may list all those of a zone."""
    header = find_header(sheet, table_words("places")["streets"], ["street"])
    if header is None or not word_pattern("places", "streets").fullmatch(header.cell(header.row, "street")):
        return _with_house_numbers(sheet)
    at, between = header.columns["street"], word_pattern("places", "between_streets")
    rows = (
        row.with_cell(at, street.strip(",; "))
        for row in header.rows
        for text in [row.cells[at]]
        for street in ([text] if word_pattern("places", "inverted").fullmatch(text) else between.split(text))
        if street.strip(",; ") or not text
    )
    return with_records(sheet, header.row, header.row.cells, rows)


STREET_TABLE = TableKind(
    table_words("places")["streets"],
    ("street",),
    section=("zone", "part", "station"),
    prepare=_with_a_row_for_each_street,
)
SITE_TABLE = TableKind(
    table_words("places")["objects"],
    ("name",),
    many=("note", "contact", "hazards"),
    prepare=_with_letters,
)
STREET_FIELDS = [one.name for one in fields(StreetRow)]
SITE_FIELDS = list(SITE_TABLE.columns)

_NOTES = ("note", "access", "key_safe", "hazards", "contact", "aliases", "alarm_number", "numbers")
_SIDES = {"odd": "ungerade", "even": "gerade"}
_FIGURES = ("number", "alarm_number", "first", "last")
_FORMATTED = re.compile(r"\d+(?:[.,]0)?|\d{1,3}(?:[. ]\d{3})+")  # by a spreadsheet: "12.0", "1.001"
_BEFORE_THE_TOWN = re.compile(r",?\s+(?=(?:D-)?\d{5}\s+\D)|(?<=\d),?\n(?=\D{3})")
_BETWEEN_NUMBERS = re.compile(r"\s+[/+&]\s+")
_POSTCODE = re.compile(r"^(?:D-)?\d{5}\s+(?=\D)")
# "Straße des 17. Juni" and "B 85" end in no house number.
_NUMBERED = re.compile(r"(.*[^\W\d_]{3}\.?)\s*(\d{1,4}\s?[a-zA-Z]?(?:\s?[-–/]\s?\d{1,4}[a-z]?)?)")
_REMARKED = re.compile(r"(.*\d ?[a-z]?) \(([^()]+)\)(,.*|)")  # "Talweg 1 (Hintereingang)"
# One number alone may belong to the name, as in "Straße 70".
_RANGED = re.compile(
    r"(.*?[^\W\d_]{3}\.?),?\s+\(?((?:Nr\.? ?)?\d{1,4}[a-z]? ?(?:[-–]|bis) ?\d.*?"
    r"|(?:ab|bis|von) (?:Nr\.? ?)?\d.*?|(?:un)?gerade\b.*?)\)?"
)


def street_row_from(cells: Cells) -> StreetRow:
    values = {name: _text(STREET_TABLE, name, cells) for name in ("street", "town", "part", "zone")}
    if not name_key(values["street"]):
        raise UserError("Die Straße fehlt.")
    values["town"] = _POSTCODE.sub("", values["town"])
    numbers = ", ".join(filter(None, _numbers(cells)))
    numbers = "" if word_pattern("places", "rest").fullmatch(numbers) else numbers
    found = _RANGED.fullmatch(values["street"])
    if not numbers and found and "(" not in found[1]:
        with suppress(UserError):  # Then it is all the street's name.
            values["street"], numbers = found[1], found[2] if ranges_of(found[2]) else ""
    if found := word_pattern("places", "inverted").fullmatch(values["street"]):
        values["street"] = f"{found[2]} {found[1]}"
    if word_pattern("places", "excepting").search(values["street"]):
        raise UserError(f"„{values['street']}“: Geben Sie den ausgenommenen Hausnummern eine eigene Zeile.")
    lat, lon = _position(cells)
    return StreetRow(**values, numbers=numbers if ranges_of(numbers) else "", lat=lat, lon=lon)


def site_from(cells: Cells, old: Site | None = None) -> Site:
    """What the cells have no column for stays as it is in `old`."""
    if "street" in cells:  # An address may have its town on a second line.
        cells = {**cells, "street": _BEFORE_THE_TOWN.sub(", ", cells["street"])}
    given = [name for name in SITE_FIELDS if name in cells and name not in ("lat", "lon")]
    values: dict[str, Any] = {name: _text(SITE_TABLE, name, cells) for name in given}
    if not name_key(values.get("name", "")):
        raise UserError("Der Name des Objekts fehlt.")
    if "alarm_number" in values and word_pattern("places", "yes_or_no").fullmatch(values["alarm_number"]):
        del values["alarm_number"]
    if found := _REMARKED.fullmatch(values.get("street", "")):
        values |= {
            "street": found[1] + found[3],
            "note": "; ".join(filter(None, (found[2], values.get("note")))),
        }
    if "," in values.get("street", ""):
        street, town = _street_and_town(values["street"])
        is_town = not values.get("town") or _POSTCODE.match(town.strip())
        if is_town and not _NUMBERED.fullmatch(f"{street} {town}"):
            values |= {"street": street.strip(), "town": values.get("town") or town.strip()}
    if not values.get("number") and (found := _NUMBERED.fullmatch(values.get("street", "").replace(",", ""))):
        values |= {"street": found[1].strip(), "number": found[2]}
    if old and name_key(values.get("street", old.street)) != name_key(old.street):
        values.setdefault("number", "")  # The former street's would make an address that nobody gave.
    if "town" in values:
        values["town"] = _POSTCODE.sub("", values["town"])
    if "lat" in cells or "lon" in cells:
        values["lat"], values["lon"] = _position(cells)
    return replace(old or Site(""), **values, proposed=False)


def _street_and_town(address: str) -> tuple[str, str]:
    """The part with the house number is the street, wherever it stands."""
    parts = [part.strip() for part in address.split(",")]
    numbered = [part for part in parts if _NUMBERED.fullmatch(part) and not _POSTCODE.match(part)]
    if len(numbered) == 1 and not any(part[:1].isdigit() and not _POSTCODE.match(part) for part in parts):
        others = [part for part in parts if part != numbered[0]]
        return numbered[0], next(filter(_POSTCODE.match, others), others[-1] if others else "")
    street, _, town = address.rpartition(",")
    return street, town


def by_side(numbers: str) -> str:
    """With its side for each run whose ends are on the same one."""

    def sided(part: str) -> str:
        sides = {int(end) % 2 for end in re.findall(r"\d+", part)}
        is_open = len(found := ranges_of(part)) == 1 and found[0].side is None
        return f"{part} {_SIDES['odd' if sides.pop() else 'even']}" if is_open and len(sides) == 1 else part

    return numbers if "km" in numbers else ", ".join(sided(it.strip()) for it in re.split("[,;]", numbers))


def cells_of(record: StreetRow | Site) -> dict[str, str]:
    names = STREET_FIELDS if isinstance(record, StreetRow) else SITE_FIELDS
    values = {name: getattr(record, name) for name in names}
    return {
        name: f"{value:.6f}".replace(".", ",") if isinstance(value, float) else value or ""
        for name, value in values.items()
    }


def _text(kind: TableKind, role: str, cells: Cells) -> str:
    lines = (" ".join(line.split()) for line in cells.get(role, "").splitlines())
    parting = ", " if role in ("aliases", "alarm_number", "numbers") else "; " if role in _NOTES else " "
    text = "".join(filter(str.isprintable, parting.join(filter(None, lines))))
    text = _BETWEEN_NUMBERS.sub(", ", text) if role == "alarm_number" else text
    if role in _FIGURES and _FORMATTED.fullmatch(plain := unicodedata.normalize("NFKC", text)):
        text = re.sub(r"[.,]0$|\D", "", plain)
    if len(text) > (most := MAX_NOTE if role in _NOTES else MAX_NAME):
        raise UserError(f"„{kind.label(role)}“ ist länger als {most} Zeichen.")
    return "" if text in ("-", "–", "—") else text


def _numbers(cells: Cells) -> Iterator[str]:
    """Directories give ranges in one column, in "von" and "bis", or apart for each side."""

    def cell(role: str) -> str:
        return _text(STREET_TABLE, role, cells)

    def run(prefix: str) -> str:
        # A database writes 0 where it has no limit.
        first, last = ("" if (text := cell(prefix + end)) == "0" else text for end in ("first", "last"))
        return f"{first}-{last}" if first and last else f"ab {first}" if first else last and f"bis {last}"

    both = ", ".join(filter(None, (cell("numbers"), run(""))))
    # In full, since a "u" after a single number would pass for the house's letter.
    named = next(
        (word for role, word in _SIDES.items() if name_key(cell("side")) in listed(role)), cell("side")
    )
    sides = (
        (both, named),
        (cell("odd") or run("odd_"), _SIDES["odd"]),
        (cell("even") or run("even_"), _SIDES["even"]),
    )
    for at, (numbers, side) in enumerate(sides):
        if side and (numbers or at == 0):
            yield from (f"{part.strip()} {side}".strip() for part in re.split("[,;]", numbers))
        else:
            yield numbers


def _position(cells: Cells) -> tuple[float | None, float | None]:
    typed = [cells.get(role, "").strip() for role in ("lat", "lon")]
    if not any(typed):
        return None, None
    try:
        lat, lon = (float(one.replace(",", ".").rstrip("° ")) for one in typed)
    except ValueError:
        lat = lon = 0
    if not (35 < lat < 72 and -25 < lon < 35):
        raise UserError(
            f"„{typed[0][:20]}“ und „{typed[1][:20]}“ sind keine Breite und Länge in Europa. "
            "Erwartet werden Dezimalgrad, etwa 50,1109 und 8,6821."
        )
    return lat, lon
