"""The left pane: the table of incidents with its search and filters."""

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QSizePolicy

from core.fleet.model import number_text
from core.incidents import listing
from core.incidents.listing import Choice
from core.seats.roster import Roster
from ui.call.pane import Pane
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk
from ui.dispatch.table import IncidentTable
from ui.dispatch.table_filters import Filters
from ui.dispatch.table_model import COLUMNS, IncidentModel
from ui.shell.theme import colours
from ui.shell.widgets import label

_SETTING = "dispatch.table"
_TICK_MS = 20_000
_READ_AT_ONCE, _READ_BETWEEN_SHOWS = 3, 30


class QueuePane(Pane):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Einsätze", "")
        self._desk, self._roster = desk, Roster()
        self._selected: int | None = None
        self._grounds: object = None  # what is shown follows from
        self._inputs: object = None  # of the rows
        choice = listing.choice_from(desk.session.setting(_SETTING, {}))
        prompt = f"Suchen: Ort, Meldung, Nummer, Fahrzeug ({Do.FOCUS_SEARCH.hint})"
        self.filters = Filters(choice, lambda: self._roster.rows.values(), prompt)
        self.table = IncidentTable(IncidentModel(desk.session.now))
        # Always there, so that its words move no row.
        self.footer = label(size=0.85, bold=True)
        self.footer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.filters.setContentsMargins(5, 0, 5, 0)
        self.footer.setContentsMargins(5, 0, 5, 0)
        for part in (self.filters, self.table, self.footer):
            self.column.addWidget(part)
        self._reader = QTimer(self, interval=1)
        self._reader.timeout.connect(self._read_next)
        self.filters.changed.connect(self._choice_changed)
        self.filters.entered.connect(self._enter_table)
        self.filters.cleared.connect(self.clear_filters)
        self.table.chosen.connect(desk.select_ref)
        self.table.sorted_by.connect(self._sort_by)
        self.table.typed.connect(self._search_for)
        desk.changed.connect(self._update)
        desk.session.watch_changed.connect(self._update)
        desk.session.appearance_changed.connect(self._arrange)
        timer = QTimer(self, interval=_TICK_MS)
        timer.timeout.connect(self._tick)
        timer.start()

    def step(self, by: int) -> None:
        if rows := self.table.shown:
            place = listing.place_of(rows, self._selected)
            self._desk.select_ref(rows[0 if place is None else (place + by) % len(rows)].incident.ref)

    def focus_search(self) -> None:
        self.filters.search.setFocus()
        self.filters.search.selectAll()

    def focus_filters(self) -> None:
        self.filters.boxes["zone"].setFocus()

    def clear_filters(self) -> None:
        choice = self.filters.choice
        self.filters.choose(Choice(choice.order, choice.descending))
        self.table.setFocus()

    def see_all(self) -> None:
        self._roster.seen(*self._roster.rows)
        self._arrange()

    def _search_for(self, text: str) -> None:
        self.filters.search.setFocus()
        self.filters.search.setText(text)

    def _enter_table(self) -> None:
        """The selected incident is shown whatever the filter, so the first real match takes over.

        A number alone means the incident of that number, not one with that house number.
        """
        choice = self.filters.choice
        passing = [row.incident for row in self.table.shown if choice.passes(row)]
        numbered = [one for one in passing if number_text(one.id) == choice.search.strip().upper()]
        found = [one.ref for one in numbered or passing]
        if found and self._selected not in found:
            self._desk.select_ref(found[0])
        self.table.setFocus()

    def _sort_by(self, order: str) -> None:
        choice = self.filters.choice
        turned = order == choice.order and not choice.descending
        self.filters.choose(replace(choice, order=order, descending=turned))
        name = next(column.name for column in COLUMNS if column.order == order)
        self._desk.session.notify(f"Sortiert nach {name}{', umgekehrt' * turned}. Lebensgefahr bleibt oben.")

    def _choice_changed(self) -> None:
        session, record = self._desk.session, listing.choice_record(self.filters.choice)
        if record != session.setting(_SETTING, listing.choice_record(Choice())):
            session.remember_soon(_SETTING, record)
        self._arrange(anew=True)
        self.table.horizontalHeader().viewport().update()

    def _tick(self) -> None:
        self._update()
        self.table.viewport().update()

    def _update(self) -> None:
        desk, roster = self._desk, self._roster
        inputs = desk.incidents, desk.shortfalls, desk.session.overdue, desk.seat.viewers(), desk.unsaved()
        if inputs != self._inputs:  # Most of what other seats do is a journal entry or a status.
            self._inputs = inputs
            roster.update(*inputs, desk.foreign)
        if len(roster.unread) <= _READ_AT_ONCE:
            for ref in list(roster.unread):
                roster.read(ref, desk.session.own_words)
        else:
            self._reader.start()
        self._arrange()

    def _read_next(self) -> None:
        """One report at a time, those in sight first, so that keys get their turn in between."""
        roster, rows = self._roster, self.table.shown
        sighted = [ref for at in self.table.in_sight() if (ref := rows[at].incident.ref) in roster.unread]
        if roster.unread:
            roster.read(sighted[0] if sighted else next(iter(roster.unread)), self._desk.session.own_words)
        if not roster.unread:
            self._reader.stop()
        if len(sighted) == 1 or len(roster.unread) % _READ_BETWEEN_SHOWS == 0:
            self._arrange()

    def _arrange(self, anew: bool = False) -> None:
        desk, roster, choice = self._desk, self._roster, self.filters.choice
        selected = desk.current.ref if desk.current else None
        moved, self._selected = selected != self._selected, selected
        if selected is not None:  # The incident's own pane lists what changes in it.
            roster.seen(selected)
        grounds = list(roster.rows.values()), desk.with_closed, colours()
        if grounds == self._grounds and not (moved or anew):
            return
        self._grounds = grounds
        held = None if moved or anew else listing.place_of(self.table.shown, selected)
        rows = listing.arranged(roster.rows.values(), choice, selected, held)
        self.table.choice = choice
        self.table.show_rows(rows, selected, reveal=moved or anew)
        desk.listed = {row.incident.ref for row in rows}
        self._count(rows)

    def _count(self, shown: list[listing.Row]) -> None:
        everything = self._roster.rows.values()
        lives = sum(row.tier == 0 for row in everything)
        hidden = lives - sum(row.tier == 0 for row in shown)
        counts = {
            "wartend": sum(row.needy and not row.short for row in everything),
            "Lebensgefahr": lives,
            "neu/geändert": sum(bool(row.news) for row in everything),
        }
        said = (f"{count} {name}" for name, count in counts.items() if count)
        self.hint.setText(" · ".join((Do.FOCUS_TABLE.hint, *said)))
        if hidden:
            text = f"⚠ Filter verbirgt {hidden}× Lebensgefahr · {Do.CLEAR_FILTERS.hint} zeigt alle"
        elif self.filters.choice.filters:
            passing = sum(map(self.filters.choice.passes, shown))
            extra = " und der gewählte" * (len(shown) > passing)
            text = f"{passing} von {len(everything)}{extra} · {Do.CLEAR_FILTERS.hint} zeigt alle"
        else:
            verb = "verbirgt" if self._desk.with_closed else "zeigt"
            text = f"← → sortiert · {Do.TOGGLE_WIDE.hint} breit · {Do.TOGGLE_CLOSED.hint} {verb} erledigte"
        self.footer.setText(text)
        palette, ink = self.footer.palette(), QColor(colours().danger if hidden else colours().muted)
        if palette.color(QPalette.ColorRole.WindowText) != ink:
            palette.setColor(QPalette.ColorRole.WindowText, ink)
            self.footer.setPalette(palette)
