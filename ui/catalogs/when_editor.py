"""Chooses the facts that a rule or a condition tests, by their German names."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFormLayout, QGridLayout, QListWidget, QListWidgetItem, QStackedWidget, QWidget

from core.authoring.editing.rule_text import by_fact, clause_text, fact_name, when_text, with_clause
from core.catalog.model import Catalog
from core.situation.clauses import UNKNOWN, Clause, parse_clauses
from core.situation.facts import vocabulary
from ui.catalogs.forms import add_row, number
from ui.catalogs.page import Filter
from ui.shell.table import RowsView
from ui.shell.widgets import label

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_VALUE = Qt.ItemDataRole.UserRole


class WhenEditor(QWidget):
    def __init__(self, catalog: Catalog, when: str) -> None:
        super().__init__()
        self._catalog, self.when = catalog, when
        self.sentence = label(wrap=True, size=1.15, bold=True)
        self.facts = RowsView("Merkmale", ["Merkmal", "Verlangt"])
        self.filter = Filter(self.facts, "Merkmal oder Antwort suchen, etwa Keller")
        self.question = label(wrap=True)
        self.answers = QListWidget()
        self.answers.setWordWrap(True)
        self.answers.setAccessibleName("Antworten, von denen eine zutreffen muss")
        form = QFormLayout(counts := QWidget())
        self.low = add_row(form, "Mindestens", number(-1, 10**6, -1, "beliebig"))
        self.high = add_row(form, "Höchstens", number(-1, 10**6, -1, "beliebig"))
        self._values = QStackedWidget()
        self._values.addWidget(self.answers)
        self._values.addWidget(counts)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.sentence, 0, 0, 1, 2)
        grid.addWidget(self.filter, 1, 0)
        grid.addWidget(self.facts, 2, 0)
        grid.addWidget(self.question, 1, 1)
        grid.addWidget(self._values, 2, 1)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(2, 1)
        self.setFocusProxy(self.filter)
        self.filter.textChanged.connect(self._list)
        self.facts.selectionModel().currentRowChanged.connect(self._show_fact)
        self.answers.itemChanged.connect(self._take)
        self.low.valueChanged.connect(self._take)
        self.high.valueChanged.connect(self._take)
        self.set_when(when)

    def set_when(self, when: str) -> None:
        self.when = when
        self._list()

    def _clauses(self) -> dict[str, Clause]:
        return by_fact(parse_clauses(self.when, self._catalog.figures))

    def _list(self) -> None:
        """Facts in use come first. They keep their place while answers are ticked."""
        found = [
            fact.id
            for fact in vocabulary().facts.values()
            if self.filter.accepts(
                fact_name(fact.id), fact.question, *(f"{it.chip} {it.text}" for it in fact.choices.values())
            )
        ]
        used = self._clauses()
        self._show_rows(sorted(found, key=lambda fact: fact not in used))
        self.facts.selectRow(0)
        self._show_fact()

    def _show_rows(self, facts: list[str]) -> None:
        used = self._clauses()
        rows = [(fact_name(fact), clause_text(used[fact]) if fact in used else "") for fact in facts]
        with QSignalBlocker(self.facts.selectionModel()):
            self.facts.set_rows(rows, facts)
        self.sentence.setText(f"Wenn: {when_text(self._catalog, self.when) if self.when else '…'}")

    def _show_fact(self) -> None:
        fact = vocabulary().facts.get(self.facts.current_key())
        self._values.setEnabled(fact is not None)
        self.question.setText(fact.question if fact else "Kein Merkmal gefunden.")
        if fact is None:
            return
        clause = self._clauses().get(fact.id)
        self._values.setCurrentIndex(0 if fact.choices else 1)
        with QSignalBlocker(self.answers), QSignalBlocker(self.low), QSignalBlocker(self.high):
            self.answers.clear()
            texts = {value: ": ".join(dict.fromkeys(it)) for value, it in fact.choices.items()}
            for value, text in (texts | {UNKNOWN: "Unbekannt"}).items():
                item = QListWidgetItem(text, self.answers)
                item.setData(_VALUE, value)
                item.setCheckState(_CHECKED if clause and value in clause.values else _UNCHECKED)
            self.answers.setCurrentRow(0)
            self.low.setValue(clause.low if clause else -1)
            self.high.setValue(clause.high if clause and clause.high is not None else -1)

    def _take(self) -> None:
        fact = vocabulary().facts[self.facts.current_key()]
        items = map(self.answers.item, range(self.answers.count()))
        values = tuple(item.data(_VALUE) for item in items if item.checkState() == _CHECKED)
        low, high = self.low.value(), self.high.value()
        clause = Clause(fact.id, values) if values else None
        if not fact.choices:
            clause = (
                Clause(fact.id, (), max(low, 0), high if high >= 0 else None) if max(low, high) >= 0 else None
            )
        self.when = with_clause(self.when, fact.id, clause)
        self._show_rows(list(self.facts.keys))
