"""What a dispatcher does with an incident. Each is one transaction that also writes the journal."""

import json
import os
from datetime import datetime

from core.catalog.names import name_key
from core.chain.text import plan_line
from core.errors import UserError
from core.incidents import jobs, journal
from core.incidents.model import FIELD_LIMITS, FIELDS, TELL_PLACE, URGENCIES, Incident
from core.incidents.storage import call_column, keep_chain, load_incident, place_column, still_open
from core.incidents.times import stamp
from core.store import Author, Store
from core.text import german_number

_MAX_MAIN_NUMBER = 40


def new_ref() -> int:
    """Negative, so that it can stand in for the number."""
    return -1 - (int.from_bytes(os.urandom(8)) >> 2)


def open_incident(store: Store, draft: Incident, now: datetime) -> int:
    """A draft with a provisional id keeps it; any other gets the next number."""
    with store.transaction() as db:
        values = {
            **({"id": draft.id} if draft.id < 0 else {}),
            "ref": draft.ref or new_ref(),
            "opened_at": stamp(draft.opened_at),
            "chain": keep_chain(db, draft.chain),
            "call": call_column(draft),
            "place": place_column(draft),
            "urgency": draft.urgency,
            "gaps": "\n".join(draft.gaps),
            "demo": draft.demo,
            **{name: checked_field(name, getattr(draft, name)) for name in FIELDS},
        }
        sql = f"INSERT INTO incidents ({', '.join(values)}) VALUES ({', '.join('?' * len(values))})"
        number = int(db.execute(f"{sql} RETURNING id", tuple(values.values())).fetchall()[0][0])
        text = f"Einsatz eröffnet: {draft.heading}. Dringlichkeit: {URGENCIES[draft.urgency]}"
        journal.write(store, number, now, text)
        settle_fields(store, number, now)
        for plan in draft.chain.plans:
            journal.write(store, number, now, plan_line(plan))
        return number


def checked_field(name: str, typed: str) -> str:
    if len(typed) > FIELD_LIMITS[name]:
        raise UserError(f"„{FIELDS[name]}“ darf höchstens {german_number(FIELD_LIMITS[name])} Zeichen haben.")
    return typed.strip()


def save_field(store: Store, number: int, name: str, typed: str) -> None:
    """Keeps a field while it is being typed. `settle_fields` puts the finished text into the journal."""
    value = checked_field(name, typed)
    with store.transaction() as db:
        # Not `still_open` at once: on a server, each of its queries is a round trip under the writers' lock.
        if not store.query("SELECT 1 FROM incidents WHERE id = ? AND closed_at IS NULL", number):
            still_open(store, number)
        typists = json.dumps(_typists(store, number) | {name: store.author})
        db.execute(f"UPDATE incidents SET {name} = ?, typists = ? WHERE id = ?", (value, typists, number))


def _typists(store: Store, number: int) -> dict[str, Author]:
    stored = json.loads(store.query("SELECT typists FROM incidents WHERE id = ?", number)[0][0])
    return {name: Author(*author) for name, author in stored.items()}


def settle_fields(store: Store, number: int, now: datetime) -> None:
    with store.transaction() as db:
        incident = load_incident(store, number)
        rows = db.execute("SELECT kind, typed FROM journal WHERE incident = ? ORDER BY id", (number,))
        written = {kind: typed for kind, typed in rows}  # noqa: C416
        for name, label in FIELDS.items():
            value, before = getattr(incident, name), written.get(name, "")
            if value != before:
                text = f"{label} {'geändert' if value else 'entfernt'}" if before else label
                text += ", diktiert" * (name == "report" and not before and incident.call.dictated)
                journal.write(store, number, now, text, value, name, _typists(store, number).get(name))
                moved = name == "location" or (name == "zone" and before)
                if moved and value and name_key(value) != name_key(before) and incident.dispatched:
                    add_task(store, number, TELL_PLACE)
        if (found := incident.place.summary) != written.get(journal.PLACE, ""):
            text = "Ort" if found else "Ort: gilt wie eingegeben"
            journal.write(
                store, number, now, text, found, journal.PLACE, _typists(store, number).get("location")
            )


def add_task(store: Store, number: int, name: str) -> None:
    """A line for the checklist. If it is there and ticked, it is open again."""
    with store.transaction() as db:
        tasks = dict.fromkeys((*load_incident(store, number).tasks, " ".join(name.splitlines())))
        db.execute("UPDATE incidents SET tasks = ? WHERE id = ?", ("\n".join(tasks), number))
        db.execute("DELETE FROM checks WHERE incident = ? AND name = ?", (number, name))


def set_urgency(store: Store, number: int, urgency: int, now: datetime) -> None:
    with store.transaction() as db:
        if still_open(store, number).urgency != urgency:
            db.execute("UPDATE incidents SET urgency = ? WHERE id = ?", (urgency, number))
            journal.write(store, number, now, f"Dringlichkeit: {URGENCIES[urgency]}")


def tick(store: Store, number: int, name: str, done: bool, now: datetime) -> None:
    """Marks one line of the checklist."""
    with store.transaction() as db:
        if (name in still_open(store, number).checked) == done:
            return
        if done:
            db.execute("INSERT INTO checks VALUES (?, ?, ?)", (number, name, stamp(now)))
        else:
            db.execute("DELETE FROM checks WHERE incident = ? AND name = ?", (number, name))
        journal.write(store, number, now, f"{'Erledigt' if done else 'Doch nicht erledigt'}: {name}")


def close(store: Store, number: int, remark: str, now: datetime) -> None:
    """Its vehicles keep their status, and are available once they report 1 or 2."""
    with store.transaction() as db:
        incident = still_open(store, number)
        settle_fields(store, number, now)
        sql = "UPDATE assignments SET released_at = ? WHERE incident = ? AND released_at IS NULL"
        db.execute(sql, (stamp(now), number))
        db.execute("UPDATE incidents SET closed_at = ? WHERE id = ?", (stamp(now), number))
        jobs.strike(store, number)
        if incident.active:
            journal.write(store, number, now, "Entlassen: " + ", ".join(u.call_sign for u in incident.active))
        remark = journal.checked_entry(remark) if remark.strip() else ""
        journal.write(store, number, now, "Einsatz abgeschlossen", remark, journal.NOTE)


def keep_unsent(store: Store, number: int, unsent: str, now: datetime, dictated: bool = False) -> None:
    if unsent.strip():
        text = "Nicht abgeschickter Eintrag" + ", diktiert" * dictated
        journal.write(store, number, now, text, unsent.strip(), journal.NOTE)


def reopen(store: Store, number: int, now: datetime) -> None:
    with store.transaction() as db:
        if load_incident(store, number).closed_at:
            sql = "UPDATE incidents SET closed_at = NULL, erased = 0, merged_into = NULL WHERE id = ?"
            db.execute(sql, (number,))
            db.execute("UPDATE assignments SET counts = 0 WHERE incident = ?", (number,))
            journal.write(store, number, now, "Einsatz wieder geöffnet")


def hand_back(store: Store, number: int, main_number: str, entered: bool, now: datetime) -> str:
    """Notes the number that the main system gave an open or closed incident, and whether it is all there."""
    main_number = " ".join(main_number.split())
    if len(main_number) > _MAX_MAIN_NUMBER:
        raise UserError(f"Die Nummer im Einsatzleitsystem darf höchstens {_MAX_MAIN_NUMBER} Zeichen haben.")
    with store.transaction() as db:
        incident = load_incident(store, number)
        text = f"Einsatzleitsystem: {'nachgetragen' if entered else 'noch nicht nachgetragen'}"
        text += f", Nummer {main_number}" if main_number else ", ohne Nummer"
        if (main_number, entered) != (incident.main_number, bool(incident.handed_back_at)):
            row = (main_number, stamp(incident.handed_back_at or now) if entered else None, number)
            db.execute("UPDATE incidents SET main_number = ?, handed_back_at = ? WHERE id = ?", row)
            journal.write(store, number, now, text)
        return f"{incident.name}, {text}."
