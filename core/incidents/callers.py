"""A caller's name and number in free text, however they are spelled."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from core.incidents.words import german
from core.text import fold

_FEWEST_DIGITS = 5
_GAP = r"[\s/().–-]{0,3}"
_PREFIX = rf"(?:\(?(?:\+|00)?\s?49{_GAP}(?:0{_GAP})?|\(?0{_GAP})"
# No dots between the digits, so that a date is none; and no colon after them, so that a time is none.
# A single digit at the end counts something.
_ANY_NUMBER = r"(?<![\w.,:/-])\(?(?:\+\s?|0)\d(?:[ /()–-]{0,3}\d){5,14}(?<! \d)(?![\d:])"
_MARK = "\0"


def _national(phone: str) -> str:
    """The digits that "0171 …", "+49 171 …" and "0049 (0) 171 …" have in common."""
    digits = "".join(re.findall("[0-9]", phone))
    abroad = phone.lstrip(" (").startswith(("+", "00")) or (digits.startswith("49") and len(digits) > 10)
    return (digits.lstrip("0").removeprefix("49") if abroad else digits).lstrip("0")


def same_number(one: str, other: str) -> bool:
    return bool(one and other) and not {*numbers_of(one)}.isdisjoint(numbers_of(other))


@lru_cache(maxsize=2048)  # An incident's number is compared with those of all others.
def numbers_of(phone: str) -> Sequence[str]:
    """The field may hold several, or a remark."""
    parts = (phone, *re.split(r"[^\d\s/().+–-]+|\s/\s(?=[0+])", phone))
    found = (part for part in parts if len(re.findall("[0-9]", part)) >= _FEWEST_DIGITS)
    return sorted({_national(part) for part in found} - {""}, key=lambda digits: (-len(digits), digits))


def mentions(names: Iterable[str], phones: Iterable[str], texts: Iterable[str]) -> re.Pattern[str] | None:
    """Finds these names and numbers, and the numbers that stand in the `texts`."""
    phones = [*phones, *(found for text in texts for found in re.findall(_ANY_NUMBER, text))]
    patterns = [_number(digits) for phone in phones for digits in numbers_of(phone)]
    for name in names:
        parts = re.findall(r"[^\W\d]{3,}", unicodedata.normalize("NFC", name))
        patterns += [_name(part) for part in parts if part.lower() not in german().not_names]
    return re.compile("|".join(dict.fromkeys(patterns)), re.IGNORECASE) if patterns else None


def without_numbers(text: str, phone: str) -> str:
    """For the radio: without `phone`, anything else that looks like a number to ring, and its "Tel."."""
    if sum(map(str.isdigit, text)) < _FEWEST_DIGITS:
        return text
    numbers = "|".join((*(rf"{_number(digits)}(?!\d)" for digits in numbers_of(phone)), _ANY_NUMBER))
    cue, lead_in = (german().patterns[name] for name in ("phone_cue", "phone_lead_in"))
    local = rf"{cue}\d(?:[ /-]?\d){{4,}}(?<! \d)(?![\d:])"
    marked = re.sub(rf"(?:{cue}|{lead_in})?(?:{numbers})|{local}", _mark, text, flags=re.IGNORECASE)
    if marked == text:
        return text
    marked = re.sub(rf"\(\s*{_MARK}\s*\)", _MARK, marked)
    marked = re.sub(rf"(^|[.!?])\s*{_MARK}[\s,;.{_MARK}]*", r"\1 ", marked)
    return " ".join(re.sub(rf"[\s,;:]*{_MARK}", "", marked).split())


def _mark(number: re.Match[str]) -> str:
    """A bracket that closes only after the number is none of an area code."""
    return "(" * (number[0].count("(") > number[0].count(")")) + _MARK


def _number(digits: str) -> str:
    return rf"(?<!\d){_PREFIX}?{_GAP.join(digits)}"


def _name(word: str) -> str:
    letters = (
        "(?:ss|ß)"
        if letter == "ss"
        else f"[{re.escape(letter)}{_accented().get(letter, '')}][\u0300-\u036f]*" + "e*" * (letter in "aou")
        for letter in re.findall("ss|.", fold(word))
    )
    return rf"\b(?:{''.join(letters)}|{re.escape(word)})s?\b"


@cache
def _accented() -> dict[str, str]:
    found: defaultdict[str, str] = defaultdict(str)
    for letter in filter(str.isalpha, map(chr, (*range(0xC0, 0x250), *range(0x1E00, 0x1F00)))):
        found[fold(letter)] += letter
    return dict(found)
