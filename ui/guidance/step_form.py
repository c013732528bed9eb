"""The fields of one step of a guidance."""

from textwrap import shorten

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QWidget,
)

from core.guidance.check import MAX_BRANCH, MAX_BRANCHES, MAX_NOTE
from core.guidance.model import Book, Branch, Guidance, Step, spot_of
from core.guidance.templates import tag_names

_KEY = Qt.ItemDataRole.UserRole
_BY_AGE = {"cpr/": "Reanimation, je nach Alter", "choking/": "Verschluckt, je nach Alter"}
_SHOWN = 60


class StepForm(QWidget):
    edited = Signal(object)  # the Step

    def __init__(self) -> None:
        super().__init__()
        self._step: Step | None = None  # None while the fields are being filled
        self.say, self.note = QPlainTextEdit(tabChangesFocus=True), QLineEdit(maxLength=MAX_NOTE)
        self.say.setFixedHeight(4 * self.fontMetrics().height() + 12)
        self.beat, self.brief = QCheckBox("Der Takt läuft"), QCheckBox("Gehört zur Kurzfassung")
        self.next, self.tags = _targets("Weiter zu"), QListWidget()
        self.branches = [(QLineEdit(maxLength=MAX_BRANCH), _targets("führt zu")) for _ in range(MAX_BRANCHES)]
        self.tags.setFlow(QListWidget.Flow.TopToBottom)
        self.tags.setWrapping(True)
        self.tags.setResizeMode(QListWidget.ResizeMode.Adjust)
        form, marks = QFormLayout(self), QHBoxLayout()
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("&Vorlesen", self.say)
        form.addRow("&Hinweis für Sie", self.note)
        marks.addWidget(self.beat)
        marks.addWidget(self.brief, 1)
        form.addRow("", marks)
        form.addRow("&Weiter zu", self.next)
        for number, (answer, target) in enumerate(self.branches, 1):
            answer.setAccessibleName(f"Antwort {number}")
            row = QHBoxLayout()
            row.addWidget(answer, 2)
            row.addWidget(target, 3)
            form.addRow(f"Antwort {number}", row)
            answer.textEdited.connect(self._changed)
            target.activated.connect(self._changed)
        form.addRow("&Maßnahmen", self.tags)
        for signal in (
            self.say.textChanged,
            self.note.textEdited,
            self.next.activated,
            self.tags.itemChanged,
        ):
            signal.connect(self._changed)
        for mark in (self.beat, self.brief):
            mark.toggled.connect(self._changed)

    def show_step(self, book: Book, guidance: Guidance, step: Step) -> None:
        self._step = None
        self.say.setPlainText(step.say)
        self.note.setText(step.note)
        self.note.setCursorPosition(0)
        self.beat.setChecked(step.beat)
        self.brief.setChecked(step.brief)
        targets = _target_names({**book, guidance.id: guidance}, guidance)
        _fill(self.next, targets, step.next)
        for at, (answer, target) in enumerate(self.branches):
            branch = step.branches[at] if at < len(step.branches) else Branch("", "")
            answer.setText(branch.text)
            _fill(target, targets, branch.to)
        self.tags.clear()
        for tag, name in sorted(tag_names().items(), key=lambda pair: (pair[0] not in step.tags, pair[1])):
            item = QListWidgetItem(name, self.tags)
            item.setData(_KEY, tag)
            item.setCheckState(Qt.CheckState.Checked if tag in step.tags else Qt.CheckState.Unchecked)
        self._step = step

    def _changed(self) -> None:
        if (old := self._step) is None:
            return
        items = (self.tags.item(row) for row in range(self.tags.count()))
        ticked = [item.data(_KEY) for item in items if item.checkState() == Qt.CheckState.Checked]
        branches = ((answer.text().strip(), target.currentData()) for answer, target in self.branches)
        self.edited.emit(
            Step(
                old.id,
                " ".join(self.say.toPlainText().split()),
                old.tags if set(old.tags) == set(ticked) else tuple(ticked),
                self.next.currentData(),
                tuple(Branch(text, to) for text, to in branches if text),
                self.note.text().strip(),
                self.beat.isChecked(),
                self.brief.isChecked(),
            )
        )


def _targets(name: str) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def _target_names(book: Book, guidance: Guidance) -> dict[str, str]:
    """Its own steps, the start of every other guidance, and what it already leads to."""
    names = {"": "–"}
    names |= {
        step.id: f"{number}. {shorten(step.say, _SHOWN, placeholder=' …')}"
        for number, step in enumerate(guidance.steps, 1)
    }
    names |= {f"{key}/": f"→ {other.title}" for key, other in book.items() if key != guidance.id}
    names |= {key: f"→ {name}" for key, name in _BY_AGE.items()}
    for target in (to for step in guidance.steps for to in step.targets if to not in names):
        spot = spot_of(book, guidance.id, target, "adult")
        other = book[spot.guidance]
        names[target] = f"→ {other.title}, Schritt {other.steps.index(other.step(spot.step)) + 1}"
    return names


def _fill(box: QComboBox, names: dict[str, str], chosen: str) -> None:
    box.clear()
    for target, name in names.items():
        box.addItem(name, target)
    box.setCurrentIndex(box.findData(chosen))
