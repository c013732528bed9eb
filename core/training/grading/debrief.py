"""The score of one call, with all that its debrief shows. It needs no catalog to be shown again."""

from dataclasses import dataclass

from core.catalog.model import Catalog
from core.chain.model import Chain
from core.decision.table import table_of
from core.errors import UserError
from core.training.caller.conversation import Conversation
from core.training.caller.questions import question_text
from core.training.caller.state import Line
from core.training.grading import conduct
from core.training.grading.conduct import COMPRESS_SECONDS, RECOGNISE_SECONDS, Arrest, Knockout
from core.training.grading.strength import is_far_above, lacking
from core.training.grading.turning_point import TurningPoint, turning_point
from core.training.grading.verdict import VERDICT_NAMES, Judgement, judge, judge_update
from core.training.scenarios.solution import Solution, first_solution, solve, update_solution
from core.training.scenarios.vital import vital_topics

TARGET_SECONDS, LIMIT_SECONDS = 60, 90
PASS_MARK = 70
_KEYWORD, _QUESTIONS, _INSTRUCTIONS, _ENTRIES, _EXTRAS, _TIME = 40, 15, 15, 10, 10, 10
_A_SLIP = 5
_FREE_MISPLACED = 2  # the caller may have misunderstood
_SHARES = {"correct": 1.0, "over": 0.6, "under": 0.2, "wrong": 0.0}
_ALIKE_SHARE, _FAR_OVER_SHARE = 0.6, 0.2

SCORING = (
    f"Stichwort, {_KEYWORD} Punkte: richtig zählt ganz, überalarmiert {_SHARES['over']:.0%}, mit weit mehr "
    f"als den doppelten Kräften {_FAR_OVER_SHARE:.0%}, unteralarmiert {_SHARES['under']:.0%}, die falsche "
    f"Art nichts. Ein anderes Stichwort mit gleich starker Kette zählt {_ALIKE_SHARE:.0%}.",
    f"Fragen, {_QUESTIONS} Punkte: zu gleichen Teilen für Einsatzort, Rückrufnummer, die Fragen nach "
    "Menschen und jede Frage, die die Kette entscheidet. Was der Anrufer von selbst sagt, "
    "gilt als erfragt.",
    f"Anweisungen, {_INSTRUCTIONS} Punkte: zu gleichen Teilen für jede, die die Lage verlangt. Eine "
    f"Herzdruckmassage nach mehr als {COMPRESS_SECONDS} s zählt zur Hälfte. Passen mehr als "
    f"{_FREE_MISPLACED} nicht zur Lage, kostet jede weitere {_A_SLIP} Punkte.",
    f"Richtig notiert, {_ENTRIES} Punkte: Jede falsch eingetragene Angabe und eine Adresse ohne Ort kostet "
    f"{_A_SLIP} Punkte.",
    f"Module und Bedingungen, {_EXTRAS} Punkte: Jede fehlende oder überflüssige Ergänzung und jede falsch "
    "gesetzte Bedingung kostet ihren Anteil.",
    f"Zeit bis zum Alarm, {_TIME} Punkte: bis {TARGET_SECONDS} s ganz, bis {LIMIT_SECONDS} s zur Hälfte. "
    "Es zählt der Alarm, bei dem Sie geblieben sind, und frühestens, wenn der Ort genannt war.",
    "Module und Zeit zählen nur so weit wie das Stichwort. Mit einer Lagemeldung zählen beide Alarme "
    "je zur Hälfte.",
    "Ein Anruf ist nicht bestanden, gleich wie viele Punkte er hat: ohne oder mit falscher Adresse, mit "
    "einer schädlichen Anweisung, bei einem Kreislaufstillstand ohne Herzdruckmassage, ohne eine "
    "Anweisung, von der ein Leben abhängt (Erste Hilfe, Flucht, Eigenschutz), oder wenn ein "
    "Menschenleben in Gefahr übersehen wird. Das übersehene Leben setzt ihn außerdem auf 0 Punkte.",
    f"Bei einem Kreislaufstillstand sind die Ziele: erkannt in {RECOGNISE_SECONDS} s, erste Kompression in "
    f"{COMPRESS_SECONDS} s.",
)


@dataclass(frozen=True)
class Stage:
    """The first alarm, or the one after the Lagemeldung."""

    judgement: Judgement
    given: Chain
    expected: Chain
    accepted: tuple[str, ...]
    faults: tuple[str, ...]  # in modules and conditions


@dataclass(frozen=True)
class Points:
    name: str
    earned: int
    possible: int
    remark: str


@dataclass(frozen=True)
class Debrief:
    scenario: str
    title: str
    lesson: str
    lines: tuple[Line, ...]
    stages: tuple[Stage, ...]
    seconds: float
    unasked: tuple[str, ...]
    turning_point: TurningPoint | None
    points: tuple[Points, ...]
    # A result of format 1 has none of these.
    knockouts: tuple[Knockout, ...] = ()
    arrest: Arrest | None = None
    untold: tuple[str, ...] = ()  # needed instructions, in words that would have done

    @property
    def life_missed(self) -> bool:
        return any(stage.judgement.life_missed for stage in self.stages)

    @property
    def score(self) -> int:
        return 0 if self.life_missed else sum(part.earned for part in self.points)

    @property
    def unjudged(self) -> str:
        """Says how many lines a trainer should read; empty if none."""
        count = sum(line.who == "entry" and line.text.startswith(conduct.UNJUDGED) for line in self.lines)
        lines = "1 Satz ist" if count == 1 else f"{count} Sätze sind"
        return f"{lines} nicht bewertet und im Verlauf mit „?“ markiert." * bool(count)

    @property
    def worst(self) -> Stage:
        return min(self.stages, key=lambda stage: (not stage.judgement.life_missed, _share(stage)))


def debrief(catalog: Catalog, conversation: Conversation) -> Debrief:
    """For a conversation with at least one alarm. A Lagemeldung left unanswered meets the first chain."""
    scenario = conversation.scenario
    graded = _stages(catalog, conversation)
    stages = tuple(stage for stage, _ in graded)
    seconds = conduct.alarm_seconds(conversation)
    vital, heard = vital_topics(catalog, scenario), conversation.heard()
    unasked = tuple(question_text(topic, scenario.situation.values) for topic in vital if topic not in heard)
    asked = len(vital) - len(unasked)
    needs = {need: conduct.share_met(conversation, need) for need in conduct.needs_of(conversation)}
    keyword, extras, time = _alarm_points(graded, seconds)
    points = (
        keyword,
        Points(
            "Fragen", round(_QUESTIONS * asked / len(vital)), _QUESTIONS, f"{asked} von {len(vital)} geklärt."
        ),
        _instruction_points(list(needs.values()), conduct.misplaced(conversation)),
        _entry_points(conversation),
        extras,
        time,
    )
    is_right = _share(stages[0]) == 1
    return Debrief(
        scenario.id,
        scenario.title,
        scenario.lesson,
        conduct.marked_lines(conversation),
        stages,
        seconds,
        unasked,
        None if is_right else turning_point(catalog, conversation, stages[0].judgement),
        points,
        conduct.knockouts(conversation, any(stage.judgement.life_missed for stage in stages)),
        conduct.arrest_times(conversation),
        tuple(need.say for need, share in needs.items() if not share),
    )


def _stages(catalog: Catalog, conversation: Conversation) -> list[tuple[Stage, float]]:
    scenario, given = conversation.scenario, conversation.first_alarms[-1].chain
    first = first_solution(catalog, scenario)
    if first is None:
        raise UserError(f"Der Katalog hat für „{scenario.title}“ kein Stichwort mehr.")
    # Where the scene has changed during the call, the keyword for either state is right.
    options = [first, solve(catalog, conversation.developed) or first] if conversation.happened else [first]
    judged = [_stage(catalog, one, given, judge(catalog, one, given), strict=True) for one in options]
    graded = [max(judged, key=lambda pair: (_share(pair[0]), pair[1]))]
    if conversation.briefed and (second := update_solution(catalog, scenario)):
        last = conversation.alarms[-1].chain
        graded.append(_stage(catalog, second, last, judge_update(catalog, second, last), strict=False))
    return graded


def _alarm_points(graded: list[tuple[Stage, float]], seconds: int) -> tuple[Points, Points, Points]:
    """For the keyword, its modules and conditions, and the time."""
    shares = [_share(stage) for stage, _ in graded]
    extras = sum(share * right for share, (_, right) in zip(shares, graded, strict=True)) / len(graded)
    speed = 1 if seconds <= TARGET_SECONDS else 0.5 if seconds <= LIMIT_SECONDS else 0
    verdicts = ", dann ".join(_verdict_name(stage) for stage, _ in graded)
    faults = " ".join(dict.fromkeys(fault for stage, _ in graded for fault in stage.faults))
    scaled = "" if min(shares) == 1 else " Zählt nur so weit wie das Stichwort."
    return (
        Points("Stichwort", round(_KEYWORD * sum(shares) / len(shares)), _KEYWORD, f"{verdicts}."),
        Points(
            "Module, Bedingungen",
            round(_EXTRAS * extras),
            _EXTRAS,
            faults or scaled.strip() or "Vollständig.",
        ),
        Points("Zeit", round(_TIME * speed * shares[0]), _TIME, f"{seconds} s.{scaled * (shares[0] < 1)}"),
    )


def _verdict_name(stage: Stage) -> str:
    is_far = stage.judgement.verdict == "over" and _share(stage) == _FAR_OVER_SHARE
    return "Weit überalarmiert" if is_far else VERDICT_NAMES[stage.judgement.verdict]


def _instruction_points(shares: list[float], misplaced: list[str]) -> Points:
    """Whoever recites every instruction in every call earns nothing by it."""
    late = " Die Herzdruckmassage begann zu spät." * any(0 < share < 1 for share in shares)
    remark = f"{sum(map(bool, shares))} von {len(shares)} gegeben.{late}" if shares else "Keine war nötig."
    earned = round(_INSTRUCTIONS * (sum(shares) / len(shares) if shares else 1))
    if (excess := len(misplaced) - _FREE_MISPLACED) > 0:
        earned, remark = earned - _A_SLIP * excess, f"{remark} Passt nicht zur Lage: {'; '.join(misplaced)}."
    return Points("Anweisungen", max(earned, 0), _INSTRUCTIONS, remark)


def _entry_points(conversation: Conversation) -> Points:
    address, slips = conduct.written_address(conversation), conduct.misheard(conversation)
    slips += [address.remark] * (address.standing != "right")
    earned = max(_ENTRIES - _A_SLIP * len(slips), 0)
    return Points("Richtig notiert", earned, _ENTRIES, " ".join(slips) or "Adresse und Angaben stimmen.")


def _share(stage: Stage) -> float:
    """Whoever sends everything to every call must not pass."""
    judgement = stage.judgement
    if judgement.verdict == "over" and is_far_above(stage.given, stage.expected):
        return _FAR_OVER_SHARE
    return _ALIKE_SHARE if judgement.alike else _SHARES[judgement.verdict]


def _stage(
    catalog: Catalog, solution: Solution, given: Chain, judgement: Judgement, strict: bool
) -> tuple[Stage, float]:
    """The stage, and the share of its modules and conditions that is right."""
    expected, checks = solution.chain, {}
    covered = not lacking(given, expected)
    for entry in expected.added:
        checks[f"Es fehlt {entry}."] = covered or entry in (given.id, *given.added)
    # After a Lagemeldung, or under another keyword, an addition may be the way to the right chain.
    if strict and given.id == expected.id:
        fine = {*expected.added, *expected.offers}
        checks |= {f"{entry} war nicht nötig.": False for entry in given.added if entry not in fine}
    active = table_of(catalog).active_conditions(solution.situation.values)
    for switch in given.conditions:
        if switch.active or switch.id in active:
            fault = f"„{switch.text}“ {'trifft nicht zu' if switch.active else 'war nicht gesetzt'}."
            checks[fault] = switch.active == (switch.id in active)
    faults = tuple(fault for fault, right in checks.items() if not right)
    right = 1 - len(faults) / len(checks) if checks else 1
    return Stage(judgement, given, expected, solution.accepted, faults), right
