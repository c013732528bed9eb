"""Speaks labelled reports with synthetic voices, and compares the transcripts' proposals with the texts'.

It needs the extra: `python3 scripts/environment.py speech -m scripts.measure_speech [FILE]`.
"""

import re
from difflib import SequenceMatcher
from pathlib import Path

import click
from rapidfuzz.distance import Levenshtein

from core import paths
from core.call.state import Call
from core.call.understanding import understand
from core.places.loading import NO_PLACES
from core.progress import silent
from core.speech.dictation import transcribed
from core.speech.installing import install
from core.speech.transcript import Transcript
from core.speech.voices import spoken, voice_of
from core.text import words
from scripts.evaluate import REPORTS, figures_of, outcomes_of, rows_of

MODEL_HOME = paths.ROOT / "build" / "speech"
_SHORTHAND = re.compile(
    r"^[^A-ZÄÖÜ]|\b(verl|eingekl|Pers|Pat|Bew|gg|vs|verschl|unkl|evtl)\."
)  # nobody says it so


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
@click.option("--count", default=150, help="How many reports, spread evenly over the file.")
def main(file: Path, count: int) -> None:
    model = install(MODEL_HOME, None, silent)
    rows = [row for row in rows_of(file) if not _SHORTHAND.search(row["text"])]
    rows = rows[:: max(len(rows) // count, 1)][:count]
    texts = [row["text"] for row in rows]
    voices = (voice_of("man" if number % 2 else "woman", str(number)) for number in range(len(rows)))
    heard = [transcribed(model, spoken(*pair), NO_PLACES) for pair in zip(texts, voices, strict=True)]
    pairs = list(zip(texts, heard, strict=True))
    typed = figures_of(list(outcomes_of(rows)))
    dictated = figures_of(
        list(outcomes_of(row | {"text": one.text} for row, one in zip(rows, heard, strict=True)))
    )
    said = sum(len(words(text)) for text in texts)
    errors = sum(Levenshtein.distance(words(text), words(one.text)) for text, one in pairs)
    dangers = [(text, one) for text, one in pairs if _has_danger(text)]
    lost = [(text, one) for text, one in dangers if not _has_danger(one.text)]
    unmarked = [(text, one) for text, one in lost if not _is_marked(text, one)]
    for text, one in unmarked:
        click.echo(f"Lost without a mark: {text} -> {one.text}")
    click.echo(f"{len(rows)} reports, {typed.cases} cases")
    click.echo(
        f"Word errors {errors / said:.1%}; words marked {sum(len(one.doubts) for one in heard) / said:.1%}"
    )
    click.echo(f"Right keyword first: typed {typed.first:.1%}, dictated {dictated.first:.1%}")
    click.echo(f"Dangers: {len(dangers)}, lost {len(lost)}, lost without a mark {len(unmarked)}")


if __name__ == "__main__":
    main()
