"""The page that lists, searches and deletes a catalog's examples."""

from collections.abc import Sequence
from functools import partial

from core.authoring.own_calls.taking import delete_examples
from core.examples import storage
from core.text import fold, german_number
from ui.catalogs.commands import Do
from ui.catalogs.editor import Editor
from ui.catalogs.forms import row_of
from ui.catalogs.page import Filter, Page
from ui.catalogs.report_rows import ReportRows
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.storing import write_in_thread

_NONE_YET = (
    "Noch keine Beispiele. Übernehmen Sie Meldungen auf der Seite „Messung“, oder merken Sie im Notruf eine "
    "Meldung, für die Sie ein anderes Stichwort gewählt haben."
)


class ExamplesPage(Page):
    SHOWS_OWN_DATA = True

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._cells: dict[int, tuple[str, ...]] = {}
        self._order: dict[int, tuple[object, ...]] = {}
        self._searched: dict[int, str] = {}  # folded once, since there may be 50,000
        self._ignored = 0
        self.summary = widgets.label(wrap=True)
        self.rows = ReportRows("Beispiele", ["Nr.", "Datum", "Herkunft", "Stichwort", "Meldung"])
        self.filter = Filter(self.rows, "Beispiele suchen, etwa nach einem Namen")
        self._delete = widgets.button("Markierte löschen …", self.delete)
        self._delete_all = widgets.button("Alle löschen …", self.delete_all)
        bottom = row_of(self._delete, self._delete_all, stretch=False)
        bottom.addWidget(widgets.label(storage.BACKUPS_NOTE, wrap=True), 1)
        self.lay_out(((self.summary, self.filter, self.rows, self.rows.detail, bottom), 1))
        self.setFocusProxy(self.rows)
        self.filter.textChanged.connect(self._list)

    def acts(self) -> Acts:
        return {Do.DELETE: self.delete, Do.DELETE_ALL: self.delete_all, Do.SORT_BY_NEXT: self.sort_by_next}

    def fill(self) -> None:
        examples, entries = storage.listing(self.editor.session.store, self.catalog.id), self.catalog.entries
        days = {at: f"{at.astimezone():%d.%m.%Y}" for at in {it.at for it in examples}}
        self._cells = {
            it.id: (
                str(it.id),
                days[it.at],
                storage.ORIGINS[it.origin],
                it.keyword if it.keyword in entries else f"⚠ {it.keyword} ({storage.IGNORED})",
                it.report,
            )
            for it in examples
        }
        self._order = {it.id: (it.id, it.at, *self._cells[it.id][2:]) for it in examples}
        self._ignored = sum(it.keyword not in entries for it in examples)
        self._searched = {}
        self._list()

    def delete(self) -> None:
        self._erase(self.rows.marked())

    def delete_all(self) -> None:
        self._erase(list(self._cells))

    def sort_by_next(self) -> None:
        self.rows.sort_by_next()

    def _erase(self, ids: Sequence[int]) -> None:
        session, count = self.editor.session, german_number(len(ids))
        what = f"Beispiel {ids[0]}" if len(ids) == 1 else f"{count} Beispiele"
        if not ids:
            session.notify("Es ist kein Beispiel markiert.")
        elif widgets.confirm(self, f"{what} endgültig löschen?\n\n{storage.BACKUPS_NOTE}", "Löschen"):
            erase = partial(delete_examples, catalog=self.catalog.id, ids=ids)
            write_in_thread(self, session, "Die Beispiele werden gelöscht …", erase)
            session.notify(f"Beispiele gelöscht: {count}.")

    def _list(self) -> None:
        cells, wanted = self._cells, fold(self.filter.text()).split()
        if wanted and not self._searched:
            self._searched = {key: fold(" ".join(row)).replace(" ", "") for key, row in cells.items()}
        for word in wanted:
            cells = {key: row for key, row in cells.items() if word in self._searched[key]}
        self.rows.show_rows(cells, self._order)
        summary = f"Beispiele: {german_number(len(self._cells))}."
        summary += f" Gefunden: {german_number(len(cells))}." * bool(wanted)
        if self._ignored:
            summary += f" Ohne Wirkung, weil ihr Stichwort im Katalog fehlt: {german_number(self._ignored)}."
        self.summary.setText(summary if self._cells else _NONE_YET)
        self._delete.setEnabled(bool(cells))
        self._delete_all.setEnabled(bool(self._cells))
