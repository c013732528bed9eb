"""What an event does to a sandbox. It reads only the event and the sandbox, so every seat gets the same."""

from core.errors import UserError
from core.exercise import events
from core.exercise.events import RADIO, Event
from core.fleet.model import OUT_OF_SERVICE, URGENT
from core.incidents import journal, merging
from core.incidents.status import set_status
from core.incidents.storage import number_of
from core.library import Library
from core.seats import handover, presence
from core.seats.step import Step
from core.store import Store, StoreError

_SPEAK = 5
_OWN = (events.HERE, events.LEAVE, events.STATUS, events.REPORT, events.FAILURE)


def has_effect(event: Event) -> bool:
    """Most events are the words of a call, of which a sandbox knows nothing."""
    return events.is_dispatch(event.step) or event.step.name in _OWN


def apply(library: Library, event: Event) -> str:
    """Returns the line of a dispatcher's step."""
    store, (seat, step) = library.store, event
    if events.is_dispatch(step):
        return handover.apply(library, step)
    author, store.author = store.author, RADIO  # also for what the trainer has injected
    try:
        with store.transaction():
            if step.name in (events.HERE, events.LEAVE):
                presence.announce(store, seat, str(step.author), step.incident, step.at)
            elif step.name == events.STATUS:
                _status(store, step)
            elif step.name in (events.REPORT, events.FAILURE):
                _radio(store, step)
    except StoreError:
        raise
    except UserError:  # Its incident never came to be. Every seat skips it, or none would get past it.
        pass
    finally:
        store.author = author
    return ""


def state_of(store: Store, vehicle: int) -> list[int | None]:
    """Its status and its assignment."""
    job = "SELECT id FROM assignments WHERE vehicle = v.id AND released_at IS NULL"
    return list(store.query(f"SELECT status, ({job}) FROM vehicles v WHERE id = ?", vehicle)[0])


def _status(store: Store, step: Step) -> None:
    """A crew that has been given another job meanwhile does not send it."""
    given = step.arguments
    if state_of(store, given["vehicle"]) == given["seen"]:
        set_status(store, given["vehicle"], given["status"], step.at)


def _radio(store: Store, step: Step) -> None:
    given, is_failure = step.arguments, step.name == events.FAILURE
    number = merging.successor(store, number_of(store, step.incident)) if step.incident else None
    heading = f"{'Ausfall' if is_failure else 'Lagemeldung'} von {given['call_sign']}"
    journal.write(store, number, step.at, heading, given["text"], journal.NOTE)
    if is_failure:
        set_status(store, given["vehicle"], OUT_OF_SERVICE, step.at)
    is_urgent = is_failure or given["urgent"]
    if not store.query("SELECT 1 FROM vehicles WHERE id = ? AND signal = ?", given["vehicle"], URGENT):
        set_status(store, given["vehicle"], URGENT if is_urgent else _SPEAK, step.at)
