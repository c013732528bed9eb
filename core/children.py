"""Starts a part of the program as a process of its own, which talks over its standard input and output."""

import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path

# By the flag with which a bundle starts itself, since it has no interpreter. main.py passes them on.
_PARTS = {"--parse-table": "core.tables.guard", "--recognise": "core.speech.listening"}


def start(flag: str, yielding: bool = False) -> "subprocess.Popen[bytes]":
    """A `yielding` one gets the processor only after the window."""
    flags = ("CREATE_NO_WINDOW", *["BELOW_NORMAL_PRIORITY_CLASS"] * yielding)
    child = subprocess.Popen(
        _command(flag),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=sum(getattr(subprocess, name, 0) for name in flags),
    )
    if yielding and sys.platform != "win32":
        os.setpriority(os.PRIO_PROCESS, child.pid, min(os.getpriority(os.PRIO_PROCESS, 0) + 10, 19))
    return child


def serve(flag: str) -> None:
    """The child's side. It uses the descriptors, since a windowed program may have no sys.stdin."""
    with os.fdopen(0, "rb") as source, os.fdopen(os.dup(1), "wb") as target:
        os.dup2(2, 1)  # What a library prints is no part of the answer.
        import_module(_PARTS[flag]).serve(source, target)


def _command(flag: str) -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable, flag]
    # The child finds its modules where this process does, and never in the folder that it was started in.
    folders = [*filter(None, sys.path), Path(__file__).resolve().parents[1]]
    code = f"import sys; sys.path[:] = sys.argv[1:]; from core.children import serve; serve({flag!r})"
    return [sys.executable, "-S", "-c", code, *map(str, folders)]
