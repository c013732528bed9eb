"""What the commands do beyond one incident's course: paper, files, the fleet and erasure."""

from PySide6.QtWidgets import QCheckBox, QWidget

from core.fleet.cells import whole_number
from core.incidents import district, erasure, journal
from core.incidents.export import Export, export_incidents
from core.incidents.texts import gist
from core.progress import Progress
from core.seats import kinds
from core.store import Store
from ui.dispatch import fleet_editor, overviews, papers
from ui.dispatch.desk import Desk
from ui.dispatch.dialogs import Field, FormDialog
from ui.dispatch.printouts import Printouts
from ui.shell import printing, widgets
from ui.shell.tasks import run_to_the_end, run_with_progress

_PRINTED_ENTRIES = 5000
_ROUGH = "Die Karte zeigt nur die Straße: Kreuz und Entfernungen sind ungefähr."


class Office:
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        self._desk, self._parent, self._session = desk, parent, desk.session
        self._out = Printouts(desk, parent)

    def print_sheet(self) -> None:
        self._out.give(self._sheet(), as_pdf=False)

    def save_sheet(self) -> None:
        self._out.give(self._sheet(), as_pdf=True)

    def print_diary(self) -> None:
        self._out.give(self._diary(), as_pdf=False)

    def save_diary(self) -> None:
        self._out.give(self._diary(), as_pdf=True)

    def save_whole_diary(self) -> None:
        self._out.give(self._diary(whole=True), as_pdf=True)

    def print_handover(self) -> None:
        self._out.give(self._handover(), as_pdf=False)

    def save_handover(self) -> None:
        self._out.give(self._handover(), as_pdf=True)

    def hand_back(self) -> None:
        desk, incident = self._desk, self._desk.incident()
        entered = QCheckBox("Ist dort vollständig &nachgetragen")
        entered.setChecked(True)

        def save(values: dict[str, str]) -> None:
            typed, shown = values["number"], incident.main_number
            self._session.notify(
                desk.do(kinds.hand_back, incident, typed=typed, entered=entered.isChecked(), shown=shown)
            )

        title, fields = f"{incident.name} im Einsatzleitsystem", [Field("number", "Nummer dort")]
        dialog = FormDialog(
            self._parent, title, fields, {"number": incident.main_number}, save, gist(incident)
        )
        dialog.body.addWidget(entered)
        dialog.setTabOrder(dialog.inputs["number"], entered)
        dialog.open()

    def export(self) -> None:
        session = self._session
        self._desk.save_typed()
        if path := widgets.file_to_save(
            self._parent, "Einsätze ausgeben", f"{session.mark} Einsätze.xlsx".strip(), fleet_editor.TABLES
        ):
            store = session.store.again()

            def work(progress: Progress) -> Export:
                with store:
                    session.seat.settle(2)
                    return export_incidents(store.original(), path, progress)

            if done := run_with_progress(self._parent, "Die Einsätze werden geschrieben …", work):
                session.notify(str(done))
                if done.warning:
                    widgets.show_message(self._parent, done.warning, warning=True)

    def edit_fleet(self) -> None:
        fleet_editor.FleetEditor(self._parent, self._desk).open()

    def import_vehicles(self) -> None:
        fleet_editor.import_vehicles(self._parent, self._desk)

    def import_zones(self) -> None:
        fleet_editor.import_zones(self._parent, self._desk)

    def toggle_demo(self) -> None:
        desk, loaded = self._desk, self._desk.fleet.demo
        question = "Mit dem Demo-Landkreis werden seine offenen Einsätze abgeschlossen."
        running = any(one.demo and not one.closed_at for one in desk.incidents)
        if loaded and running and not widgets.confirm(self._parent, question, "Entfernen"):
            return
        now = self._session.now()
        desk.write(lambda store: (district.remove_demo if loaded else district.load_demo)(store, now))
        if desk.current and desk.current.closed_at and not desk.with_closed:
            desk.select_ref(None)
        self._session.notify(f"Der Demo-Landkreis ist {'entfernt' if loaded else 'geladen'}.")

    def set_erasure(self) -> None:
        def save(values: dict[str, str]) -> None:
            days = whole_number("Die Frist", values["days"], erasure.MAX_DAYS) if values["days"] else None
            now = self._session.now()

            def change(store: Store) -> None:
                with store.transaction():
                    erasure.set_erase_after(store, days, now)
                    erasure.erase_due(store, now)  # The main window's upkeep erases the rest.

            self._desk.write(change)

        days = erasure.erase_after(self._desk.seat.view)
        text = (
            "So viele Tage nach dem Abschluss werden Anrufer, Rufnummer und Meldung endgültig gelöscht, "
            "mit Anleitungsschritten, Koordinaten und Objekthinweisen, "
            "auch im Tagebuch und auch bei schon abgeschlossenen Einsätzen. Einsatzort, Stichwort und "
            "Zeiten bleiben. Ist dieselbe Meldung als Beispiel gemerkt, verliert es nur Name und Rufnummer; "
            "ganz löschen Sie es unter „Kataloge“. Sicherungen enthalten die Angaben noch etwa 30 Tage."
        )
        fields = [Field("days", "Frist in Tagen", "leer: nie löschen")]
        values = {"days": "" if days is None else str(days)}
        FormDialog(self._parent, "Anruferdaten löschen", fields, values, save, text).open()

    def _sheet(self) -> printing.Document:
        desk = self._desk
        desk.save_typed()
        (incident, proposal), detail = desk.running(), ""
        place = incident.place
        if (
            place.position
            and place.match
            and place.match.sort != "town"
            and (turnout := desk.locator.finder().turnout)
        ):
            from ui.maps.detail import detail_html

            if (detail := detail_html(turnout.map, *place.position)) and not place.spot:
                detail = printing.tag("h3", _ROUGH) + detail
        unsaved = incident.ref in desk.unsaved()
        return papers.dispatch_sheet(desk.fleet, incident, proposal, self._out.stand(), unsaved, detail)

    def _handover(self) -> printing.Document:
        desk = self._desk
        desk.save_typed()
        notes = journal.last_notes(desk.seat.view)
        return overviews.handover_sheet(desk.fleet, desk.incidents, desk.shortfalls, notes, self._out.stand())

    def _diary(self, whole: bool = False) -> printing.Document:
        desk = self._desk
        desk.save_typed()
        if whole or desk.current is None:
            return papers.diary(None, self._all_entries(), self._out.stand())
        return papers.diary(desk.current, desk.entries, self._out.stand())

    def _all_entries(self) -> list[journal.Entry]:
        """A seat that is cut off prints what it knows."""
        seat, store = self._desk.seat, self._session.store.again()

        def read() -> list[journal.Entry] | None:
            with store:
                return journal.latest(store.original(), _PRINTED_ENTRIES) if seat.settle(2) else None

        found = None if seat.cut_off() else run_to_the_end(self._parent, "Das Tagebuch wird gelesen …", read)
        return journal.latest(seat.view, _PRINTED_ENTRIES) if found is None else found
