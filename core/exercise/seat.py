"""A seat in an exercise. Its steps go to the exercise's log, and come back through its sandbox."""

import json
import os
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from core.exercise import effects, events
from core.exercise.crews import Crews
from core.exercise.events import Event
from core.exercise.replica import Replica
from core.exercise.shift import Shift, after
from core.seats import presence
from core.seats.courier import Courier
from core.seats.outbox import Outbox
from core.seats.seat import Seat
from core.seats.step import Step
from core.store import Author, Store

_BATCH = 50
_PLAN_SECONDS = 1.0  # between two looks at what the crews do next
_BACKING_UP = timedelta(seconds=3)  # how long each seat leaves a crew's move to those before it


class ExerciseSeat(Seat):
    courier: "_Courier"

    def __init__(
        self,
        replica: Replica,
        outbox: Outbox,
        author: Author,
        wall: Callable[[], datetime],
        changed: Callable[[], object] = lambda: None,
    ) -> None:
        """It takes `replica` over. `wall` is the real time."""
        self.id, self.wall, self.shift = replica.seat, wall, replica.shift
        self.view_changed = False  # at the last `catch_up`
        with replica.store.again() as store:
            courier = partial(_Courier, replica, author)
            super().__init__(store, None, outbox, "", lambda: replica.shift.now(wall()), changed, courier)
        self.author, self._window = author, self.id

    def tell(self, name: str, ref: int | None = None, at: datetime | None = None, **arguments: Any) -> None:
        """Sends one of the exercise's own events on its way."""
        stored = json.loads(json.dumps(arguments))
        self.outbox.add(Step(os.urandom(16).hex(), name, at or self.now(), self.author, ref, stored))
        self.courier.wake()
        self._follow()

    def is_waiting_for(self, name: str) -> bool:
        return any(step.name == name for step in self.courier.standing()[1])

    def catch_up(self) -> list[str]:
        before = self._shown  # It is made anew whenever the view is.
        refusals = super().catch_up()
        self.view_changed = self._shown is not before
        self._follow()
        return refusals

    def close(self) -> None:
        self.courier.has_left = True
        if not self.shift.ended:
            self.tell(events.LEAVE)
        super().close()

    def _follow(self) -> None:
        """What this seat says shows at once. Whether it has got a call, only the log can tell."""
        shift, waiting = self.courier.standing()
        for step in waiting:
            if step.name in (events.TURN, events.HANG_UP, events.VOICE, events.OVERRULE):
                shift = after(shift, Event(self.id, step))
        self.shift = shift


class _Courier(Courier):
    def __init__(self, replica: Replica, author: Author, _store: Store, *others: Any) -> None:
        super().__init__(replica.store, *others)
        self.author, self.has_left = author, False
        self._replica, self._crews = replica, Crews(replica.store)
        self._moves: list[Step] | None = None  # None once the sandbox has changed
        self._rested = 0.0  # since when this seat has not planned, or heard another speak for the crews
        self._linked = self._now()  # since when the log has been within reach

    def start(self) -> None:
        if self._replica.log.is_remote:
            self._follow(self._replica.log.listen, self.wake)
        super().start()

    def standing(self) -> tuple[Shift, list[Step]]:
        """The shift by the log, and this seat's events that are not in it yet."""
        with self._outbox.lock:
            known = self._replica.known
            return self._replica.shift, [step for step in self._outbox.waiting() if step.uid not in known]

    def take(self) -> tuple[list[Any], list[Step], list[str]]:
        deltas, waiting, refusals = super().take()
        return deltas, list(filter(events.is_dispatch, waiting)), refusals

    def _run(self) -> None:
        super()._run()
        self._replica.close()

    def _round(self) -> bool:
        replica, waiting, now = self._replica, self._outbox.waiting()[:_BATCH], self._now()
        if self.problem:
            self._linked = now
        own = [*(Event(replica.seat, step) for step in waiting), *self._presence(now)]
        own += [*self._due(now), *self._abandoned(now)]
        if sent := [event for event in own if event.step.uid not in replica.known]:
            replica.log.append(replica.key, sent)
        new = replica.log.since(replica.key, replica.last)
        refusals = replica.apply(new)
        with self._outbox.lock:
            replica.take(new)
            self._refusals += refusals
        if os.name == "nt" and not replica.log.is_remote:  # Windows restores no open file.
            replica.log.close()
        if {step.uid for seat, step in new if not seat} - {step.uid for _, step in sent}:
            self._rested = time.monotonic()
        if any(map(effects.has_effect, new)):
            self._moves = None
        return self.fetch(self._store, waiting) or bool(new)

    def _announce(self) -> None:
        """Presence is an event here."""

    def _presence(self, now: datetime) -> list[Event]:
        replica, ref = self._replica, self.viewing[1]
        post = replica.shift.posts.get(replica.seat)
        if replica.shift.ended or self.has_left:
            return []
        if post and not post.left and post.incident == ref and now - post.looked <= presence.RENEWED:
            return []
        return [Event(replica.seat, Step(os.urandom(16).hex(), events.HERE, now, self.author, ref, {}))]

    def _due(self, now: datetime) -> list[Event]:
        """The first seat speaks for the crews. The others step in when it fails to."""
        replica, shift = self._replica, self._replica.shift
        if shift.ended or not shift.begun:
            return []
        present = shift.present(now)
        place = present.index(replica.seat) if replica.seat in present else len(present)
        rest = place * _BACKING_UP.total_seconds() + _PLAN_SECONDS
        if self._moves is None:
            if time.monotonic() - self._rested < rest:
                return []
            self._moves, self._rested = self._crews.moves(shift, now), time.monotonic()
        due = [step for step in self._moves if step.at + place * _BACKING_UP <= now]
        return [Event("", step) for step in sorted(due, key=lambda step: step.at)]

    def _abandoned(self, now: datetime) -> list[Event]:
        """The calls of seats that have gone. After an outage all seem gone, and get time to speak up."""
        shift, found = self._replica.shift, []
        if shift.ended or now - self._linked < presence.RENEWED:
            return []
        present = (*shift.present(now), self._replica.seat)
        for call in shift.calls.values():
            if call.taken and call.is_live and call.taken.seat not in present:
                given = {"call": call.number, "taken": call.taken.step.uid}
                found.append(
                    Step(f"release {given['taken']}", events.RELEASE, now, events.RADIO, None, given)
                )
        return [Event("", step) for step in found]
