"""Takes a list's phrase apart into the cases that it names, by resources/deriving/wording.toml."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

from core import compiled
from core.situation.clauses import Clause, Clauses, parse_clauses

MAX_PHRASE = 400
_MOST_PARTS = 24
_CUT_SHORT = re.compile(r"(\w+)-(?=\s*(?:[,/]|oder\b|und\b|bzw\b))")
_CUT_OFF = re.compile(r"\b(\w+)( ?[,/] ?| (?:oder|und) )-(?=\w)")
_LONG_WORD = re.compile(r"\w{4,}|\b[A-Z]{3}\b")
_LAST_WORD = re.compile(r"(?<![\w-])\w+(?![\w-])(?<!oder)(?<!und)(?<!bzw)")


@dataclass(frozen=True, eq=False)
class Family:
    scene: str
    kinds: tuple[str, ...]
    always: Clauses = ()
    otherwise: Clauses = ()  # holds for a case of another kind
    numbered: Mapping[str, str] = field(default_factory=dict)  # the scenes of its bare numbers


class Part(NamedTuple):
    """One case of a phrase, with what was said about it taken out of its text."""

    text: str
    marks: Clauses = ()
    denies: frozenset[str] = frozenset()
    size: int | None = None

    def under(self, other: "Part") -> "Part":
        """With what `other` says of the whole phrase."""
        if not (other.marks or other.denies) and other.size is None:
            return self
        own = {mark.fact for mark in self.marks}
        return Part(
            self.text,
            (*self.marks, *(mark for mark in other.marks if mark.fact not in own)),
            self.denies | other.denies,
            other.size if self.size is None else self.size,
        )


class Wording:
    def __init__(self, source: Mapping[str, Any]) -> None:
        self._source = source
        self.separators, self.continues = _pattern(source["separators"]), _pattern(source["continues"])
        self.head = _pattern(f"(?:{source['heads']})$")
        self.empty = _pattern(source["empty"].replace("\n", ""))
        self.refers: re.Pattern[str] = re.compile(source["refers"])
        self.counting_code = _pattern(source["counting_code"])
        self.stages = {stage: (Clause("injured", (), *ends),) for stage, ends in source["stages"].items()}
        self.counts_vehicles, self.helps = _pattern(source["counts_vehicles"]), _pattern(source["helps"])
        self.haste, self.before_number = _pattern(source["haste"]), _pattern(source["before_number"])
        self.suffixes = {word: parse_clauses(when) for word, when in source["suffixes"].items()}
        self.lone_suffixes: list[str] = source["lone_suffixes"]
        self.additions = _pattern(source["additions"])
        self.sizes: Mapping[str, int] = source["sizes"]
        self.spellings: str = source["spellings"]
        self.burns: str = source["burns"]
        self.ladders: list[list[float]] = source["ladders"]
        self.rewrites = [(_pattern(old), new) for old, new in source["rewrites"]]
        self.marks = [(_pattern(row["words"]), _said(row)) for row in (*source["denials"], *source["marks"])]
        families = [(_family(row), row["words"]) for row in source["families"]]
        self.families = {word: family for family, words in families for word in words.split()}
        self.terms = {
            kind: [(_pattern(words), parse_clauses(when)) for when, words in group.items()]
            for kind, group in source["terms"].items()
        }
        self.vague: Mapping[str, int] = source["numbers"]["vague"]

    @cached_property
    def quantity(self) -> re.Pattern[str]:
        signs = (f"(?P<{name}>{self._source['numbers'][name]})" for name in ("up_to", "above", "from"))
        nouns = (f"(?P<{fact}>{words})" for fact, words in self._source["counted"].items())
        number = rf"(?P<low>\d{{1,6}}|{'|'.join(self.vague)})(?:\s*(?:-|–|bis)\s*(?P<high>\d{{1,6}}))?"
        return _pattern(rf"(?<!\w)(?:(?:{'|'.join(signs)})\s*)?{number}\s*(?:{'|'.join(nouns)})(?!\w)")


@cache
def wording() -> Wording:
    return Wording(compiled.resource("deriving/wording"))


@lru_cache(maxsize=8192)
def parts_of(phrase: str, whole: bool = False) -> tuple[Part, ...]:
    """What a part without a case says holds for all, and so does the last one's "mit" or "ohne".

    A phrase that is `whole` is about one patient.
    """
    text = _rewritten(phrase[:MAX_PHRASE])
    text = text if whole else wording().haste.sub(" ", text)
    parts: list[Part] = []
    shared = Part("")
    for part in map(
        _marked, text.replace(",", " ").split(" oder ") if whole else _pieces(text)[:_MOST_PARTS]
    ):
        if any(map(str.isalpha, part.text)) or not parts:
            parts.append(part)
        else:  # a size is that of the case before it
            parts[-1] = parts[-1].under(part)
            shared = shared.under(part._replace(size=None))
    if parts and not any(part.marks or part.denies for part in parts[:-1]):
        flags = tuple(mark for mark in parts[-1].marks if mark.values)
        shared = shared.under(Part("", flags, parts[-1].denies))
    return tuple(part.under(shared) for part in parts) or (shared,)


@lru_cache(maxsize=8192)
def telling_words(text: str) -> Sequence[re.Match[str]]:
    return [word for word in _LONG_WORD.finditer(text) if not wording().empty.fullmatch(word[0])]


@lru_cache(maxsize=8192)
def _rewritten(phrase: str) -> str:
    text = _completed(phrase)
    for pattern, replacement in wording().rewrites:
        if pattern.search(text):  # `sub` would first parse its replacement
            text = pattern.sub(replacement, text)
    return text


def _completed(text: str) -> str:
    """ "Flur-/Wiesenbrand" is "Flurbrand/Wiesenbrand", and "Gasaustritt/-geruch" "Gasaustritt/Gasgeruch"."""

    def whole(cut: re.Match[str]) -> str:
        full = _LAST_WORD.search(text, cut.end())
        head = wording().head.search(full[0]) if full else None
        return cut[1] + (head[0].lower() if head else "")

    def continued(cut: re.Match[str]) -> str:
        head = wording().head.search(cut[1])
        return f"{cut[1]}{cut[2]}{cut[1][: head.start()]}" if head else cut[0]

    return _CUT_OFF.sub(continued, _CUT_SHORT.sub(whole, text)) if "-" in text else text


def _pieces(text: str) -> list[str]:
    pieces: list[str] = []
    for piece in filter(None, map(str.strip, wording().separators.split(text))):
        if pieces and wording().continues.match(piece):
            pieces[-1] += f" {piece}"
        elif pieces and piece.isalpha() and piece.islower() and _marked(piece).text:  # "Tür öffnen / sichern"
            pieces.append(f"{pieces[-1].rpartition(' ')[0] or pieces[-1]} {piece}")
        else:
            pieces.append(piece)
    return pieces


@lru_cache(maxsize=8192)
def _marked(text: str) -> Part:
    numbers = tuple(_numbers(text))
    part = Part("", numbers)
    if numbers:  # the noun may still name the case: "mehrere PKW"
        text = wording().quantity.sub(lambda found: _noun(found) if len(_noun(found)) > 2 else "", text)
    for pattern, said in wording().marks:
        text, times = pattern.subn(" ", text)
        part = part.under(said) if times else part
    return part._replace(text=" ".join(text.split()))


def _noun(found: re.Match[str]) -> str:
    return found[found.lastgroup or 0].replace("Liter", "").replace("Meter", "")


def _numbers(text: str) -> Iterator[Clause]:
    by_fact: dict[str, Clause] = {}
    for found in wording().quantity.finditer(text):
        fact, word = found.lastgroup or "", found["low"].lower()
        number = int(word) if word.isdecimal() else wording().vague.get(word, 2)
        low, high = number + bool(found["above"]), int(found["high"]) if found["high"] else None
        old = by_fact.get(fact, Clause(fact))
        by_fact[fact] = (
            Clause(fact, (), old.low, number - (found["up_to"] == "<"))
            if found["up_to"]
            else Clause(fact, (), low, high or old.high)
        )
    yield from by_fact.values()


def _said(row: Mapping[str, Any]) -> Part:
    return Part(
        "", parse_clauses(row.get("means", "")), frozenset(row.get("denies", "").split()), row.get("size")
    )


def _family(row: Mapping[str, Any]) -> Family:
    always, otherwise = (parse_clauses(row.get(key, "")) for key in ("always", "otherwise"))
    return Family(row["scene"], tuple(row["kinds"].split()), always, otherwise, row.get("numbered", {}))


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)
