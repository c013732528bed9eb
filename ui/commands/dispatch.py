"""The commands of the backup Leitstelle."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import Any

import click

from core.chain.text import plan_line
from core.fleet.importing import plan_fleet, plan_zones
from core.fleet.proposal import Pick, Proposal
from core.fleet.tables import FLEET_TABLE, ZONE_TABLE
from core.incidents import district, place_texts, storage
from core.incidents.duplicates import likely_duplicates
from core.incidents.export import export_incidents
from core.incidents.model import Incident
from core.incidents.requests import Where, alarm_at_once, call_for
from core.incidents.texts import BY_HAND, Task, checklist, duplicates_text, spare_text
from core.incidents.times import date_and_time
from core.places.record import match_record
from core.store import StoreError, backups
from core.tables import TableKind, read_records
from ui.commands.console import Console, json_option, show
from ui.commands.table_options import table_import
from ui.commands.times import given_time


def _import_command(name: str, what: str, kind: TableKind, planner: district.Planner) -> click.Command:
    @table_import(name, what, kind, replaced=what)
    def command(
        console: Console, /, file: Path, replace: bool, dry_run: bool, as_json: bool, **how: Any
    ) -> None:
        source = read_records(file, kind, **how)
        if dry_run:
            plan = district.preview(console.store, planner, source, replace)
        else:
            plan = district.run_import(console.store, planner, source, replace, console.store.now())
            _back_up(console.folder)
        changes = [asdict(change) for change in plan.changes]
        lines = [
            f"{change.action}: {change.name} ({change.detail})".removesuffix(" ()") for change in plan.changes
        ]
        lines += [f"Hinweis: {warning}" for warning in plan.warnings]
        lines.append(
            f"{'Vorschau' if dry_run else 'Übernommen'}: {plan.summary}. Gelesene Zeilen: {plan.imported}."
        )
        show(as_json, {"imported": plan.imported, "warnings": plan.warnings, "changes": changes}, lines)

    return command


import_fleet = _import_command("import-fleet", "Fahrzeuge", FLEET_TABLE, plan_fleet)
import_zones = _import_command("import-zones", "Bereiche", ZONE_TABLE, plan_zones)


@click.command("alarm", help=f"Eröffnet einen Einsatz und teilt ihm Fahrzeuge zu. {BY_HAND}")
@click.argument("catalog", metavar="KATALOG")
@click.argument("keyword", metavar="STICHWORT")
@click.option("--zone", default="", metavar="BEREICH", help="Der Bereich; ohne ihn gilt der des Einsatzorts.")
@click.option("--location", default="", metavar="ORT", help="Der Einsatzort.")
@click.option("--object", "site", default="", metavar="OBJEKT", help="Das Objekt, nach Name oder BMA-Nummer.")
@click.option("--accept", is_flag=True, help="Nimmt bei einem unsicheren Ort die erste Lesart.")
@click.option("--at", metavar="ZEIT", help="Die Zeit, deren Pläne und Stärken gelten; ohne sie jetzt.")
@click.option("--add", multiple=True, metavar="ID", help="Ergänzt ein Modul, Stichwort oder Fahrzeug.")
@click.option("--when", multiple=True, metavar="BEDINGUNG", help="Schaltet eine Bedingung ein.")
@click.option("--raise", "raise_by", type=int, default=0, metavar="N", help="Erhöht um N Stufen.")
@click.option("--dry-run", is_flag=True, help="Zeigt nur den Vorschlag.")
@json_option
@click.pass_obj
def alarm(
    console: Console,
    catalog: str,
    keyword: str,
    zone: str,
    location: str,
    site: str,
    accept: bool,
    at: str | None,
    add: tuple[str, ...],
    when: tuple[str, ...],
    raise_by: int,
    dry_run: bool,
    as_json: bool,
) -> None:
    store = console.store
    opened = console.library.catalog(catalog)
    call = call_for(opened, keyword, add, when, raise_by)
    where = Where(zone, location, site, None if at is None else given_time(at), accept)
    running = storage.open_incidents(store)  # Read first: nothing may fail once the alarm is stored.
    fleet, incident, proposal = alarm_at_once(store, opened, call, where, store.now(), dry_run)
    place, warnings = (
        incident.place,
        [place_texts.doubt_text(incident), *place_texts.order_cautions(fleet, incident)],
    )
    alike = likely_duplicates(incident, running)
    warnings = list(filter(None, [*warnings, *duplicates_text(alike).splitlines()]))
    tasks = checklist(fleet, incident, proposal.needs.checklist)
    data = {
        "incident": incident.id or None,
        "units": [_pick_json(pick) for pick in proposal.picks],
        "missing": [asdict(missing) for missing in proposal.missing],
        "passed_over": [_pick_json(pick) for pick in proposal.passed_over],
        "can_wait": [{"call_sign": one.call_sign, "incident": one.incident} for one in proposal.spare],
        "checklist": [{"task": task.text, "phone": task.phone} for task in tasks],
        "notes": [str(note) for note in incident.chain.notes],
        "zone": incident.zone or None,
        "location": place.match and match_record(place.match),
        "object_notes": place.object.notes if place.object else (),
        "plans": [plan_line(plan) for plan in incident.chain.plans],
        "estimated": place_texts.is_estimated(fleet, incident),
        "warnings": warnings,
    }
    known = [*place_texts.object_lines(incident), *place_texts.grounds(fleet, incident)]
    show(as_json, data, _alarm_lines(incident, proposal, tasks, [*warnings, *known]))
    if as_json and place.doubt:
        click.echo(warnings[0], err=True)


@click.command("incidents", help="Nennt die Einsätze mit ihren Fahrzeugen.")
@click.option("--open", "only_open", is_flag=True, help="Nur offene Einsätze, nach Dringlichkeit.")
@click.option(
    "--export", type=Path, metavar="DATEI", help="Schreibt alle Einsätze in eine .xlsx- oder .csv-Datei."
)
@json_option
@click.pass_obj
def incidents(console: Console, only_open: bool, export: Path | None, as_json: bool) -> None:
    if export:
        written = export_incidents(console.store, export)
        if not as_json:
            click.echo(str(written))
            return
        if written.warning:
            click.echo(written.warning, err=True)
    batches = [storage.open_incidents(console.store)] if only_open else storage.in_batches(console.store)
    found = chain.from_iterable(batches)
    data = (
        {
            "incident": incident.id,
            "catalog": incident.chain.catalog,
            "id": incident.chain.id,
            "units": _call_signs(incident),
            "zone": incident.zone,
            "location": incident.location,
            "place": incident.place.match and match_record(incident.place.match),
            "opened": incident.opened_at.isoformat(),
            "closed": incident.closed_at and incident.closed_at.isoformat(),
            "merged_into": incident.merged_into,
            "main_number": incident.main_number,
            "handed_back": bool(incident.handed_back_at),
        }
        for incident in found
    )
    lines = (
        f"{incident.name}, {date_and_time(incident.opened_at)}, {incident.stage}: {incident.heading}; "
        + (", ".join(_call_signs(incident)) or "keine Fahrzeuge")
        for incident in found
    )
    if as_json:
        show(True, list(data), ())
    else:
        show(False, None, list(lines) or ["Keine Einsätze."])


def _back_up(folder: Path) -> None:
    """The import stands, whatever becomes of its backup."""
    try:
        backups.make_automatic(folder, datetime.now(UTC))
    except StoreError as error:
        click.echo(f"Die automatische Sicherung ist fehlgeschlagen. {error}", err=True)


def _call_signs(incident: Incident) -> list[str]:
    """An open incident's vehicles of now; all that a closed one had."""
    return list(
        dict.fromkeys(u.call_sign for u in (incident.units if incident.closed_at else incident.active))
    )


def _pick_json(pick: Pick) -> dict[str, str]:
    vehicle = pick.vehicle
    return {
        "call_sign": vehicle.call_sign,
        "type": vehicle.type,
        "station": vehicle.station,
        "reason": pick.reason,
    }


def _alarm_lines(
    incident: Incident, proposal: Proposal, tasks: list[Task], about_place: list[str]
) -> Iterator[str]:
    zone = f", Bereich {incident.zone}" * bool(incident.zone)
    yield f"{incident.name if incident.saved else 'Vorschlag'}: {incident.heading}{zone}"
    yield from about_place
    for title, picks in (("Alarmieren", proposal.picks), ("Übergangen", proposal.passed_over)):
        yield from (
            f"{title}: {pick.vehicle.call_sign} ({pick.vehicle.type}): {pick.reason}" for pick in picks
        )
    yield from (f"FEHLT: {missing}" for missing in proposal.missing)
    yield from filter(None, [spare_text(proposal)])
    if not incident.chain.items:
        yield "Der Katalog nennt dazu keine Einsatzmittel."
    yield from (f"[ ] {task.text} {task.phone}".strip() for task in tasks)
    yield from map(str, incident.chain.notes)
    yield BY_HAND
