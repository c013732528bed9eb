"""Applying a step exactly once."""

from core.errors import UserError
from core.incidents import conflicts, journal
from core.library import Library
from core.seats import call_kinds, centre, kinds  # noqa: F401  They fill KINDS.
from core.seats.context import KINDS, Context
from core.seats.step import Step
from core.store import Store, StoreError

_ASKED_AT_ONCE = 500


def apply(
    library: Library, step: Step, *, fresh: bool = False, preview: bool = False, late: bool = False
) -> str:
    """The step and its id are stored in one transaction. Returns its line for the status bar.

    Only a `fresh` step is refused by an exception. Any other that no longer fits is kept as a conflict.
    Trouble with the store is always raised, and the step can be tried again.
    """
    store = library.store
    author, store.author = store.author, step.author
    try:
        with store.transaction() as db:
            sql = "INSERT INTO steps (uid) VALUES (?) ON CONFLICT DO NOTHING"
            if not db.execute(sql, (step.uid,)).rowcount:
                return ""
            on = Context(library, step.incident, step.at, fresh, preview, late)
            try:
                with store.transaction():
                    return KINDS[step.name][0](on, **step.arguments) or ""
            except StoreError:
                raise
            except Exception as error:  # A defect in one step must not hold up those behind it.
                if fresh:
                    raise
                cause = (
                    str(error) if isinstance(error, UserError) else f"Programmfehler {type(error).__name__}."
                )
                return _refuse(on, step, cause)
    finally:
        store.author = author


def not_applied(store: Store, steps: list[Step]) -> list[Step]:
    known: set[str] = set()
    for first in range(0, len(steps), _ASKED_AT_ONCE):
        uids = [step.uid for step in steps[first : first + _ASKED_AT_ONCE]]
        rows = store.query(f"SELECT uid FROM steps WHERE uid IN ({', '.join('?' * len(uids))})", *uids)
        known.update(uid for (uid,) in rows)
    return [step for step in steps if step.uid not in known]


def _refuse(on: Context, step: Step, cause: str) -> str:
    label = KINDS[step.name][1] if step.name in KINDS else step.name
    text, typed = f"{label} von {step.author} nicht übernommen. {cause}", step.arguments.get("typed", "")
    text += " Eingabe" * bool(typed)
    if on.store.query("SELECT 1 FROM incidents WHERE ref = ?", step.incident or 0):
        conflicts.record(on.store, on.number, step.uid, text, step.at, typed, journal.NOTE)
    else:
        journal.write(on.store, None, step.at, f"KONFLIKT: {text}", typed, journal.NOTE)
    return f"KONFLIKT: {text}" + f": {typed}" * bool(typed)
