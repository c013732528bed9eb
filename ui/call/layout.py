"""Where the parts of a CallView stand."""

from collections.abc import Sequence
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QLabel, QMainWindow, QWidget

from ui.call.commands import Do
from ui.call.pane import Pane
from ui.call.sheet_view import MARGIN
from ui.shell.widgets import label

_PANES = (("Meldung", Do.FOCUS_REPORT, 30), ("Abfrage", Do.FOCUS_WIZARD, 30), ("Kette", Do.FOCUS_CHAIN, 40))


def banner() -> QLabel:
    made = label(bold=True, wrap=True)
    made.setAlignment(Qt.AlignmentFlag.AlignCenter)
    made.setMargin(3)
    made.setAutoFillBackground(True)
    made.setBackgroundRole(QPalette.ColorRole.Highlight)
    made.setForegroundRole(QPalette.ColorRole.HighlightedText)
    made.hide()
    return made


def fill(row: QHBoxLayout, report: QWidget, contents: Sequence[Sequence[QWidget]]) -> list[Pane]:
    """The three panes with their `contents`. The report stands first in the first."""
    panes: list[Pane] = []
    for (title, command, share), parts in zip(_PANES, contents, strict=True):
        pane = Pane(title, command.hint)
        pane.follow_focus()
        row.addWidget(pane, share)
        if not panes:
            field = QHBoxLayout()
            field.setContentsMargins(MARGIN, 0, MARGIN, 2)
            pane.column.addLayout(field)
            field.addWidget(report)
        for part in parts:
            pane.column.addWidget(part)
        panes.append(pane)
    return panes


def docked(workspace: QWidget, pane: QWidget) -> QDockWidget:
    """Below every workspace, since the vehicles are alarmed in Einsätze while the caller is guided."""
    dock = QDockWidget()
    dock.setTitleBarWidget(QWidget())
    dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
    dock.toggleViewAction().setVisible(False)
    dock.setContentsMargins(6, 0, 6, 0)
    dock.setWidget(pane)
    cast(QMainWindow, workspace.window()).addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, dock)
    return dock
