"""Trains the learned reader, fits the arbiter, and writes resources/reader.bin.

It reads the compiled lexicon, so run `python -m core.build` first.
"""

from array import array
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import click
import torch

from core.reading.learned import weights as stored
from scripts.learning.corpus import Labelled
from scripts.learning.lessons import lesson_of, reports
from scripts.learning.tally import trained_tally
from scripts.learning.training import Trainer
from scripts.learning.trust import fitted_trust

_TRIAL = Path("build") / "trial-reader.bin"


def _train(taught: Sequence[Labelled], target: Path) -> None:
    torch.set_num_threads(1)  # several would add up in a changing order
    lessons = [lesson_of(report) for report in taught]
    trainer = Trainer(lessons)
    trainer.train(lambda epoch, loss: click.echo(f"{target.name}: round {epoch}, loss {loss:.2f}"))
    (header, arrays), (more_header, more_arrays) = trainer.exported(), trained_tally(trainer.lessons)
    # Scope asks the reader for its opinion while the real mixture is being fitted.
    even = {"mixture": dict.fromkeys(header["heads"], (0.5, 0.5))}
    target.write_bytes(stored.packed(header | more_header | even, arrays | more_arrays))


def _with_header(weights: stored.Weights, more: Mapping[str, Any]) -> bytes:
    arrays = {
        name: array(code, weights[name].tobytes()) for name, (code, _) in weights.header["arrays"].items()
    }
    return stored.packed(weights.header | dict(more), arrays)


@click.command(help=__doc__)
@click.option("--trust-only", is_flag=True, help="After a change to the lexicon: keep the last training.")
def main(trust_only: bool) -> None:
    every, final = reports(), stored.MODEL
    if not trust_only:
        _TRIAL.parent.mkdir(exist_ok=True)
        with ProcessPoolExecutor(2) as pool:
            list(pool.map(_train, (every, [one for one in every if not one.held_out]), (final, _TRIAL)))
    stored.MODEL = _TRIAL
    trust = fitted_trust(report for report in every if report.held_out)
    for path in (final, _TRIAL):
        path.write_bytes(_with_header(stored.Weights(path.read_bytes()), trust))
    click.echo(f"{final.name}: {len(every)} reports, {final.stat().st_size} bytes")


if __name__ == "__main__":
    main()
