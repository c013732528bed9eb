"""From the parts of a keyword's rows to its chain, and to plans for the zones and times that differ."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from core.authoring.chains.named_vehicles import KnownNames, is_bare_shift
from core.authoring.chains.needs import Needs
from core.authoring.importing.parts import Part
from core.catalog.model import Plan
from core.catalog.time_text import parse_times
from core.errors import UserError
from core.tables.words import table_words, word_pattern

_MAX_CHAINS = 1000  # for one keyword
_BETWEEN_ZONES = re.compile(r"\s*(?:[,;]|\s(?:und|u\.|[/+&])\s)\s*")
_MONDAYS = [datetime(2026, *day) for day in ((1, 19), (4, 20), (7, 13), (9, 7))]  # of weeks without a holiday
_HALF_HOURS = [monday + timedelta(minutes=30 * at + 15) for monday in _MONDAYS for at in range(7 * 48)]


class Scope(NamedTuple):
    """What a row as a whole holds for. With `adds`, it comes on top of the keyword's chain."""

    zone: str = ""
    object: str = ""
    time: str = ""
    adds: bool = False


@dataclass
class Chains:
    """A keyword's own chain, its plans, and what to tell the planner."""

    own: Needs = field(default_factory=Needs)
    plans: list[Plan] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


ALWAYS = Scope()
Rows = dict[Scope, list[Part]]


def check_chains(count: int, whose: str) -> None:
    if count > _MAX_CHAINS:
        raise UserError(f"{whose} hat mehr als {_MAX_CHAINS} verschiedene Ketten.")


def zones_in(text: str, known: KnownNames) -> list[str]:
    """ "Oberdorf, Unterdorf" is two, unless the fleet has a zone of that name."""
    return [known.zone(zone) for zone in ([text] if text in known.zones else _BETWEEN_ZONES.split(text))]


def chains_of(keyword: str, rows: Rows, known: KnownNames) -> Chains:
    """Where the list has no chain for every case, its first one stands in."""
    simple = rows.get(ALWAYS, ())
    if len(rows) == 1 and simple and not any(part.zone or part.time for part in simple):
        return Chains(summed(simple))
    found = Chains()
    times = _completed(tuple(dict.fromkeys(scope.time for scope in rows if scope.time)))
    general = next((scope for scope in rows if scope == ALWAYS), None)
    general = general or next((scope for scope in rows if not scope.adds and not scope.object), None)
    for scope, written in rows.items():
        parts = [replace(part, zone=zone) for part in written for zone in zones_in(part.zone, known)]
        base = Plan(keyword, scope.zone, scope.object, times.get(scope.time, ""), scope.adds)
        zones = list(dict.fromkeys(part.zone for part in parts if part.zone)) or [""]
        check_chains(len(zones), keyword)
        filled = [zone for zone in zones if any(part.needs.asks for part in parts if part.zone == zone)]
        if {part.on_top for part in parts if part.zone} == {True} and any(
            it.needs.asks for it in parts if not it.zone
        ):
            filled = [table_words("aao")["times"]["rest"], *filled]
        # "Übrige Ortsteile" is no zone: it is the keyword's own chain.
        filled.sort(key=lambda zone: not _is_rest(zone))
        if filled and not _is_rest(filled[0]) and (empty := [zone for zone in zones if zone not in filled]):
            found.warnings.append(
                f"{keyword}: Für {', '.join(empty)} steht keine Kette; es gilt die von {filled[0]}."
            )
        for zone in filled or [""]:
            own = [part for part in parts if part.zone in ("", zone)]
            chain, timed = _by_times(own, found.warnings, keyword)
            if scope is general and zone == (filled or [""])[0]:
                found.own = chain
            here = replace(base, zone=base.zone if _is_rest(zone) else zone or base.zone)
            if here != Plan(keyword) and (chain.items or chain.totals):
                found.plans.append(_plan(here, chain))
            found.plans += [
                _plan(replace(here, time=f"{here.time} {time}".strip(), adds=adds or here.adds), needs)
                for time, adds, needs in timed
            ]
    found.plans += _combined(found.plans)
    return found


def _combined(plans: Sequence[Plan]) -> list[Plan]:
    """ "+ TSF" in Oberdorf and "+ TLF" by day: only one plan wins, so Oberdorf by day needs one with both."""
    placed = [plan for plan in plans if plan.adds and not plan.time]
    timed = [plan for plan in plans if plan.adds and plan.time and not (plan.zone or plan.object)]
    given = {(plan.zone, plan.object, plan.time) for plan in plans}
    return [
        replace(here, time=then.time, items=(*here.items, *then.items))
        for here, then in product(placed, timed)
        if (here.zone, here.object, then.time) not in given
    ]


def _is_rest(zone: str) -> bool:
    return bool(word_pattern("aao", "rest").fullmatch(zone))


def _plan(base: Plan, needs: Needs) -> Plan:
    return replace(base, items=tuple(needs.items), totals=needs.totals)


def summed(parts: Sequence[Part]) -> Needs:
    needs = Needs()
    for part in sorted(parts, key=lambda part: part.rank):
        needs.extend(part.needs)
    return needs


def _by_times(
    parts: Sequence[Part], warnings: list[str], keyword: str
) -> tuple[Needs, list[tuple[str, bool, Needs]]]:
    """The chain for any time, and for each other time whether it adds to that, and what."""
    if extras := _extras(parts):
        whole = [part for part in parts if not any(part is it for it in extras)]
        chain, timed = _by_times(whole, warnings, keyword)
        named = {time for time, _, _ in timed}
        merged = [(time, adds, summed([Part(needs), *_holding(extras, time)])) for time, adds, needs in timed]
        others = dict.fromkeys(part.time for part in extras if part.time not in named)
        return chain, merged + [(time, True, summed(_holding(extras, time))) for time in others]
    times = _completed(tuple(dict.fromkeys(part.time for part in parts if part.time)))
    if not times:
        return summed(parts), []
    own = {time: [part for part in parts if part.time == time] for time in times}
    always = [part for part in parts if not part.time]
    if not _cover_the_week(tuple(times.values())):
        instead = any(part.fallback for part in always)
        kept = [part for part in always if not part.fallback] if instead else []
        timed = [
            (
                times[time],
                not instead,
                summed([*kept, *(own[time] if instead or not always else _holding(parts, time))]),
            )
            for time in times
            if any(part.needs.asks for part in own[time])
        ]
        if any(part.needs.asks for part in always) or len(timed) < 2:
            return summed(always), timed
        warnings.append(f"Die Zeiten {' und '.join(times)} lassen Stunden offen. Dann gilt die erste Kette.")
        return timed[0][2], [(time, False, needs) for time, _, needs in timed]
    chains = {time: summed([part for part in parts if part.time in ("", time)]) for time in times}
    filled = {time: needs for time, needs in chains.items() if needs.items or needs.totals}
    first = next(iter(filled.values() or chains.values()))
    if filled and len(filled) < len(chains):
        warnings.append(
            f"{keyword}: Nicht für jede Zeit steht eine Kette; dann gilt die für {next(iter(filled))}."
        )
    if all((needs.items, needs.totals) == (first.items, first.totals) for needs in filled.values()):
        return first, []
    return first, [(times[time], False, needs) for time, needs in filled.items()]


def _extras(parts: Sequence[Part]) -> list[Part]:
    """ "TLF (am Wochenende)" comes on top of both "Tag" and "Nacht"."""
    added = [part for part in parts if part.time and part.besides]
    if any(part.time and not part.besides for part in parts):
        return added
    times = tuple(dict.fromkeys(part.time for part in added))
    needed = next((times[:at] for at in range(2, len(times)) if _cover_the_week(times[:at])), times)
    return [part for part in added if part.time not in needed]


def _holding(parts: Sequence[Part], time: str) -> list[Part]:
    """The timed parts that hold throughout that time. Its plan needs them all, since only one plan wins."""
    hours = _hours(time)
    return [it for it in parts if it.time == time or (it.time and hours and hours < _hours(it.time))]


@lru_cache(maxsize=256)
def _completed(times: tuple[str, ...]) -> dict[str, str]:
    """Beside "Tag (Mo-Fr 7-17 Uhr)", a bare "Nacht" means all other hours, and not those from 18 to 6."""
    found = {time: time for time in times}
    vague = [time for time in times if not any(map(str.isdigit, time))]
    night = parse_times(table_words("aao")["times"]["night"])
    if len(times) == 2 and vague and not (_cover_the_week(times) and not _hours(times[0]) & _hours(times[1])):
        rest = max(vague, key=lambda time: parse_times(time) == night or time == times[1])
        other = times[times.index(rest) - 1]
        opposed = len(_hours(rest) & _hours(other)) < len(_hours(other)) / 4
        if opposed and len(_hours(rest) | _hours(other)) > 0.7 * len(_HALF_HOURS):
            found[rest] = _all_but(other) or rest
        elif _cover_the_week(times) and (bare := [time for time in times if is_bare_shift(time)]):
            # Beside "Nacht und Wochenende", "Tag" means weekdays.
            found[bare[0]] = _all_but(times[times.index(bare[0]) - 1]) or bare[0]
    return found


def _all_but(time: str) -> str:
    text = f"{table_words('aao')['times']['except']} {time}"
    try:
        return text if _hours(text).isdisjoint(_hours(time)) and _cover_the_week((text, time)) else ""
    except UserError:
        return ""


def _cover_the_week(times: tuple[str, ...]) -> bool:
    return len(frozenset().union(*map(_hours, times))) == len(_HALF_HOURS)


@lru_cache(maxsize=256)
def _hours(time: str) -> frozenset[int]:
    """When it holds in a plain week of each season."""
    times = parse_times(time)
    return frozenset(at for at, moment in enumerate(_HALF_HOURS) if times.holds(moment, ""))
