"""The commands for several seats: status, journal, merging, handing back, and moving the shared data."""

from datetime import datetime

import click

from core.errors import UserError
from core.fleet.lookup import find_vehicle
from core.fleet.storage import load_fleet, load_vehicle
from core.incidents import actions, journal, merging, storage
from core.incidents.counts import count_left_steps
from core.incidents.status import set_status
from core.incidents.texts import missing_text
from core.incidents.times import date_and_time
from core.incidents.units import proposal_for
from core.library import Library
from core.store import location
from ui.commands.console import Console, json_option, show
from ui.commands.times import given_time


@click.command("status", help="Trägt den FMS-Status eines Fahrzeugs ein.")
@click.argument("call_sign", metavar="FUNKRUFNAME")
@click.argument("number", metavar="STATUS")
@click.option("--at", metavar="ZEIT", help="Trägt nach, nach ISO 8601; ohne Zeitzone gilt deutsche Zeit.")
@json_option
@click.pass_obj
def status(console: Console, call_sign: str, number: str, at: str | None, as_json: bool) -> None:
    if number not in list("0123456789"):
        raise UserError(f"Den Status „{number[:20]}“ gibt es nicht. Möglich sind 0 bis 9.")
    store = console.store
    time = None if at is None else _past_time(at, store.now())
    found = find_vehicle(load_fleet(store), call_sign)
    with store.transaction():
        vehicle = load_vehicle(store, found.id)
        said = set_status(store, vehicle.id, int(number), store.now(), at=time)
    show(
        as_json, {"call_sign": vehicle.call_sign, "status": int(number), "incident": vehicle.incident}, [said]
    )


@click.command("journal", help="Nennt das Tagebuch eines Einsatzes, oder das ganze.")
@click.argument("incident", metavar="[EINSATZ]", required=False)
@json_option
@click.pass_obj
def list_journal(console: Console, incident: str | None, as_json: bool) -> None:
    if incident is None:
        entries = list(journal.everything(console.store))
    else:
        entries = journal.entries(console.store, _known(console, incident))
    data = [
        {
            "id": e.id,
            "at": e.at.isoformat(),
            **e.author._asdict(),
            "incident": e.incident,
            "text": e.full_text,
        }
        for e in entries
    ]
    lines = (
        ", ".join(filter(None, (date_and_time(e.at), str(e.author))))
        + f", Einsatz {e.incident}" * bool(e.incident)
        + f": {e.full_text}"
        for e in entries
    )
    show(as_json, data, lines if entries else ["Keine Einträge."])


@click.command("merge", help="Führt eine Doppelmeldung mit ihrem Einsatz zusammen und bewertet ihn neu.")
@click.argument("incident", metavar="DOPPELMELDUNG")
@click.argument("into", metavar="EINSATZ")
@json_option
@click.pass_obj
def merge(console: Console, incident: str, into: str, as_json: bool) -> None:
    store, number, target = console.store, _known(console, incident), _known(console, into)
    lines = [merging.merge(Library(store), number, target, store.now())]
    fleet, merged = load_fleet(store), storage.load_incident(store, target)
    proposal = proposal_for(fleet, merged)
    proposed = [pick.vehicle.call_sign for pick in proposal.picks]
    lines += [f"Noch zu alarmieren: {', '.join(proposed)}"] * bool(proposed)
    lines += [*filter(None, [missing_text(fleet, proposal)]), *(f"ACHTUNG: {gap}" for gap in merged.gaps)]
    data = {"incident": target, "id": merged.chain.id, "added": merged.chain.added, "proposed": proposed}
    show(as_json, data | {"warnings": merged.gaps}, lines)


@click.command("hand-back", help="Vermerkt einen Einsatz als im Einsatzleitsystem nachgetragen.")
@click.argument("incident", metavar="EINSATZ")
@click.argument("main_number", metavar="[NUMMER]", required=False)
@click.option("--undo", is_flag=True, help="Nimmt den Vermerk „nachgetragen“ zurück.")
@json_option
@click.pass_obj
def hand_back(console: Console, incident: str, main_number: str | None, undo: bool, as_json: bool) -> None:
    store, number = console.store, _known(console, incident)
    with store.transaction():
        if main_number is None:
            main_number = storage.load_incident(store, number).main_number
        said = actions.hand_back(store, number, main_number, not undo, store.now())
        kept = storage.load_incident(store, number).main_number
    show(as_json, {"incident": number, "main_number": kept, "handed_back": not undo}, [said])


@click.command("move-to-server", help="Überträgt alle gemeinsamen Daten in eine leere Datenbank.")
@click.argument("url", metavar="ADRESSE")
@json_option
@click.pass_obj
def move_to_server(console: Console, url: str, as_json: bool) -> None:
    if count_left_steps(console.local):
        raise UserError("Ein Platz hat noch wartende Schritte. Öffnen und schließen Sie erst sein Fenster.")
    _copy(console, url, as_json, to_server=True)


@click.command("copy-from-server", help="Kopiert alle gemeinsamen Daten in einen leeren Datenordner.")
@click.argument("url", metavar="ADRESSE")
@json_option
@click.pass_obj
def copy_from_server(console: Console, url: str, as_json: bool) -> None:
    _copy(console, url, as_json, to_server=False)


def _copy(console: Console, url: str, as_json: bool, to_server: bool) -> None:
    from core.store.transfer import copy_shared

    if not url.strip():
        raise UserError("Die Adresse des Servers fehlt.")
    with location.shared_store(console.local, url) as server:
        rows = copy_shared(console.local, server) if to_server else copy_shared(server, console.local)
    counts = {name: rows[name] for name in ("vehicles", "incidents", "journal")}
    lines = [
        "Übertragen. Fahrzeuge: {vehicles}, Einsätze: {incidents}, Einträge: {journal}.".format(**counts)
    ]
    lines += ["Der Datenordner bleibt, wie er ist. Starten Sie jeden Platz nun mit --server."] * to_server
    show(as_json, counts, lines)


def _known(console: Console, incident: str) -> int:
    if not (incident.isdecimal() and len(incident) < 18):
        raise UserError(f"Den Einsatz „{incident[:20]}“ gibt es nicht. Nennen Sie seine Nummer.")
    return storage.load_incident(console.store, int(incident)).id


def _past_time(typed: str, now: datetime) -> datetime:
    if ((time := given_time(typed)) - now).total_seconds() > 60:
        raise UserError(f"Die Zeit „{typed}“ liegt in der Zukunft.")
    return time
