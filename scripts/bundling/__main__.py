"""Builds dist/Meldebild and an archive of it with its checksum."""

import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import click

from core import paths
from core.version import __version__
from scripts.bundling import check, contents, licences

_WORK = paths.ROOT / "build"


@click.command(help=__doc__)
@click.option("--portable", is_flag=True, help="Keep the user's data beside the program.")
@click.option("--speech", is_flag=True, help="The second bundle, which can hear and speak.")
@click.option("--check", "with_check", is_flag=True, help="Then move a copy elsewhere and run it there.")
@click.option(
    "--provider",
    default="der Stelle, die Ihnen dieses Paket gegeben hat",
    help="Name and address of who passes the bundle on, and so offers the source of its LGPL parts.",
)
def main(portable: bool, with_check: bool, provider: str, speech: bool) -> None:
    bundle = paths.ROOT / "dist" / contents.folder_name(speech)
    if any((bundle / paths.PORTABLE_FOLDER).glob("*.sqlite")):
        raise click.ClickException(f"{bundle} holds user data. Move it away first.")
    places = ["--distpath", str(bundle.parent), "--workpath", str(_WORK)]
    options = ["--noconfirm", "--clean", "--log-level", "ERROR", *places]
    spec = [str(paths.ROOT / "build.spec"), *(("--", "--speech") if speech else ())]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, *spec], check=True)
    if sys.platform == "linux":
        _make_fit_for_a_stick(bundle)
    origins = json.loads((_WORK / "build" / contents.ORIGINS).read_text(encoding="utf-8"))
    licences.collect(map(Path, origins), bundle / "Lizenzen")
    shutil.copyfile(paths.ROOT / "LICENSE", bundle / "Lizenzen" / "Meldebild.txt")
    shutil.copyfile(paths.RESOURCES / "icon.png", bundle / "meldebild.png")
    notes = (paths.RESOURCES / "LIESMICH.txt").read_text(encoding="utf-8")
    notes = notes.format(version=__version__, libraries=licences.under_lgpl(bundle), provider=provider)
    (bundle / "LIESMICH.txt").write_text(notes, encoding="utf-8")
    if portable:
        (bundle / paths.PORTABLE_FOLDER).mkdir()
    files = sorted(path for path in bundle.rglob("*") if path.is_file())
    _write_checksums(bundle / "SHA256SUMS", files)
    name = bundle.with_name(f"{bundle.name}-{__version__}-{sys.platform}")
    archive = Path(
        shutil.make_archive(
            str(name), "zip" if sys.platform == "win32" else "gztar", bundle.parent, bundle.name
        )
    )
    _write_checksums(Path(f"{archive}.sha256"), [archive])
    click.echo(f"{bundle}: {check.megabytes(bundle):.1f} MB\n{archive}")
    if with_check:
        check.check_moved_copy(bundle, speech)


def _make_fit_for_a_stick(bundle: Path) -> None:
    """FAT and exFAT know no symbolic links, so each linked library moves to the place of its link."""
    for link in [path for path in bundle.rglob("*") if path.is_symlink()]:
        link.resolve().replace(link)
    # Only these come with symbols. Stripping a library that its wheel has patched can break it.
    patterns = ("libpython*", "lib-dynload/*.so", "libicui18n*", "libicuuc*", "_python_calamine*.so")
    files = [path for pattern in patterns for path in bundle.rglob(pattern)]
    subprocess.run(["strip", "--strip-unneeded", *files], check=True)


def _write_checksums(target: Path, files: list[Path]) -> None:
    """In the form that `sha256sum -c` reads."""
    lines = (
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(target.parent).as_posix()}\n"
        for path in files
    )
    target.write_text("".join(lines), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
