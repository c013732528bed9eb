# The one-folder bundle. `scripts/bundle` runs this, then adds the licences and checksums.
# One folder rather than one file, which would unpack itself at every start.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

root = Path(SPECPATH)
sys.path.insert(0, str(root))

from core.version import __version__
from scripts.bundling import contents

windows = sys.platform == "win32"
speech = "--speech" in sys.argv
analysis = Analysis(
    [str(root / "main.py")],
    pathex=[str(root)],
    datas=[
        *contents.data_files(root),
        *copy_metadata("holidays"),
        *(collect_data_files("py_nanotts", includes=["lang/*"]) if speech else ()),
    ],
    hiddenimports=[
        *contents.own_modules(root),
        *collect_submodules("psycopg"),
        *collect_submodules("psycopg_binary"),
        *(contents.SPEECH_MODULES if speech else ()),
    ],
    excludes=[*contents.UNUSED_MODULES, *(() if speech else contents.SPEECH_MODULES)],
    optimize=2,
    # The LGPL lets the recipient replace these, so they stay out of the program's own archive.
    module_collection_mode=dict.fromkeys(("psycopg", "psycopg_binary", "PySide6", "shiboken6"), "pyc"),
)
binaries = contents.needed_binaries(analysis.binaries)
datas = contents.needed_data(analysis.datas, binaries)
code = PYZ(analysis.pure)
contents.record_origins(Path(workpath), [*binaries, *analysis.pure])


def program(name, console):
    return EXE(
        code,
        analysis.scripts,
        [("X utf8", None, "OPTION")],
        exclude_binaries=True,
        name=name,
        console=console,
        upx=False,
        icon=str(root / "resources" / "icon.ico") if windows else None,
        version=contents.windows_version(__version__) if windows else None,
    )


# A windowed Windows program has no console to print to, so the commands get a program of their own there.
programs = [program("meldebild", console=not windows)]
if windows:
    programs.append(program("meldebild-cli", console=True))

COLLECT(*programs, binaries, datas, name=contents.folder_name(speech), strip=False, upx=False)
