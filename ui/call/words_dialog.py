"""The centre's own words."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from core.errors import UserError
from core.reading.own_words import OwnWord
from ui.shell.session import Session
from ui.shell.table import RowsView
from ui.shell.widgets import button, button_box, label, size_to

_INTRO = (
    "Erklären Sie ein örtliches Wort mit Worten, die Meldebild schon versteht. "
    "Eigene Wörter gelten in allen Katalogen und bleiben bei einem Update erhalten."
)


class WordsDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, word: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle("Eigene Wörter")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session = session
        self.word = QLineEdit(word, placeholderText="Datsche")
        self.means = QLineEdit(placeholderText="Gartenhaus")
        self.message = label(wrap=True, bold=True)
        self.rows = RowsView("Eigene Wörter", ["Wort", "bedeutet"])
        form = QFormLayout()
        for text, field in (("&Wort", self.word), ("&bedeutet", self.means)):
            field.setAccessibleName(text.replace("&", ""))
            form.addRow(text, field)
        add, self._remove = button("&Speichern", self.add), button("&Entfernen", self.remove)
        add.setDefault(True)
        buttons = button_box(QDialogButtonBox.StandardButton.Close)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        for each in (add, self._remove):
            buttons.addButton(each, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.rejected.connect(self.reject)
        delete = QShortcut(QKeySequence(QKeySequence.StandardKey.Delete), self.rows)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        delete.activated.connect(self.remove)
        column = QVBoxLayout(self)
        column.addWidget(label(_INTRO, wrap=True))
        column.addLayout(form)
        for widget in (self.message, self.rows, buttons):
            column.addWidget(widget)
        size_to(self, 620, 460)
        (self.means if word else self.word).setFocus()
        self._list()

    def add(self) -> None:
        own = OwnWord(self.word.text().strip(), self.means.text().strip())
        if self.word.hasFocus() and own.word and not own.means:
            self.means.setFocus()
            return
        try:
            self._session.library.add_own_words([own])
        except UserError as error:
            self.message.setText(str(error))
            return
        self._changed(f"„{own.word}“ wird jetzt als „{own.means}“ gelesen.", OwnWord("", ""))
        self.rows.select(own)
        self.word.setFocus()

    def remove(self) -> None:
        """The word goes back into the fields, so that it can be changed or saved again."""
        if own := self.rows.current_key():
            self._session.library.remove_own_word(own.word)
            self._changed(f"„{own.word}“ ist entfernt. „Speichern“ holt es zurück.", own)

    def _changed(self, message: str, fields: OwnWord) -> None:
        self._session.announce_change()
        self.message.setText(message)
        self.word.setText(fields.word)
        self.means.setText(fields.means)
        self._list()

    def _list(self) -> None:
        words = self._session.own_words
        self.rows.set_rows([(own.word, own.means) for own in words], words)
        self._remove.setEnabled(bool(words))
