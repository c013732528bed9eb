"""The steps that follow from a call: its place, what the caller says later, and what the caller is told."""

from typing import Any

from core.incidents import journal, merging, placing, revision
from core.incidents.times import moment
from core.incidents.whereabouts import place_from_record
from core.seats.context import Context, kind, unless_catalog_gone
from core.seats.kinds import incident_of


@kind("Einsatzort")
def set_place(on: Context, place: dict[str, Any], shown: str) -> None:
    """`shown` is the location that it was found for. Another text that stands by now has its own place."""
    before, found = on.incident(), place_from_record(place)
    if before.closed_at or before.location != shown.strip():
        return
    if found.object:
        with unless_catalog_gone():
            found = placing.with_suggestion(on.catalog(), before.call, found, on.library.own_words())
    after = found, placing.zone_with(before, found), placing.at_place(before.call, found)
    if after == (before.place, before.zone, before.call):
        return  # as after most keys
    placing.set_place(on.store, before.id, found)
    with unless_catalog_gone():
        revision.replan(on.store, on.catalog(), before, on.at)


@kind("Anleitung")
def note_guidance(on: Context, typed: str, at: str | None = None) -> None:
    """A step that the caller was told; with `at`, before the incident was opened. It follows a merge."""
    for number in dict.fromkeys((on.number, merging.successor(on.store, on.number))):
        journal.write(on.store, number, moment(at) or on.at, "Anleitung", typed, journal.GUIDANCE)


@kind("Nachmeldung")
def update_call(on: Context, record: dict[str, Any], typed: str) -> str:
    return merging.update(
        on.library, merging.successor(on.store, on.number), incident_of(record, on.at), on.at
    )
