"""The pages that only look at a catalog: its check, its comparison with another, and its tree."""

from collections import Counter

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from core.authoring.editing.check import KINDS, Problem, import_problems, review
from core.authoring.editing.compare import CHANGES, Difference, compare
from core.authoring.plans.centre import load_centre
from core.chain.text import heading
from core.decision.tree import Node, node_at
from ui.call.chain_view import ChainView
from ui.catalogs.commands import Do
from ui.catalogs.editor import Editor
from ui.catalogs.forms import choice, row_of, text_box
from ui.catalogs.page import CANCELLED, Filter, Page
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.shell.tasks import run_with_progress
from ui.shell.widgets import button, label


class CheckPage(Page):
    chosen = Signal(object)  # a Problem

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.import_notes: dict[str, tuple[str, ...]] = {}  # by catalog, until the window closes
        self.problems: list[Problem] = []
        self.summary = label(wrap=True)
        self.rows = RowsView("Befunde", ["Art", "Eintrag", "Befund"])
        self.filter = Filter(self.rows, "Befunde suchen")
        self.detail = label(wrap=True)
        buttons = row_of(button("Zur Stelle", self.edit), button("Erneut prüfen", self.fill))
        self.lay_out(((self.summary, self.filter, self.rows, self.detail, buttons), 1))
        self.setFocusProxy(self.rows)
        self.filter.textChanged.connect(self._list)
        self.rows.activated.connect(self.edit)
        self.rows.selectionModel().currentRowChanged.connect(self._show_selected)
        editor.session.store_changed.connect(self.outdate)

    def acts(self) -> Acts:
        return {Do.EDIT: self.edit}

    def fill(self) -> None:
        catalog, centre = self.catalog, load_centre(self.editor.session.store)
        fleet = centre.fleet
        found = run_with_progress(
            self, "Der Katalog wird geprüft …", lambda step: review(catalog, fleet, step, centre)
        )
        notes = import_problems(catalog, self.import_notes.get(catalog.id, ()))
        self.problems = [*notes, *(found or ())]
        counts = Counter(problem.kind for problem in self.problems)
        summary = "; ".join(f"{KINDS[kind]}: {count}" for kind, count in counts.items()) or "Keine Befunde"
        unchecked = " Ohne eigene Fahrzeuge (unter „Einsätze“) entfällt der Abgleich mit ihnen." * (
            not fleet.vehicles
        )
        self.summary.setText(CANCELLED if found is None else f"{summary}.{unchecked}")
        self._list()

    def edit(self) -> None:
        if problem := self.rows.current_key():
            self.chosen.emit(problem)

    def _list(self) -> None:
        rows = {
            it: (KINDS[it.kind], it.entry, it.text + " (im Katalog vermerkt)" * it.noted)
            for it in self.problems
        }
        rows = {problem: cells for problem, cells in rows.items() if self.filter.accepts(*cells)}
        self.rows.set_rows(list(rows.values()), list(rows))
        if self.rows.current_key() is None:
            self.rows.selectRow(0)
        self._show_selected()

    def _show_selected(self) -> None:
        problem = self.rows.current_key()
        self.detail.setText(problem.text if problem else "")


class ComparePage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.differences: list[Difference] = []
        self.other = choice({})
        self.other.setMinimumContentsLength(44)
        self.other.setAccessibleName("Vorher")
        self.summary = label(wrap=True)
        self.rows = RowsView("Unterschiede", ["Änderung", "Eintrag", "Betrifft", "Vorher", "Nachher"])
        self.filter = Filter(self.rows, "Unterschiede suchen, etwa DLK")
        self.detail = text_box("Gewählter Unterschied", 5)  # of one height, so that the list stays still
        top = row_of(label("Vorher:"), self.other, self.filter, stretch=False)
        self.lay_out(((top, self.summary, self.rows, self.detail), 1))
        self.setFocusProxy(self.other)
        self.other.activated.connect(self._compare)
        self.filter.textChanged.connect(self._list)
        self.rows.selectionModel().currentRowChanged.connect(self._show_selected)

    def fill(self) -> None:
        others = [info for info in self.editor.session.library.catalogs() if info.id != self.catalog.id]
        origins = (
            info.id
            for info in others
            if info.name in self.catalog.edition or info.title == self.catalog.title != ""
        )
        wanted = self.other.currentData() or next(origins, None)
        with QSignalBlocker(self.other):
            self.other.clear()
            self.other.addItem("Katalog wählen …", "")
            for info in others:
                self.other.addItem(", ".join(filter(None, (info.name, info.edition))), info.id)
            self.other.setCurrentIndex(max(self.other.findData(wanted), 0))
        self._compare()

    def _compare(self) -> None:
        self.differences = []
        self.summary.setText(f"Wählen Sie den Katalog, mit dem „{self.catalog.name}“ verglichen wird.")
        if self.other.currentData():
            old, new = self.editor.session.library.catalog(self.other.currentData()), self.catalog
            found = run_with_progress(
                self, "Die Kataloge werden verglichen …", lambda step: compare(old, new, step)
            )
            self.differences = found or []
            counts = Counter[str](change for change, _ in {(it.change, it.entry) for it in self.differences})
            summary = (
                ", ".join(f"{name}: {counts[key]}" for key, name in CHANGES.items())
                if found
                else "Kein Unterschied"
            )
            self.summary.setText(CANCELLED if found is None else f"Nachher: {new.name}. {summary}.")
        self._list()

    def _list(self) -> None:
        rows = (
            (CHANGES[it.change], it.entry, it.about, it.before or "–", it.after or "–")
            for it in self.differences
        )
        self.rows.set_rows([cells for cells in rows if self.filter.accepts(*cells)])
        self.rows.selectRow(0)
        self._show_selected()

    def _show_selected(self) -> None:
        at = self.rows.current_key()
        self.detail.setPlainText(
            "" if at is None else "Vorher: {}\nNachher: {}".format(*self.rows.table.rows[at][3:])
        )


class TreePage(Page):
    """The wizard's own tree. A branch is worked out when it is opened."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.tree = QTreeWidget()
        self.tree.setAlternatingRowColors(True)
        self.tree.setAccessibleName("Abfragebaum")
        self.tree.setHeaderLabels(["Antwort", "Vorschlag bis hierher", "Nächste Frage"])
        self.chain = ChainView(empty="Öffnen Sie mit Pfeil rechts einen Zweig.")
        self._nodes: list[Node] = []
        self.lay_out(((self.tree,), 14), ((self.chain,), 6))
        self.setFocusProxy(self.tree)
        self.tree.itemExpanded.connect(self._grow)
        self.tree.currentItemChanged.connect(self._show_selected)

    def fill(self) -> None:
        self.tree.clear()
        self._nodes = []
        start = "Beginn der Abfrage" if self.catalog.rules else "Dieser Katalog hat noch keine Regeln."
        root = self._item(self.tree.invisibleRootItem(), start, node_at(self.catalog))
        root.setExpanded(True)
        self.tree.setCurrentItem(root)
        for column, width in enumerate((25, 12)):
            self.tree.setColumnWidth(column, self.fontMetrics().height() * width)

    def _item(self, parent: QTreeWidgetItem, answer: str, node: Node) -> QTreeWidgetItem:
        entry = node.rule and self.catalog.entries[node.rule.then]
        texts = [
            answer,
            heading(entry.code, entry.title) if entry else "",
            node.question.text if node.question else "",
        ]
        item = QTreeWidgetItem(parent, texts)
        item.setData(0, Qt.ItemDataRole.UserRole, len(self._nodes))
        self._nodes.append(node)
        if node.question:
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        return item

    def _node(self, item: QTreeWidgetItem) -> Node:
        return self._nodes[int(item.data(0, Qt.ItemDataRole.UserRole))]

    def _grow(self, item: QTreeWidgetItem) -> None:
        node = self._node(item)
        if node.question and not item.childCount():
            for option in node.question.options:
                self._item(
                    item, option.text, node_at(self.catalog, (*node.answers, (node.question.id, option.id)))
                )

    def _show_selected(self, item: QTreeWidgetItem | None) -> None:
        rule = self._node(item).rule if item else None
        self.show_chain(self.chain, rule.then if rule else None)
