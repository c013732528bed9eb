"""The chooser of the learner who sits at the workstation."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QMenu, QPushButton, QWidget

from core.training.learning import learners
from core.training.learning.learners import Learner
from ui.shell import widgets
from ui.shell.session import Session
from ui.training.commands import Do
from ui.training.fields import choice, select, set_options

_SETTING = "training.learner"


class Profiles(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.box = choice((), "Profil")
        self.box.setMinimumContentsLength(22)
        self.box.setMinimumWidth(100)
        self.box.setToolTip(f"Profil wählen ({Do.CHOOSE_PROFILE.keys_text})")
        self.box.activated.connect(lambda: self._use(self.box.currentData()))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(widgets.label("Profil"))
        row.addWidget(self.box)
        menu = QMenu(self)
        for text, command, act in (
            ("Neu …", Do.ADD_PROFILE, self.add),
            ("Umbenennen …", Do.RENAME_PROFILE, self.rename),
            ("Löschen …", Do.DELETE_PROFILE, self.delete),
        ):
            menu.addAction(f"{text}\t{command.keys_text}").triggered.connect(act)
        button = QPushButton("Verwalten")
        button.setMenu(menu)
        row.addWidget(button)

    @property
    def current(self) -> Learner | None:
        return Learner(key, self.box.currentText()) if (key := self.box.currentData()) else None

    def refresh(self) -> None:
        """Nobody is chosen by default: after an import, that would be some trainee."""
        chosen = self.box.currentData() or self._session.setting(_SETTING, "")
        known = [(learner.id, learner.name) for learner in learners.learners(self._session.local)]
        if chosen not in dict(known):
            known.insert(0, ("", "Keines gewählt"))
        set_options(self.box, known)
        select(self.box, chosen)

    def needed(self) -> Learner | None:
        """Asks for a name if no profile is chosen. A known name chooses its profile."""
        if self.current is None and (name := self._ask_name("Wer übt? Ihr Name:")):
            known = {each.name: each for each in learners.learners(self._session.local)}
            self._use(
                (known.get(learners.tidy_name(name)) or learners.add_learner(self._session.local, name)).id
            )
        return self.current

    def choose(self) -> None:
        self.box.setFocus()
        self.box.showPopup()

    def add(self) -> None:
        if name := self._ask_name("Name des neuen Profils:"):
            self._use(learners.add_learner(self._session.local, name).id)

    def rename(self) -> None:
        if (learner := self._chosen()) and (name := self._ask_name("Neuer Name:", learner.name)):
            learners.rename_learner(self._session.local, learner, name)
            self._session.announce_change()

    def delete(self, learner: Learner | None = None) -> None:
        learner = learner or self._chosen()
        if learner is None:
            return
        question = f"„{learner.name}“ mit allen Ergebnissen und Karteikarten löschen? Das ist endgültig."
        if widgets.confirm(self, question, "Löschen"):
            learners.delete_learner(self._session.local, learner.id)
            self._session.announce_change()
            self._session.notify(
                f"„{learner.name}“ ist gelöscht. Ältere Sicherungen enthalten das Profil noch."
            )

    def _chosen(self) -> Learner | None:
        if self.current is None:
            self._session.notify("Wählen Sie zuerst ein Profil.")
        return self.current

    def _use(self, learner_id: str) -> None:
        self._session.remember(_SETTING, learner_id)
        self.box.clear()
        self.box.addItem("", learner_id)
        self.refresh()
        self.changed.emit()

    def _ask_name(self, prompt: str, name: str = "") -> str:
        typed, accepted = QInputDialog.getText(self, "Profil", prompt, text=name)
        return typed if accepted else ""
