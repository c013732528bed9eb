"""Reading a map file in the window, and removing the map."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from core.errors import UserError
from core.incidents import district, district_map
from core.maps.cut import Cut, parse_box
from core.places.model import CREDIT
from ui.maps.supply import map_supply
from ui.shell import widgets
from ui.shell.session import Session
from ui.shell.tasks import run_with_progress

_FILTERS = "OpenStreetMap (*.pbf *.osm *.gz *.bz2 *.xz *.zip *.xml);;Alle Dateien (*)"


class ImportDialog(QDialog):
    """It stays open after a refusal, so that a name can be corrected."""

    def __init__(self, session: Session, parent: QWidget, path: Path) -> None:
        super().__init__(parent)
        self._session, self._path, self._supply = session, path, map_supply(session)
        self.setWindowTitle("Karte einlesen")
        self.districts = QLineEdit(placeholderText="etwa Landkreis Bayreuth; Bayreuth")
        self.box = QLineEdit(placeholderText="West, Süd, Ost, Nord in Grad")
        self.refusal = widgets.label(wrap=True, bold=True)
        self.report = ""
        lines = [
            f"„{path.name}“ wird ganz übernommen. Ist die Datei größer als Ihr Gebiet, schneiden Sie sie zu."
        ]
        if shown := self._supply.settled(parent).map:
            replaced = (
                f"Sie ersetzt die Karte „{shown.info.name}“. Eigene Straßen, Objekte und Standorte bleiben."
            )
            lines.append(district.DEMO_GOES if shown.info.demo else replaced)
        buttons = widgets.button_box(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText("Einlesen")
        buttons.accepted.connect(self._read)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(widgets.label("\n\n".join(lines), wrap=True))
        form.addRow("Nur diese &Kreise oder Gemeinden:", self.districts)
        form.addRow("Nur dieses &Rechteck:", self.box)
        form.addRow(self.refusal)
        form.addRow(buttons)
        self.setMinimumWidth(self.fontMetrics().height() * 36)

    def _read(self) -> None:
        from core.maps.importing import read_map

        self.refusal.clear()
        try:
            names = tuple(name.strip() for name in self.districts.text().split(";") if name.strip())
            cut = Cut(names, parse_box(self.box.text()) if self.box.text().strip() else None)
            read = run_with_progress(
                self, "Die Karte wird gelesen …", lambda told: read_map(self._path, cut, told)
            )
            if read is None:
                raise UserError("Abgebrochen. Nichts wurde übernommen.")
            now = self._session.now()
            warnings = self._supply.write(self, lambda store: district_map.take_map(store, read, now))
        except UserError as refusal:
            self.refusal.setText(str(refusal))
            self.adjustSize()
            return
        self.report = "\n\n".join((f"Die Karte ist übernommen. {read.summary}.", *warnings, CREDIT))
        self.accept()


def import_map(session: Session, parent: QWidget) -> None:
    if path := widgets.file_to_open(parent, "Karte einlesen", _FILTERS):
        dialog = ImportDialog(session, parent, path)
        if dialog.exec():
            widgets.show_message(parent, dialog.report)
        dialog.deleteLater()


def remove_map(session: Session, parent: QWidget) -> None:
    question = (
        "Die Karte mit ihren Adressen wird für alle Plätze entfernt. Eigene Straßen und Objekte bleiben."
    )
    if widgets.confirm(parent, question, "Entfernen"):
        now = session.now()
        map_supply(session).write(parent, lambda store: district_map.drop_map(store, now))
