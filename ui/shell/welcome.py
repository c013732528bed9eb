"""The first start: choose a catalog, and perhaps see an example call."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QHeaderView, QVBoxLayout, QWidget

from core.catalog.builtin import CatalogInfo
from ui.shell.table import RowsView
from ui.shell.widgets import label, size_to

DISCLAIMER = (
    "Meldebild ist eine Entscheidungshilfe und kein zertifiziertes Einsatzleitsystem. Es alarmiert niemanden."
)


class WelcomeDialog(QDialog):
    def __init__(self, parent: QWidget, catalogs: Sequence[CatalogInfo]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Willkommen bei Meldebild")
        self.catalogs = RowsView("Katalog", ["Katalog", "Stand", "Status"])
        self.catalogs.set_rows(
            [(info.name, info.edition, info.status) for info in catalogs], [info.id for info in catalogs]
        )
        self.catalogs.setWordWrap(True)
        self.catalogs.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.catalogs.selectRow(0)
        self.catalogs.activated.connect(self.accept)
        self.example = QCheckBox("Einen Beispiel&anruf zeigen")
        self.example.setChecked(True)
        buttons = QDialogButtonBox()
        buttons.addButton("&Beginnen", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        column = QVBoxLayout(self)
        column.addWidget(label("Mit welchem Katalog arbeiten Sie?", size=1.4, bold=True))
        column.addWidget(
            label("Sie können ihn jederzeit wechseln. Einen eigenen lesen Sie unter „Kataloge“ ein.")
        )
        column.addWidget(self.catalogs)
        column.addWidget(self.example)
        column.addWidget(label(DISCLAIMER, wrap=True))
        column.addWidget(buttons)
        size_to(self, 1040, 370)
