"""Chooses the state whose public holidays count for plans."""

from PySide6.QtWidgets import QComboBox

from core.catalog.time_text import states
from ui.shell.session import Session


class StateChoice(QComboBox):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setAccessibleName("Bundesland, dessen Feiertage gelten")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(22)
        self.activated.connect(self._store)

    def fill(self) -> None:
        usual = states().get(self._session.catalog.bare.state, "nur bundesweite")
        self.clear()
        for code, name in {"": f"{usual} (Vorgabe)", **states()}.items():
            self.addItem(name, code)
        self.setCurrentIndex(max(self.findData(self._session.library.state()), 0))

    def _store(self) -> None:
        self._session.library.set_state(self.currentData())
        self._session.announce_change()
        self._session.notify(f"Feiertage für alle Kataloge und Plätze: {self.currentText()}")
