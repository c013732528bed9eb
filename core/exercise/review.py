"""The debrief of a shift: its calls, its seats, what was missed, and all of it on a timeline."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import mean

from core.catalog.model import Catalog
from core.exercise import events
from core.exercise.crews import WORSE, WRONG_PLACE, carried_on_by
from core.exercise.grades import Grade, grade_of
from core.exercise.shift import PhoneCall, Shift
from core.incidents.model import Incident
from core.incidents.storage import in_batches
from core.store import Store
from core.training.grading.verdict import VERDICT_NAMES, judge_update
from core.training.scenarios.address import address_of
from core.training.scenarios.solution import update_solution

_TO_REACT = 120  # seconds that a Lagemeldung must have been there before the end


@dataclass(frozen=True)
class CallRow:
    """Times are seconds since the start."""

    call: PhoneCall
    first: int  # the number of the first call about the same emergency
    seat: str
    taken: float | None
    ended: float | None
    waited: float
    incident: int | None
    dispatched: float | None  # when the first vehicle was alarmed to its incident
    grade: Grade

    @property
    def title(self) -> str:
        return self.call.ring.scenario.title + f" (wie Nr. {self.first})" * (self.first != self.call.number)


@dataclass(frozen=True)
class SeatRow:
    name: str
    calls: int
    failed: int
    score: int | None
    waited: float


@dataclass(frozen=True)
class Moment:
    at: float
    text: str
    call: int | None = None


@dataclass(frozen=True)
class Review:
    title: str
    seconds: float
    calls: tuple[CallRow, ...]  # those that rang, in that order
    seats: tuple[SeatRow, ...]
    findings: tuple[str, ...]
    moments: tuple[Moment, ...]
    incidents: tuple[tuple[float, float | None], ...]  # opened and closed
    units: tuple[tuple[float, float | None], ...]  # alarmed and released

    @property
    def summary(self) -> str:
        taken = [row for row in self.calls if row.taken is not None]
        parts = [f"{len(taken)} von {len(self.calls)} Anrufen angenommen"]
        parts.append(f"{sum(row.grade.passed is True for row in taken)} bestanden")
        if waits := [row.waited for row in self.calls]:
            parts.append(f"Wartezeit im Mittel {span(mean(waits))}, höchstens {span(max(waits))}")
        return " · ".join(parts)

    def standing(self, at: float) -> str:
        """How things stood at that time."""
        ringing = _count([(row.call.ring.at, row.taken) for row in self.calls], at)
        talks = _count([(row.taken, row.ended) for row in self.calls if row.taken is not None], at)
        return (
            f"Wartende Anrufe: {ringing} · Gespräche: {talks} · Offene Einsätze: {_count(self.incidents, at)}"
            f" · Gebundene Fahrzeuge: {_count(self.units, at)}"
        )


def span(seconds: float) -> str:
    return f"{int(seconds) // 60}:{int(seconds) % 60:02}"


def call_rows(store: Store, shift: Shift, now: datetime) -> list[CallRow]:
    """All calls in the order of time, also those that are still to come."""
    numbers = carried_on_by(store)
    sent = dict(
        map(tuple, store.query("SELECT incident, min(alarmed_at) FROM assignments GROUP BY incident"))
    )
    rows = []
    for call in sorted(shift.calls.values(), key=lambda call: (call.ring.at, call.number)):
        taken, number = call.taken and call.taken.step, numbers.get(call.refs[-1]) if call.refs else None
        rows.append(
            CallRow(
                call,
                shift.first_of(call).number,
                str(taken.author) if taken else "",
                shift.seconds(taken.at) if taken else None,
                shift.seconds(call.hung_up.at) if call.hung_up else None,
                shift.waited(call, now),
                number,
                shift.seconds(datetime.fromisoformat(sent[number])) if number in sent else None,
                grade_of(call),
            )
        )
    return rows


def seat_row(name: str, rows: Sequence[CallRow]) -> SeatRow:
    own = [row for row in rows if row.seat == name]
    scores = [row.grade.score for row in own if row.grade.score is not None]
    failed, waited = sum(row.grade.passed is False for row in own), [row.waited for row in own]
    return SeatRow(name, len(own), failed, round(mean(scores)) if scores else None, mean(waited or [0]))


def review(store: Store, catalog: Catalog, shift: Shift, now: datetime) -> Review:
    """`store` is the sandbox."""
    seconds = shift.seconds(now)
    with store.reading():
        rows = [row for row in call_rows(store, shift, now) if row.call.ring.at <= seconds]
        incidents = {one.id: one for batch in in_batches(store) for one in batch}
        numbers = carried_on_by(store)

    def at(moment: datetime | None) -> float | None:
        return shift.seconds(moment) if moment else None

    findings = (
        *_duplicates(rows, incidents, numbers),
        *_reports(catalog, shift, rows, incidents, numbers, seconds),
        *_left_waiting(shift, rows, incidents, seconds),
    )
    return Review(
        shift.setup.title,
        seconds,
        tuple(rows),
        tuple(seat_row(name, rows) for name in sorted({row.seat for row in rows} - {""})),
        findings,
        tuple(sorted(_moments(shift, rows, list(incidents.values())), key=lambda moment: moment.at)),
        tuple((shift.seconds(one.opened_at), at(one.closed_at)) for one in incidents.values()),
        tuple((at(u.alarmed_at) or 0, at(u.released_at)) for one in incidents.values() for u in one.units),
    )


def _count(spans: Sequence[tuple[float, float | None]], at: float) -> int:
    return sum(begun <= at and (ended is None or at < ended) for begun, ended in spans)


def _listed(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers[:-1])) + " und " * (len(numbers) > 1) + str(numbers[-1])


def _duplicates(
    rows: Sequence[CallRow], incidents: dict[int, Incident], numbers: dict[int, int]
) -> Iterator[str]:
    """A second incident that was closed before anything went out to it has done no harm."""
    by_scene: defaultdict[int, set[int]] = defaultdict(set)
    by_incident: defaultdict[int, set[int]] = defaultdict(set)
    for row in rows:
        for incident in (incidents[numbers[ref]] for ref in row.call.refs if ref in numbers):
            if incident.units or not incident.closed_at:
                by_scene[row.first].add(incident.id)
                by_incident[incident.id].add(row.first)
    titles = {row.call.number: row.call.ring.scenario.title for row in rows}
    for first, found in by_scene.items():
        if len(found) > 1:
            twice = " Es wurde mehrfach alarmiert." * (sum(bool(incidents[n].units) for n in found) > 1)
            which = _listed(sorted(found))
            yield f"Doppelmeldung übersehen: Die Einsätze {which} meinen „{titles[first]}“.{twice}"
    for number, firsts in by_incident.items():
        if len(firsts) > 1:
            yield f"Zu Unrecht zusammengeführt: Einsatz {number} hat die Anrufe {_listed(sorted(firsts))}."


def _reports(
    catalog: Catalog,
    shift: Shift,
    rows: Sequence[CallRow],
    incidents: dict[int, Incident],
    numbers: dict[int, int],
    seconds: float,
) -> Iterator[str]:
    for step in shift.radio:
        number, sort = numbers.get(step.incident or 0), step.arguments.get("sort")
        row = next((row for row in rows if row.incident == number), None)
        if number is None or row is None:
            continue
        if sort == WRONG_PLACE:
            yield f"Falscher Einsatzort: Einsatz {number} war in „{address_of(row.call.ring.scenario)}“."
        elif sort == WORSE and shift.seconds(step.at) + _TO_REACT <= seconds:
            solution = update_solution(catalog, shift.first_of(row.call).ring.scenario)
            judged = solution and judge_update(catalog, solution, incidents[number].chain)
            if judged and judged.verdict != "correct":
                verdict = VERDICT_NAMES[judged.verdict]
                yield f"Nach der Lagemeldung zu Einsatz {number}: {verdict}. {judged.reason}"


def _left_waiting(
    shift: Shift, rows: Sequence[CallRow], incidents: dict[int, Incident], seconds: float
) -> Iterator[str]:
    for one in incidents.values():
        if one.waiting and one.urgency == 1:
            since = span(seconds - shift.seconds(one.opened_at))
            yield f"Lebensgefahr ohne Fahrzeug: Einsatz {one.id} wartet seit {since} min."
    missed = [row for row in rows if row.taken is None]
    for row in missed:
        if row.call.ring.scenario.situation.values.get("danger") == "yes":
            yield f"Lebensgefahr, und niemand hat abgenommen: Anruf {row.call.number}, „{row.title}“."
    if missed:
        yield f"Nicht angenommen: Anruf {_listed([row.call.number for row in missed])}."


def _moments(shift: Shift, rows: Sequence[CallRow], incidents: Sequence[Incident]) -> Iterator[Moment]:
    for row in rows:
        number = row.call.number
        yield Moment(row.call.ring.at, f"Anruf {number} klingelt: {row.title}", number)
        if row.taken is not None:
            yield Moment(row.taken, f"{row.seat} nimmt Anruf {number} nach {span(row.waited)} an", number)
        if row.ended is not None:
            yield Moment(row.ended, f"Anruf {number} endet: {row.grade.text}, {row.grade.remark}", number)
    for one in incidents:
        yield Moment(shift.seconds(one.opened_at), f"Einsatz {one.id} eröffnet: {one.location or 'ohne Ort'}")
        alarms: defaultdict[datetime, list[str]] = defaultdict(list)
        for unit in one.units:
            alarms[unit.alarmed_at or one.opened_at].append(unit.call_sign)
        for at, names in alarms.items():
            yield Moment(shift.seconds(at), f"Einsatz {one.id}: {', '.join(names)} alarmiert")
        if arrived := [unit.arrived_at for unit in one.units if unit.arrived_at]:
            yield Moment(shift.seconds(min(arrived)), f"Einsatz {one.id}: erstes Fahrzeug vor Ort")
        if one.closed_at:
            how = f"mit Einsatz {one.merged_into} zusammengeführt" if one.merged_into else "abgeschlossen"
            yield Moment(shift.seconds(one.closed_at), f"Einsatz {one.id} {how}")
    for step in shift.radio:
        yield Moment(shift.seconds(step.at), events.radio_line(step))
