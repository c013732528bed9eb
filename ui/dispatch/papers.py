"""The Alarmdepesche and the Einsatztagebuch."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.catalog.builtin import builtin_catalogs
from core.chain.text import chain_lines
from core.fleet.model import Fleet, Vehicle, number_text
from core.fleet.proposal import Proposal
from core.incidents import place_texts
from core.incidents.journal import Entry
from core.incidents.model import FIELDS, URGENCIES, Assignment, Incident
from core.incidents.texts import (
    UNIT_TIMES,
    cautions,
    checklist,
    handed_back_text,
    missing_text,
    pending_text,
    radio_text,
    unit_clocks,
    unit_stage,
)
from core.incidents.times import clock, date_and_time
from core.places.model import CREDIT
from ui.shell.printing import Document, page_count, table, tag, text

_BLANK_ROWS = 6
_ROOMY = "<style>p.main { font-size: 15pt } p.urgent { font-size: 11pt }</style>"
_TIGHT = """<style>p, td, th { font-size: 8pt } p.main { font-size: 13pt } p.urgent { font-size: 9pt }
p { margin-top: 1px; margin-bottom: 1px } table.grid { margin-bottom: 3px }
table.grid td, table.grid th { padding: 1px 3px } h2 { margin-top: 4px; margin-bottom: 1px }</style>"""
_NO_CHAIN = "Die Einsatzmittelkette und die Hinweise des Katalogs stehen im Programm."
_NO_RADIO = "Funktext, Einsatzmittelkette und Hinweise des Katalogs stehen im Programm."


def dispatch_sheet(
    fleet: Fleet, incident: Incident, proposal: Proposal, stand: str, unsaved: bool = False, detail: str = ""
) -> Document:
    """`stand` says when and by whom it is printed. `detail` is the map's HTML."""
    running = not incident.closed_at
    picks = [pick.vehicle for pick in proposal.picks if running]
    head = _head("Alarmdepesche", incident) + "".join(_warnings(fleet, incident, proposal))
    head += "".join(
        (*_about_place(fleet, incident, credited=bool(detail)), detail, tag("h2", "Einsatzmittel"))
    )
    tail = "".join(tag("p", line) for line in cautions(fleet, incident, unsaved) if running)
    if tasks := checklist(fleet, incident, proposal.needs.checklist):
        listed = [(task.text, task.phone, clock(task.done_at)) for task in tasks]
        tail += tag("h2", "Checkliste") + table(["Aufgabe", "Telefon", "Erledigt"], listed, [60, 30, 10])
    radio, grouped = (
        (tag("h2", "Funktext") + tag("p", radio_text(incident, proposal, short))) * running
        for short in (False, True)
    )
    chain = tag("h2", "Einsatzmittelkette") + _small(chain_lines(incident.chain)[1:])
    singly, paired = _unit_tables(fleet, incident, picks)
    # The first that fits on one page. The radio text only repeats what stands above it.
    forms = (
        (_ROOMY, singly, radio + chain),
        (_TIGHT, singly, grouped + chain),
        (_TIGHT, singly, grouped + _small([_NO_CHAIN])),
        (_TIGHT, paired, grouped + _small([_NO_CHAIN])),
        (_TIGHT, paired, _small([_NO_RADIO])),
    )
    title = f"Alarmdepesche, {incident.name}, {stand}"
    sheets = [Document(title, style + head + units + tail + ending) for style, units, ending in forms]
    fitting = next((sheet for sheet in sheets if page_count(sheet) == 1), None)
    if fitting and chain in fitting.html:
        return _with_notes(fitting, incident.chain.notes)
    return fitting or sheets[0]


def _warnings(fleet: Fleet, incident: Incident, proposal: Proposal) -> list[str]:
    lines = [place_texts.doubt_text(incident)]
    if not incident.closed_at:
        lines += [f"KONFLIKT: {conflict.text}" for conflict in incident.conflicts]
        lines += [f"ACHTUNG: {gap}" for gap in incident.gaps]
        lines += [place_texts.suggestion_text(incident), pending_text(incident, proposal)]
        lines.append(missing_text(fleet, proposal))
    return [_large(line, "urgent") for line in lines if line]


def _unit_tables(fleet: Fleet, incident: Incident, picks: Sequence[Vehicle]) -> tuple[str, str]:
    """One with a row for each vehicle, and one with two vehicles in a row and only their latest time."""
    phones = {one.name: f"{one.name}, Tel. {one.phone}" for one in fleet.stations if one.phone}
    listed: list[tuple[Assignment | Vehicle, Sequence[str], str]] = [
        *((unit, unit_clocks(unit), unit_stage(unit)) for unit in incident.units),
        *((one, ("Vorschlag", "", "", ""), "Vorschlag") for one in picks),
    ]
    rows = [(one.call_sign, one.type, phones.get(one.station, one.station), *at) for one, at, _ in listed]
    cells = [(one.call_sign, one.type, stage) for one, _, stage in listed]
    half = (len(cells) + 1) // 2
    pairs = [
        (*left, *right) for left, right in zip(cells[:half], [*cells[half:], ("", "", "")], strict=False)
    ]
    called = "; ".join(dict.fromkeys(phones[one.station] for one, _, _ in listed if one.station in phones))
    paired = table(["Funkrufname", "Typ", "Stand"] * 2, pairs, [25, 13, 12] * 2) + tag("p", called) * bool(
        called
    )
    return _units(rows or [("",) * 7] * _BLANK_ROWS), paired


def _about_place(fleet: Fleet, incident: Incident, credited: bool) -> Iterator[str]:
    if lines := place_texts.object_lines(incident):
        yield _large(lines[0], "urgent") + tag("p", "\n".join(lines[1:]))
    said = [line for line in place_texts.grounds(fleet, incident) if not (credited and line == CREDIT)]
    if position := incident.place.spot:
        said.insert(0, "Koordinaten: {:.5f}, {:.5f}".format(*position))
    yield tag("p", "\n".join(said)) * bool(said)


def _large(line: str, kind: str) -> str:
    return f'<p class="{kind}"><b>{text(line)}</b></p>'


def _small(lines: Sequence[object]) -> str:
    return "".join(f'<p style="font-size: 8pt">{text(line)}</p>' for line in lines)


def _with_notes(sheet: Document, notes: Sequence[object]) -> Document:
    """As many of the catalog's notes as the page has room for. It says how many are left out."""
    for count in range(len(notes), -1, -1):
        lines = [*notes[:count]]
        if rest := len(notes) - count:
            lines.append(f"Weitere Hinweise des Katalogs: {rest}. Sie stehen im Programm unter „Kette“.")
        if page_count(longer := replace(sheet, html=sheet.html + _small(lines))) == 1:
            return longer
    return sheet


def diary(incident: Incident | None, entries: Sequence[Entry], stand: str) -> Document:
    """Of one incident, or without one, of the whole centre."""
    if incident is None:
        rows = [
            (
                e.id,
                date_and_time(e.at),
                number_text(e.incident) if e.incident else "",
                str(e.author),
                e.full_text,
            )
            for e in entries
        ]
        cut = (
            tag("p", "Ältere Einträge stehen in der Excel-Ausgabe.") if entries and entries[0].id > 1 else ""
        )
        html = (
            tag("h1", "Einsatztagebuch")
            + cut
            + table(["Nr.", "Zeit", "Einsatz", "Platz", "Eintrag"], rows, [7, 21, 9, 15, 48])
        )
        return Document(f"Einsatztagebuch, {stand}", html)
    units = [(unit.call_sign, unit.type, unit.station, *unit_clocks(unit)) for unit in incident.units]
    parts = [
        _ROOMY,
        _head("Einsatztagebuch", incident),
        tag("h2", "Einsatzmittel") + _units(units) if units else "",
    ]
    listed = [(entry.id, date_and_time(entry.at), str(entry.author), entry.full_text) for entry in entries]
    parts += [tag("h2", "Verlauf"), table(["Nr.", "Zeit", "Platz", "Eintrag"], listed, [7, 21, 15, 57])]
    return Document(f"Einsatztagebuch, {incident.name}, {stand}", "".join(parts))


def _head(title: str, incident: Incident) -> str:
    chain, names = incident.chain, {info.id: info.name for info in builtin_catalogs()}
    times = date_and_time(incident.opened_at)
    times += f", abgeschlossen {date_and_time(incident.closed_at)}" if incident.closed_at else ""
    catalog = f"{names.get(chain.catalog, chain.catalog)}, {chain.edition}"
    pairs = [
        (FIELDS["zone"], incident.zone, "Dringlichkeit", URGENCIES[incident.urgency]),
        (FIELDS["caller"], incident.caller, FIELDS["phone"], incident.phone),
        ("Eröffnet", times, "Katalog", catalog),
    ]
    rows = [(FIELDS["report"] + ", diktiert" * incident.call.dictated, incident.report)]
    rows += [("Leitsystem", handed_back_text(incident))] * bool(handed_back_text(incident))
    large = (incident.heading, f"Einsatzort: {place_texts.written_place(incident) or '_' * 40}")
    return "".join(
        (
            tag("h1", f"{title}: {incident.name}"),
            tag("p", "ÜBUNG: Fahrzeuge und Rufnummern sind erfunden.") if incident.demo else "",
            *(_large(line, "main") for line in large),
            table([], rows, [13, 87]),
            table([], pairs, [13, 25, 14, 48]),
        )
    )


def _units(rows: Sequence[Sequence[str]]) -> str:
    return table(["Funkrufname", "Typ", "Wache", *UNIT_TIMES.values()], rows, [25, 13, 21, 11, 10, 10, 10])
