"""Runs tests with the lowest versions that pyproject.toml allows. The arguments go to pytest.

Where micromamba is installed, SQLite is the lowest one too. What it installs stays in build/lowest.
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import venv

from core.store.database import LOWEST_SQLITE
from scripts.environment import ROOT, pinned

HOME = ROOT / "build" / "lowest"


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    dependencies = (*project["dependencies"], *project["optional-dependencies"]["speech"])
    return [re.sub(r">=([^,]+).*", r"==\1", dependency) for dependency in dependencies]


def _with_lowest_sqlite() -> dict[str, str]:
    """The environment in which Python loads it in place of the system's."""
    if not shutil.which("micromamba"):
        print("micromamba is missing, so SQLite is the system's.", flush=True)
        return {}
    folder, version = HOME / "sqlite", ".".join(map(str, LOWEST_SQLITE))
    if not folder.exists():
        options = ["-qyp", str(folder), "-c", "conda-forge", "--no-deps"]
        subprocess.run(["micromamba", "create", *options, f"sqlite={version}"], check=True)
    return {"LD_PRELOAD": str(folder / "lib" / "libsqlite3.so.0")}


def main(*arguments: str) -> int:
    venv.create(HOME / "venv", with_pip=True, symlinks=True)
    python = str(HOME / "venv" / "bin" / "python")
    wanted = [*lowest_versions(), *pinned("dev", "pytest", "pytest-qt", "pytest-xdist", "hypothesis")]
    pip = [python, "-m", "pip", "--disable-pip-version-check", "install", "--quiet", "--no-compile"]
    subprocess.run([*pip, *wanted], check=True)
    environment = os.environ | _with_lowest_sqlite()
    for command in (
        ["-c", "import sqlite3; print('SQLite', sqlite3.sqlite_version)"],
        ["main.py", "selftest"],
    ):
        subprocess.run([python, *command], cwd=ROOT, env=environment, check=True)
    return subprocess.call([python, "-m", "pytest", *arguments], cwd=ROOT, env=environment)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
