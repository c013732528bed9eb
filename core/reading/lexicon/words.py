"""One folded word: its inflection, its parts if it is a compound, and what it may be a typo of."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.reading.lexicon.entries import Entry, lexicon
from core.reading.lexicon.typos import meant_by
from core.reading.small_words import small_words

LONGEST_WORD = 48
_ENDINGS = ("e", "n", "s", "en", "er", "es", "em", "in", "ern", "ens", "innen")
_LINKS = ("", "s", "n", "en", "es", "e", "er")
_PARTICIPLE = re.compile(r"(.{3,}[el]r?n)d(?:e[nmrs]?)?")
_ADJECTIVE = re.compile(r".{3,}lich(?:e[nmrs]?)?")  # "männliche" is no misspelled "Leiche"
_SHORTEST_COMPOUND = 6  # shorter words fall into abbreviations by chance: "Otto"
_VERBAL = frozenset(["@verb", "@event"])
_LANDSCAPE = frozenset(
    [
        "@waters",
        "@high_place",
        "@deep_place",
        "@mountains",
        "@road",
        "@outside",
        "@in_names",
        "@outdoor=forest",
    ]
)
_TENS = re.compile(r"(\w+)und(\w+)")


class Word(NamedTuple):
    """A word, or one part of a compound."""

    text: str
    entries: tuple[Entry, ...]
    keys: frozenset[str]  # its base forms and groups, which is what phrases match
    fuzzy: bool = False
    needs_article: bool = False  # "Offenbach" is a town, "der Mühlbach" a stream


def base_forms(text: str) -> list[str]:
    """What the word may be an inflected form of, the word itself first."""
    adjective = [text[:-1]] if text.endswith(("er", "em")) and len(text) > 4 else []  # "loser"
    return _noun_forms(text) + _verb_forms(text) + adjective


def _noun_forms(text: str) -> list[str]:
    forms = [text[: -len(end)] for end in _ENDINGS if text.endswith(end) and len(text) - len(end) >= 3]
    lost_e = text.endswith(("ur", "um")) and len(text) > 4  # folding took the e of "blauer"
    return [text, *forms, *([text[:-1]] if lost_e else [])]


def _verb_forms(text: str) -> list[str]:
    if participle := _PARTICIPLE.fullmatch(text):
        return [participle[1], participle[1][:-2] + "t"]
    if len(text) > 5 and text.endswith("en"):
        return [text[:-2] + "t", text[:-1] + "t"]
    stem = text.removesuffix("e")
    return [stem[:-1].removesuffix("e") + "en"] if len(stem) > 4 and stem.endswith("t") else []


def known(text: str) -> Word | None:
    """The word as the lexicon has it, in any inflection."""
    words = lexicon().words
    for form in _noun_forms(text):
        if form in words:
            return word_of(text, words[form])
    for form in _verb_forms(text):
        if any(not _VERBAL.isdisjoint(entry.groups) for entry in words.get(form, ())):
            return word_of(text, words[form])
    return None


def word_of(text: str, entries: tuple[Entry, ...]) -> Word:
    groups = frozenset[str]().union(*(entry.groups for entry in entries))
    forms = () if "@other" in groups else lexicon().literals.intersection(base_forms(text))
    return Word(text, entries, groups.union([text], forms))


@lru_cache(maxsize=8192)
def analyse(text: str) -> tuple[Word, ...]:
    """The parts of a word that have a meaning, or the bare word."""
    if text[0].isdigit() or len(text) > LONGEST_WORD or number_of(text) is not None:
        return (Word(text, (), frozenset([text, "@number"] if text[0].isdigit() else [text])),)
    if word := known(text):
        return (word,)
    plain = word_of(text, ())
    if not plain.keys.isdisjoint(lexicon().literals) or text in small_words().measures:
        return (plain,)
    if parts := _by_stem(text):
        return parts
    if parts := _compound(text) or _misspelled(text):
        return _as_compound(parts)
    return _by_head(text) or (plain,)


def has_meaning(text: str) -> bool:
    """Whether a folded word can change a reading. The name of a town cannot."""
    if (
        text in small_words().spellings
        or text in small_words().measures
        or text in small_words().vague_numbers
    ):
        return True
    return number_of(text) is not None or any(
        "@other" not in word.keys and (word.keys != {word.text} or word.text in lexicon().literals)
        for word in analyse(text)
    )


@lru_cache(maxsize=8192)
def number_of(text: str) -> int | None:
    """The value of a number in words: "zwölf", "fünfundzwanzig", "dreihundert"."""
    numbers = small_words().numbers
    if text in numbers:
        return numbers[text]
    digits = {**numbers, "ein": 1} if text.startswith("ein") else numbers
    if (tens := _TENS.fullmatch(text)) and tens[1] in digits and tens[2] in numbers:
        return digits[tens[1]] + numbers[tens[2]]
    for scale in ("tausend", "hundert"):
        times, found, rest = text.partition(scale)
        if found and (not times or times in digits):
            remainder = number_of(rest) if rest else 0
            return None if remainder is None else digits.get(times, 1) * numbers[scale] + remainder
    return None


def _part(text: str) -> Word | None:
    word = known(text)
    return word if word and "@grammar" not in word.keys and "@whole_word" not in word.keys else None


def _modifier(text: str) -> Word | None:
    """The first part of a compound, with or without a linking sound: "Wohnungs", "Schul"."""
    words = lexicon().words
    stems = [text.removesuffix(link) for link in _LINKS if text.endswith(link)] + [text + "e"]
    return next((word for stem in stems if stem in words and (word := _part(stem))), None)


def _compound(text: str) -> tuple[Word, ...]:
    """Splits into known parts, as few as possible: "Motorrad-unfall", not "Motor-radunfall"."""
    if len(text) < _SHORTEST_COMPOUND:
        return ()
    heads = [(cut, head) for cut in range(len(text) - 2, 1, -1) if (head := _part(text[cut:]))]
    for cut, head in heads:
        is_likely = (cut > 3 and len(head.text) > 2) or _is_head(head) or "@event" in head.keys
        if is_likely and (modifier := _modifier(text[:cut])):
            return modifier, head
    for cut, head in heads:
        literal = next((form for form in _noun_forms(text[:cut]) if form in lexicon().literals), "")
        if len(literal) > 3 and "@event" in head.keys and not known(literal):
            return word_of(literal, ()), head  # "Decken-einsturz"
    for cut, head in reversed(heads):
        if cut >= 6 and (front := _compound(text[:cut]) or _compound(text[:cut].removesuffix("s"))):
            return (*front, head)
    return ()


def _by_stem(text: str) -> tuple[Word, ...]:
    stems = lexicon().stems
    for end in range(len(text), 3, -1):
        if text[:end] in stems:
            rest = text[end:]
            head = _part(rest) or _part(rest[1:]) if len(rest) > 3 else None
            stem = word_of(text[:end], stems[text[:end]])
            return (stem, head) if head and "@street" not in head.keys else (stem,)
    return ()


def _by_head(text: str) -> tuple[Word, ...]:
    """A compound is a kind of its last part, whatever the first is."""
    for cut in range(3, len(text) - 2):
        head = _part(text[cut:])
        if head is None or not _is_head(head):
            continue
        if "@street" in head.keys:
            return (_street_name(text),)
        if modifier := _nearest(text[:cut]) or _nearest(text[:cut].removesuffix("s")):
            return _as_compound((modifier, head))
        if "@event" in head.keys and (front := _by_head(text[:cut]) or _by_head(text[: cut - 1])):
            return (*front, head)
        return (head._replace(needs_article="@in_names" in head.keys),)
    return ()


def _is_head(word: Word) -> bool:
    """A short word ends many others by chance: "Medikamente" are no ducks."""
    base = next(form for form in base_forms(word.text) if form in lexicon().words)
    return len(base) >= 7 or "@head" in word.keys or "@street" in word.keys


def _as_compound(parts: tuple[Word, ...]) -> tuple[Word, ...]:
    *modifiers, head = parts
    if not modifiers or "@event" in head.keys:
        return parts
    if "@street" in head.keys:
        return (_street_name("".join(part.text for part in parts)),)
    if "@other" in head.keys or not head.entries:
        return (head,)
    # A "Brandschutztür" does not burn, and a "Buswerkstatt" is no bus. A "Hotelzimmer" is in a hotel.
    kept = [part for part in modifiers if _tells(part, head) or _houses(part, head) or _ails(part, head)]
    return (*kept, head._replace(needs_article="@in_names" in head.keys and "@crop" not in parts[0].keys))


def _tells(modifier: Word, head: Word) -> bool:
    """A "Pferdeanhänger" holds a horse, but an "Ententeich" is only named after an animal."""
    is_name = "@animal_word" in modifier.keys and not _LANDSCAPE.isdisjoint(head.keys)
    return "@telling" in modifier.keys and not is_name


def _houses(modifier: Word, head: Word) -> bool:
    """A "Hotelzimmer" is in a hotel and an "Autodach" on a car, but a "Bootshaus" is a house."""
    is_whole = (
        "@any_building" in head.keys and "@room" not in head.keys and "@fire=building" not in modifier.keys
    )
    is_thing = "@fire" in modifier.keys and not any(entry.rank for entry in modifier.entries)
    return "@part" in head.keys and is_thing and not is_whole


def _ails(modifier: Word, head: Word) -> bool:
    """An "Influenzapatient" has influenza."""
    return "@person" in head.keys and "@patient" in modifier.keys and "@person" not in modifier.keys


def _street_name(text: str) -> Word:
    return Word(text, (), frozenset(["@address", "@road"]))


def _misspelled(text: str) -> tuple[Word, ...]:
    if word := _nearest(text):
        return (word,)
    if _ADJECTIVE.fullmatch(text):
        return ()
    for cut in range(len(text) - 5, 2, -1):
        if (modifier := _modifier(text[:cut])) and not _part(text[cut:]) and (head := _nearest(text[cut:])):
            return (modifier, head) if "@event" in head.keys else ()
    return ()


def _nearest(text: str) -> Word | None:
    """The lexicon's word for a typo."""
    forms = base_forms(text)[: 1 if len(text) < 9 else 3] if len(text) >= 4 else []
    meant = next(filter(None, map(meant_by, forms)), None)
    return word_of(meant, lexicon().words.get(meant, ()))._replace(fuzzy=True) if meant else None
