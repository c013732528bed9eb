"""Takes chain text apart: into pieces, and each piece into its status, its count and the rest."""

import re
from collections.abc import Iterator
from functools import lru_cache

from core.catalog.model import Item, Status
from core.tables.words import table_words, word_pattern

MAX_PIECE = 200  # longer text is prose
_WORDS = table_words("chains")
_AND, _LEAST, _MOST = (_WORDS["patterns"][key] for key in ("and", "least", "most"))
_MARKS: dict[Status, re.Pattern[str]] = {
    status: re.compile(rf"^\(?(?:{words})\)?(?:\s*(:)\s*|\s+|$)|[\s:–-]+\(?(?:{words})\)?$", re.IGNORECASE)
    for status, words in _WORDS["status"].items()
}
COUNT = re.compile(
    rf"(?:(?P<least>{_LEAST})\s*|(?P<most>{_MOST})\s*)?"
    r"(?P<low>\d{1,3})(?![\d.,/])(?:\s*(?:-|–|bis)\s*(?P<high>\d{1,3}|n\b))?"
    r"(?:\s*(?:[x×*](?-i:(?![a-zäöü]))|mal\b|Stk\.?))?\s*",
    re.IGNORECASE,
)
_COUNT_BEHIND = re.compile(r"(.+?)(?:\s+[x×]\s*(\d{1,3})|\s+\(?(\d{1,3})\s*[x×]\)?|\s*[:=]\s*(\d{1,3}))")
_SEPARATOR = re.compile(
    r"[(\[]|[)\]]|[;\n|•→➔⇒]|-?>(?!\s?\d+\s?(?:m|l|Pers))|,(?!\d{1,2} ?(?:t|m|l|kg)\b)|\+"
    rf"|\s(?:{_AND})\s"
)
_MORE_THAN_COMMAS = re.compile(rf"[(\[;\n|•→➔⇒>+]|-,|,\d|\s(?:{_AND})\s")
_BULLET = re.compile(r"^[-–*·▪] +(?=\w)", re.MULTILINE)
_BEFORE_OR = re.compile(rf"(?:,\s*|\n)(?=(?:{_WORDS['patterns']['or']}) )")
_DASH = re.compile(r"(?<=[^\W\d]|\d) [-–] (?=\d{0,2} ?x? ?[A-ZÄÖÜ]{2}|\d+/\d)")
_COUNT_ENDS = re.compile(r"(?:^|[,;]) ?\d{1,2}$")  # "1 - 3 RTW" is a range
_ENUMERATION = re.compile(r"(?:^|(?<=[\s,;]))\(?([1-9]\d?)[.):] ?(?=[^\W\d]|\d+[/-]\d)")
NOTHING = frozenset(_WORDS["nothing"])


def groups(text: str) -> Iterator[list[str]]:
    """The parts between separators that stand outside brackets. Those joined by "und" are one group."""
    if not _MORE_THAN_COMMAS.search(text):
        pieces = (" ".join(piece.split()) for piece in text.split(","))
        return ([piece] for piece in pieces if piece.casefold() not in NOTHING)
    depth = start = 0
    found: list[list[str]] = [[]]
    for match in _SEPARATOR.finditer(text):
        if match[0] in "([":
            depth += 1
        elif match[0] in ")]":
            depth = max(depth - 1, 0)
        elif not depth and not _joins(text, start, match):
            found[-1].append(" ".join(text[start : match.start()].split()))
            start = match.end()
            if not match[0][0].isspace():
                found.append([])
    found[-1].append(" ".join(text[start:].split()))
    return filter(None, ([piece for piece in group if piece.casefold() not in NOTHING] for group in found))


def as_list(text: str) -> tuple[str, bool]:
    """ "1. HLF 2. DLK" and "HLF - DLK" with commas, and whether the text numbers its units."""
    text = _BEFORE_OR.sub(" ", _BULLET.sub("", text))
    text = word_pattern("chains", "full_stop").sub("\n", text) if "." in text else text
    if _ENUMERATION.match(text) and ":" not in _ENUMERATION.sub("", text):
        numbers = [int(match[1]) for match in _ENUMERATION.finditer(text)]
        if numbers == list(range(1, len(numbers) + 1)):
            return _ENUMERATION.sub(", ", text), True
    if " - " in text or " – " in text:
        text = _DASH.sub(lambda dash: dash[0] if _COUNT_ENDS.search(text, 0, dash.start()) else ", ", text)
    return text, False


def _joins(text: str, start: int, separator: re.Match[str]) -> bool:
    """ "Mess- und Warngerät" is one thing, and a plus that leads or ends a name belongs to it."""
    before, after = text[start : separator.start()], text[separator.end() : separator.end() + 2]
    if separator[0] == "," and before.strip().isdigit() and after[:1].isdigit():
        return True  # "1,5 Züge"
    if separator[0] == "+":
        return not before.strip() or after.strip()[:1] in ("", ",", ";")
    return separator[0] != ";" and before.endswith("-") and len(before.strip()) > 2


@lru_cache(maxsize=4096)
def status_in(piece: str) -> tuple[Status | None, str, bool]:
    for status, pattern in _MARKS.items():
        if len(piece) <= MAX_PIECE and (match := pattern.search(piece)):
            rest = (piece[: match.start()] + piece[match.end() :]).strip()
            # In "2 RTW (davon 1 optional)" the word belongs to the remark.
            if rest.count("(") <= rest.count(")"):
                return status, rest, bool(match[1])
    if re.fullmatch(r"\([^()]+\)|\[[^\[\]]+\]", piece):
        return "optional", piece[1:-1].strip(), False
    return None, piece, False


def amount_in(text: str) -> tuple[Item | None, str]:
    """An item that holds only the count, and the rest of the text. None for an impossible count."""
    first, _, rest = text.partition(" ")
    if rest and (number := _WORDS["numbers"].get(first.casefold())):
        return Item("", min=number, max=number), rest
    if (match := COUNT.match(text)) and match.end() < len(text):
        return counted(match), text[match.end() :]
    if match := _COUNT_BEHIND.fullmatch(text):
        number = int(match[2] or match[3] or match[4])
        return Item("", min=number, max=number), match[1]
    return Item("", counted=False), text


def counted(match: re.Match[str]) -> Item | None:
    low, high = int(match["low"]), match["high"]
    if match["most"]:
        return Item("", min=min(low, 1), max=low)
    if match["least"] or high in ("n", "N"):
        return Item("", min=low, max=None)
    return Item("", min=low, max=int(high or low)) if int(high or low) >= low else None


def without_brackets(text: str) -> tuple[str, str]:
    match = re.fullmatch(r"(.+?)\s*\((.*)\)", text)
    return (match[1], match[2].strip()) if match else (text, "")
