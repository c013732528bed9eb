"""A proposal in words: what each vehicle is for, and what is missing."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from core.fleet.abilities import Abilities
from core.fleet.cover import Offer, Seating
from core.fleet.needs import Need, Needs
from core.fleet.strength import PEOPLE, Strength
from core.fleet.types import standards
from core.text import german_number

_SINGULARS = {
    "Atemschutztrupps": "Atemschutztrupp",
    "Atemschutzgeräte": "Atemschutzgerät",
    "Einsatzkräfte": "Einsatzkraft",
    "Löschfahrzeuge": "Löschfahrzeug",
}
_PLURALS = {"Trupp": "Trupps", "Staffel": "Staffeln", "Gruppe": "Gruppen", "Zug": "Züge"}


@dataclass(frozen=True)
class Missing:
    resource: str
    count: int
    unit: str = ""  # "l" where the count is litres
    alternatives: tuple[str, ...] = ()
    detail: str = ""

    def __str__(self) -> str:
        names = " / ".join((self.resource, *self.alternatives))
        names = (_SINGULARS if self.count == 1 else _PLURALS).get(names, names)
        amount = f"{german_number(self.count)} {self.unit}".strip()
        return f"{amount} {names}" + (f" ({self.detail})" if self.detail else "")


def job_of(needs: Needs, offer: Offer, position: int, seating: Seating, sums: list[int]) -> str:
    jobs = [
        need.reason
        or f"als {need.label}"
        + (f" ({need.detail})" if need.detail and need.detail not in standards().doubles else "")
        for need, seated in zip(needs.seats, seating.seated, strict=True)
        if position in seated
    ]
    jobs += [need.reason for need, own in zip(needs.shared, offer.shared, strict=True) if own and need.reason]
    without = Strength(*(have - own for have, own in zip(seating.strength, offer.strength, strict=True)))
    brings = [
        _amount(need, own)
        for need, own, have in zip(needs.shared, offer.shared, sums, strict=True)
        if own
        and not need.reason
        and have - own < need.count
        and (need.figure != "breathing_sets" or not _has_teams(needs))
    ]
    forms = needs.formations and offer.strength.people
    if not jobs and forms and not (brings and without.reaches(needs.strength)):
        names = Counter(formation.name for formation in needs.formations)
        listed = " + ".join(name if count == 1 else f"{count}× {name}" for name, count in names.items())
        jobs.append(f"{Missing(PEOPLE, offer.strength.people)} für {listed}")
    if not jobs and not brings:
        brings = [_amount(need, own) for need, own in zip(needs.shared, offer.shared, strict=True) if own]
    if brings:
        jobs.append("bringt " + ", ".join(brings))
    return ", ".join(jobs) or "über die Kette hinaus"


def shorter_reasons(reason: str) -> tuple[str, ...]:
    """For one line. What the vehicle is for and its rank are the last to give way."""
    plain = re.sub(r" \((?!geschätzt)[^()]*\)", "", reason)
    return (
        reason,
        plain,
        re.sub(r", bringt [^;]*", "", plain),
        re.sub(r"(, bringt| für \d+×) [^;]*", "", plain),
    )


def crew_then(abilities: Abilities) -> list[str]:
    return [f"Besatzung {abilities.crew} ({abilities.crew_time})"] if abilities.crew_time else []


def _has_teams(needs: Needs) -> bool:
    return any(need.figure == "breathing_teams" for need in needs.shared)


def _unit(need: Need) -> str:
    return "l" if need.figure.endswith("_l") else ""


def _amount(need: Need, amount: int) -> str:
    return str(Missing(need.names[0], amount, _unit(need))) if need.figure else need.names[0]


def missing_from(needs: Needs, seating: Seating, sums: list[int]) -> Iterator[Missing]:
    formed = Strength()
    unformed: Counter[str] = Counter()
    for formation in needs.formations:
        if seating.strength.reaches(formed.plus(formation.strength)):
            formed = formed.plus(formation.strength)
        else:
            unformed[formation.name] += 1
    engines, fighters, people = (
        want - have for want, have in zip(needs.strength, seating.strength, strict=True)
    )
    people = max(fighters, people)
    lack = Missing(PEOPLE, people) if people > 0 else Missing("Löschfahrzeuge", engines)
    for left, (name, count) in enumerate(unformed.items(), 1 - len(unformed)):
        partly = seating.strength.people > formed.people and not left  # The sum is told once, at the end.
        yield Missing(name, count, detail=f"insgesamt {lack} zu wenig" if partly else "")
    have = (*map(len, seating.seated), *sums)
    for need, count in zip((*needs.seats, *needs.shared), have, strict=True):
        if count < need.count:
            yield Missing(need.names[0], need.count - count, _unit(need), need.names[1:], need.detail)
