"""The same Situation in all catalogs, side by side."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from core.call.alarm_text import situation_text, warnings
from core.call.assessment import Assessment
from core.call.comparison import compare
from core.call.state import Call
from ui.call.chain_view import ChainView
from ui.call.pane import Pane
from ui.call.sheet_view import MARGIN
from ui.shell.session import Session
from ui.shell.widgets import button, button_box, label


class CompareDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, call: Call) -> None:
        super().__init__(parent)
        self.setWindowTitle("Dieselbe Lage in allen Katalogen")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session = session
        catalogs = [session.library.catalog(info.id) for info in session.library.catalogs()]
        found = compare(call, session.catalog, catalogs, session.own_words)
        situation = situation_text(found[0].situation) or "noch nichts bekannt. Verglichen wird nur die Lage."
        self.chains: dict[str, ChainView] = {}
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        columns = QWidget()
        row = QHBoxLayout(columns)
        row.setContentsMargins(0, 0, 0, 0)
        for assessment in found:
            row.addWidget(self._column(assessment), 1)
        area.setWidget(columns)
        buttons = button_box(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(label(f"Lage: {situation}", wrap=True, size=1.1, bold=True))
        column.addWidget(area, 1)
        column.addWidget(buttons)
        self.resize(parent.window().size() * 0.97)

    def _column(self, assessment: Assessment) -> Pane:
        catalog = assessment.catalog
        home = catalog.id == self._session.catalog.id
        pane = Pane(catalog.name, "aktiv" if home else "")
        chain = self.chains[catalog.id] = ChainView(f"Kette nach {catalog.name}", "Kein Stichwort.")
        chain.setMinimumWidth(14 * self.fontMetrics().height())
        status = [catalog.status] * catalog.superseded
        chain.set_chain(assessment.chain, [*warnings(assessment), *status])
        switch = button("Zu diesem Katalog wechseln", partial(self._switch, catalog.id))
        switch.setAccessibleName(f"Zum Katalog {catalog.name} wechseln")
        switch.setEnabled(not home)
        foot = QHBoxLayout()
        foot.setContentsMargins(MARGIN // 2, 0, MARGIN // 2, 0)
        foot.addWidget(switch)
        pane.column.addWidget(chain)
        pane.column.addLayout(foot)
        return pane

    def _switch(self, catalog_id: str) -> None:
        self.accept()
        self._session.select_catalog(catalog_id)
