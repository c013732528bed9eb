"""Runs a copy of the bundle as a stranger's machine would: elsewhere, with no environment and no network."""

import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from core import paths
from scripts.cluster import Cluster

MAX_LINUX_MEGABYTES = 170
_MAP = """<osm version="0.6"><node id="1" lat="50" lon="10"/><node id="2" lat="50.001" lon="10"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="name" v="Lindenweg"/></way>
</osm>"""


def megabytes(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


def check_moved_copy(bundle: Path, speech: bool) -> None:
    linux = sys.platform == "linux"
    if linux and not speech:
        _expect(megabytes(bundle) <= MAX_LINUX_MEGABYTES, f"at most {MAX_LINUX_MEGABYTES} MB")
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(bundle, Path(scratch, "Übungs Leitstelle Süd", "Meldebild"))
        data = copy / paths.PORTABLE_FOLDER
        data.mkdir(exist_ok=True)
        _expect(
            (copy / "Lizenzen" / "Standardtexte" / "LGPL-3").is_file()
            and all(name in (copy / "LIESMICH.txt").read_text("utf-8") for name in ("PySide6", "Psycopg"))
            and all(any(copy.rglob(f"{name}/__init__.pyc")) for name in ("PySide6", "psycopg")),
            "the parts under the LGPL are named, and can be replaced",
        )
        bare = _without_network() if linux else []
        console = [*bare, str(copy / ("meldebild" if linux else "meldebild-cli.exe"))]
        window = [*bare, str(copy / "meldebild")]
        _expect(json.loads(_run([*console, "selftest", "--json"], scratch))["ok"], "selftest")
        found = json.loads(_run([*console, "suggest", "rlp", "Ölspur", "--json"], scratch))
        _expect(found["suggestions"][0]["title"] == "Ölspur", "UTF-8 in and out")
        _run([*console, "export-catalog", "he", "Hessen für alle.xlsx"], scratch)
        _run([*console, "import-catalog", "Hessen für alle.xlsx", "--id", "kopie"], scratch)
        _expect((data / "meldebild.sqlite").is_file(), "portable mode keeps the data beside the program")
        _expect(len(json.loads(_run([*console, "scenarios", "--json"], scratch))) >= 100, "scenarios")
        Path(scratch, "Karte.osm").write_text(_MAP, "utf-8")
        _expect(
            json.loads(_run([*console, "import-map", "Karte.osm", "--json"], scratch))["streets"], "a map"
        )
        Path(scratch, "Pläne.csv").write_text("Stichwort;Zeit;Plan\nF 1;Feiertag;+ DLK", "utf-8")
        _run([*console, "import-plans", "he", "Pläne.csv"], scratch)
        _expect(
            "DLK" in _run([*console, "chain", "he", "F 1", "--at", "2026-12-25T12:00"], scratch), "holidays"
        )
        if speech:
            _check_speech(console, console[len(bare) :], scratch)
            _check_dictation(window, data, scratch)
        with Cluster(durable=False) as cluster:
            linked, url = console[len(bare) :], cluster.new_database()
            _run([*linked, "move-to-server", url], scratch)
            listed = _run([*linked, "--data-dir", "leer", "--server", url, "catalogs", "--json"], scratch)
            _expect("kopie" in [one["id"] for one in json.loads(listed)], "a server")
        window.append("--exit-when-ready")
        if linux:
            only_the_display = 'exec env -i DISPLAY="$DISPLAY" XAUTHORITY="$XAUTHORITY" "$@"'
            subprocess.run(
                ["xvfb-run", "-a", "sh", "-c", only_the_display, "sh", *window], check=True, timeout=120
            )
        else:
            _run(window, scratch)
        print("ok: the window")


def _check_speech(offline: list[str], online: list[str], scratch: str) -> None:
    import soundfile

    from core.speech.audio import RATE
    from core.speech.voices import Voice, spoken

    subprocess.run([*online, "install-speech"], cwd=scratch, check=True, capture_output=True)
    soundfile.write(Path(scratch, "probe.wav"), spoken("Eine Person ist bewusstlos.", Voice()), RATE)
    _expect("bewusstlos" in _run([*offline, "transcribe", "probe.wav"], scratch), "speech")


def _check_dictation(window: list[str], data: Path, scratch: str) -> None:
    """The window's program starts itself as a child to hear, which `transcribe` does not."""
    from core.speech.model import FOLDER_NAME
    from core.speech.voices import Voice, spoken

    asked = pickle.dumps(("hear", (data / FOLDER_NAME, spoken("Eine Person ist bewusstlos.", Voice()))))
    heard = pickle.loads(_output([*window, "--recognise"], scratch, asked))
    _expect("bewusstlos" in " ".join(one.word for one in heard), "dictation")


def _without_network() -> list[str]:
    """The prefix that runs a command in an empty network namespace."""
    for options in (["--net"], ["--net", "--map-root-user"]):
        prefix = [shutil.which("unshare") or "unshare", *options]
        if subprocess.run([*prefix, "true"], capture_output=True, check=False).returncode == 0:
            return prefix
    print("This machine allows no network namespace: the bundle runs with the network in place.")
    return []


def _run(command: list[str], folder: str) -> str:
    return _output(command, folder).decode("utf-8")


def _output(command: list[str], folder: str, given: bytes | None = None) -> bytes:
    # Windows itself does not start a program without these.
    needed = {key: os.environ[key] for key in ("SYSTEMROOT", "TEMP") if os.name == "nt"}
    return subprocess.check_output(command, cwd=folder, env=needed, input=given, timeout=120)


def _expect(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"Bundle check failed: {what}")
    print(f"ok: {what}")
