"""What the caller makes of a line: questions, instructions and comfort, in their order."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from core.training.caller import own_lines
from core.training.caller.clauses import Clause, clauses, sentences, whole
from core.training.caller.instructions import COMPRESS, Deed, acts, acts_of_tags, harmful_acts, is_usual
from core.training.caller.matcher import mended, scores_of
from core.training.caller.plain import plain_deed, saving_deeds
from core.training.caller.questions import MAX_QUESTION, Ask, ask_for
from core.training.caller.scene import Scene
from core.training.caller.strays import is_medical, is_stray
from core.training.caller.terms import pattern, word_list
from core.training.caller.weighing import Match, best_match, deed_of
from core.training.scenarios.data import training_data

Part = Ask | Deed

_MOST_QUESTIONS = 3  # so that a list of words does not draw the whole scenario out of the caller
_UNDERSTOOD, _CLEAR = 0.17, 0.33  # the score that a sentence needs, and one of several clauses
_UNUSUAL = 0.3


@dataclass(frozen=True)
class Understood:
    parts: tuple[Part, ...]

    @property
    def asks(self) -> list[Ask]:
        return [part for part in self.parts if isinstance(part, Ask)]

    @property
    def deeds(self) -> list[Deed]:
        return [part for part in self.parts if isinstance(part, Deed)]

    @property
    def topics(self) -> list[str]:
        return list(dict.fromkeys(part.topic if isinstance(part, Ask) else "advice" for part in self.parts))

    @property
    def text(self) -> str:
        """Tells the trainee how the line was taken, so that a misreading cannot mislead."""
        names = [part.name for part in self.parts if part != Deed("")]
        if not names:
            return "Nicht verstanden. Sagen Sie es kürzer oder mit anderen Worten."
        return f"Verstanden als: {', '.join(dict.fromkeys(names))}"


def understand_line(line: str, scene: Scene, story: str = "") -> Understood:
    """`story` is all that the author has written for the caller."""
    line = line[:MAX_QUESTION]
    if (tags := own_lines.step_tags(line)) is not None:
        return understand_step(line, tags, scene)
    if fact := own_lines.wizard_fact(line, scene):
        return Understood((Ask("more", "more") if fact == "kind" else Ask(fact, fact),))
    return _tidied(part for sentence in sentences(line) for part in _sentence(sentence, scene, story))


def understand_step(say: str, tags: Sequence[str], scene: Scene) -> Understood:
    """A step of a guidance. Its tags say what it instructs, however a centre has worded it."""
    read = [part for sentence in sentences(say) for part in _sentence(sentence, scene)]
    if not tags:
        return _tidied(read)
    conditional = any(part.conditional for part in read if isinstance(part, Deed))
    told = [Ask(act, act) if act == "soothe" else Deed(act, conditional) for act in acts_of_tags(tags)]
    asked = [
        part for sentence in sentences(say) if sentence.endswith("?") for part in _sentence(sentence, scene)
    ]
    return _tidied([*told, *(part for part in asked if isinstance(part, Ask))])


def _tidied(parts: Iterable[Part]) -> Understood:
    kept = list(dict.fromkeys(parts))
    if any(isinstance(part, Deed) and part.act for part in kept):
        kept = [part for part in kept if part != Deed("")]
    if len(kept) > 1:
        kept = [part for part in kept if part != Ask("greeting", "soothe")]
    asks = [part for part in kept if isinstance(part, Ask) and part.topic != "soothe"]
    topics = list(dict.fromkeys(ask.topic for ask in asks))[:_MOST_QUESTIONS]
    return Understood(
        tuple(part for part in kept if part not in asks or getattr(part, "topic", "") in topics)
    )


def _sentence(sentence: str, scene: Scene, story: str = "") -> list[Part]:
    if fact := own_lines.wizard_fact(sentence, scene):
        return [Ask("more", "more") if fact == "kind" else Ask(fact, fact)]
    if own_lines.is_own_question(sentence):
        sentence = f"{sentence.rstrip('?.!')}?"
    plain = {clause: plain_deed(clause, mended(sentence), scene) for clause in clauses(sentence)}
    parts = [clause for clause, deed in plain.items() if deed is None]
    saving = [deed for clause in plain for deed in saving_deeds(clause, mended(sentence), scene)]
    matches = _matches(parts, scene)
    is_known = any(plain.values()) or own_lines.is_own(sentence)
    if matches and not is_known and all(_is_beside(match, story) for match in matches):
        return [*saving] or _unmatched(parts, scene)
    matched = (part for match in matches if (part := _part(match, scene)))
    found = [*filter(None, plain.values()), *saving, *matched]
    is_own = own_lines.is_own(sentence) and not sentence.endswith("?")
    has_act = any(isinstance(part, Deed) and part.act for part in found)
    if is_own and not has_act and found != [Ask("soothe", "soothe")]:
        return [Deed("carry_on")]
    return found or _unmatched(parts, scene)


def _is_beside(match: Match, story: str) -> bool:
    """A question is no instruction: "Können Sie reanimieren?" starts no compressions."""
    if match.meaning in acts():
        is_idle = match.clause.mood == "ask" and (match.meaning == COMPRESS or match.score < _CLEAR)
        return is_idle or bool(pattern("ability").search(match.clause.text)) or is_stray(match, story)
    return is_stray(match, story) or (
        match.meaning == "soothe" and match.clause.mood == "ask" and match.score < _CLEAR
    )


def _unmatched(parts: Sequence[Clause], scene: Scene) -> list[Part]:
    """An instruction to ask back on, or one of the countless comforts and questions about a patient."""
    if any(clause.mood in ("tell", "order") for clause in parts):
        return [Deed("")]
    if any(clause.mood == "state" and pattern("comfort").search(clause.text) for clause in parts):
        return [ask_for("soothe", scene)]
    is_about_patient = any(
        clause.mood == "ask" and pattern("patient").search(clause.text) and is_medical(clause)
        for clause in parts
    )
    return [ask_for("symptoms", scene)] if is_about_patient and "condition" in scene else []


def _matches(parts: Sequence[Clause], scene: Scene) -> list[Match]:
    """Each clause that is clear by itself, and the whole sentence where that says more than any of them."""
    each = [best_match(clause, scene) for clause in parts]
    if len(each) < 2:
        each = _listed(each[0], scene) or each if each else []
        return [match for match in each if match.score >= _UNDERSTOOD]
    clear = [
        match for match in each if match.score >= (_UNDERSTOOD + 0.05 if _is_full(match.clause) else _CLEAR)
    ]
    joined = best_match(whole(parts), scene)
    if joined.score < _UNDERSTOOD or any(match.meaning == joined.meaning for match in clear):
        return clear
    if any(match.score > joined.score for match in clear):
        return clear
    # The negation that counts is that of the clause which carries the meaning.
    carrier = max(parts, key=lambda clause: scores_of(clause.words).get(joined.meaning, 0))
    rest = tuple(word for part in parts if part is not carrier for word in part.words)
    clause = replace(carrier, tail=(*carrier.tail, *rest))
    return [*(match for match in clear if match.score >= _CLEAR), joined._replace(clause=clause)]


def _listed(match: Match, scene: Scene) -> list[Match]:
    """Shorthand without commas: "name adresse rückruf". Each word has to be a question by itself."""
    clause = match.clause
    if clause.mood not in ("ask", "plain") or clause.tail or not word_list("idle").isdisjoint(clause.words):
        return []
    if not (word_list("asking") | word_list("asking_verbs")).isdisjoint(clause.words):
        return []
    each = [best_match(replace(clause, words=(word,), mood="ask"), scene) for word in clause.words]
    is_list = all(one.score >= _CLEAR and one.meaning not in acts() for one in each)
    is_one_question = len(each) < 3 and match.meaning not in {one.meaning for one in each}  # "Straße frei?"
    return each if is_list and len(each) > 1 and not is_one_question else []


def _is_full(clause: Clause) -> bool:
    return clause.mood in ("ask", "tell") and len(clause.words) > 2


def _part(match: Match, scene: Scene) -> Part | None:
    meaning = match.meaning
    if meaning in acts():
        deed = deed_of(meaning, match.clause)
        instead = training_data("acts")["negated"].get(meaning) if deed.act != meaning else None
        # A likeness is too little for a knock-out, and a faint one for an act that is out of place.
        if deed.act in harmful_acts(scene) or match.score < (
            _UNDERSTOOD if is_usual(meaning, scene) else _UNUSUAL
        ):
            return Deed("")
        if instead != "soothe":
            return Deed(instead) if instead else deed
        meaning = instead
    return None if meaning == "other" else ask_for(meaning, scene)
