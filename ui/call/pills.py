"""The chips of the Situation and the buttons under the chain."""

from collections.abc import Iterator
from functools import partial

from core.call import listing
from core.call.assessment import Assessment
from ui.call.commands import Do
from ui.call.controls import Look, Pill
from ui.call.operations import Operations
from ui.shell.commands import Command


def chips(do: Operations, assessment: Assessment) -> Iterator[Pill]:
    for found in listing.chips(assessment.situation):
        yield Pill(
            f"fact {found.fact}",
            f"{found.chip}?" if found.provisional else found.chip,
            partial(do.correct_fact, found.fact),
            partial(do.remove_fact, found.fact),
            "guess" if found.provisional else "danger" if listing.is_danger(found) else "fact",
            tip="Nur vermutet. " * found.provisional + "Enter oder Klick ändert, Entf entfernt.",
        )
    yield _button(do, Do.PICK_FACT, "+ Lage", "quiet")


def buttons(do: Operations, assessment: Assessment) -> Iterator[Pill]:
    yield _button(do, Do.MARK_ALARMED, "Alarmiert")
    yield _button(do, Do.PICK_ADDITION, "Ergänzen")
    if assessment.chain and assessment.chain.raises_to:
        yield _button(do, Do.RAISE_LEVEL, "Erhöhen")
    if assessment.call.raised:
        yield _button(do, Do.LOWER_LEVEL, "Senken")


def _button(do: Operations, command: Command, text: str, look: Look = "button") -> Pill:
    return Pill(command.text, text, do.acts()[command], look=look, keys=command.hint)
