"""What the commands do beyond one incident's course: paper, files, the fleet and erasure."""

from PySide6.QtWidgets import QWidget

from core.fleet.cells import whole_number
from core.incidents import district, erasure, journal
from core.incidents.export import export_incidents
from core.incidents.times import date_and_time
from core.store import Store
from ui.dispatch import fleet_editor, papers
from ui.dispatch.desk import Desk
from ui.dispatch.dialogs import Field, FormDialog
from ui.shell import printing, widgets
from ui.shell.tasks import Progress, run_to_the_end, run_with_progress

_PRINTED_ENTRIES = 5000


class Office:
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        self._desk, self._parent, self._session = desk, parent, desk.session

    def print_sheet(self) -> None:
        printing.print_document(self._parent, self._sheet())

    def save_sheet(self) -> None:
        self._save(self._sheet())

    def print_diary(self) -> None:
        printing.print_document(self._parent, self._diary())

    def save_diary(self) -> None:
        self._save(self._diary())

    def save_whole_diary(self) -> None:
        self._save(self._diary(whole=True))

    def export(self) -> None:
        session = self._session
        self._desk.save_typed()
        if path := widgets.file_to_save(
            self._parent, "Einsätze ausgeben", "Einsätze.xlsx", fleet_editor.TABLES
        ):
            store = session.store.again()

            def work(progress: Progress) -> int:
                with store:
                    session.seat.settle(2)
                    return export_incidents(store.original(), path, progress)

            if (
                count := run_with_progress(self._parent, "Die Einsätze werden geschrieben …", work)
            ) is not None:
                session.notify(f"Gespeichert: {path}. Einsätze: {count}.")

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
            "auch im Tagebuch und auch bei schon abgeschlossenen Einsätzen. Einsatzort, Stichwort und "
            "Zeiten bleiben. Ist dieselbe Meldung als Beispiel gemerkt, verliert es nur Name und Rufnummer; "
            "ganz löschen Sie es unter „Kataloge“. Sicherungen enthalten die Angaben noch etwa 30 Tage."
        )
        fields = [Field("days", "Frist in Tagen", "leer: nie löschen")]
        values = {"days": "" if days is None else str(days)}
        FormDialog(self._parent, "Anruferdaten löschen", fields, values, save, text).open()

    def _sheet(self) -> printing.Document:
        desk = self._desk
        incident = desk.incident()
        assert desk.proposal is not None
        return papers.dispatch_sheet(
            desk.fleet, incident, desk.proposal, self._stand(), incident.ref in desk.unsaved()
        )

    def _diary(self, whole: bool = False) -> printing.Document:
        desk = self._desk
        desk.save_typed()
        if whole or desk.current is None:
            return papers.diary(None, self._all_entries(), self._stand())
        return papers.diary(desk.current, desk.entries, self._stand())

    def _all_entries(self) -> list[journal.Entry]:
        """A seat that is cut off prints what it knows."""
        seat, store = self._desk.seat, self._session.store.again()

        def read() -> list[journal.Entry] | None:
            with store:
                return journal.latest(store.original(), _PRINTED_ENTRIES) if seat.settle(2) else None

        found = None if seat.cut_off() else run_to_the_end(self._parent, "Das Tagebuch wird gelesen …", read)
        return journal.latest(seat.view, _PRINTED_ENTRIES) if found is None else found

    def _stand(self) -> str:
        cut_off = ", ohne Verbindung" * bool(self._desk.seat.cut_off())
        return f"Stand {date_and_time(self._session.now())}, {self._session.author}{cut_off}"

    def _save(self, document: printing.Document) -> None:
        name = document.title.partition(", Stand")[0].replace(",", "")
        if path := widgets.file_to_save(self._parent, "Als PDF speichern", f"{name}.pdf", "PDF (*.pdf)"):
            printing.save_pdf(document, path)
            self._session.notify(f"Gespeichert: {path}")
