"""The page on which a planner settles the results of the self-test, each with one key."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from core.authoring.deriving.derive import Derivation
from core.authoring.editing.rule_text import NO_KEYWORD, clauses_text
from core.authoring.reviewing.self_test import MOST_CHOICES, STATES, Probe, Result, choices, probes, results
from core.authoring.reviewing.settling import settled, settled_case, without_keyword
from core.catalog.model import Catalog, Entry
from core.errors import UserError
from core.progress import Progress
from core.text import fold
from ui.call.chain_view import ChainView
from ui.catalogs.commands import Do
from ui.catalogs.editor import Editor
from ui.catalogs.forms import FormDialog, Line, row_of
from ui.catalogs.page import CANCELLED, Page
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.shell.tasks import run_with_progress
from ui.shell.widgets import button, label

_KEYS = f"Eingabe bestätigt, 1 bis {MOST_CHOICES} wählt ein Stichwort, 0 keines, F2 sucht ein anderes."
_DIGITS = [str(number) for number in range(MOST_CHOICES + 1)]


class _Results(RowsView):
    numbered = Signal(int)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.isAutoRepeat() and (is_enter or event.text() in _DIGITS):
            return  # a key that is held would settle rows that nobody has read
        if event.text() in _DIGITS:
            self.numbered.emit(_DIGITS.index(event.text()))
        elif is_enter:
            self.activated.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)


class ReviewPage(Page):
    """The rows keep their order while they are settled. F5 sorts them anew."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._tested: tuple[Catalog, Derivation, list[Probe]] | None = None
        self.results: list[Result] = []
        self.summary = label(wrap=True)
        self.rows = _Results("Ergebnisse des Selbsttests", ["Stand", "Stichwort", "Meldung"])
        self.report, self.reason = label(wrap=True, bold=True), label(wrap=True)
        self.choices = RowsView("Stichworte zur Wahl", ["Taste", "Stichwort", "Titel"])
        self.chain = ChainView(empty="Kein Stichwort.")
        lines = self.fontMetrics().lineSpacing()
        self.report.setFixedHeight(lines * 2 + 4)
        self.reason.setFixedHeight(lines * 4 + 4)
        for text in (self.report, self.reason):
            text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.choices.setFixedHeight(
            self.choices.verticalHeader().defaultSectionSize() * (MOST_CHOICES + 2) + 4
        )
        buttons = row_of(
            button("Markiertes übernehmen", self._take_marked), button("Anderes Stichwort …", self.edit)
        )
        self.lay_out(
            ((self.summary, self.rows, label(_KEYS, wrap=True)), 11),
            ((self.report, self.reason, self.choices, buttons, self.chain), 9),
        )
        self.setFocusProxy(self.rows)
        self.rows.activated.connect(self.confirm)
        self.rows.numbered.connect(self.choose)
        self.rows.selectionModel().currentRowChanged.connect(self._show_selected)
        self.choices.activated.connect(self._take_marked)
        self.choices.selectionModel().currentRowChanged.connect(self._show_chain)

    def acts(self) -> Acts:
        return {Do.CONFIRM: self.confirm, Do.EDIT: self.edit}

    def refresh(self) -> None:
        catalog, tested = self.catalog.bare, self._tested
        if self.shown is not catalog:
            self.shown = catalog
            if tested and tested[0].id == catalog.id and tested[0].entries == catalog.entries:
                before = self.results
                self._list()
                pairs = enumerate(zip(before, self.results, strict=True))
                if reopened := [at for at, (old, new) in pairs if old.state == "settled" != new.state]:
                    self.rows.selectRow(reopened[0])  # after an undo, that row wants its answer again
            else:
                self.fill()

    def fill(self) -> None:
        catalog = self.catalog.bare

        def test(progress: Progress) -> tuple[Catalog, Derivation, list[Probe]]:
            derivation = Derivation(catalog, progress)
            found = results(catalog, probes(catalog, derivation))
            worst_first = sorted(found, key=lambda result: result.urgency)
            return catalog, derivation, [result.probe for result in worst_first]

        self._tested = run_with_progress(self, "Der Selbsttest läuft …", test)
        self._list()
        self.rows.selectRow(0)

    def confirm(self) -> None:
        if (result := self._selected()) and (result.keyword or result.state == "settled"):
            self._settle(result.keyword or "")
        elif result:
            self.editor.session.notify("Wählen Sie ein Stichwort, oder mit 0 keines.")

    def choose(self, digit: int) -> None:
        """The last of the choices is "kein Stichwort", on the key 0."""
        if digit < len(self.choices.keys):
            self._settle(self.choices.keys[digit - 1])

    def edit(self) -> None:
        self.editor.require_own()
        if result := self._selected():
            dialog = FormDialog(self, "Anderes Stichwort")
            dialog.form.addRow(label(result.probe.text, wrap=True, bold=True))
            field = dialog.add("Stichwort", Line(hint="Kürzel oder Teil des Titels"))
            first_alarms = (it for it in self.catalog.entries.values() if it.initial)
            named = {f"{it.id} – {_title(it)}".removesuffix(" – "): it.id for it in first_alarms}
            field.offer(named, anywhere=True)

            def take() -> None:
                if not (typed := field.text().strip()):
                    raise UserError("Nennen Sie das Stichwort.")
                fitting = [key for name, key in named.items() if fold(typed) in fold(name)]
                is_part = len(fitting) == 1 and not self.catalog.find(typed)
                self._settle(named.get(typed) or (fitting[0] if is_part else self.catalog.entry(typed).id))

            dialog.ask(take)

    def _take_marked(self) -> None:
        if (keyword := self.choices.current_key()) is not None:
            self._settle(keyword)

    def _settle(self, keyword: str) -> None:
        self.editor.require_own()
        result, row = self._selected(), self.rows.currentIndex().row()
        if result is None or self._tested is None:
            return
        if result.state != "settled" or keyword != (result.keyword or ""):
            if keyword:
                changed = settled(self.catalog, self._tested[1], result.probe, keyword)
            else:
                changed = without_keyword(self.catalog, result.probe)
            self.editor.change(f"„{result.probe.text[:60]}“ → {keyword or NO_KEYWORD}", changed)
            self.refresh()
        following = (*range(row + 1, len(self.results)), *range(row))
        self.rows.selectRow(next((at for at in following if self.results[at].state != "settled"), row))
        self.rows.setFocus()

    def _selected(self) -> Result | None:
        row = self.rows.current_key()
        return None if row is None else self.results[row]

    def _list(self) -> None:
        self.results = results(self.catalog, self._tested[2]) if self._tested else []
        self.rows.set_rows(
            [
                (STATES[it.state], " + ".join((it.keyword or "–", *it.add)), it.probe.text)
                for it in self.results
            ]
        )
        # Fixed, so that the reports stay where they are when a longer keyword is chosen.
        for column, lines in enumerate((9, 11)):
            self.rows.setColumnWidth(column, self.fontMetrics().height() * lines)
        states = [result.state for result in self.results]
        counts = "; ".join(
            f"{name}: {states.count(state)}" for state, name in STATES.items() if state in states
        )
        done = " Alles ist geklärt." * (set(states) == {"settled"})
        self.summary.setText(f"{counts}.{done}" if self._tested else CANCELLED)
        self._show_selected()

    def _show_selected(self) -> None:
        result = self._selected()
        offered = choices(self._tested[1], result) if result and self._tested else []
        self.report.setText(result.probe.text if result else "")
        tests = clauses_text(settled_case(self.catalog, result.probe).tests) if result else ""
        self.reason.setText(f"Gilt dann für: {tests}\n{result.reason}" if result else "")
        entries = self.catalog.entries
        rows = {key: (str(at + 1), key, _title(entries[key])) for at, key in enumerate(offered)}
        rows |= {"": ("0", "–", NO_KEYWORD)} if result else {}
        self.choices.set_rows(list(rows.values()), list(rows))
        self.choices.selectRow(0 if result and result.keyword else len(offered))
        self._show_chain()

    def _show_chain(self) -> None:
        self.show_chain(self.chain, self.choices.current_key() or None)


def _title(entry: Entry) -> str:
    return "" if entry.title == entry.id else entry.title
