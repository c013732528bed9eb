"""JSON rows: a list of objects, of lists or of texts, bare or under a wrapping key."""

import json
from collections.abc import Iterator
from typing import Any

from core.tables.model import Sheet, Unreadable, cell_text, check_size, make_sheets


def read_json(name: str, text: str) -> list[Sheet]:
    try:
        document = _parse(text)
        lists = list(_lists(name, document))
        if not lists:
            raise Unreadable("ist JSON, enthält aber keine Liste von Zeilen.")
        check_size(sum(len(records) for _, records in lists))
        # The longest list is most likely the table; the others tend to describe it.
        lists.sort(key=lambda entry: -len(entry[1]))
        return [sheet for key, records in lists for sheet in make_sheets(cell_text(key), _rows(records))]
    except json.JSONDecodeError as error:
        raise Unreadable(f"ist kein gültiges JSON (Zeile {error.lineno}, Spalte {error.colno}).") from error
    except (RecursionError, ValueError) as error:
        raise Unreadable("ist zu tief verschachtelt oder enthält eine überlange Zahl.") from error


def _parse(text: str) -> Any:
    # Data tools write NaN for an empty cell.
    decoder = json.JSONDecoder(object_pairs_hook=_object, parse_constant=lambda _: None)
    try:
        return decoder.decode(text)
    except json.JSONDecodeError as error:
        lines = [line for line in text.split("\n") if line.strip()]
        if error.msg != "Extra data" or not all(line.lstrip().startswith("{") for line in lines):
            raise
        check_size(len(lines))
        try:  # One object a line.
            return [decoder.decode(line) for line in lines]
        except json.JSONDecodeError:
            raise error from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) != value:
            raise Unreadable(f"ist mehrdeutig: „{cell_text(key[:60])}“ steht zweimal im selben Eintrag.")
    return found


def _lists(name: str, value: Any) -> Iterator[tuple[str, list[Any]]]:
    if isinstance(value, list):
        yield name, value
    elif _is_keyed(value):
        yield name, [{"Schlüssel": key} | record for key, record in value.items()]
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from _lists(key, inner)


def _is_keyed(value: Any) -> bool:
    """Whether this is {"B 1": {...}, "B 2": {...}}: like records under their codes, not a wrapper."""
    if not isinstance(value, dict) or len(value) < 2:
        return False
    records = list(value.values())
    return all(
        isinstance(record, dict)
        and record.keys() & records[0].keys()
        and not any(
            isinstance(inner, list) and inner and isinstance(inner[0], dict) for inner in record.values()
        )
        for record in records
    )


def _rows(records: list[Any]) -> Iterator[tuple[int, list[str]]]:
    keys = list(dict.fromkeys(key for record in records if isinstance(record, dict) for key in record))
    check_size(0, len(keys) * len(records))
    yield 0, keys
    for number, record in enumerate(records, 1):
        if isinstance(record, dict):
            yield number, [_text(record.get(key)) for key in keys]
        else:
            yield number, [_text(value) for value in (record if isinstance(record, list) else [record])]


def _text(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(filter(None, map(_text, value)))
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_text(inner)}" for key, inner in value.items())
    return cell_text(value)
