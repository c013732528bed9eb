import os
import subprocess
import sys
from datetime import UTC, datetime

import pytest

from core import paths
from core.store import Store, settings

PRELUDE = """
import os, sys
from datetime import UTC, datetime
from pathlib import Path
from core.store import *
from core.store import backups, settings
folder, now = Path(sys.argv[1]), datetime(2026, 3, 1, tzinfo=UTC)
"""


@pytest.fixture
def now():
    return datetime(2026, 3, 1, 8, tzinfo=UTC)


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "Daten #1 100% ü"


@pytest.fixture
def store(folder, now):
    """A store on disk whose setting "a" is 1."""
    with Store.open(folder, now, wait=0.05) as store:
        settings.set(store, "a", 1)
        yield store


@pytest.fixture
def spawn(folder):
    """Starts code in a second process that knows `folder` and `now`."""
    started = []

    def spawn(code):
        command = [sys.executable, "-c", PRELUDE + code, str(folder)]
        environment = os.environ | {"PYTHONUTF8": "1"}
        started.append(
            subprocess.Popen(
                command, cwd=paths.ROOT, env=environment, stdout=subprocess.PIPE, encoding="utf-8"
            )
        )
        return started[-1]

    yield spawn
    for process in started:
        process.kill()
        process.wait()
        process.stdout.close()
