"""The part of the scenario editor in which the scene goes on with time."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from core.call.state import MAX_REPORT
from core.training.caller.instructions import act_name, acts
from core.training.scenarios.model import MAX_AFTER, MAX_DEVELOPMENTS, Development
from ui.training.fields import choice, number, select

_ARREST = "condition=cpr"


class _Row(QWidget):
    def __init__(self, development: Development, changed: Callable[[], object]) -> None:
        super().__init__()
        self._given = development
        self.after = number(0, MAX_AFTER, development.after, " s")
        self.after.setAccessibleName("Entwicklung: nach Sekunden")
        starts = (("", "nach Beginn"), ("alarm", "nach dem Alarm"), *_options("nach", development.since))
        self.since = choice(starts, "Entwicklung: gerechnet ab")
        self.unless = choice(
            (("", "in jedem Fall"), *_options("außer nach", development.unless)), "Entwicklung: entfällt"
        )
        self.arrest = QCheckBox("Kreislaufstillstand")
        self.arrest.setChecked(_ARREST in development.facts.split())
        self.says = QLineEdit(
            development.says,
            maxLength=MAX_REPORT,
            placeholderText="Was der Anrufer dann sagt. Leer: entfällt",
        )
        self.says.setAccessibleName("Entwicklung: Worte des Anrufers")
        self.says.setCursorPosition(0)
        select(self.since, development.since)
        select(self.unless, development.unless)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 4)
        for place, field in enumerate((self.after, self.since, self.unless, self.arrest)):
            grid.addWidget(field, 0, place)
        grid.addWidget(self.says, 1, 0, 1, 4)
        for signal in (
            self.after.valueChanged,
            self.since.activated,
            self.unless.activated,
            self.arrest.toggled,
            self.says.textChanged,
        ):
            signal.connect(lambda *_: changed())

    def development(self) -> Development:
        """Other facts, which only a file can state, stay as they are."""
        facts = [part for part in self._given.facts.split() if part != _ARREST]
        if self.arrest.isChecked():
            facts = [*(part for part in facts if not part.startswith("condition=")), _ARREST]
        return replace(
            self._given,
            after=self.after.value(),
            says=self.says.text().strip(),
            since=self.since.currentData(),
            unless=self.unless.currentData(),
            facts=" ".join(facts),
        )


class DevelopmentsEditor(QWidget):
    changed = Signal()

    def __init__(self, developments: Iterable[Development]) -> None:
        super().__init__()
        self.rows: list[_Row] = []
        self.more = QPushButton("Entwicklung hinzufügen")
        self.more.clicked.connect(lambda: self.add(Development(60, "")).says.setFocus())
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addWidget(self.more)
        for development in developments:
            self.add(development)

    def add(self, development: Development) -> _Row:
        row, before = _Row(development, self.changed.emit), self.more.previousInFocusChain()
        self._column.insertWidget(len(self.rows), row)
        for field in (row.after, row.since, row.unless, row.arrest, row.says, self.more):
            if before and before.window() is self.window():
                self.setTabOrder(before, field)
            before = field
        self.rows.append(row)
        self.more.setEnabled(len(self.rows) < MAX_DEVELOPMENTS)
        return row

    def developments(self) -> tuple[Development, ...]:
        return tuple(found for row in self.rows if (found := row.development()).says)


def _options(lead: str, given: str) -> list[tuple[str, str]]:
    """Each instruction, and the several that a file may name."""
    keys = dict.fromkeys((*sorted(acts(), key=act_name), *[given] * (" " in given)))
    return [(key, f"{lead} „{' oder '.join(map(act_name, key.split()))}“") for key in keys]
