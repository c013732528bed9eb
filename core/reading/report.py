"""A report's way through the stage: scope first, then both readers, then the arbiter."""

from functools import lru_cache
from typing import NamedTuple

from core.reading.arbiter import Arbiter
from core.reading.learned.network import network
from core.reading.learned.reader import Opinion, odds_from
from core.reading.lexicon.entries import lexicon
from core.reading.lexicon.reader import LexiconReading, lexicon_reading, names_a_peril
from core.reading.lexicon.words import known, number_of
from core.reading.own_words import OwnWord, with_own_words
from core.reading.scope import Scope, scope_of
from core.reading.small_words import small_words
from core.reading.statements import Statement
from core.reading.tokens import Token, tokens_of

_FEWEST_LETTERS = 8  # less is a code or the start of a word, which is the text search's job
_LONGEST_BEGUN = 3
_FOUND_FROM = 0.85
_CERTAIN_FROM = 0.85
_SHORTHAND = 2  # words: too few to tell a side remark from a dispatcher's note
_ASIDES_TRIED = 5
_BARE = 5  # words
_OF_A_SENTENCE = frozenset(["@pronoun", "@auxiliary", "@verb", "@beside"])
_HOUSES = frozenset([("building", "institution"), ("building", "venue")])


class Reading(NamedTuple):
    scope: Scope
    arbiter: Arbiter


def reading_of(text: str, own_words: tuple[OwnWord, ...] = ()) -> Reading:
    """The same object while the words stay the same: a space or the start of a word changes nothing."""
    tokens = with_own_words(tokens_of(text), own_words)
    if tokens and tokens[-1].end == len(text) and _is_begun(tokens[-1].text):
        tokens.pop()
    return _reading_of(tuple(tokens))


def _is_begun(word: str) -> bool:
    """A few letters that neither reader knows as a word."""
    if len(word) > _LONGEST_BEGUN or not word.isalpha() or number_of(word) is not None:
        return False
    is_listed = word in lexicon().literals or word in small_words().measures or known(word)
    return not (is_listed or network().knows(word))


@lru_cache(maxsize=4)
def _reading_of(tokens: tuple[Token, ...]) -> Reading:
    scope = scope_of(list(tokens))
    # A statement with a life at stake has to be set aside with more certainty than others.
    unclear = (
        aside.statement
        for aside in scope.asides
        if aside.certainty < _CERTAIN_FROM or len(aside.statement.words) <= _SHORTHAND
    )
    perils = [one for one in unclear if names_a_peril(one.words, True)]
    reading = _read(scope.taking_back([*perils, *_recounted(scope)]))
    missed = _missed_event(reading) or _callers_house(reading)
    return _read(reading.scope.taking_back(missed)) if missed else reading


def _read(scope: Scope) -> Reading:
    read = lexicon_reading(scope.tokens)
    words = {token.text for token in scope.tokens if token.text.isalpha() and len(token.text) > 1}
    # One new word may be a compound. Several, and not one known, are another language or none.
    is_foreign = len(words) > 1 and not read.mentions and not any(map(network().knows, words))
    has_opinion = sum(map(len, words)) >= _FEWEST_LETTERS and not is_foreign
    return Reading(scope, Arbiter(read, Opinion(scope.statements, scope.shares) if has_opinion else None))


def _recounted(scope: Scope) -> list[Statement]:
    """In "drei Verletzte, nein, zwei", only what is taken back says what the last number counts."""
    statements, found = scope.statements, list[Statement]()
    for aside in scope.asides:
        if any(map(_is_number, aside.statement.words)):
            at = statements.index(aside.statement) + 1
            later = [one for one in statements[at : at + 3] if one.sentence == aside.statement.sentence]
            if any(_is_number(one.words[-1]) and len(one.words) <= _BARE for one in later):
                found += [aside.statement, *later]
    return found if found and LexiconReading(found[0].tokens).says("@casualty") else []


def _is_number(word: str) -> bool:
    return word.isdigit() or number_of(word) is not None


def _callers_house(reading: Reading) -> list[Statement]:
    """A call that opens with the bare name of a house comes from there: "Klinikum Süd, Pforte, es brennt"."""
    opening, says = reading.scope.statements[:2], reading.arbiter.lexicon.says
    bare = [one.statement for one in reading.scope.asides[:2] if one.statement in opening]
    read = reading.arbiter.read({}) if bare else {}
    if "fire" not in read or read["fire"].value not in ("building", "alarm") or says("@next_door"):
        return []
    if "premises" in read or ("building" in read and not read["building"].provisional):
        return []
    return [one for one in bare if len(one.words) <= _BARE and _names_a_house(one)]


def _names_a_house(statement: Statement) -> bool:
    read = LexiconReading(statement.tokens)
    is_sentence = any(not _OF_A_SENTENCE.isdisjoint(term.keys) for term in read.terms)
    return not is_sentence and not _HOUSES.isdisjoint(read.named)


def _missed_event(reading: Reading) -> list[Statement]:
    """Where neither reader finds an incident in what scope left, the least certain aside may be it."""
    asides, arbiter = reading.scope.asides, reading.arbiter
    kind = arbiter.read({}).get("kind") if asides else None
    if not asides or (kind and not kind.provisional):
        return []
    if arbiter.opinion and max(odds_from(arbiter.opinion.scores("kind")).values()) >= _FOUND_FROM:
        return []
    for aside in sorted(asides, key=lambda aside: aside.certainty)[:_ASIDES_TRIED]:
        if LexiconReading(aside.statement.tokens).events():
            return [one.statement for one in asides if one.statement.sentence == aside.statement.sentence]
    return []
