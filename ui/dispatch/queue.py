"""The left panes: the queue of incidents, and the current one's checklist."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QResizeEvent

from core.fleet.model import number_text
from core.incidents.model import URGENCIES, Incident
from core.incidents.texts import Task
from core.incidents.times import clock, elapsed
from core.seats import kinds
from ui.call.canvas import Canvas
from ui.call.pane import Pane
from ui.call.sheet import Sheet, Spot
from ui.dispatch.commands import keys_of
from ui.dispatch.desk import Desk

_TICK_MS = 20_000
_PAGE = 12  # Cards are laid out for the page of the current incident and the pages beside it.


class Card(NamedTuple):
    number: int
    place: str
    keyword: str
    state: str
    age: str
    alerts: tuple[str, ...]
    tone: str


class QueuePane(Pane):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Einsätze", "")
        self._desk = desk
        self.cards = _Cards(desk)
        self.column.addWidget(self.cards)
        desk.changed.connect(self._show)
        timer = QTimer(self, interval=_TICK_MS)
        timer.timeout.connect(self._show)
        timer.start()

    def _show(self) -> None:
        desk = self._desk
        waiting = sum(one.waiting for one in desk.incidents)
        self.hint.setText(keys_of("queue.cards.setFocus") + f" · {waiting} wartend" * bool(waiting))
        ids, unsaved = [one.id for one in desk.incidents], desk.unsaved()
        first = max((ids.index(desk.current.id) if desk.current else 0) // _PAGE - 1, 0) * _PAGE
        shown = desk.incidents[first : first + 3 * _PAGE]
        self.cards.left_out = first, len(ids) - first - len(shown)
        self.cards.show_cards([self._card(one, one.ref in unsaved) for one in shown])

    def _card(self, incident: Incident, unsaved: bool) -> Card:
        desk, running = self._desk, not incident.closed_at
        short = ", ".join(map(str, desk.shortfalls.get(incident.id, ())))
        alerts = (
            "NICHT GESPEICHERT" * unsaved,
            "KONFLIKT" * bool(incident.conflicts),
            short and f"Offen: {short}",
            f"Warnung: {incident.unchecked_gaps[0]}" if running and incident.unchecked_gaps else "",
        )
        place = incident.location or incident.zone or "Einsatzort fehlt"
        needy = incident.waiting or short
        return Card(
            incident.id,
            f"{number_text(incident.id)} · {place}",
            incident.heading,
            f"{URGENCIES[incident.urgency]} · {incident.stage}" if running else incident.stage,
            clock(incident.closed_at, "%d.%m. %H:%M") or elapsed(incident.opened_at, desk.session.now()),
            tuple(filter(None, alerts)),
            ("danger" if incident.urgency == 1 else "warning") if needy else "good" if running else "muted",
        )


class _Cards(Canvas):
    """The cursor is the current incident."""

    def __init__(self, desk: Desk) -> None:
        super().__init__("Einsätze")
        self._desk = desk
        self.shown: Sequence[Card] = ()
        self.left_out = 0, 0  # before and after those shown
        self._place: object = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_cards(self, cards: Sequence[Card]) -> None:
        current = self._desk.current
        self.shown, self.cursor_key = cards, str(current.id) if current else None
        self.refresh(cards, self.left_out, self.cursor_key, self._desk.with_closed)
        # Only a card that has moved is followed, or the clock would scroll the list back.
        if (spot := self.current()) and (spot.key, spot.rect) != self._place:
            self._place = spot.key, spot.rect
            self.reveal(spot)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if spot := self.current():
            self.reveal(spot)

    def move_to(self, spot: Spot | None) -> None:
        super().move_to(spot)
        if spot:
            self._desk.select(int(spot.key))

    def compose(self, sheet: Sheet) -> None:
        sheet.y = 2
        if not self.shown:
            sheet.paragraph("Kein offener Einsatz.", ink="muted")
        before, after = self.left_out
        if before:
            sheet.paragraph(f"{before} weitere davor", "small", "muted")
        for card in self.shown:
            self._draw(sheet, card)
        if after:
            sheet.paragraph(f"{after} weitere danach", "small", "muted")
        verb = "verbirgt" if self._desk.with_closed else "zeigt"
        sheet.paragraph(f"{keys_of('toggle_closed')} {verb} die abgeschlossenen.", "small", "muted")

    def _draw(self, sheet: Sheet, card: Card) -> None:
        top, under, small = sheet.y, len(sheet.strokes), sheet.face("small")
        left, right = 3 * sheet.gap, sheet.width - sheet.gap
        sheet.y += sheet.gap
        sheet.line(left, sheet.y, sheet.face("strong").cut(card.place, right - left), "strong")
        sheet.y += sheet.em
        sheet.line(left, sheet.y, small.cut(card.keyword, right - left), "small")
        sheet.y += small.height
        age = right - small.width(card.age)
        sheet.line(left, sheet.y, small.cut(card.state, age - left - sheet.gap), "small", card.tone)
        sheet.line(age, sheet.y, card.age, "small", "muted")
        sheet.y += small.height
        for alert in card.alerts:
            sheet.line(left, sheet.y, sheet.face("caption").cut(alert, right - left), "caption", "danger")
            sheet.y += small.height
        rect, current = (
            QRect(0, top, sheet.width, sheet.y + sheet.gap - top),
            str(card.number) == self.cursor_key,
        )
        sheet.box(rect, "accent_surface" if current else "raised", "accent" if current else "", under=under)
        sheet.box(QRect(3, top + 4, sheet.gap, rect.height() - 8), card.tone, radius=2)
        said = "\n".join((card.place, card.keyword, card.state, *card.alerts))
        sheet.spots.append(
            Spot(str(card.number), rect, said, partial(self._desk.select, card.number), tip=said)
        )
        sheet.y = rect.bottom() + sheet.gap + 1


class ChecklistPane(Pane):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Checkliste", "")
        self._desk = desk
        self.tasks = _Tasks(desk)
        self.column.addWidget(self.tasks)
        desk.changed.connect(self._show)

    def _show(self) -> None:
        tasks = self._desk.tasks()
        undone = sum(not task.done_at for task in tasks)
        self.hint.setText(keys_of("checklist.tasks.setFocus") + f" · {undone} offen" * bool(undone))
        self.tasks.show_tasks(tasks)


class _Tasks(Canvas):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Checkliste")
        self._desk = desk
        self._tasks: Sequence[Task] = ()

    def show_tasks(self, tasks: Sequence[Task]) -> None:
        self._tasks = tasks
        self.refresh(tasks)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """The first open line, so that the space bar does not take a tick away."""
        if event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self.cursor_key = next((task.name for task in self._tasks if not task.done_at), None)
            self.move_to(self.current())
        super().focusInEvent(event)

    def compose(self, sheet: Sheet) -> None:
        sheet.y, left = 2, sheet.em + 2 * sheet.gap
        if not self._tasks:
            sheet.paragraph("Nichts abzuhaken.", ink="muted")
        for task in self._tasks:
            top, done = sheet.y, bool(task.done_at)
            box = QRect(2, top + 3, sheet.em - 2, sheet.em - 2)
            sheet.box(box, "good" if done else "", "" if done else "muted", 3)
            sheet.line(box.left() + 2, top + 2, "✓" * done, "strong", "surface")
            sheet.y += 2 + sheet.text(left, top + 2, task.text, ink="muted" if done else "text")
            below = f"erledigt {clock(task.done_at)}" if done else task.phone and f"Tel. {task.phone}"
            sheet.y += sheet.text(left, sheet.y, below, "small", "muted" if done else "accent") + 2
            rect = QRect(0, top, sheet.width, sheet.y - top)
            sheet.spots.append(Spot(task.name, rect, f"{task.text} {below}", partial(self._tick, task)))
            sheet.y += 2

    def _tick(self, task: Task) -> None:
        self._desk.do(kinds.tick, self._desk.incident(), name=task.name, done=not task.done_at)
