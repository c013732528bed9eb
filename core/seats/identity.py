"""Which seat a window is. Its drafts, settings and outbox are filed under the seat's key."""

import os
import sys
import zlib
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from weakref import finalize

from core.errors import UserError

MAX_NAME, MAX_INITIALS = 40, 8
FIRST = "1"


def checked(what: str, typed: str, limit: int) -> str:
    text = " ".join(typed.split())
    if len(text) > limit or not text.isprintable():
        raise UserError(f"{what} darf höchstens {limit} Zeichen und keine Steuerzeichen haben.")
    return text


def given_name(option: str | None) -> str:
    """The option, else MELDEBILD_SEAT, else empty."""
    return checked("Der Name des Platzes", option or os.environ.get("MELDEBILD_SEAT", ""), MAX_NAME)


def host_name() -> str:
    return (os.environ.get("COMPUTERNAME", "") if sys.platform == "win32" else os.uname().nodename)[:30]


class Claim:
    """Held while a window is open. The system ends it when the process dies."""

    def __init__(self, folder: Path, key: str) -> None:
        self.key = key
        self._files = ExitStack()
        self.release = finalize(self, self._files.close)  # also when the program ends without closing
        with suppress(OSError):
            folder = folder.resolve()
        name = f"platz-{zlib.crc32(key.encode()):08x}.lock"
        scratch = os.environ.get("TMPDIR") or os.environ.get("TEMP") or "/tmp"
        stand_in = Path(scratch, f"meldebild-{zlib.crc32(os.fsencode(folder)):08x}-{name}")
        # A window need not create its data folder. Until there is one, a temporary file stands in.
        needed = not os.access(folder, os.W_OK)
        self.held = self._lock(folder / f".{name}", True) and self._lock(stand_in, needed, temporary=True)
        if not self.held:
            self.release()

    def _lock(self, path: Path, create: bool, temporary: bool = False) -> bool:
        flags = os.O_RDONLY | os.O_CREAT * create | getattr(os, "O_NOFOLLOW", 0)
        try:
            file = os.open(path, flags | getattr(os, "O_TEMPORARY", 0) * temporary, 0o666)
        except OSError:  # What cannot be opened is held by nobody.
            return True
        self._files.callback(os.close, file)
        if not _take(file):
            return False
        if temporary and sys.platform != "win32":  # which removes it by itself
            if not os.fstat(file).st_nlink:  # Its last holder has removed it meanwhile.
                return self._lock(path, create, temporary)
            self._files.callback(_remove, path)
        return True


def claim(folder: Path, name: str) -> Claim:
    """The seat of that name, or without one, the first number that no open window has."""
    if not name:
        return next(found for number in count(1) if (found := Claim(folder, str(number))).held)
    if not (found := Claim(folder, f"={name.casefold()}")).held:
        raise UserError(f"Der Platz „{name}“ ist schon in einem anderen Fenster geöffnet.")
    return found


def _take(file: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # Any other error is a drive that knows no locks. Windows does not tell.
        return sys.platform != "win32" and not isinstance(error, BlockingIOError | PermissionError)
    return True


def _remove(path: Path) -> None:
    """With those that killed windows have left."""
    with suppress(OSError):  # It is another user's.
        path.unlink()
    for other in path.parent.glob("meldebild-*-platz-*.lock"):
        with suppress(OSError), ExitStack() as files:
            files.callback(os.close, file := os.open(other, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK))
            if _take(file) and os.fstat(file).st_nlink:
                other.unlink()
