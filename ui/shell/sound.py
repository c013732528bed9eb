"""Tones through what the system already has: winsound on Windows, else a player such as paplay or aplay.

A player is given a whole WAV file, so that a busy window cannot disturb the rhythm.
"""

import math
import shutil
import struct
import sys
import wave
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QCoreApplication, QObject, QProcess, QSignalBlocker, Signal

PLAYERS = ("paplay", "pw-play", "aplay", "afplay")
_RATE = 16_000
_TONE_SECONDS = 0.07
_LOUDNESS = 22_000
_BEAT_HERTZ, _ALERT_HERTZ = 880, 1175
_LOOP_SECONDS = 120  # a player has to start anew after this, which may shift one beat


class Sound(QObject):
    """One voice: a new sound ends the one before."""

    started = Signal()  # the first tone of a file is due now
    failed = Signal()  # no way to play is left; `is_silent` says so until the next try

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_silent = False
        self._folder: TemporaryDirectory[str] | None = None
        self._file, self._repeats = Path(), False
        self._untried: list[str] = []
        player = self._player = QProcess(self)
        player.setStandardOutputFile(QProcess.nullDevice())
        player.setStandardErrorFile(QProcess.nullDevice())
        player.started.connect(self.started)
        player.finished.connect(self._ended)
        self.destroyed.connect(lambda: _end(player))  # A window may go while it sounds.
        if program := QCoreApplication.instance():
            program.aboutToQuit.connect(self.stop)

    def beat(self, per_minute: int) -> None:
        """Until `stop`."""
        count = per_minute * _LOOP_SECONDS // 60
        self._play(f"beat-{per_minute}", _tone(_BEAT_HERTZ, 60 / per_minute), count, repeats=True)

    def alert(self) -> None:
        self._play("alert", _tone(_ALERT_HERTZ, 0.15), 3, repeats=False)

    def stop(self) -> None:
        if sys.platform == "win32" and self._repeats:
            import winsound

            winsound.PlaySound(None, 0)
        self._repeats = False
        _end(self._player)

    def _play(self, name: str, frames: bytes, count: int, repeats: bool) -> None:
        self.stop()
        self.is_silent, self._repeats = False, repeats
        try:
            self._file = self._written(name, frames, count)
            if sys.platform == "win32":
                import winsound

                flags = winsound.SND_FILENAME | winsound.SND_ASYNC | winsound.SND_NODEFAULT
                winsound.PlaySound(str(self._file), flags | (winsound.SND_LOOP if repeats else 0))
                self.started.emit()
            else:
                self._untried = [path for player in PLAYERS if (path := shutil.which(player))]
                self._start()
        except (OSError, RuntimeError):  # a full disk; no device on Windows
            self._fail()

    def _written(self, name: str, frames: bytes, count: int) -> Path:
        self._folder = self._folder or TemporaryDirectory(prefix="meldebild-", ignore_cleanup_errors=True)
        path = Path(self._folder.name) / f"{name}.wav"
        if not path.exists():
            draft = path.with_suffix(".tmp")
            draft.parent.mkdir(exist_ok=True)  # The system may have tidied up since.
            with wave.open(str(draft), "wb") as file:
                file.setparams((1, 2, _RATE, 0, "NONE", ""))
                file.writeframes(frames * count)
            draft.replace(path)
        return path

    def _start(self) -> None:
        while self._untried:
            self._player.start(self._untried[0], [str(self._file)])
            if self._player.waitForStarted():
                return
            del self._untried[0]
        self._fail()

    def _ended(self, code: int, status: QProcess.ExitStatus) -> None:
        if code or status != QProcess.ExitStatus.NormalExit:
            del self._untried[:1]
            self._start()
        elif self._repeats:
            self._start()

    def _fail(self) -> None:
        self.is_silent, self._repeats = True, False
        self.failed.emit()


def _end(player: QProcess) -> None:
    with QSignalBlocker(player):
        player.close()


def _tone(hertz: int, seconds: float) -> bytes:
    """A short tone that fades, then silence up to `seconds`."""
    length = int(_RATE * _TONE_SECONDS)
    samples = (
        _LOUDNESS * min(at / 32, 1 - at / length) * math.sin(2 * math.pi * hertz * at / _RATE)
        for at in range(length)
    )
    return struct.pack(f"<{length}h", *map(int, samples)).ljust(2 * round(_RATE * seconds), b"\0")
