"""Finds the examples nearest to a report. Flat arrays, so that a stored index loads without being rebuilt."""

import math
import struct
import sys
import zlib
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise, repeat
from typing import Any, Self

from core.examples.gist import Gist, gist_of

EDITION = 1
# These bound the work for one report, whatever the number of examples.
_POSTINGS_READ = 2000
_CANDIDATES = 40
_LEAST_CANDIDATES = 12
_PARTS_COMPARED = 8000
# As if there were this many more examples: among a handful, no part is common.
_UNSEEN = 20
_SIZES = struct.Struct("<9I")


class Index:
    """Parts are numbered as in `_numbers`, and examples by their place in `_ids`."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._weights = array("f")  # of each part: its squared inverse document frequency
        self._postings, self._posting_starts = array("H"), array("I", [0])  # the examples with each part
        self._parts, self._part_starts = array("I"), array("I", [0])  # the parts of each example
        self._ids, self._norms, self._checksums = array("q"), array("f"), array("I")
        self._added: dict[int, list[int]] = defaultdict(list)  # the postings since `build`

    @classmethod
    def build(cls, reports: Iterable[tuple[int, str]]) -> Self:
        """From ids and texts, at most 65,535. Of equally good candidates the earlier is compared first."""
        index = cls()
        for example, report in reports:
            index._append(example, gist_of(report))
        postings = [index._added[number] for number in range(len(index._numbers))]
        index._added.clear()
        index._weights = array("f", (index._weight(len(places)) for places in postings))
        index._postings.extend(chain.from_iterable(postings))
        index._posting_starts.extend(accumulate(map(len, postings)))
        index._norms.extend(map(index._norm, range(len(index._ids))))
        return index

    def add(self, example: int, report: str) -> None:
        """Quick, since the weights of known parts stay as they are."""
        self._append(example, gist_of(report))
        new = len(self._numbers) - len(self._weights)
        self._weights.extend(repeat(self._weight(1), new))
        self._posting_starts.extend(repeat(len(self._postings), new))
        self._norms.append(self._norm(len(self._ids) - 1))

    def alike(self, gist: Gist) -> list[int]:
        """The ids of the examples that have this gist, or by rare chance its checksum."""
        checksums, wanted = self._checksums.tobytes(), array("I", [_checksum(gist)]).tobytes()
        found, start = [], checksums.find(wanted)
        while start >= 0:
            if start % len(wanted) == 0:
                found.append(self._ids[start // len(wanted)])
            start = checksums.find(wanted, start + 1)
        return found

    def nearest(self, gist: Gist) -> list[tuple[float, int]]:
        """Cosine and id, nearest first. Candidates come from the report's rarest parts."""
        parts = gist.parts
        known = sorted(self._numbers[part] for part in parts if part in self._numbers)
        weights = {number: self._weights[number] for number in known}
        norm = math.sqrt(sum(weights.values()) + (len(parts) - len(known)) * self._weight(1))
        shared = Counter(chain.from_iterable(self._holders(sorted(known, key=lambda n: -weights[n]))))
        found, compared = [], 0
        for place in sorted(shared, key=shared.__getitem__, reverse=True)[:_CANDIDATES]:
            own = self._parts_of(place)
            product = sum(map(weights.get, own, repeat(0.0)))
            found.append((min(product / norm / self._norms[place], 1.0), self._ids[place]))
            compared += len(own)
            if compared > _PARTS_COMPARED and len(found) >= _LEAST_CANDIDATES:
                break
        return sorted(found, reverse=True)

    def packed(self) -> bytes:
        """Of an index as `build` made it."""
        pieces = ["\n".join(self._numbers).encode(), *map(_little_endian, self._arrays())]
        body = _SIZES.pack(*map(len, pieces)) + b"".join(pieces)
        return body + zlib.crc32(body).to_bytes(4)

    @classmethod
    def unpacked(cls, packed: bytes) -> Self | None:
        """None if it is damaged."""
        body = memoryview(packed)[:-4]
        if len(body) < _SIZES.size or zlib.crc32(body).to_bytes(4) != packed[-4:]:
            return None
        ends = list(accumulate(_SIZES.unpack_from(body), initial=_SIZES.size))
        names, *pieces = (body[start:end] for start, end in pairwise(ends))
        index = cls()
        for numbers, piece in zip(index._arrays(), pieces, strict=True):
            del numbers[:]
            numbers.frombytes(piece)
            if sys.byteorder == "big":
                numbers.byteswap()
        index._numbers = dict(zip(str(names, "ascii").split("\n"), range(len(index._weights)), strict=False))
        return index

    def _arrays(self) -> "tuple[array[Any], ...]":
        by_part = (self._weights, self._postings, self._posting_starts)
        return (*by_part, self._parts, self._part_starts, self._ids, self._norms, self._checksums)

    def _append(self, example: int, gist: Gist) -> None:
        place, numbers = len(self._ids), self._numbers
        own = [numbers.setdefault(part, len(numbers)) for part in sorted(gist.parts)]
        for number in own:
            self._added[number].append(place)
        self._parts.extend(own)
        self._part_starts.append(len(self._parts))
        self._ids.append(example)
        self._checksums.append(_checksum(gist))

    def _holders(self, numbers: list[int]) -> Iterator[Sequence[int]]:
        left = _POSTINGS_READ
        for number in numbers:
            start, end = self._posting_starts[number], self._posting_starts[number + 1]
            added = self._added.get(number, ())
            yield added
            yield self._postings[start : min(end, start + left)]
            left -= end - start + len(added)
            if left <= 0:
                return

    def _parts_of(self, place: int) -> Sequence[int]:
        return self._parts[self._part_starts[place] : self._part_starts[place + 1]]

    def _norm(self, place: int) -> float:
        return math.sqrt(sum(map(self._weights.__getitem__, self._parts_of(place))))

    def _weight(self, holders: int) -> float:
        return math.log((len(self._ids) + _UNSEEN) / holders) ** 2


def _checksum(gist: Gist) -> int:
    return zlib.crc32(" ".join(gist.words).encode())


def _little_endian(numbers: "array[Any]") -> bytes:
    copy = numbers[:]
    if sys.byteorder == "big":
        copy.byteswap()
    return copy.tobytes()
