"""Where the trainee writes the address down."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from core.training.scenarios.address import MAX_ADDRESS, address_of, check_address
from core.training.scenarios.model import Scenario
from ui.places.field import LocationField
from ui.shell.session import Session
from ui.training.commands import Do


class AddressLine(QWidget):
    """The location field of a real call where the centre knows the address, and a plain line elsewhere.

    For an invented address, the field would offer a similar street of the centre, which fails the call.
    """

    edited = Signal(str)
    finished = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._field, self._plain = LocationField(session), QLineEdit(maxLength=MAX_ADDRESS)
        self.line = self._plain
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for widget, line in ((self._field, self._field.line), (self._plain, self._plain)):
            column.addWidget(widget)
            line.setAccessibleName("Einsatzort")
            line.setPlaceholderText(f"Einsatzort eintragen ({Do.TYPE_ADDRESS.keys_text})")
        self._field.edited.connect(self.edited)
        self._field.finished.connect(self.finished)
        self._plain.textEdited.connect(self.edited)
        self._plain.returnPressed.connect(self.finished)

    def begin(self, scenario: Scenario, text: str) -> None:
        is_known = self._knows(scenario)
        self.line = self._field.line if is_known else self._plain
        self._field.setVisible(is_known)
        self._plain.setVisible(not is_known)
        self._field.set_text(text * is_known)
        self._plain.setText(text)
        self.setFocusProxy(self.line)

    def _knows(self, scenario: Scenario) -> bool:
        if not (places := self._field.source.gazetteer):
            return False
        from core.places.search import locate

        matches = locate(places, address_of(scenario))
        return any(check_address(scenario, match.text).standing == "right" for match in matches)
