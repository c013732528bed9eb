"""The second opinion: the reader's findings, with what the learned model adds or doubts."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from core.reading.guess_cues import cues_of, word_count
from core.reading.guess_model import UNSTATED, Opinion, model
from core.reading.lexicon import lexicon
from core.reading.own_words import OwnWord
from core.reading.reader import read_report
from core.reading.terms import terms_of
from core.reading.tokens import tokens_of
from core.situation.clauses import Value
from core.situation.facts import vocabulary
from core.situation.model import Finding, Situation, situation_from

_FEWEST_WORDS = 2  # a single word is the text search's job
# How likely a value must be before it is taken where the reader found none.
_KIND_FROM = 0.4
_CHATTER_BELOW = 0.1
_BRANCH_FROM = 0.5
_DETAIL_FROM = 0.7
_DANGER_FROM = 0.9
_DANGER_HINTED_FROM = 0.3
_TRAPPED_FROM = 0.75
# How many times likelier another value must be before it displaces a guess of the reader's.
_OVER_GUESS = 5.0
_ALL_CLEAR: Mapping[str, Value] = {"danger": "no", "injured": 0, "blaze": "out"}
_ENGULFING = ("fire", "hazard", "damage")  # elsewhere a likely danger gives a warning, not another keyword
_PERILOUS = ("fire", "crash", "rescue", "hazard", "damage")
_GRAVER = {"cpr": 2, "critical": 1}


@dataclass(frozen=True)
class Guess(Finding):
    """A finding of the model. A result that rests on one looks weak, and it never outweighs an answer."""

    provisional: bool = True


@lru_cache(maxsize=8)
def opinion_on(text: str, own_words: tuple[OwnWord, ...] = ()) -> Opinion | None:
    """None for a text too short to judge. The model is loaded only once one is long enough."""
    cues = cues_of(text, own_words)
    return Opinion(model(), cues) if word_count(cues) >= _FEWEST_WORDS else None


def read_and_guess(
    text: str, own_words: tuple[OwnWord, ...] = (), kind: str | None = None
) -> tuple[Finding, ...]:
    """Like `read_report`. Whatever the model contributes is provisional."""
    read = {finding.fact: finding for finding in read_report(text, own_words, kind)}
    opinion = opinion_on(text, own_words)
    if opinion is None or (not read and opinion.odds("kind")[UNSTATED] >= _CHATTER_BELOW):
        return tuple(read.values())
    danger = situation_from(read.values()).findings.get("danger")
    if kind is None and (guess := _guess(opinion, "kind", read.get("kind"))):
        again = {finding.fact: finding for finding in read_report(text, own_words, str(guess.value))}
        read = again | {"kind": replace(guess, also=again["kind"].also if again else ())}
    if "kind" not in read:
        return ()
    known = {"kind": read["kind"]}
    branches = {str(read["kind"].value), *read["kind"].also}
    for fact in list(vocabulary().facts)[1:]:
        finding = read.get(fact)
        if fits(fact, branches):
            guess = _guess(opinion, fact, finding)
            finding = guess if guess and _may_stand(guess, read, text) else finding
        elif _parent(fact):
            finding = None  # its branch has been overruled
        if finding:
            known[fact] = finding
            branches.add(branch_of(fact, finding.value))
    if danger and danger.value == "yes" and situation_from(known.values()).values.get("danger") != "yes":
        # Reading the words another way never takes a danger back.
        known["danger"] = Guess("danger", "yes", spans=danger.spans)
    return tuple(known[fact] for fact in vocabulary().facts if fact in known)


def hints_at_danger(text: str, own_words: tuple[OwnWord, ...], situation: Situation) -> bool:
    """Whether lives may be in danger although that is too unsure to shape the proposal."""
    sure = {fact: found.value for fact, found in situation.findings.items() if not found.provisional}
    is_known = "danger" in sure or situation.values.get("danger") == "yes"
    if is_known or _is_cleared(sure) or situation.values.get("kind") not in _PERILOUS:
        return False
    opinion = opinion_on(text, own_words)
    return opinion is not None and opinion.odds("danger")["yes"] >= _DANGER_HINTED_FROM


def _guess(opinion: Opinion, fact: str, read: Finding | None) -> Finding | None:
    """The model's value, if it is likely enough to fill a gap or to displace what was read."""
    odds = opinion.odds(fact)
    if fact == "trapped":
        spans = opinion.spans(fact, "1") if odds["1"] >= _TRAPPED_FROM else ()
        return Guess(fact, 1, spans=spans) if spans else None
    value = "yes" if fact == "danger" else max(filter(None, odds), key=odds.__getitem__, default=UNSTATED)
    if not value or not vocabulary().facts[fact].choices or (read and read.value == value):
        return None
    if read is None:
        needed = {"kind": _KIND_FROM, "danger": _DANGER_FROM}.get(fact)
        if odds[value] < (needed or (_BRANCH_FROM if _parent(fact) else _DETAIL_FROM)):
            return None
    elif not _displaces(opinion, value, read):
        return None
    spans = opinion.spans(fact, value)
    return Guess(fact, value, spans=spans) if spans else None


def _displaces(opinion: Opinion, value: str, read: Finding) -> bool:
    odds = opinion.odds(read.fact)
    if (
        not read.provisional
        or read.value not in odds
        or odds[value] < _BRANCH_FROM
        or _GRAVER.get(str(read.value), 0) > _GRAVER.get(value, 0)
    ):
        return False
    return odds[value] > odds[str(read.value)] * _OVER_GUESS


def _may_stand(guess: Finding, read: Mapping[str, Finding], text: str) -> bool:
    """Whether a likely guess also fits what was read."""
    values = {fact: finding.value for fact, finding in read.items()}
    match guess.fact, guess.value:
        case "danger", _:
            implied = situation_from(read.values()).values
            is_open = implied.get("danger") != "yes" and not _is_cleared(implied)
            return is_open and values["kind"] in _ENGULFING and _names_someone(text)
        case "trapped", _:
            return (
                "trapped" not in values
                and values["kind"] == "crash"
                and values.get("vehicle") != "motorcycle"
            )
        case "fire", "alarm":  # smoke that was reported is more than a detector
            return "blaze" not in values
        case "fire", "building":  # a hint of open country beats the usual house
            return values.get("fire") != "outdoor"
        case "room", _:  # where smoke comes from is just what is unclear
            return values.get("blaze") != "smoke"
        case "premises", _:  # the centre's own records decide that, so it is asked
            return False
        case "mishap", _:  # only a ship is asked about that
            return values.get("vessel") == "ship"
    return True


def _names_someone(text: str) -> bool:
    return any("@person" in term.keys and "@onlooking" not in term.keys for term in terms_of(tokens_of(text)))


def _is_cleared(values: Mapping[str, Value]) -> bool:
    return any(values.get(fact) == clear for fact, clear in _ALL_CLEAR.items())


def branch_of(fact: str, value: Value) -> str:
    """As the lexicon writes it: "fire" for a kind, and "fire=building" below it."""
    return str(value) if fact == "kind" else f"{fact}={value}"


@cache
def _parent(fact: str) -> str:
    parent = vocabulary().facts[fact].parent
    return branch_of(*parent) if parent else ""


def fits(fact: str, branches: set[str]) -> bool:
    if parent := _parent(fact):
        return parent in branches
    return fact not in lexicon().fits or not branches.isdisjoint(lexicon().fits[fact])
