"""The Training workspace: six tabs, and pages that lie over them, like a call or its debrief."""

from functools import cached_property, partial
from importlib import import_module
from random import Random

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from core.store import StoreError
from core.training.drills.drill import Drill
from core.training.grading.debrief import SCORING
from core.training.learning import runs
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.pin import gate_of
from ui.shell.session import Session
from ui.shell.tabs import TabBar
from ui.shell.workspace import Listener, Workspace
from ui.training.commands import COMMANDS, TABS, Do
from ui.training.drill_page import DrillPage
from ui.training.page import Page
from ui.training.profiles import Profiles
from ui.training.warm_up import WarmUp

_TRAINERS = ("scenarios", "drills", "classroom")  # They show solutions, or other people's results.


class TrainingWorkspace(Workspace):
    COMMANDS = COMMANDS

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.random = Random()
        self.profiles, self._warm_up = Profiles(session), WarmUp(self)
        self.tabs = TabBar("Bereich des Trainings")
        self._tab_pages: dict[str, Page] = {}
        self._layers: list[Page] = []  # the tab's page, then what lies over it
        self._header, self._stack = QWidget(), QStackedWidget()
        for tab in TABS.values():
            self.tabs.setTabToolTip(self.tabs.addTab(tab.text), tab.keys_text)
        row = QHBoxLayout(self._header)
        row.setContentsMargins(6, 6, 6, 0)
        row.addWidget(self.tabs)
        row.addStretch()
        row.addWidget(widgets.button("Schichtübung … (Strg+5)", lambda: session.show_exercises()))
        row.addWidget(self.profiles)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._header)
        column.addWidget(self._stack, 1)
        for action in self.commands.values():
            action.setAutoRepeat(False)  # a held F9 would alarm, and skip the debrief too
        self.tabs.currentChanged.connect(lambda place: self.show_tab(list(TABS)[place], focus=False))
        self.profiles.changed.connect(self._refresh)
        session.store_changed.connect(self._follow)
        session.catalog_changed.connect(self._follow)
        self.show_tab("practice")

    def acts(self) -> Acts:
        on_a_tab: Acts = {
            **{tab: partial(self.show_tab, name) for name, tab in TABS.items()},
            Do.CHOOSE_PROFILE: self.profiles.choose,
            Do.ADD_PROFILE: self.profiles.add,
            Do.RENAME_PROFILE: self.profiles.rename,
            Do.DELETE_PROFILE: self.profiles.delete,
        }
        return {
            Do.EXPLAIN_SCORE: self.explain_score,
            **self.page.acts(),
            **(on_a_tab if len(self._layers) == 1 else {}),
        }

    @property
    def page(self) -> Page:
        return self._layers[-1]

    @cached_property
    def drill_page(self) -> DrillPage:
        return DrillPage(self)

    def activated(self) -> None:
        on_trainers_tab = len(self._layers) == 1 and list(TABS)[self.tabs.currentIndex()] in _TRAINERS
        if on_trainers_tab and not gate_of(self.session).is_open():
            self.show_tab("practice")
        self._refresh()
        self.page.setFocus()
        self._warm_up.start()

    def listener(self) -> Listener | None:
        return self.page.listener() if isinstance(self.page, DrillPage) else None

    def may_close(self) -> bool:
        return all(page.may_close() for page in self._layers)

    def show_tab(self, name: str, focus: bool = True) -> Page:
        if name in _TRAINERS and not gate_of(self.session).admits(self):
            name = "practice"
        if name not in self._tab_pages:
            made = getattr(import_module(f"ui.training.{name}_page"), f"{name.title()}Page")
            self._tab_pages[name] = made(self)
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(list(TABS).index(name))
        self._layers = [self._tab_pages[name]]
        self._show(focus)
        return self.page

    def push(self, page: Page) -> None:
        self._layers.append(page)
        self._show()

    def pop(self, instead: Page | None = None) -> None:
        """Closes the page in front, and shows the one below or `instead`."""
        gone = self._layers.pop()
        self._layers += [instead] if instead else []
        self._show()
        if not isinstance(gone, DrillPage):
            self._stack.removeWidget(gone)
            gone.deleteLater()

    def start(self, drill: Drill) -> None:
        learner, store = self.profiles.needed(), self.session.local
        if learner is None:
            return
        if old := runs.unfinished(store, learner.id):
            question = f"„{old.drill.title}“ ist noch offen. Was bisher beantwortet ist, wird gewertet."
            if not widgets.confirm(self, question, "Beenden und neu starten"):
                return
            runs.finish(store, old, self.session.now())
        self.play(runs.start(store, learner.id, drill, self.session.now(), self.random))

    def play(self, run: runs.Run) -> None:
        if run.id:  # A trainee has the keyboard now.
            gate_of(self.session).lock()
        self.drill_page.take(run)
        self.push(self.drill_page)

    def explain_score(self) -> None:
        widgets.show_message(self, "\n\n".join(("Ein Anruf bringt bis zu 100 Punkte.", *SCORING)))

    def _show(self, focus: bool = True) -> None:
        page, on_tab = self.page, len(self._layers) == 1
        if self._stack.indexOf(page) < 0:
            self._stack.addWidget(page)
        self._stack.setCurrentWidget(page)
        self._header.setVisible(on_tab)
        acts = self.acts()
        for command, action in self.commands.items():
            action.setVisible(command in acts)
        self._refresh()
        if focus:
            page.setFocus()

    def _follow(self) -> None:
        if self.isVisible():
            self._refresh()

    def _refresh(self) -> None:
        try:
            self.profiles.refresh()
            self.page.refresh()
        except StoreError as error:
            self.session.report_problem(error)
