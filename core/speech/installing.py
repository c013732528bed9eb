"""Gets the speech model, from its publisher or a folder. It is the program's only use of the internet."""

import hashlib
import shutil
import tempfile
import urllib.request
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http.client import HTTPException
from pathlib import Path
from typing import BinaryIO
from urllib.error import HTTPError

from core import files
from core.errors import UserError
from core.progress import Progress
from core.speech import model
from core.speech.converting import convert

SOURCE = f"https://huggingface.co/{model.NAME}/resolve/973afd24965f72e36ca33b3055d56a652f456b4d"
PUBLISHED = {
    "config.json": "e6a2b489da1b5aed65a8eb8d1e7466fa867ad5643a8bc138ba708bd56b2875c4",
    "generation_config.json": "71565b8ef50d0bf7a1193ed4bbed195b94e70c18894d81bba2f1233dcec3ab53",
    "tokenizer.json": "27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566",
    "model.safetensors": "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b",
}
PUBLISHED_MEGABYTES, INSTALLED_MEGABYTES = 970, 250
_SUMS = "SHA256SUMS"
_MEGABYTE = 1_000_000
_WAIT_SECONDS = 300


def install(data_dir: Path, source: Path | None, progress: Progress) -> Path:
    """`source` holds the publisher's files, or a model that another computer has installed.

    Without it the model is fetched, unless a sound one is there. A failure leaves all as it was.
    """
    target = data_dir / model.FOLDER_NAME
    if source is None and _is_sound(target):
        return target
    try:
        data_dir.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=f".{model.FOLDER_NAME}-", dir=data_dir) as scratch:
            made = Path(scratch, "made")
            made.mkdir()
            _make(made, source, progress)
            _exchange(made, target, Path(scratch, "former"))
    except OSError as error:
        raise UserError(f"Das Sprachmodell lässt sich nicht einrichten. {files.cause(error)}") from error
    return target


def _exchange(made: Path, target: Path, former: Path) -> None:
    """On Windows, a virus scanner that is still reading the new folder keeps it from being renamed."""
    if target.exists():
        target.rename(former)
    try:
        made.rename(target)
    except OSError:
        if former.exists():
            former.rename(target)
        raise


def _make(made: Path, source: Path | None, progress: Progress) -> None:
    if source is not None and (source / model.FOLDER_NAME).is_dir():
        source /= model.FOLDER_NAME
    if source is not None and (source / "model.bin").is_file():
        _require_room(made, INSTALLED_MEGABYTES)
        _take(source, _listed_sums(source), made, INSTALLED_MEGABYTES, progress)
        shutil.copyfile(source / _SUMS, made / _SUMS)
        return
    _require_room(made, PUBLISHED_MEGABYTES + INSTALLED_MEGABYTES)
    _take(source, PUBLISHED, made.parent, PUBLISHED_MEGABYTES, progress)
    convert(made.parent, made)
    (made / _SUMS).write_text("".join(f"{_digest(made / name)}  {name}\n" for name in model.FILES), "ascii")


def _take(
    source: Path | None, sums: Mapping[str, str], into: Path, megabytes: int, progress: Progress
) -> None:
    done = 0
    for name, expected in sums.items():
        with _opened(source, name) as stream, (into / name).open("wb") as copy:
            while done <= megabytes * _MEGABYTE and (part := _read(stream, source)):
                done += copy.write(part)
                progress(min(done // _MEGABYTE, megabytes), megabytes)
        if _digest(into / name) != expected:
            raise UserError(
                f"Die Prüfsumme von „{name}“ stimmt nicht: Die Datei ist beschädigt, unvollständig oder "
                f"gehört nicht zu {model.NAME}. Es wurde nichts eingerichtet."
            )


@contextmanager
def _opened(source: Path | None, name: str) -> Iterator[BinaryIO]:
    if source is not None and not (source / name).is_file():
        raise UserError(
            f"In „{source}“ fehlt „{name}“. Wählen Sie den Ordner „{model.FOLDER_NAME}“ eines anderen "
            f"Rechners oder einen Ordner mit diesen Dateien von {model.NAME}: {', '.join(PUBLISHED)}."
        )
    with (source / name).open("rb") if source else _fetched(name) as stream:
        yield stream


def _fetched(name: str) -> BinaryIO:
    try:
        answer: BinaryIO = urllib.request.urlopen(f"{SOURCE}/{name}", timeout=_WAIT_SECONDS)
    except (OSError, HTTPException) as error:
        raise _unreachable(error) from error
    return answer


def _read(stream: BinaryIO, source: Path | None) -> bytes:
    try:
        return stream.read(_MEGABYTE)
    except (OSError, HTTPException) as error:
        if source:
            raise
        raise _unreachable(error) from error


def _unreachable(error: Exception) -> UserError:
    what = f"antwortet mit Fehler {error.code}" if isinstance(error, HTTPError) else "ist nicht erreichbar"
    return UserError(
        f"huggingface.co {what}. Es wurde nichts eingerichtet. Versuchen Sie es erneut, oder übernehmen Sie "
        f"den Ordner „{model.FOLDER_NAME}“ eines anderen Rechners."
    )


def _require_room(folder: Path, megabytes: int) -> None:
    if (free := shutil.disk_usage(folder).free // _MEGABYTE) < megabytes:
        raise UserError(f"Zum Einrichten des Sprachmodells sind {megabytes} MB nötig, frei sind {free} MB.")


def _listed_sums(folder: Path) -> dict[str, str]:
    lines = files.read_bytes(folder / _SUMS).decode("ascii", "replace").splitlines()
    listed = {name: digest for digest, _, name in (line.partition("  ") for line in lines)}
    return {name: listed.get(name, "") for name in model.FILES}


def _is_sound(folder: Path) -> bool:
    try:
        return all(_digest(folder / name) == digest for name, digest in _listed_sums(folder).items())
    except (OSError, UserError):
        return False


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
