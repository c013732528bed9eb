"""The decision table: confirm, change and order the rules."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from core.authoring.deriving.derive import derived_rules, with_rules_for
from core.authoring.editing.rule_text import NO_KEYWORD, outcome_text, warning_text, when_text
from core.authoring.editing.rules import with_new_rule, with_rule, with_rule_moved, with_rules_confirmed
from core.catalog.model import Catalog
from core.catalog.rules import PROPOSED, Rule
from core.errors import UserError
from core.situation.facts import vocabulary
from ui.call.chain_view import ChainView
from ui.catalogs.commands import Do
from ui.catalogs.editor import Editor
from ui.catalogs.forms import FormDialog, Line, choice, row_of
from ui.catalogs.page import Filter, Page
from ui.catalogs.when_editor import WhenEditor
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.shell.tasks import run_with_progress
from ui.shell.widgets import button, label, size_to

_COVERAGE = {"": "wie die Merkmale", "covers": "abgedeckt", "lacks": "nicht abgedeckt"}


class RuleDialog(FormDialog):
    def __init__(self, parent: QWidget, catalog: Catalog, rule: Rule, take: Callable[[Rule], object]) -> None:
        super().__init__(parent, "Regel")
        self._catalog = catalog
        self.when = WhenEditor(catalog, rule.when)
        self.column.insertWidget(0, self.when, 1)
        self.then = self.add("Dann Stichwort", Line(rule.then))
        self.then.offer([*(entry.id for entry in catalog.entries.values() if entry.initial), NO_KEYWORD])
        self.more = self.add(
            "Dazu anbieten", Line("; ".join(rule.add), "Module oder Einsatzmittel, mit Semikolon")
        )
        self.gap = self.add("Warnhinweis", Line(rule.gap))
        self.coverage = {}
        parts: list[QWidget] = []
        for danger in vocabulary().dangers:
            state = "lacks" if danger.fact in rule.lacks else "covers" if danger.fact in rule.covers else ""
            box = self.coverage[danger.fact] = choice(_COVERAGE, state)
            box.setMinimumContentsLength(15)
            box.setAccessibleName(danger.text)
            parts += [label(danger.text), box]
        self.form.addRow(row_of(*parts))
        size_to(self, 980, 580)
        self.ask(lambda: take(self._entered()))
        self.when.setFocus()

    def _entered(self) -> Rule:
        catalog = self._catalog
        if not self.when.when:
            raise UserError("Kreuzen Sie mindestens ein Merkmal an.")
        if self.then.text().strip() == NO_KEYWORD:
            return Rule(self.when.when, "")
        if not self.then.text().strip():
            raise UserError("Nennen Sie das Stichwort, zu dem die Regel führt.")
        keyword = catalog.entry(self.then.text().strip())
        if not keyword.initial:
            raise UserError(f"„{keyword.id}“ ist nicht als Erstalarm erlaubt.")
        names = filter(None, map(str.strip, self.more.text().split(";")))
        covers, lacks = (
            tuple(fact for fact, box in self.coverage.items() if box.currentData() == state)
            for state in ("covers", "lacks")
        )
        add = tuple(name if name in catalog.units else catalog.entry(name).id for name in names)
        return Rule(self.when.when, keyword.id, self.gap.text().strip(), covers, lacks, add)


class RulesPage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.rows = RowsView("Regeln", ["Nr.", "Stand", "Wenn", "Dann", "Warnhinweis"])
        self.filter = Filter(self.rows, "Regeln nach Stichwort oder Merkmal suchen")
        self.only_open = QCheckBox("nur Vorschläge")
        self.summary = label(wrap=True)
        self.chain = ChainView(empty="Keine Regel. „Vorschlagen“ liest sie aus Titeln und Beispielen.")
        self.when = label(wrap=True, bold=True)
        buttons = row_of(
            button("Bestätigen", self.confirm),
            button("Alle bestätigen", self.confirm_all),
            button("Ändern", self.edit),
            button("Neu", self.new),
            button("Löschen", self.delete),
            button("Höher", self.move_up),
            button("Tiefer", self.move_down),
            button("Vorschlagen", self.propose),
        )
        top = row_of(self.filter, self.only_open, stretch=False)
        self.lay_out(((self.summary, top, self.rows, buttons), 14), ((self.when, self.chain), 6))
        self.setFocusProxy(self.rows)
        self.filter.textChanged.connect(self.fill)
        self.only_open.toggled.connect(self.fill)
        self.rows.activated.connect(self.edit)
        self.rows.selectionModel().currentRowChanged.connect(self._show_selected)

    def acts(self) -> Acts:
        return {
            Do.NEW: self.new,
            Do.DUPLICATE: self.duplicate,
            Do.EDIT: self.edit,
            Do.DELETE: self.delete,
            Do.CONFIRM: self.confirm,
            Do.CONFIRM_ALL: self.confirm_all,
            Do.MOVE_UP: self.move_up,
            Do.MOVE_DOWN: self.move_down,
            Do.PROPOSE: self.propose,
        }

    def fill(self) -> None:
        row, rows = self.rows.currentIndex().row(), {}
        for at, rule in enumerate(self.catalog.rules):
            state = "Vorschlag" if rule.origin == PROPOSED else "gilt"
            cells = (
                str(at + 1),
                state,
                when_text(self.catalog, rule.when),
                outcome_text(rule),
                warning_text(rule),
            )
            if self.filter.accepts(*cells) and (rule.origin == PROPOSED or not self.only_open.isChecked()):
                rows[at] = cells
        self.rows.set_rows(list(rows.values()), list(rows))
        # The conditions are what is read here; the warning stands in full beside the list.
        self.rows.setColumnWidth(2, self.fontMetrics().height() * 34)
        self.rows.setColumnWidth(3, min(self.rows.columnWidth(3), self.fontMetrics().height() * 9))
        if self.rows.current_key() is None:
            self.rows.selectRow(min(max(row, 0), len(rows) - 1))
        waiting = sum(rule.origin == PROPOSED for rule in self.catalog.rules)
        self.summary.setText(
            "Die erste Regel, die ganz zutrifft, bestimmt das Stichwort."
            + f" Noch nicht bestätigte Vorschläge: {waiting}. Im Notruf gelten sie als unsicher."
            * bool(waiting)
        )
        self._show_selected()

    def go_to(self, position: int) -> None:
        if position not in self.rows.keys:
            self.filter.clear()
            self.only_open.setChecked(False)
        self.rows.select(position)

    def new(self, keyword: str = "") -> None:
        self._ask_for_new(Rule("", keyword))

    def duplicate(self) -> None:
        if (at := self._selected()) is not None:
            self._ask_for_new(self.catalog.rules[at])

    def edit(self) -> None:
        if (at := self._selected()) is None:
            return

        def take(rule: Rule) -> None:
            self.editor.change(f"Regel {at + 1}", with_rule(self.catalog, at, rule, replacing=True))

        rule = self.catalog.rules[at]
        RuleDialog(self, self.catalog, replace(rule, then=rule.then or NO_KEYWORD), take)

    def delete(self) -> None:
        if (at := self._selected()) is not None:
            self.editor.change(f"Löschen von Regel {at + 1}", with_rule(self.catalog, at, None, True))

    def confirm(self) -> None:
        if (at := self._selected()) is not None:
            if self.catalog.rules[at].origin == PROPOSED:
                self.editor.change(f"Bestätigen von Regel {at + 1}", with_rules_confirmed(self.catalog, [at]))
            self.rows.select(next((key for key in self.rows.keys if key > at), None))

    def confirm_all(self) -> None:
        """Those that the list shows."""
        self.editor.change("Bestätigen der Regeln", with_rules_confirmed(self.catalog, set(self.rows.keys)))

    def move_up(self) -> None:
        self._move(-1)

    def move_down(self) -> None:
        self._move(1)

    def propose(self) -> None:
        """A table that nobody has worked on is derived afresh; any other only gains rules."""
        self.editor.require_own()
        catalog = self.catalog
        ruled = {rule.then for rule in catalog.rules}
        lacking = [key for key in catalog.entries if key not in ruled]
        changed = run_with_progress(
            self,
            "Regeln werden vorgeschlagen …",
            lambda progress: (
                replace(catalog, rules=derived_rules(catalog, progress))
                if all(rule.origin == PROPOSED for rule in catalog.rules)
                else with_rules_for(catalog, lacking, progress)
            ),
        )
        if changed and changed.rules != catalog.rules:
            self.editor.change("Vorschlagen der Regeln", changed)
        elif changed:
            self.editor.session.notify("Titel und Beispiele ergeben keine neue Regel.")

    def _ask_for_new(self, model: Rule) -> None:
        self.editor.require_own()

        def take(rule: Rule) -> None:
            changed, position = with_new_rule(self.catalog, rule)
            self.editor.change(f"Neue Regel für {rule.then or NO_KEYWORD}", changed)
            self.go_to(position)

        RuleDialog(self, self.catalog, model, take)

    def _move(self, by: int) -> None:
        at = self._selected()
        if at is not None and 0 <= at + by < len(self.catalog.rules):
            self.editor.change(f"Verschieben von Regel {at + 1}", with_rule_moved(self.catalog, at, at + by))
            self.go_to(at + by)

    def _selected(self) -> int | None:
        self.editor.require_own()
        at: int | None = self.rows.current_key()
        return at

    def _show_selected(self) -> None:
        at = self.rows.current_key()
        rule = None if at is None else self.catalog.rules[at]
        self.when.setText(
            f"Wenn: {when_text(self.catalog, rule.when)}\n{warning_text(rule)}".strip() if rule else ""
        )
        self.show_chain(self.chain, rule.then if rule and rule.then else None)
