"""How a call was conducted, apart from its keyword: address, instructions, mishearing, knock-outs."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from core.call.understanding import understand
from core.situation.facts import vocabulary
from core.situation.model import Finding
from core.training.caller.conversation import Conversation
from core.training.caller.instructions import COMPRESS, NOT, Deed, Need, act_name, is_risky, is_usual, needs
from core.training.caller.scene import scene_of
from core.training.caller.state import CallState, Line
from core.training.scenarios.address import AddressCheck, address_of, check_address

# The Resuscitation Academy's goals, in seconds.
RECOGNISE_SECONDS, COMPRESS_SECONDS = 120, 180
KNOCKOUT_NAMES = {
    "no_address": "Kein Einsatzort",
    "wrong_address": "Falscher Einsatzort",
    "life_missed": "Leben übersehen",
    "harmful_instruction": "Schädliche Anweisung",
    "no_compressions": "Keine Herzdruckmassage",
    "no_first_aid": "Keine rettende Anweisung",
    "no_alarm": "Nicht alarmiert",
}
UNJUDGED = "? "  # begins the note after such a line
_LATE_SHARE = 0.5
# A caller's words leave these open to judgement, so another value is no proof of mishearing.
_JUDGED = ("blaze", "amount", "access", "setting", "weather", "premises")


@dataclass(frozen=True)
class Knockout:
    """It fails the call, whatever the points."""

    id: str  # a key of KNOCKOUT_NAMES
    text: str


@dataclass(frozen=True)
class Arrest:
    """Seconds from the ring, or from a collapse during the call. None: never."""

    recognised: float | None
    compressed: float | None


def seconds_text(seconds: float | None) -> str:
    return "nie" if seconds is None else f"{int(seconds)} s"


def written_address(state: CallState) -> AddressCheck:
    """An address in the report counts too, as it does in a real call."""
    if not state.address:
        in_report = check_address(state.scenario, state.call.report)
        if in_report.standing in ("right", "no_town"):
            return in_report
    return check_address(state.scenario, state.address)


def alarm_seconds(state: CallState) -> int:
    """Until the keyword went out that the trainee stayed with. Nobody turns out before the place is known."""
    *earlier, last = state.first_alarms
    kept = [last, *takewhile(lambda one: one.chain.id == last.chain.id, reversed(earlier))]
    placed = (
        line.at for line in state.lines if line.who == "caller" and state.scenario.location in line.text
    )
    return int(max(kept[-1].at, 0 if "location" in state.scenario.told else next(placed, 0)))


def marked_lines(call: Conversation) -> tuple[Line, ...]:
    """With a note after each instruction that did harm, and each that nobody has judged."""
    harmful, lines = {(one.at, one.said) for one in call.told if one.harm}, list[Line]()
    for line in call.lines:
        lines.append(line)
        if (line.at, line.text) in harmful:
            lines.append(Line(line.at, "entry", f"✕ {KNOCKOUT_NAMES['harmful_instruction']}"))
        elif line.who == "trainee" and (doubt := _doubt(call, line)):
            lines.append(Line(line.at, "entry", f"{UNJUDGED}{doubt}"))
    return tuple(lines)


def arrest_times(state: CallState) -> Arrest | None:
    since = state.arrest_since
    if since is None:
        return None
    recognised, compressed = (
        None if at is None else round(at - since, 1) for at in (state.recognised, state.compressed)
    )
    return Arrest(recognised, compressed)


def needs_of(state: CallState) -> list[Need]:
    """Those of the scene at the ring, and those of an arrest that came later."""
    later = [event for event in state.happened if event.at == state.arrest_since]
    scenes = [scene_of(state.scenario), *[scene_of(state.scenario, state.developed)] * bool(later)]
    return list(dict.fromkeys(need for scene in scenes for need in needs(scene)))


def share_met(state: CallState, need: Need) -> float:
    if COMPRESS in need.acts:
        arrest = arrest_times(state)
        if arrest is None or arrest.compressed is None:
            return 0
        return 1 if int(arrest.compressed) <= COMPRESS_SECONDS else _LATE_SHARE
    return float(state.first_told(*need.acts) is not None)


def misplaced(state: CallState) -> list[str]:
    """The names of the instructions that nothing in this call gave cause for."""
    scenes = (scene_of(state.scenario), scene_of(state.scenario, state.developed))
    wanted = {act for need in needs_of(state) for act in (*need.acts, *need.saving)}
    told = dict.fromkeys(
        one.act for one in state.told if not one.act.startswith(NOT) and one.act not in wanted
    )
    return [act_name(act) for act in told if not any(is_usual(act, scene) for scene in scenes)]


def misheard(state: CallState) -> list[str]:
    """What stands in the panes against what the caller says. A guess from the report is not the trainee's."""
    call = state.first_alarms[-1].call if state.briefed else state.call
    truths = [state.scenario.situation.values, state.developed.values]
    return [
        f"{vocabulary().facts[found.fact].label}: eingetragen „{found.chip}“, "
        f"richtig ist „{state.developed.findings[found.fact].chip}“."
        for found in understand(call).situation.findings.values()
        if _is_entered(found)
        and all(found.fact in truth and not _agrees(found, truth[found.fact]) for truth in truths)
        and not _is_the_callers_wording(state, found)
    ]


def knockouts(state: CallState, life_missed: bool) -> tuple[Knockout, ...]:
    return tuple(dict.fromkeys(_knockouts(state, life_missed)))


def _knockouts(state: CallState, life_missed: bool) -> Iterator[Knockout]:
    address, right = written_address(state), f"Richtig ist „{address_of(state.scenario)}“."
    if address.standing == "missing":
        yield Knockout("no_address", f"{address.remark} {right}")
    elif address.standing == "wrong":
        yield Knockout("wrong_address", f"Eingetragen war „{state.address}“. {address.remark} {right}")
    if not state.alarms:
        yield Knockout("no_alarm", "Das Gespräch endete ohne Alarm.")
    if life_missed:
        yield Knockout("life_missed", "Ein Menschenleben war in Gefahr, und die Kette sieht das nicht vor.")
    yield from (Knockout("harmful_instruction", f"„{one.said}“ {one.harm}") for one in state.told if one.harm)
    if state.arrest_since is not None and state.compressed is None:
        yield Knockout(
            "no_compressions", "Ein Kreislaufstillstand blieb ohne Anleitung zur Herzdruckmassage."
        )
    for need in needs_of(state):
        if need.saving and state.first_told(*need.saving) is None:
            yield Knockout(
                "no_first_aid", f"Davon hing ein Leben ab, und es wurde nicht gesagt: „{need.say}“"
            )


def _doubt(call: Conversation, line: Line) -> str:
    """Why a trainer should read the line; empty if the rules have judged it."""
    if told := {one.act for one in call.told if (one.at, one.said) == (line.at, line.text)}:
        wanted = {act for need in needs_of(call) for act in (*need.acts, *need.saving)}
        return "Kann schaden, ist aber nicht bewertet" * any(map(is_risky, told - wanted))
    understood = call.understanding(line.text)
    is_lost = Deed("") in understood.deeds or not (understood.parts or line.text.endswith("?"))
    return "Nicht verstanden, daher nicht bewertet" * bool(is_lost)


def _is_entered(found: Finding) -> bool:
    is_stated = found.origin == "answer" or (
        found.origin == "report" and isinstance(found.value, int) and bool(found.spans)
    )
    return is_stated and not found.provisional and found.value != "unknown" and found.fact not in _JUDGED


def _agrees(found: Finding, true: object) -> bool:
    if found.bounds and isinstance(true, int):
        low, high = found.bounds
        return low <= true and (high is None or true <= high)
    return found.value == true


def _is_the_callers_wording(state: CallState, found: Finding) -> bool:
    """A number that the program reads from the caller's own sentence is no fault of whoever typed that."""
    if found.origin == "answer":
        return False
    correction = state.scenario.correction
    texts = [
        line.text
        for line in state.lines
        if line.who == "caller" and not (correction and line.text == correction.first_says)
    ]
    read = (
        understand(state.call.typed(text).for_other_catalog()).said
        for text in (state.scenario.report, *texts)
    )
    return any(said.get(found.fact) == found.value for said in read)
