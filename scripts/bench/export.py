"""The export of 50,000 incidents, from SQLite and from a server."""

import subprocess
import sys
import time
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from core import paths
from core.incidents import journal
from core.store import Store, location
from core.store.transfer import copy_shared
from scripts.bench.dispatch import Figure, add_history
from scripts.cluster import Cluster

_CLOSED = 50_000


def measure() -> list[Figure]:
    with TemporaryDirectory() as scratch, Cluster() as cluster:
        return _export(Path(scratch), cluster)


def _export(folder: Path, cluster: Cluster) -> list[Figure]:
    """The command in a process of its own, while another seat writes five times a second."""
    add_history(folder, _CLOSED)
    figures: list[Figure] = []
    local, url = Store.open(folder, datetime.now(UTC)), cluster.new_database()
    for place, server, form in (("SQLite", "", "csv"), ("SQLite", "", "xlsx"), ("server", url, "csv")):
        with location.shared_store(local, server) as store:
            if server:
                copy_shared(local, store)
                cluster.execute("ANALYZE", url.rpartition("/")[2])
            command = [
                sys.executable,
                str(paths.ROOT / "main.py"),
                "--data-dir",
                str(folder),
                "--server",
                server,
            ]
            began, waits, peak = time.perf_counter(), [], 0
            child = subprocess.Popen(
                [*command, "incidents", "--export", str(folder / f"all.{form}")], stdout=subprocess.DEVNULL
            )
            while child.poll() is None:
                status = Path(f"/proc/{child.pid}/status").read_text().partition("VmHWM:")[2].split()
                peak, start = int(status[0]) if status else peak, time.perf_counter()
                journal.note(store, None, "Probe", store.now())
                waits.append(time.perf_counter() - start)
                time.sleep(0.2)
        assert child.returncode == 0
        name = f"Export of {_CLOSED:,} incidents, {place}, {form}"
        figures += [(name, time.perf_counter() - began, "s"), (f"{name}, peak memory", peak / 1000, "MB")]
        figures.append((f"{name}, slowest write meanwhile", max(waits) * 1000, "ms"))
    return figures
