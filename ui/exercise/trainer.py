"""The trainer's page: all seats and calls as they stand, one call word by word, and what can be injected."""

from collections.abc import Callable, Sequence
from functools import partial
from random import Random
from typing import cast

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit

from core.call.listing import Pick
from core.exercise import control
from core.exercise.crews import carried_on_by
from core.exercise.replica import stage_of
from core.exercise.review import CallRow, call_rows, seat_row, span
from core.exercise.setup import MAX_SEATS, common
from core.exercise.shift import PhoneCall
from core.exercise.talk import Talk, talk_of
from core.fleet.model import OUT_OF_SERVICE
from core.fleet.storage import load_fleet
from core.incidents.storage import load_incident, number_of, open_incidents
from core.incidents.texts import gist
from core.text import fold, words
from core.training.caller.questions import MAX_QUESTION
from core.training.scenarios.address import address_of
from core.training.scenarios.solution import first_solution
from ui.call.bar import Bar
from ui.call.controls import Pill
from ui.call.picker import Picker
from ui.dispatch.dialogs import Field, FormDialog
from ui.exercise.call_list import OVERRULE, CallList
from ui.exercise.rows import DenseRows
from ui.exercise.session import ExerciseSession
from ui.exercise.space import CLOCK, END, SKIP, Space
from ui.shell.commands import Acts, Command, listed
from ui.shell.frame import Frame
from ui.shell.widgets import label
from ui.training.page import column, pane
from ui.training.transcript import Transcript


class _Do:
    INJECT_CALL = Command("Anruf einspielen …", "Alt+A")
    INJECT_DUPLICATE = Command("Doppelmeldung zum gewählten Anruf", "Alt+M")
    INJECT_FAILURE = Command("Fahrzeug ausfallen lassen …", "Alt+F")
    INJECT_REPORT = Command("Lagemeldung einspielen …", "Alt+L")
    FOCUS_LINE = Command("Als Anrufer sprechen", "F10")
    TOGGLE_VOICE = Command("Anrufer übernehmen oder zurückgeben", "Shift+F10")
    RELEASE = Command("Verbindung trennen", "Alt+X")
    FOCUS_SEATS = Command("Zu den Plätzen", "F2")
    FOCUS_CALLS = Command("Zu den Anrufen", "F3")


class TrainerWorkspace(Space):
    COMMANDS = (*listed(_Do), OVERRULE)

    def __init__(self, session: ExerciseSession) -> None:
        super().__init__(session)
        self.random = Random()
        self._talk: Talk | None = None
        self._truth: tuple[int, str] = (0, "")
        self.seats = DenseRows("Plätze", ("Platz", "Anrufe", "Nicht bestanden", "Punkte im Mittel", "Gerade"))
        self.calls = CallList(session)
        self.truth, self.entered = label(wrap=True, size=0.9), label(wrap=True, size=0.9)
        self.transcript = Transcript("Gespräch", live=True)
        self.line = QLineEdit(maxLength=MAX_QUESTION, placeholderText="Als Anrufer sprechen (F10)")
        self.line.setAccessibleName("Als Anrufer sprechen")
        self.line.returnPressed.connect(self._speak)
        self._lay_out()
        self.calls.selectionModel().currentRowChanged.connect(self._show_call)
        self.seats.activated.connect(self._listen_to_seat)

    def acts(self) -> Acts:
        return {
            _Do.INJECT_CALL: self.inject_call,
            _Do.INJECT_DUPLICATE: self.inject_duplicate,
            _Do.INJECT_FAILURE: self.inject_failure,
            _Do.INJECT_REPORT: self.inject_report,
            _Do.FOCUS_LINE: self.line.setFocus,
            _Do.TOGGLE_VOICE: self.toggle_voice,
            _Do.RELEASE: self.release,
            _Do.FOCUS_SEATS: self.seats.setFocus,
            _Do.FOCUS_CALLS: self.calls.setFocus,
            OVERRULE: self.calls.overrule,
        }

    def activated(self) -> None:
        self.refresh()
        self.calls.setFocus()

    def refresh(self) -> None:
        numbers = carried_on_by(self.seat.view)
        rows = call_rows(self.seat.view, self.session.shift, self.session.now())
        self.calls.show_rows(rows)
        posts = sorted(self.session.shift.posts.items(), key=lambda pair: str(pair[1].author))
        self.seats.follow(
            [self._seat_cells(seat, rows, numbers) for seat, _ in posts],
            [seat for seat, _ in posts],
        )
        self.seats.hold(min(max(len(posts), 4), MAX_SEATS + 1))
        self._show_call()

    def inject_call(self) -> None:
        session = self.session
        known = {key: one for key, one in session.scenarios().items() if first_solution(session.catalog, one)}

        def inject(key: str) -> None:
            control.inject_call(self.seat, session.catalog, stage_of(session.store), known[key], self.random)
            session.notify(f"Eingespielt: {known[key].title}.")

        self._pick(
            "Anruf einspielen", [Pick(key, one.title, one.report) for key, one in known.items()], inject
        )

    def inject_duplicate(self) -> None:
        control.inject_duplicate(self.seat, call := self.calls.chosen(), self.random)
        self.session.notify(f"Zu Anruf {call.number} ruft noch jemand an.")

    def inject_failure(self) -> None:
        fleet = load_fleet(self.seat.view)
        ready = (one for one in fleet.vehicles if one.status != OUT_OF_SERVICE)
        picks = [
            Pick(str(v.id), v.call_sign, v.state, v.type) for v in sorted(ready, key=lambda v: v.available)
        ]

        def inject(key: str) -> None:
            vehicle = load_fleet(self.seat.view).by_id[int(key)]
            texts = common()["reports"]["failure" if vehicle.status == 3 else "defect"]
            control.inject_failure(self.seat, vehicle, self.random.choice(texts))

        self._pick("Fahrzeug ausfallen lassen", picks, inject)

    def inject_report(self) -> None:
        view = self.seat.view

        def write(ref: str) -> None:
            urgent = QCheckBox("&Dringend, mit Status 0")

            def save(values: dict[str, str]) -> None:
                incident = load_incident(view, number_of(view, int(ref)))
                control.inject_report(self.seat, incident, values["text"], urgent.isChecked())

            dialog = FormDialog(self, "Lagemeldung", [Field("text", "Text")], {}, save, action="Einspielen")
            dialog.body.addWidget(urgent)
            dialog.setTabOrder(dialog.inputs["text"], urgent)
            dialog.open()

        picks = [
            Pick(str(one.ref), one.name, gist(one), one.stage) for one in open_incidents(view) if one.active
        ]
        if picks:
            self._pick("Lagemeldung einspielen", picks, write)
        else:
            self.session.notify("Kein Einsatz hat ein Fahrzeug, das eine Lagemeldung geben könnte.")

    def toggle_voice(self) -> None:
        control.toggle_voice(self.seat, call := self.calls.chosen())
        self.refresh()
        (self.calls if call.voiced else self.line).setFocus()

    def release(self) -> None:
        control.release(self.seat, self.calls.chosen())

    def _lay_out(self) -> None:
        injecting = self.bar(
            "Einspielen",
            (_Do.INJECT_CALL, "Anruf …"),
            (_Do.INJECT_DUPLICATE, "Doppelmeldung"),
            (_Do.INJECT_FAILURE, "Ausfall …"),
            (_Do.INJECT_REPORT, "Lagemeldung …"),
            (OVERRULE, "Bewertung ändern …"),
        )
        buttons = self.bar("Anrufer", (_Do.TOGGLE_VOICE, "Übernehmen, zurückgeben"), (_Do.RELEASE, "Trennen"))
        self._listening = pane("Anruf", self.truth, self.transcript, self.entered, self.line, buttons)
        directing = Bar("Ablauf")
        directing.show_pills(
            [
                Pill(one.text, one.text, partial(self._direct, one), keys=one.hint)
                for one in (CLOCK, SKIP, END)
            ]
        )
        seats = pane("Plätze", self.seats, directing, keys="F2 · Enter hört mit")
        calls = pane("Anrufe", self.calls, injecting, keys="F3 · Enter zeigt die Bewertung")
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 6, 6, 0)
        row.addLayout(column((seats, 0), (calls, 1)), 70)
        row.addWidget(self._listening, 30)

    def _direct(self, command: Command) -> None:
        cast(Frame, self.window()).acts()[command]()

    def _seat_cells(self, seat: str, rows: Sequence[CallRow], numbers: dict[int, int]) -> tuple[str, ...]:
        shift, now = self.session.shift, self.session.now()
        post, doing = shift.posts[seat], []
        if (call := shift.call_of(seat)) and call.taken:
            doing.append(
                f"Anruf {call.number} seit {span(max((now - call.taken.step.at).total_seconds(), 0))}"
            )
        if post.incident in numbers:
            doing.append(f"hat Einsatz {numbers[post.incident]} gewählt")
        if seat not in shift.present(now):
            doing = ["gegangen" if post.left else "⚠ keine Verbindung"]
        summed = seat_row(str(post.author), rows)
        score = "" if summed.score is None else str(summed.score)
        return summed.name, str(summed.calls), str(summed.failed), score, ", ".join(doing) or "frei"

    def _listen_to_seat(self) -> None:
        if call := self.session.shift.call_of(self.seats.current_key()):
            self.calls.select(call.number)
        else:
            self.session.notify("Dieser Platz führt gerade kein Gespräch.")

    def _show_call(self) -> None:
        if (call := self.calls.current()) is None:
            return
        self._listening.title.setText(f"Anruf {call.number}" + " · Sie sprechen" * call.voiced)
        if self._truth[0] != call.number:
            self._truth = call.number, self._solution(call)
            self.truth.setText(self._truth[1])
        self._talk = talk = talk_of(call, self._talk) if call.taken else None
        if talk and call.is_live:
            talk = talk.until(self.session.now())
        self.transcript.show_lines(talk.lines if talk else ())
        heard = talk and talk.conversation
        self.entered.setText(f"Ort: {heard.address}\nMeldung: {heard.call.report[-300:]}" if heard else "")

    def _solution(self, call: PhoneCall) -> str:
        scenario = call.ring.scenario
        solution = first_solution(self.session.catalog, scenario)
        expected = f"\nErwartet: {' oder '.join(solution.accepted)}" if solution else ""
        return f"{address_of(scenario)}. {scenario.report}{expected}"

    def _speak(self) -> None:
        control.speak(self.seat, self.calls.chosen(), self.line.text())
        self.line.clear()
        self.refresh()

    def _pick(self, title: str, picks: Sequence[Pick], take: Callable[[str], object]) -> None:
        control.unended(self.seat)

        def search(typed: str) -> list[Pick]:
            return [
                p for p in picks if all(word in fold(f"{p.name} {p.tag} {p.text}") for word in words(typed))
            ]

        Picker(self, title, "Suchen", search, take).open()
