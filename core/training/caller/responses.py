"""How the caller responds to a line that was understood, or was not."""

from dataclasses import replace
from random import Random

from core.situation.facts import vocabulary
from core.training.caller import instructions
from core.training.caller.answers import own_words, reply, stock_reply
from core.training.caller.author_words import sentence_about, untold_sentence
from core.training.caller.developments import State
from core.training.caller.instructions import NOT, Deed
from core.training.caller.questions import Ask, meaning_of
from core.training.caller.scene import is_arrest
from core.training.caller.state import PANIC, UPSET, CallState, Told
from core.training.caller.terms import pattern, standard_words
from core.training.caller.understanding import Understood
from core.training.caller.voice import in_voice
from core.training.scenarios.data import training_data
from core.training.scenarios.model import stated

# Whoever gives one of these has recognised an arrest.
_RESUSCITATING = (instructions.COMPRESS, "hands", "ventilate", "fetch_aed")


def responding(state: State, understood: Understood, said: str, at: float) -> State:
    """`said` is the trainee's line, which `state` has already."""
    deeds, asks, correction = understood.deeds, understood.asks, state.scenario.correction
    state = _noting_deeds(state, deeds, said, at)
    if state.misled and correction:
        state = correcting(state, at)
        asks = [ask for ask in asks if ask.topic != correction.fact and ask.meaning != "repeat"]
        if understood.parts and not (deeds or asks):
            return state
    if any(ask.meaning == "soothe" for ask in asks):
        state = _soothed(state, at, aloud=len(understood.parts) == 1)
    asks = [ask for ask in asks if ask.meaning != "soothe"]
    if deeds:
        state = _reacting(state, deeds, at)
    elif asks and state.stress >= PANIC and not state.briefed:
        return _saying(state, "panic", at).stressed(-1)
    if any(deed.act == "check" for deed in deeds) and "condition" in state.scene and not asks:
        asks = [Ask("condition", "condition")]
    if not understood.parts:
        return _puzzled(state, said, at)
    return _answering(state, asks, said, at) if asks else state


def correcting(state: State, at: float) -> State:
    assert state.scenario.correction is not None
    return replace(state.noting("caller", state.scenario.correction.says, at), misled=False)


def _noting_deeds(state: State, deeds: list[Deed], said: str, at: float) -> State:
    if state.briefed:
        return state
    scene, earlier = state.scene, {one.act for one in state.told}
    along = {deed.act for deed in deeds}
    told = [
        Told(at, deed.act, said, instructions.harm(deed, scene, state.misled, earlier, along))
        for deed in deeds
        if deed.act
    ]
    if state.recognised is None and is_arrest(scene) and any(one.act in _RESUSCITATING for one in told):
        state = replace(state, recognised=at)
    return replace(state, told=(*state.told, *told))


def _reacting(state: State, deeds: list[Deed], at: float) -> State:
    """Something to do steadies a caller, unless it does harm."""
    acts = [deed.act for deed in deeds if deed.act]
    if not acts:
        return _saying(state, "unclear", at)
    if state.briefed or state.scenario.caller == "remote":
        return _saying(state, "refrains" if all(act.startswith(NOT) for act in acts) else "advised", at)
    scene, is_harmful = state.scene, any(one.harm for one in state.told[-len(acts) :])
    earlier = {one.act for one in state.told[: -len(acts)]}
    special = [words for act in acts if (words := instructions.reaction(act, scene))]
    done = [instructions.acts().get(act, {}).get("done") for act in acts if act not in earlier]
    plain = _in_voice(state, "refrains" if all(act.startswith(NOT) for act in acts) else "advised")
    state = state.noting(
        "caller", " ".join(dict.fromkeys(special)) or " ".join(filter(None, done)) or plain, at
    )
    return state.stressed(1 if is_harmful else -1 if state.stress > UPSET else 0)


def _soothed(state: State, at: float, aloud: bool) -> State:
    calms_down = state.stress >= UPSET and not state.briefed
    if aloud:
        state = _saying(state, "calmed" if calms_down else "soothed", at)
    return state.stressed(-2)


def _puzzled(state: State, said: str, at: float) -> State:
    if not state.briefed and (sentence := sentence_about(state.scenario, said)):
        return state.noting("caller", sentence, at)
    return _saying(state, "puzzled", at)


def _answering(state: State, asks: list[Ask], said: str, at: float) -> State:
    answered = set[str]()
    for ask in asks:
        is_outdated = state.briefed or _news_on(state, ask.topic)
        words = "" if is_outdated else state.scenario.says.get(ask.meaning, "")
        if words and ask.meaning != ask.topic:
            state = state.noting("caller", words, at)
            if not meaning_of(ask.meaning).get("aside"):
                state = replace(state, asked=(*state.asked, ask.topic))
        elif ask.topic not in answered:
            answered.add(ask.topic)
            state = _answer(state, ask, said, at)
    return state


def _answer(state: State, ask: Ask, said: str, at: float) -> State:
    scenario, topic = state.scenario, ask.topic
    if ask.meaning == "greeting":
        return _saying(state, "greeted", at)
    if ask.meaning == "repeat":
        last = next(line for line in reversed(state.lines) if line.who in ("caller", "officer"))
        return state.noting(last.who, last.text, at)
    about = "" if state.briefed else sentence_about(scenario, said, (ask.meaning, topic))
    if topic == "more":
        topic, is_new = _next_detail(state)
        heard = " ".join(line.text for line in state.lines)
        if not state.briefed and (words := about or ("" if is_new else untold_sentence(scenario, heard))):
            return state.noting("caller", words, at)
    if about and topic not in (*state.situation.values, *scenario.says, "location", "phone", "name"):
        return state.noting("caller", about, at)
    if ask.meaning == "history" and not state.briefed and not _knows_history(state):
        return state.noting("caller", about, at) if about else _saying(state, "unknown", at)
    if mistaken := _mistaken(state, topic):
        if denial := meaning_of(ask.meaning).get("denial"):
            return state.noting("officer" if state.briefed else "caller", denial, at)
        return _answer(_saying(state, "objection", at), Ask(mistaken, mistaken), "", at)
    if state.briefed:
        return state.noting("officer", stock_reply(scenario, topic, "officer", state.situation), at)
    if scenario.correction and scenario.correction.fact == topic and topic not in state.asked:
        wrong = state.noting("caller", scenario.correction.first_says, at)
        return replace(wrong, asked=(*state.asked, topic), misled=True)
    topics = [topic, *_volunteered(state, topic)]
    words = _framed(state, ask, topic, " ".join(_words(state, ask, each) for each in topics), about)
    return replace(state.noting("caller", words, at), asked=tuple(dict.fromkeys((*state.asked, *topics))))


def _knows_history(state: CallState) -> bool:
    """Whether the author's words on the patient say more than an age."""
    return bool(pattern("history").search(" ".join(standard_words(own_words(state.scenario, "patient")))))


def _framed(state: CallState, ask: Ask, topic: str, words: str, about: str) -> str:
    """With the author's sentence `about` the thing asked for, or marked as repeated or as all there is."""
    meaning, is_authors = meaning_of(ask.meaning), bool(own_words(state.scenario, topic))
    if about and about not in words:
        return f"{about} {words}" if is_authors else about
    if "detail" in meaning and topic in ("danger", "injured") and not is_authors:
        return _in_voice(state, "only", words)  # A stock phrase does not say whether someone breathes.
    is_known = topic in state.situation.values or ask.meaning == topic
    if topic in state.asked and is_known and not _news_on(state, topic):
        return _in_voice(state, "only" if meaning.get("aside") else "again", words)
    return words


def _words(state: CallState, ask: Ask, topic: str) -> str:
    scenario, stock = state.scenario, meaning_of(ask.meaning).get("stock")
    if stock and topic == ask.meaning and topic not in scenario.says and scenario.caller != "remote":
        return str(stock)
    return _news_on(state, topic) or reply(scenario, topic, state.voice)


def _news_on(state: CallState, topic: str) -> str:
    """What the caller said when the fact changed, or when they corrected it."""
    for event in reversed(state.happened):
        if any(finding.fact == topic for finding in stated(event.facts)):
            return event.says
    correction = state.scenario.correction
    return correction.says if correction and correction.fact == topic and topic in state.asked else ""


def _mistaken(state: CallState, topic: str) -> str | None:
    """The fact that a question from another branch takes wrongly for granted."""
    truth, known = state.situation.values, vocabulary()
    if topic not in known.facts or topic in truth or topic in state.scenario.says:
        return None
    assumed = dict(known.ancestors(topic))
    return next((fact for fact in truth if assumed.get(fact, truth[fact]) != truth[fact]), None)


def _volunteered(state: CallState, topic: str) -> list[str]:
    along, truth = training_data("questions")["volunteered"], state.scenario.situation.values
    return [fact for fact in along if topic in along[fact] and fact in truth and fact not in state.asked]


def _next_detail(state: CallState) -> tuple[str, bool]:
    """ "Was ist passiert?" gets the next step of the branch, never the dangers. True if it is new."""
    facts, known = vocabulary().facts, {*state.asked, *state.scenario.told}
    if state.scene["kind"] == "medical" and "kind" in state.scenario.says and "kind" not in state.asked:
        return "kind", True  # The caller's own story comes before the patient's state.
    branch = [fact for fact in state.situation.values if fact in ("kind", "condition") or facts[fact].parent]
    return next(((fact, True) for fact in branch if fact not in known), (branch[-1], False))


def _saying(state: State, occasion: str, at: float) -> State:
    return state.noting("officer" if state.briefed else "caller", _in_voice(state, occasion), at)


def _in_voice(state: CallState, occasion: str, words: str = "") -> str:
    return in_voice(state.voice, occasion, Random(f"{state.scenario.id} {len(state.lines)}"), words)
