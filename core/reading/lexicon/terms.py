"""Tokens become terms: compounds are split, fixed expressions and separable verbs joined, names set aside."""

from functools import lru_cache
from typing import NamedTuple

from core.reading.lexicon.entries import Entry, lexicon
from core.reading.lexicon.words import Word, analyse, has_meaning, known, number_of
from core.reading.tokens import Token
from core.situation.model import Span

_VERB_REACH = 8  # terms between a verb and its particle
_CORRECTED_WITHIN = 6
_BEFORE_THING = frozenset(["@filler", "@adjective", "@piece"])
_THINGS = frozenset(
    ["@animal_word", "@tree_word", "@branch", "@vehicle", "@fire", "@smoke", "@elevator_word"]
)
_BEFORE_PRONOUN = frozenset(["@grammar", "@verb"])
_STAND_INS = frozenset(["@stand_in", "@little"])
_AFTER_SUBJECT = frozenset(["@auxiliary", "@preposition"])
_ARTICLE = frozenset(["@article", "@filler", "@of"])
_INNS = frozenset(["@venu=restaurant", "@venu=hotel"])  # groups are folded like words: "ue" becomes "u"
_ADDRESS = frozenset(["@address", "@road"])


class Term(NamedTuple):
    text: str
    entries: tuple[Entry, ...]
    keys: frozenset[str]
    spans: tuple[Span, ...]
    clause: int
    sentence: int
    fuzzy: bool = False


def terms_of(tokens: list[Token]) -> list[Term]:
    words = [analyse(token.text) for token in tokens]
    terms: list[Term] = []
    at = 0
    while at < len(tokens):
        token = tokens[at]
        length, entries = _expression_at(tokens, words, at) if _expressions_from(token.text) else (1, ())
        span = ((token.start, tokens[at + length - 1].end),)
        if entries:
            keys = frozenset[str]().union(*(entry.groups for entry in entries))
            terms.append(Term("", entries, keys, span, token.clause, token.sentence))
        elif _only_modifies(tokens, words, at) or (
            terms and "@title" in terms[-1].keys and _is_unknown(words[at])  # "Frau Maier öffnet nicht"
        ):
            terms.append(Term("", (), frozenset(["@filler"]), span, token.clause, token.sentence))
        elif _is_name(words[at][-1], terms, token.clause):
            terms.append(Term("", (), frozenset(["@address"]), span, token.clause, token.sentence))
        else:
            terms += [
                Term(word.text, word.entries, word.keys, span, token.clause, token.sentence, word.fuzzy)
                for word in words[at]
            ]
        at += length
    _mark_addresses(terms)
    _mark_pronouns(terms)
    _mark_corrections(terms)
    _mark_clause_ends(terms)
    _join_separable_verbs(terms)
    return terms


def neighbour(terms: list[Term], at: int, step: int) -> Term | None:
    """The term before or after, within the clause."""
    other = at + step
    return terms[other] if 0 <= other < len(terms) and terms[other].clause == terms[at].clause else None


def _expression_at(
    tokens: list[Token], words: list[tuple[Word, ...]], at: int
) -> tuple[int, tuple[Entry, ...]]:
    """The longest fixed expression that starts here: its length in tokens, and its entries."""
    longest, entries = 1, list[Entry]()
    for rest, entry in _expressions_from(tokens[at].text):
        end = at + len(rest)
        if end >= len(tokens) or tokens[end].clause != tokens[at].clause or len(rest) + 1 < longest:
            continue
        for place, word in enumerate(rest, at + 1):
            if word != tokens[place].text and (len(words[place]) > 1 or word not in words[place][0].keys):
                break
        else:
            entries = [*entries, entry] if len(rest) + 1 == longest else [entry]
            longest = len(rest) + 1
    return longest, tuple(entries)


@lru_cache(maxsize=8192)
def _expressions_from(text: str) -> list[tuple[list[str], Entry]]:
    first, *more = analyse(text)
    keys = [text] if more or "@grammar" in first.keys else sorted(first.keys | {text})
    return [found for key in keys for found in lexicon().expressions.get(key, ())]


def is_blank(text: str) -> bool:
    """Whether any other word that the lexicon does not know would do as well, at the end of a report."""
    words = analyse(text)
    is_unknown = len(words) == 1 and words[0].text == text and _is_unknown(words)
    return is_unknown and not has_meaning(text) and f"{text}." not in lexicon().literals


def _is_unknown(words: tuple[Word, ...]) -> bool:
    word = words[-1]
    return not word.entries and word.keys == {word.text} - lexicon().literals and number_of(word.text) is None


def _only_modifies(tokens: list[Token], words: list[tuple[Word, ...]], at: int) -> bool:
    """A hyphenated compound means its last part too: "Lkw-Werkstatt". But a "Kart-Bahn" is no train."""
    keys = words[at][-1].keys
    if tokens[at].hyphenated and {"@whole_word", "@train_word"} <= keys:
        return len(tokens[at - 1].text) > 2
    if at + 1 == len(tokens) or not tokens[at + 1].hyphenated:
        return False
    head = words[at + 1][-1].keys
    if "@number" in keys:
        return "@vehicle" in head
    return "@vehicle" in keys and "@fire=building" in head and "@event" not in head and "@room" not in head


def _is_name(word: Word, before: list[Term], clause: int) -> bool:
    """Names that no list has: "in Oberwaldach", "Gasthaus Zum Schiff"."""
    if "@grammar" in word.keys or not before or before[-1].clause != clause:
        return False
    if before[-1].text in ("zum", "zur") and len(before) > 1 and _INNS & before[-2].keys:
        return "@event" not in word.keys and "@clinic" not in word.keys
    return word.needs_article and "@before_town" in before[-1].keys


def _mark_addresses(terms: list[Term]) -> None:
    """A street word after a name is an address, so the number behind it counts nothing."""
    for at, term in enumerate(terms):
        if "@street" in term.keys and (name := neighbour(terms, at, -1)) and not name.entries:
            terms[at] = term._replace(keys=term.keys | _ADDRESS)


def _mark_pronouns(terms: list[Term]) -> None:
    """ "er" and "einer" are a person, unless the report is about a thing that they may stand for."""
    about_thing = False
    for at, term in enumerate(terms):
        if not about_thing and _stands_for_noun(terms, at):
            child = ["@child"] if "@little" in term.keys else []
            terms[at] = term._replace(keys=term.keys.difference(_ARTICLE).union(["@person"], child))
            continue
        if "@grammar" not in term.keys:
            about_thing = "@person" not in term.keys and (about_thing or not _THINGS.isdisjoint(term.keys))
            continue
        before = neighbour(terms, at, -1)
        stands_alone = before is None or not _BEFORE_PRONOUN.isdisjoint(before.keys)
        if "@someone" in term.keys and stands_alone and not _is_article(terms, at):
            terms[at] = term._replace(keys=term.keys - _ARTICLE | {"@person"})
        elif not about_thing and ("@he" in term.keys or (term.text == "sie" and before is None)):
            terms[at] = term._replace(keys=term.keys | {"@person"})


def _is_article(terms: list[Term], at: int) -> bool:
    """ "in einer Halle", "Brand einer Garage"; but "da brennt einer"."""
    before, following = neighbour(terms, at, -1), neighbour(terms, at, 1)
    if before is None:
        return False
    is_noun = "@event" in before.keys and not before.text.endswith(("t", "en"))
    return "@preposition" in before.keys or (
        is_noun and following is not None and {"@grammar", "@state", "@verb"}.isdisjoint(following.keys)
    )


def _stands_for_noun(terms: list[Term], at: int) -> bool:
    """ "da liegt eine im Gleis", "der Kleine ist weg"."""
    if _STAND_INS.isdisjoint(terms[at].keys):
        return False
    before, following = neighbour(terms, at, -1), neighbour(terms, at, 1)
    if "@little" in terms[at].keys and not (before and "@article" in before.keys):
        return False
    if following is None:
        return False
    # A participle may be an adjective: "eine umgestürzte Tanne".
    is_finite = "@verb" in following.keys and following.text.endswith("t")
    return is_finite or not _AFTER_SUBJECT.isdisjoint(following.keys)


def _mark_corrections(terms: list[Term]) -> None:
    """ "Es hieß zwanzig Verletzte, es sind aber fünf": a figure or a thing, but never an all-clear."""
    heard = next((at for at, term in enumerate(terms) if "@hearsay" in term.keys), len(terms))
    for at, term in enumerate(terms[heard:], heard):
        rest = (one for one in terms[at + 1 : at + _CORRECTED_WITHIN] if _BEFORE_THING.isdisjoint(one.keys))
        first = next(rest, None) if "@but" in term.keys else None
        if first and ("@number" in first.keys or "@fire" in first.keys or number_of(first.text)):
            terms[at] = term._replace(keys=term.keys | {"@correction"})


def _mark_clause_ends(terms: list[Term]) -> None:
    """A phrase writes "aus." for an "aus" that ends its clause: "Feuer aus", but not "Feuer aus dem Dach"."""
    literals = lexicon().literals
    for at, term in enumerate(terms):
        if (key := term.text + ".") in literals:
            following = neighbour(terms, at, 1)
            if following is None or "@conjunction" in following.keys:
                terms[at] = term._replace(keys=term.keys | {key})


def _join_separable_verbs(terms: list[Term]) -> None:
    """ "läuft ... aus" is read as "ausläuft"."""
    for at, particle in enumerate(terms):
        if "@particle" not in particle.keys or not _ends_verb(particle, neighbour(terms, at, 1)):
            continue
        for place in range(at - 1, max(at - _VERB_REACH, 0) - 1, -1):
            verb = terms[place]
            if verb.clause != particle.clause:
                break
            if joined := _joined(particle.text, verb.text):
                terms[place] = verb._replace(
                    entries=joined.entries,
                    keys=joined.keys | {key for key in verb.keys if key[0] != "@"},
                    spans=verb.spans + particle.spans,
                )
                break


def _ends_verb(particle: Term, following: Term | None) -> bool:
    if following is None or "@conjunction" in following.keys or "@preposition" in following.keys:
        return True
    if "@mostly_no_particle" in particle.keys:
        return False
    return "@preposition" not in particle.keys or "@article" not in following.keys


@lru_cache(maxsize=4096)
def _joined(particle: str, verb: str) -> Word | None:
    return known(particle + verb) if len(verb) > 3 and verb.endswith(("t", "en", "ern", "te")) else None
