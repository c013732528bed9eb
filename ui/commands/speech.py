"""Installing the speech model, and transcribing a file."""

from pathlib import Path

import click

from core.speech import model
from ui.commands.console import Console, json_option, show

_MEGABYTES_A_LINE = 50


@click.command(
    "install-speech", help="Holt das Sprachmodell einmalig von huggingface.co oder aus einem Ordner."
)
@click.option(
    "--from", "source", type=Path, metavar="ORDNER", help="Übernimmt es ohne Netz aus diesem Ordner."
)
@json_option
@click.pass_obj
def install_speech(console: Console, source: Path | None, as_json: bool) -> None:
    model.require_extra()
    from core.speech.installing import install

    told = -_MEGABYTES_A_LINE

    def progress(done: int, total: int) -> None:
        nonlocal told
        if done >= told + _MEGABYTES_A_LINE:
            click.echo(f"{done} von {total} MB", err=True)
            told = done

    folder = install(console.folder, source, progress)
    show(as_json, {"model": model.NAME, "folder": str(folder)}, [f"{model.NAME} liegt in {folder}."])


@click.command("transcribe", help="Schreibt auf, was in einer WAV-Datei gesprochen wird.")
@click.argument("file", type=Path, metavar="DATEI")
@json_option
@click.pass_obj
def transcribe(console: Console, file: Path, as_json: bool) -> None:
    folder = model.require_model(console.folder)
    from core.places.loading import gazetteer
    from core.speech.audio import read_sound
    from core.speech.dictation import transcribed
    from core.speech.names import names_in

    heard = transcribed(folder, read_sound(file), names_in(gazetteer(console.library.store)))
    doubts = [{"word": word, "other": other or None} for word, other in heard.doubted]
    unsure = [f"Unsicher: {word}" + f" (oder: {other})" * bool(other) for word, other in heard.doubted]
    show(as_json, {"text": heard.text, "doubts": doubts}, [heard.text, *unsure])
