"""Why the call has this keyword and this chain."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from core.call.assessment import Assessment
from core.call.background import background
from ui.shell.widgets import button_box, size_to


class WhyDialog(QDialog):
    def __init__(self, parent: QWidget, assessment: Assessment) -> None:
        super().__init__(parent)
        self.setWindowTitle("Warum?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.page = QTextBrowser()
        self.page.setAccessibleName("Begründung")
        self.page.document().setDocumentMargin(14)
        self.page.document().setIndentWidth(18)
        self.page.setHtml(
            "".join(
                f"<h3>{escape(title)}</h3><ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"
                for title, lines in background(assessment)
            )
        )
        buttons = button_box(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(self.page)
        column.addWidget(buttons)
        size_to(self, 820, 600)
