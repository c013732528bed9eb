"""The figures that a catalog leaves to the centre."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from ui.shell.session import Session
from ui.shell.widgets import button_box, label, size_to


class FiguresDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Örtliche Werte")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._catalog = session, session.catalog
        self.fields: dict[str, QSpinBox] = {}
        table = QWidget()
        grid = QGridLayout(table)
        for row, (key, setting) in enumerate(self._catalog.adjustable.items()):
            field = self.fields[key] = QSpinBox(minimum=setting.min, maximum=setting.max)
            field.setValue(self._catalog.figures[key])
            field.setAccessibleName(setting.text)
            grid.addWidget(label(setting.text, wrap=True), row, 0)
            grid.addWidget(field, row, 1)
            grid.addWidget(label(f"Vorgabe {setting.default} ({setting.min} bis {setting.max})"), row, 2)
        grid.setColumnStretch(0, 1)
        grid.setRowStretch(len(self.fields), 1)
        area = QScrollArea(widgetResizable=True)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setWidget(table)
        standard = QDialogButtonBox.StandardButton
        buttons = button_box(standard.Save | standard.Cancel | standard.RestoreDefaults)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(standard.RestoreDefaults).clicked.connect(self.restore_defaults)
        column = QVBoxLayout(self)
        column.addWidget(label(f"Örtliche Werte für {self._catalog.name}", size=1.2, bold=True))
        column.addWidget(label("Sie gelten sofort. Angelegte Einsätze bleiben, wie sie sind.", wrap=True))
        column.addWidget(area)
        column.addWidget(buttons)
        size_to(self, 640, 520)

    def restore_defaults(self) -> None:
        for key, field in self.fields.items():
            field.setValue(self._catalog.adjustable[key].default)

    def accept(self) -> None:
        """If saving fails, the dialog stays open with what was entered."""
        figures = {key: field.value() for key, field in self.fields.items()}
        self._session.library.set_figures(self._catalog.id, figures)
        super().accept()
        self._session.announce_change()
