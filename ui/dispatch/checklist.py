"""The current incident's checklist."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFocusEvent

from core.incidents.texts import Task
from core.incidents.times import clock
from core.seats import kinds
from ui.call.canvas import Canvas
from ui.call.pane import Pane
from ui.call.sheet import Sheet, Spot
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk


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
        self.hint.setText(Do.FOCUS_TASKS.hint + f" · {undone} offen" * bool(undone))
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
