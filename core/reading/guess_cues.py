"""What the guesser sees of a report: its words, their neighbours, and the lexicon's groups for them."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from core.reading.own_words import OwnWord, with_own_words
from core.reading.scope import is_negated
from core.reading.terms import Term, terms_of
from core.reading.tokens import tokens_of
from core.reading.words import LONGEST_WORD
from core.situation.model import Span

_MAX_WORDS = 150  # bounds the time that one key press takes
_GRAM_SIZES = (3, 4, 5)
_STEM = 5  # letters that stand for a word in a pair
_GRAM_WEIGHT, _GROUP_WEIGHT, _PAIR_WEIGHT = 1.5, 1.0, 0.6
_SILENT = frozenset(["@filler", "@address", "@number", "@street", "@introduction"])
_EMPTY = frozenset(["@preposition", "@auxiliary"])
_ALARMED = frozenset(["@person", "@danger=yes", "besteht"])
_SPEAKING = frozenset(["@person", "@doubt"])

Sort = Literal["word", "small", "denied", "groups", "pair"]


class Cue(NamedTuple):
    sort: Sort  # "small" is a word of grammar, "denied" a negated word
    text: str
    spans: tuple[Span, ...]


def cues_of(text: str, own_words: tuple[OwnWord, ...] = ()) -> list[Cue]:
    """Filler, numbers, names and addresses give no cue, and neither does a clause with nothing else."""
    tokens = with_own_words(tokens_of(text), own_words)[:_MAX_WORDS]
    terms = terms_of(tokens)
    spelled: dict[int, list[str]] = {}
    for token in tokens:
        spelled.setdefault(token.start, []).append(token.text)
    cues: list[Cue] = []
    for _, clause in groupby(range(len(terms)), key=lambda at: terms[at].clause):
        places = [at for at in clause if _speaks(terms, at)]
        if _says_nothing([terms[at] for at in places]):
            continue
        words: dict[Span, list[Cue]] = {}
        for at in places:
            term = terms[at]
            sort: Sort = (
                "small" if "@grammar" in term.keys else "denied" if is_negated(terms, (at,)) else "word"
            )
            span = term.spans[0]
            words[span] = [
                Cue(sort, word, (span,)) for start in range(*span) for word in spelled.get(start, ())
            ]
            if sort != "small" and (groups := _groups(term.keys, sort == "denied")):
                cues.append(Cue("groups", groups, term.spans))
        row = [cue for found in words.values() for cue in found]
        cues += row
        cues += [
            Cue("pair", f"{a.text[:_STEM]} {b.text[:_STEM]}", a.spans + b.spans) for a, b in pairwise(row)
        ]
    return list({cue[:2]: cue for cue in cues}.values())  # saying it again makes it no likelier


def features_of(sort: Sort, text: str) -> Iterator[tuple[str, float]]:
    """The model's inputs for one cue, each with its size."""
    if sort == "groups":
        groups = text.split()
        yield from ((group, _GROUP_WEIGHT / len(groups) ** 0.5) for group in groups)
    elif sort == "word":
        marked = f"<{text[:LONGEST_WORD]}>"
        grams = [marked[at : at + size] for size in _GRAM_SIZES for at in range(len(marked) - size + 1)]
        yield from ((gram, _GRAM_WEIGHT / len(grams) ** 0.5) for gram in grams)
        yield f"word:{text}", _PAIR_WEIGHT
    else:
        yield f"{sort}:{text[:_STEM] if sort == 'denied' else text}", _PAIR_WEIGHT


def word_count(cues: list[Cue]) -> int:
    return sum(cue.sort == "word" for cue in cues)


def damping(cues: list[Cue]) -> float:
    """Keeps a long report from being sure merely because it is long."""
    return float(max(word_count(cues), 1) ** -0.35)


def _says_nothing(clause: list[Term]) -> bool:
    """A bare "Person in Gefahr" is left to the reader, so that adding it cannot change any other guess."""
    rest = [term for term in clause if _EMPTY.isdisjoint(term.keys)]
    if any("gefahr" in term.text or "@danger=yes" in term.keys for term in rest):
        return all(
            "@event" not in term.keys and ("gefahr" in term.text or not _ALARMED.isdisjoint(term.keys))
            for term in rest
        )
    return not rest


def _speaks(terms: list[Term], at: int) -> bool:
    term = terms[at]
    if not _SILENT.isdisjoint(term.keys):
        return not _SPEAKING.isdisjoint(term.keys)
    before = terms[at - 1] if at and terms[at - 1].clause == term.clause else None
    is_town = before is not None and before.text in ("in", "bei", "richtung")
    return not (is_town and (not term.entries or "@other" in term.keys))


@lru_cache(maxsize=2048)
def _groups(keys: frozenset[str], denied: bool) -> str:
    return " ".join(sorted(f"not{key}" if denied else key for key in keys if key[0] == "@"))
