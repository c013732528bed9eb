"""A trainee without a window, for the benchmark and the tests."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from core.call.assessment import assess
from core.call.state import Call, call_record
from core.chain.record import chain_record
from core.exercise import control, events
from core.exercise.log import Log
from core.exercise.replica import Replica
from core.exercise.seat import ExerciseSeat
from core.exercise.shift import PhoneCall
from core.incidents import units
from core.incidents.actions import new_ref
from core.incidents.intake import incident_from
from core.incidents.model import Incident
from core.seats import kinds
from core.seats.outbox import Outbox
from core.seats.picture import Picture
from core.store import Author, Store
from core.training.caller.conversation import preparing


class Trainee:
    def __init__(
        self,
        real: Store,
        folder: Path,
        key: str,
        name: str,
        wall: Callable[[], datetime],
        changed: Callable[[], object] = lambda: None,
    ) -> None:
        self.replica = Replica(Log(real), real, folder, key, name)
        outbox = Outbox(Store.open(self.replica.folder, wall()), name, False, lambda: None)
        self.seat = ExerciseSeat(self.replica, outbox, Author(name), wall, changed)
        self.picture = Picture(self.seat.view)
        self.look()
        self.catalog = self.seat.view.library.planned(self.seat.shift.setup.catalog)

    @property
    def call(self) -> PhoneCall | None:
        return self.seat.shift.call_of(self.seat.id)

    def look(self) -> None:
        self.seat.catch_up()
        self.picture.update()

    def warm_up(self) -> None:
        """As in a window that has taken a call: caller, reader and catalog are loaded."""
        list(preparing())
        scenario = self.seat.shift.calls[1].ring.scenario
        incident_from(
            assess(self.catalog, Call().typed(scenario.report)), self.picture.fleet, self.seat.now()
        )

    def say(self, text: str) -> None:
        self.seat.tell(events.TURN, call=self._call().number, how="say", text=text)

    def enter(self, entered: Call, address: str = "") -> str:
        """Writes down the caller's address, or another one, and returns it."""
        call = self._call()
        given = {"entered": call_record(entered), "address": address or call.ring.scenario.address}
        self.seat.tell(events.TURN, None, None, call=call.number, how="enter", **given)
        return str(given["address"])

    def open_incident(self, address: str = "") -> int:
        """Returns its ref."""
        call, seat, ref = self._call(), self.seat, new_ref()
        address = self.enter(entered := Call().typed(call.ring.scenario.report), address)
        draft = incident_from(assess(self.catalog, entered), self.picture.fleet, seat.now())
        zone = self.picture.fleet.zones[0].name
        seat.do(
            kinds.open_incident,
            ref,
            record=kinds.incident_record(draft) | {"location": address, "zone": zone},
        )
        seat.tell(events.TURN, ref, call=call.number, how="alarm", chain=chain_record(draft.chain))
        return ref

    def incident(self, ref: int) -> Incident:
        self.look()
        return next(one for one in self.picture.queue(True, ref) if one.ref == ref)

    def alarm(self, ref: int) -> None:
        incident = self.incident(ref)
        picks = units.proposal_for(self.picture.fleet, incident).picks
        self.seat.do(kinds.alarm, ref, **kinds.alarm_arguments(self.seat.view, incident, picks, ()))

    def hang_up(self) -> None:
        control.hang_up(self.seat, self.catalog)

    def close(self) -> None:
        self.seat.close()
        self.seat.outbox.close()

    def _call(self) -> PhoneCall:
        assert self.call is not None
        return self.call
