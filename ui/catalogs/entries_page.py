"""Keywords, modules and levels: list, form and live chain."""

from collections.abc import Mapping
from dataclasses import replace

from core.authoring.deriving.derive import with_rules_for
from core.authoring.editing.compare import ENTRY_KINDS
from core.authoring.editing.entries import with_new_entry, without_entry
from core.catalog.model import Entry
from core.catalog.revised import difference
from ui.call.chain_view import ChainView
from ui.catalogs.commands import Do
from ui.catalogs.editor import Editor
from ui.catalogs.entry_form import EntryForm
from ui.catalogs.forms import FormDialog, Line, choice, row_of
from ui.catalogs.page import Filter, Page
from ui.shell.commands import Acts
from ui.shell.table import RowsView
from ui.shell.widgets import button, label


class EntriesPage(Page):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.rows = RowsView("Einträge", ["Kennung", "Titel"])
        self.filter = Filter(self.rows, "Suchen, auch „Stufe“ oder „Modul“")
        self.form = EntryForm(editor)
        self._listed: Mapping[str, Entry] = {}
        self.note = label(wrap=True, bold=True)
        self.note.hide()
        self.chain = ChainView(empty="Kein Eintrag. Legen Sie mit „Neu“ (Strg+N) ein Stichwort an.")
        buttons = row_of(
            button("Neu", self.new), button("Doppeln", self.duplicate), button("Löschen", self._delete)
        )
        self.lay_out(((self.filter, self.rows, buttons), 5), ((self.note, self.form), 8), ((self.chain,), 7))
        self.setFocusProxy(self.filter)
        self.filter.leads_to = self.form.adding
        self.filter.textChanged.connect(self._list)
        self.rows.selectionModel().currentRowChanged.connect(self._show_selected)
        self.rows.activated.connect(lambda: self.form.adding.setFocus())
        self.form.renamed.connect(self.go_to)
        self.form.reported.connect(self._report)

    def acts(self) -> Acts:
        return {
            Do.NEW: self.new,
            Do.DUPLICATE: self.duplicate,
            Do.EDIT: self.edit,
            Do.DELETE: self.delete,
            Do.PROPOSE: self.propose,
        }

    def fill(self) -> None:
        before, self._listed = self._listed, self.catalog.entries
        _, _, old, new = difference(before, self._listed)
        # Most edits change one entry, and a long list need not be made anew for that.
        if len(old) == len(new) == 1 and old[0].id == new[0].id and self._fits(old[0]) and self._fits(new[0]):
            self.rows.change_row(new[0].id, (new[0].id, new[0].title))
            self._show_selected()
        else:
            self.form.offer_entries()
            self._list()

    def go_to(self, entry_id: str) -> None:
        if entry_id not in self.rows.keys:
            self.filter.clear()
        self.rows.select(entry_id)

    def new(self) -> None:
        self.editor.require_own()
        if self.form.items.hasFocus() or self.form.adding.hasFocus():
            self.form.new_item()
        else:
            self._ask_for_entry(Entry("", "", ""))

    def duplicate(self) -> None:
        self.editor.require_own()
        if self.form.entry:
            self._ask_for_entry(replace(self.form.entry, examples=(), aliases=()))

    def edit(self) -> None:
        self.editor.require_own()
        if self.form.items.hasFocus():
            self.form.edit_item()
        else:
            self.form.fields["title"].setFocus()

    def delete(self) -> None:
        if self.form.items.hasFocus():
            self.form.remove_item()
        elif self.rows.hasFocus():
            self._delete()

    def propose(self) -> None:
        self.editor.require_own()
        if entry := self.form.entry:
            changed = with_rules_for(self.catalog, [entry.id])
            if changed.rules == self.catalog.rules:
                self._report(
                    "Titel und Beispiele ergeben keine neue Regel. Legen Sie eine unter „Regeln“ an."
                )
            else:
                self.editor.change(f"Regeln für {entry.id}", changed)

    def _delete(self) -> None:
        self.editor.require_own()
        if entry := self.form.entry:
            self.editor.change(f"Löschen von {entry.id}", without_entry(self.catalog, entry.id))

    def _ask_for_entry(self, model: Entry) -> None:
        dialog = FormDialog(self, "Neuer Eintrag", "Anlegen")
        code = dialog.add("Kennung", Line(hint="etwa F 2"))
        title = dialog.add("Titel", Line(model.title, "etwa Zimmerbrand"))
        kind = dialog.add("Art", choice(ENTRY_KINDS, model.kind))

        def add() -> None:
            name, chosen = code.text().strip(), kind.currentData()
            entry = replace(model, id=name, code=name, title=title.text().strip() or name, kind=chosen)
            entry = replace(entry, initial=chosen == "keyword")
            changed = with_new_entry(self.catalog, entry, self.rows.current_key())
            self.editor.change(f"Anlegen von {name}", with_rules_for(changed, [name]))
            self.go_to(name)
            self.form.adding.setFocus()

        dialog.ask(add)

    def _fits(self, entry: Entry) -> bool:
        return self.filter.accepts(
            entry.id, entry.title, entry.group, ENTRY_KINDS[entry.kind], *entry.examples
        )

    def _list(self) -> None:
        row = self.rows.currentIndex().row()
        found = list(filter(self._fits, self.catalog.entries.values()))
        self.rows.set_rows([(entry.id, entry.title) for entry in found], [entry.id for entry in found])
        self.rows.setColumnWidth(0, min(self.rows.columnWidth(0), self.fontMetrics().height() * 10))
        if self.rows.current_key() is None:
            self.rows.selectRow(0 if self.filter.hasFocus() else min(max(row, 0), len(found) - 1))
        self._show_selected()

    def _show_selected(self) -> None:
        entry = self.catalog.entries.get(self.rows.current_key())
        self.form.show_entry(entry)
        self.show_chain(self.chain, entry.id if entry else None)

    def _report(self, text: str) -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))
