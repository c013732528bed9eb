"""A catalog's entries after edits, and what tells two states apart. Neither costs more in a long list."""

from collections import defaultdict
from collections.abc import Callable, ItemsView, Iterable, Iterator, Mapping, Sequence, ValuesView
from functools import cached_property
from itertools import chain, filterfalse, islice
from typing import Generic, NamedTuple, TypeVar

E = TypeVar("E")  # an entry; the catalog's model builds on this module
Names = Callable[[E], Iterable[str]]  # what an entry names, such as its units


class _Original(Generic[E]):
    """The entries as they were read. All later states share what is worked out about them."""

    def __init__(self, entries: Mapping[str, E]) -> None:
        self.entries = entries
        self._naming: dict[Names[E], Mapping[str, list[str]]] = {}

    @cached_property
    def ids(self) -> list[str]:
        return list(self.entries)

    @cached_property
    def places(self) -> Mapping[str, int]:
        return {key: place for place, key in enumerate(self.entries)}

    def naming(self, names_of: Names[E]) -> Mapping[str, list[str]]:
        """For each name, the ids of the entries that name it."""
        if names_of not in self._naming:
            found = defaultdict(list)
            for key, entry in self.entries.items():
                for name in names_of(entry):
                    found[name].append(key)
            self._naming[names_of] = found
        return self._naming[names_of]


class _Revised(Mapping[str, E]):
    """The same ids in the same order, with other entries for some."""

    def __init__(self, original: _Original[E], changes: Mapping[str, E]) -> None:
        self.original, self.changes = original, changes

    def __getitem__(self, key: str) -> E:
        return self.changes.get(key) or self.original.entries[key]

    def __contains__(self, key: object) -> bool:
        return key in self.original.entries

    def __iter__(self) -> Iterator[str]:
        return iter(self.original.entries)

    def __len__(self) -> int:
        return len(self.original.entries)

    def values(self) -> ValuesView[E]:
        return self._whole().values()

    def items(self) -> ItemsView[str, E]:
        return self._whole().items()

    def _whole(self) -> Mapping[str, E]:
        """Not kept, since each step to undo would hold a copy."""
        return {**self.original.entries, **self.changes}


class Difference(NamedTuple, Generic[E]):
    start: int  # so many entries at the start are the same in both states
    end: int  # and so many at the end
    old: tuple[E, ...]  # what lies between
    new: tuple[E, ...]


def revised(entries: Mapping[str, E], changes: Mapping[str, E]) -> Mapping[str, E]:
    """Each takes the place of the entry with its id, or else goes to the end."""
    state = _as_revised(entries)
    if not all(key in entries for key in changes):
        return dict(entries.items()) | dict(changes)
    return _Revised(state.original, {**state.changes, **changes}) if changes else entries


def spliced(entries: Mapping[str, E], new: Mapping[str, E], start: int, end: int) -> Mapping[str, E]:
    """With `new` in place of all but the first `start` and the last `end`."""
    state, stop = _as_revised(entries), len(entries) - end
    if state.original.ids[start:stop] == list(new):
        return revised(state, new) if new else entries
    old = list(entries.items())
    return dict((*old[:start], *new.items(), *old[stop:]))


def difference(old: Mapping[str, E], new: Mapping[str, E]) -> Difference[E]:
    before, after = _as_revised(old), _as_revised(new)
    if before.original.entries is not after.original.entries:
        olds, news = tuple(old.values()), tuple(new.values())
        start, end = differing(olds, news)
        return Difference(start, end, olds[start : len(olds) - end], news[start : len(news) - end])
    touched = (key for key in {**before.changes, **after.changes} if before[key] is not after[key])
    places = [after.original.places[key] for key in touched if before[key] != after[key]]
    if not places:
        return Difference(len(old), 0, (), ())
    start, stop = min(places), max(places) + 1
    ids = after.original.ids[start:stop]
    return Difference(start, len(old) - stop, *(tuple([one[key] for key in ids]) for one in (old, new)))


def named(entries: Mapping[str, E], names_of: Names[E]) -> list[str]:
    """All that the entries name, in the order in which it first comes up."""
    if isinstance(entries, _Revised):
        changes, original = entries.changes, entries.original
        unchanged = (filterfalse(changes.__contains__, keys) for keys in original.naming(names_of).values())
        firsts = {*changes, *(key for keys in unchanged for key in islice(keys, 1))}
        entries = {key: entries[key] for key in sorted(firsts, key=original.places.__getitem__)}
    return list(dict.fromkeys(chain.from_iterable(map(names_of, entries.values()))))


def leading_to(entries: Mapping[str, E], names_of: Names[E], ids: Iterable[str]) -> list[str]:
    """The entries that name one of these, however indirectly."""
    state, found, wanted = _as_revised(entries), dict[str, None](), list(ids)
    for name in wanted:
        for key in (*state.original.naming(names_of).get(name, ()), *state.changes):
            if key not in found and name in names_of(state[key]):
                found[key] = None
                wanted.append(key)
    return list(found)


def differing(old: Sequence[object], new: Sequence[object]) -> tuple[int, int]:
    """How many at the start, and how many at the end, are the same in both."""
    if old is new:
        return len(old), 0

    def same(one: Sequence[object], other: Sequence[object]) -> int:
        # Slices are compared in C, and by identity first.
        low, high = 0, min(len(one), len(other))
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if one[low:middle] == other[low:middle] else (low, middle - 1)
        return low

    start = same(old, new)
    return start, same(old[start:][::-1], new[start:][::-1])


def _as_revised(entries: Mapping[str, E]) -> _Revised[E]:
    return entries if isinstance(entries, _Revised) else _Revised(_Original(entries), {})
