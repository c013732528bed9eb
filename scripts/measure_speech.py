"""Speaks labelled reports with synthetic voices, and compares the transcripts' proposals with the texts'.

It needs the extra: `python3 scripts/environment.py speech -m scripts.measure_speech [FILE]`.
"""

import random
import re
from concurrent.futures import ProcessPoolExecutor
from difflib import SequenceMatcher
from pathlib import Path
from statistics import stdev

import click
from rapidfuzz.distance import Levenshtein

from core import paths
from core.call.state import Call
from core.call.understanding import understand
from core.progress import silent
from core.speech.dictation import transcribed
from core.speech.installing import install
from core.speech.model import FOLDER_NAME
from core.speech.transcript import Transcript
from core.speech.voices import spoken, voice_of
from core.text import words
from scripts.evaluate import REPORTS, Row, outcomes_of, rows_of

MODEL_HOME = paths.ROOT / "build" / "speech"
# Nobody says it so.
_SHORTHAND = re.compile(r"^[^A-ZÄÖÜ]|\b(verl|eingekl|Pers|Pat|Bew|gg|vs|verschl|unkl|evtl)\.")
_PROCESSES = 2


def _dictated(number: int, text: str) -> Transcript:
    voice = voice_of("man" if number % 2 else "woman", str(number))
    return transcribed(MODEL_HOME / FOLDER_NAME, spoken(text, voice))


def _right(row: Row, text: str) -> list[bool]:
    return [outcome.is_right() for outcome in outcomes_of([row | {"text": text}])]


def _has_danger(text: str) -> bool:
    return understand(Call(report=text)).situation.values.get("danger") == "yes"


def _is_marked(said: str, heard: Transcript) -> bool:
    """Whether a word that differs from what was said is in doubt."""
    written = list(re.finditer(r"\S+", heard.text))
    spoken_keys, keys = ([tuple(words(word)) for word in text.split()] for text in (said, heard.text))
    wrong = (
        word
        for change, _, _, first, last in SequenceMatcher(None, spoken_keys, keys).get_opcodes()
        for word in written[first:last]
        if change != "equal"
    )
    return any(
        word.start() < doubt.span[1] and doubt.span[0] < word.end()
        for word in wrong
        for doubt in heard.doubts
    )


@click.command(help=__doc__)
@click.argument("file", default=REPORTS / "evaluation.tsv", type=Path)
@click.option(
    "--count", default=240, type=click.IntRange(2), help="How many reports, drawn with a fixed seed."
)
def main(file: Path, count: int) -> None:
    install(MODEL_HOME, None, silent)
    rows = [row for row in rows_of(file) if not _SHORTHAND.search(row["text"])]
    rows = random.Random(0).sample(rows, min(count, len(rows)))
    texts = [row["text"] for row in rows]
    with ProcessPoolExecutor(_PROCESSES) as pool:
        heard = list(pool.map(_dictated, range(len(rows)), texts))
    pairs = list(zip(texts, heard, strict=True))
    typed = [_right(row, row["text"]) for row in rows]
    dictated = [_right(row, one.text) for row, one in zip(rows, heard, strict=True)]
    cases = sum(map(len, typed))
    # A report's cases fail together, so the interval counts reports.
    losses = [sum(one) - sum(other) for one, other in zip(typed, dictated, strict=True)]
    gap, margin = 100 * sum(losses) / cases, 196 * stdev(losses) * len(losses) ** 0.5 / cases
    worse = [one for one, loss in zip(heard, losses, strict=True) if loss > 0]
    said = sum(len(words(text)) for text in texts)
    errors = sum(Levenshtein.distance(words(text), words(one.text)) for text, one in pairs)
    dangers = [(text, one) for text, one in pairs if _has_danger(text)]
    lost = [(text, one) for text, one in dangers if not _has_danger(one.text)]
    unmarked = [(text, one) for text, one in lost if not _is_marked(text, one)]
    for text, one in unmarked:
        click.echo(f"Lost without a mark: {text} -> {one.text}")
    click.echo(f"{len(rows)} reports, {cases} cases")
    click.echo(
        f"Word errors {errors / said:.1%}; words marked {sum(len(one.doubts) for one in heard) / said:.1%}"
    )
    first, spoken_first = (sum(map(sum, rights)) / cases for rights in (typed, dictated))
    click.echo(f"Right keyword first: typed {first:.1%}, dictated {spoken_first:.1%}")
    click.echo(f"Gap: {gap:.1f} points, give or take {margin:.1f} (95%)")
    click.echo(
        f"Reports that came out worse: {len(worse)}, with no mark {sum(not one.doubts for one in worse)}"
    )
    click.echo(f"Dangers: {len(dangers)}, lost {len(lost)}, lost without a mark {len(unmarked)}")


if __name__ == "__main__":
    main()
