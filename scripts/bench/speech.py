"""From releasing the key to the dictated text in the real window, and typing meanwhile."""

import subprocess
import time
from collections.abc import Callable
from itertools import islice
from statistics import median

import soundfile
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import paths
from core.progress import silent
from core.speech.audio import RATE
from core.speech.installing import install
from core.speech.voices import Voice, spoken
from scripts.bench.figures import p95
from scripts.bench.typist import press
from scripts.evaluate import REPORTS, rows_of
from scripts.measure_speech import MODEL_HOME
from scripts.virtual_audio import MOUTH, virtual_audio
from ui.shell.session import Session
from ui.shell.window import MainWindow

_SAID = "Im Keller eines Wohnhauses brennt es, alles ist voller Rauch, und zwei Personen sind noch oben."
_KEY = Qt.Key.Key_Space, Qt.KeyboardModifier.ControlModifier
_ROUNDS = 12
_MS_A_KEY, _KEYS_ALONE = 100, 25


def measure() -> list[tuple[str, float, str]]:
    folder = paths.data_dir()
    install(folder, install(MODEL_HOME, None, silent), silent)
    sound = spoken(_SAID, Voice(speed=0.85))
    soundfile.write(folder / "said.wav", sound, RATE)
    app, session = QApplication([]), Session(folder)
    window = MainWindow(session)
    window.show()
    call = session.show_workspace("call")
    reports = (row["text"] for row in rows_of(REPORTS / "tuning.tsv") if len(row["text"]) > 80)

    def type_until(report: str, done: Callable[[int], bool]) -> list[float]:
        times: list[float] = []
        for char in report:
            if not done(len(times)):
                times.append(press(app, call.view.report, char))
                QTest.qWait(_MS_A_KEY)
        return times

    def type_alone(report: str) -> list[float]:
        call.next_call()
        return type_until(report, _KEYS_ALONE.__le__)

    waits, meanwhile, alone = [], [], []
    with virtual_audio():
        type_alone(next(reports))  # The first keys load the reader.
        for number, report in enumerate(islice(reports, _ROUNDS)):
            # Words are read faster the second time, so the two take turns at going first.
            before = type_alone(report) if number % 2 else []
            call.next_call()
            window.talk()
            with subprocess.Popen(["paplay", "--device", MOUTH, folder / "said.wav"]) as player:
                while player.poll() is None:
                    QTest.qWait(20)
            QTest.keyRelease(call.view.report, *_KEY)
            released = time.perf_counter()
            during = type_until(report, lambda _: window.push_to_talk.isHidden())
            waits.append(time.perf_counter() - released)
            # Only the same keys are compared, since later ones in a report cost more.
            for one, other in zip(before or type_alone(report), during, strict=False):
                alone.append(one)
                meanwhile.append(other)
    rows = [("the utterance", len(sound) / RATE, "s"), ("key released to text, median", median(waits), "s")]
    rows.append(("key released to text, slowest", max(waits), "s"))
    for name, times in (("alone", alone), ("during recognition", meanwhile)):
        rows.append((f"a key press {name}, median", median(times), "ms"))
        rows.append((f"a key press {name}, 95th percentile", p95(times), "ms"))
    return rows
