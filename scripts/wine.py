"""Runs the tests on Python for Windows, under Debian's Wine. The arguments go to pytest.

It needs micromamba, and keeps what it installs in build/wine. docs/bundle.md says what this shows.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from scripts.cluster import Cluster
from scripts.environment import ROOT, install_packages, pinned

HOME = ROOT / "build" / "wine"
PYTHON = HOME / "python"
_PACKAGES = {"wine": ["wine", "wine64"], "x86_64-w64-mingw32-ld": ["binutils-mingw-w64-x86-64"]}
# A newer Qt needs icuuc.dll, which this Wine lacks.
_QT = ("PySide6_Essentials==6.8.3", "shiboken6==6.8.3")
_ON_WINDOWS = ("colorama",)  # pip judges a requirement's platform by the one that it runs on
# Wine passes no QT_ variables on, and Qt's own Windows plugin does not run there.
_SITE = """import os
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["QT_QPA_FONTDIR"] = "Z:/usr/share/fonts/truetype/dejavu"
"""
# A child that is ended while it starts leaves Wine's conhost.exe holding its pipes for ever.
_HANGS = "tests/tables/test_looks.py::test_a_child_that_takes_too_long_is_ended"


def _run(*command: str | Path) -> None:
    subprocess.run(command, check=True, cwd=HOME)


def _requirements() -> list[str]:
    pins = [pin for pin in pinned("run") if not pin.startswith(("PySide6", "shiboken6"))]
    return [*pins, *pinned("dev", "pytest", "pytest-qt", "hypothesis"), *_QT, *_ON_WINDOWS]


def install() -> None:
    if missing := [name for tool, names in _PACKAGES.items() if not shutil.which(tool) for name in names]:
        install_packages(missing)
    stamp, wanted = HOME / "installed", _requirements()
    if stamp.exists() and stamp.read_text().split() == wanted:
        return
    if not shutil.which("micromamba"):
        sys.exit("micromamba is missing. It installs the Python for Windows.")
    shutil.rmtree(PYTHON, ignore_errors=True)
    HOME.mkdir(parents=True, exist_ok=True)
    _run("micromamba", "create", "-qyp", PYTHON, "-c", "conda-forge", "--platform", "win-64", "python=3.11")
    site = PYTHON / "Lib" / "site-packages"
    wheels = ("--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:")
    _run(
        sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--target", site, *wheels, *wanted
    )
    (site / "sitecustomize.py").write_text(_SITE)
    # Wheels written in Rust take random numbers from a library that this Wine lacks too.
    (HOME / "random.def").write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
    _run("x86_64-w64-mingw32-as", "-o", "empty.o", os.devnull)
    stand_in = PYTHON / "bcryptprimitives.dll"
    _run("x86_64-w64-mingw32-ld", "--shared", "-e", "0", "-o", stand_in, "empty.o", "random.def")
    # libpq opens no file, such as the password file, unless it finds this function. It never calls it.
    for libpq in site.glob("psycopg_binary.libs/libpq*.dll"):
        libpq.write_bytes(libpq.read_bytes().replace(b"NtFlushBuffersFileEx", b"NtFlushBuffersFile\0\0"))
    stamp.write_text("\n".join(wanted))


def main(*arguments: str) -> int:
    install()
    environment = os.environ | {
        "WINEPREFIX": str(HOME / "prefix"),
        "WINEDEBUG": "-all",
        "WINEPATH": f"Z:{PYTHON / 'Library' / 'bin'}",
        "PYTHONPYCACHEPREFIX": f"Z:{HOME / 'compiled'}",
    }
    environment.pop("DISPLAY", None)
    subprocess.run(["wine", "winecfg", "-v", "win10"], env=environment, check=True)
    with Cluster(durable=False) as cluster:
        command = ["wine", str(PYTHON / "python.exe"), "-m", "pytest", "-p", "no:cacheprovider", *arguments]
        command += ("--deselect", _HANGS)
        environment["MELDEBILD_TEST_SERVER"] = f"{cluster.port} {cluster.password}"
        # Under Wine, Python cannot start with a file or terminal of Linux as a standard stream.
        pipe = subprocess.PIPE
        with subprocess.Popen(
            command, cwd=ROOT, env=environment, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT
        ) as tests:
            assert tests.stdout
            while output := os.read(tests.stdout.fileno(), 4096):
                sys.stdout.buffer.write(output)
                sys.stdout.flush()
        return tests.returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
