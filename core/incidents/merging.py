"""Merging a duplicate into the incident that it repeats."""

from dataclasses import replace
from datetime import datetime

from core.catalog.names import name_key
from core.errors import UserError
from core.fleet.model import number_text
from core.incidents import actions, jobs, journal, placing, revision
from core.incidents.joint_call import joint_call, joint_report
from core.incidents.model import CALLER_FIELDS, FIELDS, TELL_NEWS, TELL_PLACE, Incident
from core.incidents.storage import load_incident, still_open
from core.incidents.times import clock, stamp
from core.library import Library
from core.store import Store, StoreError
from core.text import squash

_COPIED = "vehicle, call_sign, type, station, reason, alarmed_at, left_at, arrived_at, back_dated"


def merge(library: Library, number: int, into: int, now: datetime) -> str:
    """Closes `number`. Its news, units and tasks go to `into`, which is assessed anew."""
    store = library.store
    with store.transaction() as db:
        if number == into:
            raise UserError(f"Einsatz {number_text(number)} lässt sich nicht mit sich selbst zusammenführen.")
        for one in (number, into):
            still_open(store, one)
            actions.settle_fields(store, one, now)
        second, first = load_incident(store, number), load_incident(store, into)
        journal.write(store, into, now, f"Doppelmeldung übernommen: {second.name}, {second.heading}")
        _carry_entries(store, second, into, now)
        for name in FIELDS:
            own, other = getattr(first, name), getattr(second, name)
            actions.save_field(
                store, into, name, joint_report(own, other) if name == "report" else own or other
            )
        if second.location and not first.location:
            placing.set_place(store, into, second.place)
        actions.settle_fields(store, into, now)
        _carry_units(store, second, first, now)
        _reassess(library, second, first, now, "Die Doppelmeldung hatte")
        actions.set_urgency(store, into, min(load_incident(store, into).urgency, second.urgency), now)
        for task in second.open_tasks:
            actions.add_task(store, into, task)
        if first.dispatched and joint_report(first.report, second.report) != first.report:
            actions.add_task(store, into, TELL_NEWS)
        if second.post and second.post != first.post:
            actions.add_task(store, into, f"Befehlsstelle {second.post} über die Doppelmeldung informieren")
        jobs.transfer(store, number, into)
        journal.write(store, number, now, f"Als Doppelmeldung zusammengeführt mit {first.name}")
        actions.close(store, number, "", now)
        db.execute("UPDATE incidents SET merged_into = ? WHERE id = ?", (into, number))
        return f"{second.name} ist in {first.name} aufgegangen. Es gilt {load_incident(store, into).heading}."


def update(library: Library, number: int, later: Incident, now: datetime) -> str:
    """The first caller has said more. `later` is the call as it stands now; the chain never shrinks."""
    store = library.store
    with store.transaction():
        first = still_open(store, number)
        continued = squash(first.report) in squash(later.report)
        report = later.report if continued else joint_report(first.report, later.report)
        actions.save_field(store, number, "report", report)
        actions.settle_fields(store, number, now)
        _reassess(library, later, replace(first, report=report), now, "Der Notruf hat jetzt")
        after = load_incident(store, number)
        if later.chain.id not in (after.chain.id, *after.chain.added, first.chain.raised_from):
            actions.add_task(store, number, f"Stichwort prüfen: Der Notruf hat jetzt {later.heading}")
        if first.dispatched and report != first.report:
            actions.add_task(store, number, TELL_NEWS)
        return f"{after.name} ist ergänzt. Es gilt {after.heading}."


def successor(store: Store, number: int) -> int:
    """The incident that carries on for this one; itself, unless it was merged."""
    while into := store.query("SELECT merged_into FROM incidents WHERE id = ?", number)[0][0]:
        if not store.query("SELECT 1 FROM incidents WHERE id = ?", into):
            break  # A seat's view holds only the latest closed ones.
        number = into
    return number


def _carry_entries(store: Store, second: Incident, into: int, now: datetime) -> None:
    """Every name and number that the caller had goes along, so that erasure finds them in the notes."""
    source = f"Aus {second.name}"
    if second.location:
        journal.write(store, into, now, f"{source}, Einsatzort", second.location, journal.MERGED + "location")
    sql = """SELECT at, kind, text, typed, EXISTS (SELECT 1 FROM journal c WHERE c.corrects = j.id)
             FROM journal j WHERE incident = ? AND typed != '' ORDER BY id"""
    for at, kind, said, typed, corrected in store.query(sql, second.id):
        name = kind.removeprefix(journal.MERGED)
        if name in CALLER_FIELDS:
            journal.write(store, into, now, f"{source}, {FIELDS[name]}", typed, journal.MERGED + name)
        elif kind == journal.GUIDANCE:
            text = f"{source}, Anleitung um {clock(datetime.fromisoformat(at), '%H:%M:%S')}"
            journal.write(store, into, now, text, typed, kind)
        elif kind == journal.NOTE:
            text = f"{source}, Eintrag von {clock(datetime.fromisoformat(at))}"
            text += ", diktiert" * (said == journal.DICTATED)
            journal.write(store, into, now, text + ", später berichtigt" * bool(corrected), typed, kind)


def _carry_units(store: Store, second: Incident, first: Incident, now: datetime) -> None:
    """They are on their way to the same event, so they keep their status and their times."""
    if not second.active:
        return
    with store.transaction() as db:
        sql = "UPDATE assignments SET released_at = ? WHERE incident = ? AND released_at IS NULL RETURNING id"
        for key in sorted(row[0] for row in db.execute(sql, (stamp(now), second.id)).fetchall()):
            sql = f"INSERT INTO assignments (incident, {_COPIED}) SELECT ?, {_COPIED} FROM assignments"
            db.execute(f"{sql} WHERE id = ?", (first.id, key))
        for unit in second.active:  # Undoing its status would reach for the duplicate's record.
            db.execute("UPDATE vehicles SET last_status = '' WHERE id = ?", (unit.vehicle,))
    names = ", ".join(unit.call_sign for unit in second.active)
    journal.write(store, first.id, now, f"Aus {second.name} übernommen: {names}")
    journal.write(store, second.id, now, f"An {first.name} abgegeben: {names}")
    if first.location and name_key(first.location) != name_key(second.location):
        actions.add_task(store, first.id, TELL_PLACE)


def _reassess(library: Library, second: Incident, first: Incident, now: datetime, source: str) -> None:
    store, same_catalog = library.store, first.chain.catalog == second.chain.catalog
    place = load_incident(store, first.id).place
    own, other = (placing.at_place(replace(one.call, report=one.report), place) for one in (first, second))
    check = f"Stichwort prüfen: {source} {second.heading}"
    try:
        with store.transaction():
            catalog = library.planned(first.chain.catalog)
            call = joint_call(
                catalog, own, other if same_catalog else other.for_other_catalog(), library.own_words()
            )
            revision.adopt(store, catalog, first.id, call, now)
    except StoreError:
        raise
    except UserError:  # An own catalog or its keyword may be gone; the news is carried over all the same.
        same_catalog = False
    if not same_catalog:
        actions.add_task(store, first.id, check)
