"""What goes into the bundle, and what stays out. build.spec calls this."""

import json
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from core.speech.model import LIBRARIES

File = tuple[str, str, str]  # PyInstaller's: place in the bundle, source, kind
ORIGINS = "origins.json"

UNUSED_MODULES = [
    *("PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtSvg", "PySide6.QtOpenGL"),
    *("readline", "curses", "tkinter", "multiprocessing", "core.build"),
    *("pip", "setuptools", "pkg_resources", "distutils", "pydoc", "unittest", "pytest", "hypothesis"),
    *("mypy", "pydantic.mypy", "rich", "pygments", "pandas", "PIL", "fsrs.optimizer", "torch"),
    *("osmium.replication", "requests", "pypdfium2_cli", "ctranslate2.converters"),
]
SPEECH_MODULES = [*LIBRARIES, "ctranslate2.specs"]
_PLUGINS = re.compile(
    r"plugins/(platforms/(libqxcb|libqoffscreen|qwindows|qoffscreen)|platforminputcontexts/libcompose|printsupport/)"
)
# Faster variants that rapidfuzz does without, and a software OpenGL that widgets never use.
_UNUSED_BINARIES = re.compile(r"_x86_64_v3|_avx2|_sse2|opengl32sw|_codecs_(cn|hk|iso2022|jp|kr|tw)")
_OTHER_COUNTRIES = re.compile(r"holidays/locale/.*/(?!DE\.mo)[^/]*$|py_nanotts/lang/(?!de-DE)")
_LOADED_BY_NAME = re.compile("plugins/|libpython|libpdfium|libsndfile")
# What every Linux desktop has, and what must match its drivers, fonts and printers.
_FROM_THE_SYSTEM = re.compile(
    r"lib(stdc\+\+|gcc_s|z|zstd|X11|X11-xcb|fontconfig|freetype|dbus-1|glib-2.0|gthread-2.0|cups|asound|portaudio)\.so"
)


def folder_name(speech: bool) -> str:
    return "Meldebild-Sprache" if speech else "Meldebild"


def own_modules(root: Path) -> list[str]:
    """Commands and workspaces are imported by name, which PyInstaller cannot see."""
    files = (path.relative_to(root) for package in ("core", "ui") for path in (root / package).rglob("*.py"))
    return sorted(".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in files)


def data_files(root: Path) -> list[tuple[str, str]]:
    """What is read from files at run time. All other sources are in catalogs.sqlite."""
    folders = ("core/store/schema", *(f"resources/{name}" for name in ("help", "tables", "towns")))
    files = [
        ("catalogs.sqlite", "."),
        ("resources/icon.png", "resources"),
        ("resources/reader.bin", "resources"),
        ("resources/usage.json.gz", "resources"),
        *((name, name) for name in folders),
    ]
    return [(str(root / source), target) for source, target in files]


def needed_binaries(binaries: Iterable[File]) -> list[File]:
    kept = [
        file
        for file in binaries
        if not _UNUSED_BINARIES.search(file[0])
        and ("plugins/" not in _posix(file) or _PLUGINS.search(_posix(file)))
    ]
    if sys.platform != "linux":
        return kept
    # PyInstaller has collected the libraries of the plugins that were just left out, too.
    by_name = {Path(file[0]).name: file for file in kept if not _FROM_THE_SYSTEM.match(file[0])}
    waiting = [file for file in kept if file[2] == "EXTENSION" or _LOADED_BY_NAME.search(file[0])]
    needed = set(waiting)
    while waiting:
        for name in _linked_libraries(waiting.pop()[1]):
            if name in by_name and by_name[name] not in needed:
                needed.add(by_name[name])
                waiting.append(by_name[name])
    return [file for file in kept if file in needed]


def needed_data(datas: Iterable[File], binaries: Iterable[File]) -> list[File]:
    libraries = {file[0] for file in binaries}
    return [
        file
        for file in datas
        if ("translations/" not in _posix(file) or file[0].endswith("qtbase_de.qm"))
        and not _OTHER_COUNTRIES.search(_posix(file))
        and (file[2] != "SYMLINK" or file[1] in libraries)
    ]


def record_origins(folder: Path, files: Iterable[File]) -> None:
    """Where each file came from, so that its licence can be found afterwards."""
    (folder / ORIGINS).write_text(
        json.dumps(sorted({file[1] for file in files if file[1]})), encoding="utf-8"
    )


def windows_version(version: str) -> Any:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, version.split(".")), 0)
    texts = {
        "ProductName": "Meldebild",
        "FileDescription": "Meldebild",
        "ProductVersion": version,
        "FileVersion": version,
    }
    german_unicode = info.StringTable("040704B0", [info.StringStruct(*pair) for pair in texts.items()])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            info.StringFileInfo([german_unicode]),
            info.VarFileInfo([info.VarStruct("Translation", [0x0407, 1200])]),
        ],
    )


def _posix(file: File) -> str:
    return Path(file[0]).as_posix()


def _linked_libraries(path: str) -> list[str]:
    headers = subprocess.run(["objdump", "-p", path], capture_output=True, text=True, check=True).stdout
    return re.findall(r"NEEDED\s+(\S+)", headers)
