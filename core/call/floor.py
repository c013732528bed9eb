"""The safety floor: what holds whatever the readers, the arbiter or a centre's examples make of a report.

1. No service, follow-up or all-clear outranks a live fire, a trapped person or a life in danger.
2. A fire is out only if the report says so as a completed fact, and nothing speaks against it.
3. A patient never loses the ambulance to a guess. Gasping in someone who does not react is an arrest.
4. A stated danger is never dropped, even where no event is known.
5. A sign of danger that the arbiter rejects, or that stands in a side remark, is still warned of.
6. While something is at stake, no keyword takes the rule's place that does less about it.
7. What is known of the object at the place never lowers the response.

Adding "Menschenleben in Gefahr" cannot change the event, because neither reader sees such a statement.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from core.chain.resolve import resolve
from core.decision.table import Table
from core.reading.arbiter import Guess, Verdict
from core.reading.learned.features import UNSTATED
from core.reading.lexicon.reader import GRAVE_CONDITIONS, GRAVE_GROUPS, names_a_peril
from core.reading.report import Reading
from core.reading.weighing import Doubt
from core.situation.clauses import UNKNOWN, Value, holds, parse_ways
from core.situation.model import Finding, Situation, situation_from

Values = Mapping[str, Value]

# Help for an ambulance crew is no errand: it is the help that the patient needs.
_ERRANDS = parse_ways(
    "service=lighting|care|standby|aid_fire|aid_technical|check|errand; police=assistance|witness|standby;"
    "damage=secure|other; blaze=out"
)
_NO_AMBULANCE = parse_ways(
    "kind=damage|animal|hazard; rescue=door|missing|elevator; pinned=stuck; body=recovery"
)
_NO_EMERGENCY = ("minor", "transport", "transfer")
_LIVE = ("flames", "large", "small", "explosion")
_IN_THE_AIR = ("co", "gas")
_ENTRAPPING = ("crash", "rescue", "fire", "damage")
_CREDIBLE = 0.1  # odds from which a reading that was not chosen counts here
_CLEARLY_ASIDE = 0.95
_FEW_WORDS = 3  # "der Maik fehlt": too few to be sure that they are beside the point
_NOT_SO = ("past", "fear", "figure", "work", "chatter")


def floored(reading: Reading, answered: Values) -> Verdict:
    """The arbiter's verdict with rules 1 to 3 applied. What they overrule stays in view as a doubt."""
    verdict = reading.arbiter.verdict(answered)
    for rule in (_emergency_leads, _out_is_out, _patient_keeps_the_ambulance, _danger_stays):
        for fact, value in rule(reading, verdict).items():
            if fact not in answered:
                old = Doubt(fact, verdict.values.get(fact, UNSTATED), 0.5)
                new = reading.arbiter.verdict({**verdict.given, fact: value})
                verdict = replace(
                    new, doubts=(old, *new.doubts, *(d for d in verdict.doubts if d.fact in verdict.given))
                )
    return verdict


def _emergency_leads(reading: Reading, verdict: Verdict) -> Values:
    lexicon = reading.arbiter.lexicon
    if verdict.values.get("fire") == "alarm" and lexicon.says("@ablaze"):
        return {"fire": "building"}
    if verdict.values.get("rescue") == "door" and lexicon.says("@ablaze"):
        return {"kind": "fire"}
    if isinstance(verdict.findings.get("kind"), Guess) and (kind := _event_with_a_life(reading, verdict)):
        return {"kind": kind}
    if not _is_errand(verdict.values) or verdict.values["kind"] == "fire":
        return {}
    if verdict.values.get("service") in ("aid_fire", "aid_technical"):  # with the incident named
        named = reading.arbiter.read({}).get("kind")
        return {"kind": named.value} if named and not named.provisional and named.value != "service" else {}
    if lexicon.says("@ablaze") or (
        lexicon.says("@burning") and verdict.odds("kind", "fire") >= 3 * _CREDIBLE
    ):
        return {"kind": "fire"}
    if lexicon.says("@peril"):
        events = lexicon.events(without=("service", "police", "damage"))
        return {"kind": events[0]} if events else {}
    return {}


def _event_with_a_life(reading: Reading, verdict: Verdict) -> Value | None:
    """The lexicon's event, where it has a life at stake that the guess at another event would lose."""
    own, guessed = (
        situation_from(one.values()).values for one in (reading.arbiter.read({}), verdict.findings)
    )
    if guessed["kind"] == "medical":  # The ambulance comes anyway.
        return own["kind"] if _gas_is_named(reading, own) else None
    if own.get("danger") != "yes" or "kind" not in own or guessed.get("danger") == "yes":
        return None
    is_likely = verdict.odds("kind", own["kind"]) >= 2 * _CREDIBLE and guessed["kind"] in (
        "service",
        "damage",
    )
    return own["kind"] if is_likely or reading.arbiter.lexicon.says("@peril") else None


def _out_is_out(reading: Reading, verdict: Verdict) -> Values:
    is_out = verdict.values.get("blaze") == "out"
    if not is_out and verdict.odds("blaze", "out") < _CREDIBLE:
        return {}
    lexicon = reading.arbiter.lexicon
    found = reading.arbiter.read({"kind": "fire"})
    read, burning = found.get("blaze"), found.get("fire")
    alive = sum(verdict.odds("blaze", value) for value in _LIVE)
    is_denied = (
        read is not None and read.value != "out" and (alive >= 3 * _CREDIBLE or lexicon.says("@ablaze"))
    )
    is_building = burning is not None and burning.value == "building" and not burning.provisional
    if is_denied and is_building and verdict.values.get("fire") in ("outdoor", "vehicle"):
        return {"fire": "building", "blaze": "flames"}  # the bin may be out, but not the house
    return {"blaze": "flames"} if is_out and (is_denied or lexicon.says("@peril")) else {}


def _patient_keeps_the_ambulance(reading: Reading, verdict: Verdict) -> Values:
    kind = verdict.findings.get("kind")
    if kind and kind.value != "medical" and (not kind.provisional or _gas_is_named(reading, verdict.values)):
        return {}
    read = reading.arbiter.read({"kind": "medical"}).get("condition")
    is_patient = read is not None and not read.provisional
    if kind is None:
        return {"kind": "medical"} if is_patient else {}
    if kind.value == "medical":
        if reading.arbiter.lexicon.says("@gasping") and verdict.values.get("condition") != "cpr":
            return {"condition": "cpr"}
        return _condition_stays(verdict, read.value if read and is_patient else None)
    if isinstance(kind, Guess) and is_patient and verdict.values.get("height") == "jumper":
        return {"kind": "medical"}  # not every cry or suicide is a jump
    sends_none = _is_errand(verdict.values) or any(holds(way, verdict.values) for way in _NO_AMBULANCE)
    odds = verdict.odds("kind", "medical")
    is_likely = odds >= 3 * _CREDIBLE or (is_patient and odds >= _CREDIBLE)
    return {"kind": "medical"} if sends_none and is_likely else {}


def _gas_is_named(reading: Reading, values: Values) -> bool:
    """Then it leads even beside a patient, or the ambulance crew would walk into it."""
    return values.get("hazard") in _IN_THE_AIR and "hazard" in reading.arbiter.lexicon.events()[:1]


def _condition_stays(verdict: Verdict, stated: Value | None) -> Values:
    """`stated` is the condition that the lexicon reads surely."""
    condition, chosen = verdict.findings.get("condition"), verdict.values.get("condition")
    if stated == "cpr" and chosen != "cpr":
        is_refuted = chosen == "critical" and verdict.odds("condition", "cpr") < _CREDIBLE
        return {} if is_refuted else {"condition": "cpr"}
    if condition and chosen not in _NO_EMERGENCY:
        return {}
    if stated == "critical":
        return {"condition": "critical"} if not condition or condition.provisional else {}
    is_urgent = verdict.odds("condition", "urgent") >= 2 * _CREDIBLE
    return {"condition": "urgent"} if isinstance(condition, Guess) and is_urgent else {}


def _danger_stays(reading: Reading, verdict: Verdict) -> Values:
    """What the lexicon reads surely is stated: "eine Kollegin fehlt", "ich komme nicht raus"."""
    read = reading.arbiter.read({"kind": verdict.values["kind"]}).get("danger") if verdict.findings else None
    if read is None or read.value != "yes" or read.provisional or verdict.values.get("danger") == "yes":
        return {}
    # Where the caller ends on an all-clear, the arbiter's ruling stands, and rule 5 warns.
    is_cleared = max(reading.arbiter.lexicon.says("@danger=no"), default=(0, 0)) > max(read.spans)
    return {} if is_cleared else {"danger": "yes"}


def stated_danger(reading: Reading, findings: Mapping[str, Finding]) -> dict[str, Finding]:
    """Rule 4: the findings that take the place of the arbiter's."""
    lexicon, stated = reading.arbiter.lexicon, dict[str, Finding]()
    values = {fact: finding.value for fact, finding in findings.items()}
    if spans := (*reading.scope.dangers, *lexicon.says("@life_at_risk")):
        stated["danger"] = Finding("danger", "yes", spans=spans)
        if values.get("kind") == "medical" and values.get("condition") in (None, "urgent", "minor"):
            stated["condition"] = Finding("condition", "critical", spans=spans, provisional=True)
    if values.get("kind") in _ENTRAPPING and not values.get("trapped") and lexicon.says("@pinned_word"):
        trapped = reading.arbiter.read({"kind": values["kind"]}).get("trapped")
        if trapped and trapped.value:
            stated["trapped"] = Guess("trapped", trapped.value, spans=trapped.spans, bounds=trapped.bounds)
    if (
        values.get("fire") == "building"
        and "hazmat" not in values
        and (spans := lexicon.says("@stored_hazard"))
    ):
        stated["hazmat"] = Guess("hazmat", "yes", spans=spans)
    return stated


def hints_at_danger(reading: Reading, verdict: Verdict, situation: Situation) -> bool:
    """Rule 5."""
    known = situation.findings.get("danger")
    if known and (known.value == "yes" or (known.origin == "answer" and known.value == "no")):
        return False
    read = reading.arbiter.read({}).get("danger")
    if (read and read.value == "yes" and not read.provisional) or any(
        map(reading.arbiter.lexicon.says, GRAVE_GROUPS)
    ):
        return True
    threatened = bool(reading.arbiter.lexicon.says("@threat"))
    for aside in reading.scope.asides:
        is_unclear = aside.certainty < _CLEARLY_ASIDE or aside.sort not in _NOT_SO
        is_unclear = is_unclear or (threatened and len(aside.statement.words) <= _FEW_WORDS)
        if is_unclear and aside.sort != "denied" and names_a_peril(aside.statement.words, threatened):
            return True
    odds = verdict.odds("danger", "yes") + verdict.odds("trapped", 1)
    return odds + sum(verdict.odds("condition", value) for value in GRAVE_CONDITIONS) >= _CREDIBLE


def keyword_for(table: Table, situation: Situation) -> str | None:
    """The table's keyword. Rules 1 and 4 give a life in danger its own, beside an errand or no event."""
    values = situation.values
    rule = table.decide(values)
    own = rule.then if rule else None
    if values.get("danger") != "yes" or ("kind" in values and not _is_errand(values)):
        return own
    rescue = table.decide({**values, "kind": UNKNOWN})
    if rescue is None or (own and "danger" in table.provided_for(own)):
        return own
    return rescue.then if own is None or _sent(table, rescue.then)["all"] >= _sent(table, own)["all"] else own


def may_replace(table: Table, situation: Situation, ruled: str | None, keyword: str) -> bool:
    """Rule 6: whether `keyword`, from an example or a mere match of words, may lead in place of `ruled`."""
    values = situation.values
    is_life = values.get("danger") == "yes"
    is_patient = values.get("kind") == "medical" and values.get("condition") not in _NO_EMERGENCY
    if keyword == ruled or not (
        is_life or is_patient or values.get("blaze") in _LIVE or values.get("injured")
    ):
        return True
    cases = table.cases_of(keyword)
    if cases and all(map(_is_errand, cases)):
        return False
    if ruled is None:
        return True
    own, other = _sent(table, ruled), _sent(table, keyword)
    if own["ambulance"] and not other["ambulance"]:
        return False
    is_alike = not cases or any(case.get("kind") == values.get("kind") for case in cases)
    return other["all"] > own["all"] or (
        is_alike and (not is_life or "danger" in table.provided_for(keyword))
    )


def may_guess(table: Table, situation: Situation, ruled: str | None, keyword: str) -> bool:
    """As `may_replace`; but with a life in danger, a mere guess never sends less."""
    is_less = ruled is not None and _sent(table, keyword)["all"] < _sent(table, ruled)["all"]
    is_life = situation.values.get("danger") == "yes"
    return not (is_life and is_less) and may_replace(table, situation, ruled, keyword)


def is_lower(table: Table, situation: Situation, than: Situation) -> bool:
    """Rule 7: whether `situation` would send less, or no longer provide for a life in danger."""
    own, other = keyword_for(table, situation), keyword_for(table, than)
    if own is None or other is None or own == other:
        return own is None and other is not None
    is_life = than.values.get("danger") == "yes" and "danger" in table.provided_for(other)
    is_less = any(_sent(table, own)[what] < _sent(table, other)[what] for what in ("all", "ambulance"))
    return is_less or (is_life and "danger" not in table.provided_for(own))


@lru_cache(maxsize=64)
def _sent(table: Table, keyword: str) -> Mapping[str, int]:
    items = [item for item in resolve(table.catalog, keyword).items if item.status == "alarm"]
    return {
        "all": sum(item.min * (item.unit.crew or 1) for item in items),
        "ambulance": sum(item.min for item in items if item.unit.service == "ambulance"),
    }


def _is_errand(values: Values) -> bool:
    return any(holds(way, values) for way in _ERRANDS)
