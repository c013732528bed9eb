"""From a call to an incident: its chain and its urgency."""

from dataclasses import replace
from datetime import datetime

from core.call.alarm_text import warnings
from core.call.assessment import Assessment, assess
from core.call.listing import Pick, keyword_picks
from core.call.state import Call
from core.call.understanding import understand
from core.catalog.model import Catalog
from core.chain.occasion import Occasion
from core.errors import UserError
from core.fleet.model import Fleet
from core.incidents.model import UNSAVED, Incident, occasion_of
from core.incidents.placing import at_place, with_suggestion
from core.incidents.whereabouts import Whereabouts
from core.incidents.words import german
from core.reading.own_words import OwnWord

_CAN_WAIT = ("damage", "animal", "service")
_LIVE = ("power_line", "track")  # Damage there can hurt the next one who comes by.


def incident_at(
    catalog: Catalog,
    call: Call,
    own_words: tuple[OwnWord, ...],
    place: Whereabouts,
    fleet: Fleet,
    at: datetime,
    zone: str = "",
) -> Incident:
    """With the chain for that place and time. A `zone` outweighs the place's."""
    # The keyword is the one that was on screen, even if the object has been found only since.
    if (there := at_place(call, place)) != call:
        place = with_suggestion(catalog, call, place, own_words)
        there = replace(there, chosen=assess(catalog, call, own_words).keyword)
    assessment = assess(catalog, there, own_words, occasion_of(zone or place.zone, place, at))
    return replace(incident_from(assessment, fleet, at), place=place)


def incident_from(assessment: Assessment, fleet: Fleet, now: datetime) -> Incident:
    """Not stored yet. Its call is pinned, so that later words and rules cannot change the keyword."""
    chain, call, occasion = assessment.chain, assessment.call, assessment.occasion or Occasion()
    if chain is None:
        raise UserError("Für einen Einsatz fehlt noch das Stichwort.")
    switches = {**call.switches, **{switch.id: switch.active for switch in chain.conditions}}
    pinned = replace(call, chosen=assessment.keyword, switches=switches, alarmed=None)
    noted = f"Im Notruf war {call.alarmed.code} schon als alarmiert vermerkt." if call.alarmed else ""
    return Incident(
        UNSAVED,
        now,
        chain,
        pinned,
        urgency_of(assessment),
        zone=occasion.zone,
        planned_for=occasion.at,
        report=call.report.strip(),
        gaps=tuple(filter(None, (*warnings(assessment), noted))),
        asked_after=(0,) * len(chain.added),
        demo=fleet.demo,
    )


def call_from_search(catalog: Catalog, typed: str, keyword: str) -> Call:
    """What was typed to find the keyword is the report, unless it is only a code."""
    return Call().typed("" if catalog.find(typed) else typed).choosing(keyword)


def keyword_choices(catalog: Catalog, typed: str, own_words: tuple[OwnWord, ...]) -> list[Pick]:
    """What the text suggests as a report, then what it finds as a code or title."""
    suggested = [found.entry for found in assess(catalog, Call().typed(typed), own_words).suggestions]
    picks = [Pick(entry.id, entry.code, entry.title, entry.group) for entry in suggested if typed.strip()]
    return list({pick.id: pick for pick in (*picks, *keyword_picks(catalog, typed))}.values())


def urgency_of(assessment: Assessment) -> int:
    """From what the caller said and what the keyword's title says. In doubt, the more urgent."""
    assert assessment.chain is not None
    titled = understand(Call().typed(assessment.chain.title)).situation
    facts = (assessment.situation.values, titled.values)
    alarmed = [item for item in assessment.chain.items if item.status == "alarm"]
    if any(values.get("danger") == "yes" for values in facts) or any(
        i.resource in german().doctors for i in alarmed
    ):
        return 1
    kinds = [values["kind"] for values in facts if "kind" in values]
    hurt = any(values.get("injured") not in (None, 0, "unknown") for values in facts)
    calm = not hurt and not any(item.unit.service == "ambulance" for item in alarmed)
    calm &= assessment.situation.values.get("target") not in _LIVE
    return 3 if calm and kinds and all(kind in _CAN_WAIT for kind in kinds) else 2
