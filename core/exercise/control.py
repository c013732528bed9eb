"""What a trainee and a trainer can do to an exercise. Each checks what the seat sees, and sends an event."""

from datetime import timedelta
from random import Random

from core.catalog.model import Catalog
from core.errors import UserError
from core.exercise import events
from core.exercise.grades import grade_record
from core.exercise.seat import ExerciseSeat
from core.exercise.setup import Ring, Stage, again, ring_record
from core.exercise.shift import PhoneCall, Shift
from core.exercise.talk import Talk, talk_of
from core.fleet.model import OUT_OF_SERVICE, Vehicle
from core.incidents.journal import checked_entry
from core.incidents.model import Incident
from core.incidents.storage import load_incident
from core.training.caller.questions import MAX_QUESTION
from core.training.scenarios.model import Scenario
from core.training.scenarios.solution import required_solution

SKIPPED = timedelta(minutes=1)
OVER = "Die Übung ist beendet."


def unended(seat: ExerciseSeat) -> Shift:
    if seat.shift.ended:
        raise UserError(OVER)
    return seat.shift


def running(seat: ExerciseSeat) -> Shift:
    if not (shift := unended(seat)).wall:
        raise UserError("Die Übung ist angehalten." if shift.begun else "Die Übung hat noch nicht begonnen.")
    return shift


def run(seat: ExerciseSeat) -> None:
    if not unended(seat).wall:
        seat.tell(events.RUN, wall=seat.wall().isoformat())


def pause(seat: ExerciseSeat) -> None:
    if seat.shift.wall:
        seat.tell(events.PAUSE)


def skip(seat: ExerciseSeat) -> None:
    """To the next call, but by a minute at most. Nobody may be kept waiting by it."""
    shift, now = running(seat), seat.now()
    if shift.ringing(now) or any(call.is_live for call in shift.calls.values()):
        raise UserError("Vorspulen geht nur, solange kein Anruf wartet oder läuft.")
    coming = [shift.moment(call.ring.at) for call in shift.calls.values() if call.taken is None]
    seat.tell(events.RUN, at=min([now + SKIPPED, *coming]), wall=seat.wall().isoformat())


def end(seat: ExerciseSeat) -> None:
    unended(seat)
    seat.tell(events.END)


def take(seat: ExerciseSeat, number: int | None = None) -> int:
    """That call, or the one that has waited longest. Another seat may still be quicker."""
    shift = running(seat)
    if shift.call_of(seat.id) or seat.is_waiting_for(events.TAKE):
        raise UserError("Sie haben schon einen Anruf in der Leitung. Legen Sie erst auf.")
    found = [call.number for call in shift.ringing(seat.now()) if number in (None, call.number)]
    if not found:
        raise UserError("Es wartet kein Anruf." if number is None else "Dieser Anruf wartet nicht mehr.")
    seat.tell(events.TAKE, call=found[0])
    return found[0]


def hang_up(seat: ExerciseSeat, catalog: Catalog, known: Talk | None = None) -> None:
    if call := seat.shift.call_of(seat.id):
        grade = grade_record(catalog, seat.shift, call, talk_of(call, known), seat.now())
        seat.tell(events.HANG_UP, call=call.number, grade=grade)


def release(seat: ExerciseSeat, call: PhoneCall) -> None:
    """The line breaks. The caller rings again, unless an incident has been opened."""
    seat.tell(events.RELEASE, call=call.number, taken=_taken(seat, call))


def toggle_voice(seat: ExerciseSeat, call: PhoneCall) -> None:
    _taken(seat, call)
    seat.tell(events.VOICE, call=call.number, how="hand_back" if call.voiced else "take_over")


def speak(seat: ExerciseSeat, call: PhoneCall, text: str) -> None:
    """As the caller. It takes the caller over."""
    _taken(seat, call)
    seat.tell(events.VOICE, call=call.number, how="speak", text=checked_entry(text)[:MAX_QUESTION])


def check_gradable(seat: ExerciseSeat, call: PhoneCall) -> None:
    if call.taken is None or (call.is_live and not seat.shift.ended):
        raise UserError("Bewerten lässt sich ein Anruf erst nach dem Gespräch.")


def overrule(seat: ExerciseSeat, call: PhoneCall, score: int, passed: bool, reason: str) -> None:
    check_gradable(seat, call)
    if not 0 <= score <= 100:
        raise UserError("Ein Anruf hat 0 bis 100 Punkte.")
    if not reason.strip():
        raise UserError("Eine geänderte Bewertung braucht eine Begründung.")
    seat.tell(events.OVERRULE, call=call.number, score=score, passed=passed, reason=checked_entry(reason))


def inject_call(
    seat: ExerciseSeat, catalog: Catalog, stage: Stage, scenario: Scenario, random: Random
) -> None:
    shift = unended(seat)
    required_solution(catalog, scenario)
    placed = stage.placed(scenario, random, [call.ring.scenario.address for call in shift.calls.values()])
    seat.tell(events.RING, ring=ring_record(Ring(shift.seconds(seat.now()), 0, placed)))


def inject_duplicate(seat: ExerciseSeat, call: PhoneCall, random: Random) -> None:
    at = unended(seat).seconds(seat.now())
    if call.ring.at > at:
        raise UserError("Dieser Anruf kommt erst noch.")
    seat.tell(events.RING, ring=ring_record(again(call.ring, at, random)))


def inject_failure(seat: ExerciseSeat, vehicle: Vehicle, text: str) -> None:
    unended(seat)
    if vehicle.status == OUT_OF_SERVICE:
        raise UserError(f"{vehicle.call_sign} ist schon nicht einsatzbereit.")
    ref = load_incident(seat.view, vehicle.incident).ref if vehicle.incident else None
    seat.tell(events.FAILURE, ref, vehicle=vehicle.id, call_sign=vehicle.call_sign, text=checked_entry(text))


def inject_report(seat: ExerciseSeat, incident: Incident, text: str, urgent: bool) -> None:
    """From the unit that has come furthest."""
    unended(seat)
    if not incident.active:
        raise UserError(f"{incident.name} hat kein Fahrzeug, das eine Lagemeldung geben könnte.")
    unit = min(incident.active, key=lambda unit: (unit.arrived_at is None, unit.left_at is None))
    given = {"text": checked_entry(text), "urgent": urgent, "sort": ""}
    seat.tell(events.REPORT, incident.ref, None, vehicle=unit.vehicle, call_sign=unit.call_sign, **given)


def _taken(seat: ExerciseSeat, call: PhoneCall) -> str:
    unended(seat)
    if call.taken is None or not call.is_live:
        raise UserError("Wählen Sie einen Anruf, der gerade läuft.")
    return call.taken.step.uid
