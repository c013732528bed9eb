"""Collects the licence text of everything in the bundle. A part without one stops the build."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_LICENCE_FILE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|AUTHORS)[^/]*$|\.spdx$", re.IGNORECASE)
# Qt's wheels name their licence but do not carry its text.
_STANDARD_TEXTS = ("LGPL-3", "LGPL-2.1", "GPL-3", "Apache-2.0")
# A file that shows it, the wheel that brings it, and its name in the notice.
_UNDER_LGPL = (
    ("PySide6", "PySide6-Essentials", "Qt, PySide6 und Shiboken6 (LGPL 3, © The Qt Company Ltd. u. a.)"),
    ("psycopg", "psycopg", "Psycopg (LGPL 3, © The Psycopg Team)"),
    ("psycopg_binary", "psycopg-binary", "Psycopgs C-Teil (LGPL 3, © The Psycopg Team)"),
    ("libkeyutils*", "psycopg-binary", "libkeyutils (LGPL 2.1)"),
    ("libcrypt-*", "psycopg-binary", "libcrypt (LGPL 2.1)"),
    ("libsndfile*", "soundfile", "libsndfile mit LAME und mpg123 (LGPL 2.1)"),
    ("libquadmath*", "numpy", "libquadmath (LGPL 2.1)"),
)


def collect(origins: Iterable[Path], target: Path) -> None:
    """`origins` are the files that the bundle was made from."""
    files = {path.resolve() for path in origins}
    for name, texts in (*_python_packages(files), *_system_packages(files), *_fixed_parts()):
        if not texts:
            sys.exit(f"No licence text found for {name}.")
        folder = target / name
        folder.mkdir(parents=True, exist_ok=True)
        for text in texts:
            if not text.is_file():
                sys.exit(f"{text} is missing: see docs/bundle.md.")
            shutil.copyfile(text, folder / text.name)


def under_lgpl(bundle: Path) -> str:
    """For the notice, a line for each that the bundle holds."""
    return "\n".join(
        f"    {name} aus {package} {metadata.version(package)}"
        for pattern, package, name in _UNDER_LGPL
        if any(bundle.rglob(pattern))
    )


def _python_packages(files: set[Path]) -> Iterator[tuple[str, list[Path]]]:
    for package in metadata.distributions():
        owned = [Path(str(file.locate())) for file in package.files or ()]
        if package.name == "pyinstaller" or any(path.resolve() in files for path in owned):
            described = [path for path in owned if any(part.endswith(".dist-info") for part in path.parts)]
            texts = [path for path in described if _LICENCE_FILE.search(path.name)]
            # Without a text of its own, a package's metadata names its authors and its standard licence.
            yield (
                f"{package.name}-{package.version}",
                texts or [path for path in described if path.name == "METADATA"],
            )


def _system_packages(files: set[Path]) -> Iterator[tuple[str, list[Path]]]:
    pythons = (Path(sys.prefix).resolve(), Path(sysconfig.get_path("stdlib")).resolve())
    libraries = (path for path in files if ".so" in path.name and not path.name.startswith("libpython"))
    for library in sorted(path for path in libraries if not any(map(path.is_relative_to, pythons))):
        # With a merged /usr, dpkg may know the file under either path.
        spellings = [str(library), str(library).removeprefix("/usr")]
        owners = subprocess.run(
            ["dpkg", "-S", *spellings], capture_output=True, text=True, check=False
        ).stdout
        package = owners.partition(":")[0]
        yield package or library.name, [Path("/usr/share/doc", package, "copyright")] if package else []


def _fixed_parts() -> Iterator[tuple[str, list[Path]]]:
    pythons = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    yield "Python", [path for path in pythons if path.is_file()][:1]
    folder = Path(os.environ.get("MELDEBILD_LICENCE_TEXTS", "/usr/share/common-licenses"))
    yield "Standardtexte", [folder / name for name in _STANDARD_TEXTS]
    yield "Ortsnamen", [Path(__file__).parents[2] / "resources" / "towns" / "QUELLEN.md"]
    if sys.platform == "linux":  # Qt's Linux wheel brings ICU along, without its licence.
        yield "ICU", sorted(Path("/usr/share/doc").glob("libicu[0-9]*/copyright"))[-1:]
