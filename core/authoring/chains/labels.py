"""Words that hold for several pieces of a chain: "bei Person: RTW, NEF", "ggf. RTW und NEF"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from core.authoring.chains.items import ItemReader, is_condition
from core.authoring.chains.named_vehicles import is_time
from core.authoring.chains.pieces import COUNT, groups, status_in
from core.authoring.chains.rewording import reworded, under_leading_condition
from core.catalog.model import Status
from core.tables.words import word_pattern

_IN_LABEL = r"[^:()\[\]]|(?<=\d):(?=\d\d)"
_LABEL = re.compile(rf"((?:{_IN_LABEL}|\((?:{_IN_LABEL})+\)){{1,60}}?)\s*(?:(?<!\d):|:(?!\d\d))\s*(.*)")
_LONGEST_LABEL = 60


@dataclass(frozen=True)
class Label:
    """What the words before a colon say about the units behind it."""

    status: Status
    condition: str = ""
    station: str = ""
    unread: str = ""  # the words, where they are not understood: then neither is what follows


def with_colon(line: str) -> str:
    """ "Nacht" or "bei Bedarf" alone on a line is a label for the lines below."""
    text = line.strip()
    if not text or ":" in text or len(text) > _LONGEST_LABEL:
        return line
    status, rest, _ = status_in(text)
    is_label = (status and not rest) or word_pattern("chains", "later").fullmatch(text) or is_time(text)
    return f"{text}:" if is_label else line


def label_in(piece: str, status: Status, reader: ItemReader) -> tuple[Label | None, str]:
    """What stands before a colon, and the rest. "NEF: 2" has no label."""
    if ":" not in piece:
        return None, piece
    marked, rest, is_label = status_in(piece)
    if marked and is_label:
        return Label(marked), rest
    match = _LABEL.fullmatch(piece)
    if match is None or COUNT.fullmatch(match[2]):
        return None, piece
    if word_pattern("chains", "later").fullmatch(match[1]):
        return Label("optional"), match[2]
    if word_pattern("aao", "service").fullmatch(match[1]) or word_pattern("chains", "always").fullmatch(
        match[1]
    ):
        return Label(status), match[2]
    if is_condition(match[1].lower()) or is_condition(match[1]):
        return Label(status, condition=match[1]), match[2]
    if reader.known.is_station(match[1]):
        return Label(status, station=match[1]), match[2]
    if match[2] and reader.item(match[1], declare=False):
        return None, piece
    return Label(status, unread=match[1]), match[2]


def marked_pieces(line: str, reader: ItemReader) -> Iterator[tuple[str, Status | None]]:
    """Each piece, with the status that it shares with those joined to it by "und"."""
    found = list(groups(line))
    for written in found:
        # Further on in a line, it would be open how far "nachts" reaches.
        led = under_leading_condition(written, reader) if written is found[-1] else []
        group = led or reworded(written, reader)
        if led or len(written) == 1:
            yield from ((piece, None) for piece in group)
        elif word_pattern("chains", "negation").match(group[0]):  # It holds up to "und mit …".
            besides = word_pattern("chains", "besides")
            end = next((at for at, piece in enumerate(group) if at and besides.match(piece)), len(group))
            yield from ((piece, None) for piece in (" und ".join(group[:end]), *group[end:]))
        else:
            first, last = status_in(group[0]), status_in(group[-1])
            leading = first[0] if group[0].endswith(first[1]) else None
            # "KBM und Polizei informieren" means both; in "RTW und Polizei informieren" the RTW goes.
            told = last[0] == "inform" and group[-1].startswith(last[1])
            for piece in group:
                yield piece, leading or ("inform" if told and _is_contact(piece, reader) else None)


def _is_contact(text: str, reader: ItemReader) -> bool:
    hit = reader.names.usual(text)
    return hit is not None and reader.names.known[hit[0]].shape in ("person", "office")
