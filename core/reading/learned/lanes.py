"""Arithmetic on vectors that is quick without a numerical library.

A vector is one long integer with a lane of 32 bits for each number. One addition or multiplication then does
the whole vector, thirty times as fast as a loop.
"""

from array import array
from collections.abc import Sequence
from itertools import compress, repeat
from operator import add, mul
from struct import Struct

from core.reading.learned.weights import Weights, native

ONE = 2**18  # in a vector of fractions, which leaves room for the sum of a longest report's words
_STEP_BITS = 10  # a layer takes its input without the lowest bits
_INPUT_STEPS = ONE >> _STEP_BITS
_BITS, _BYTES = 32, 4


class Lanes:
    def __init__(self, count: int) -> None:
        self.count = count
        self._signs = int.from_bytes(b"\0\0\0\x80" * count, "little")
        self._pairs = int.from_bytes(b"\1\0\0\0\0\0\0\0" * ((count + 1) // 2), "little")
        self._evens, ones = self._pairs * ((1 << _BITS) - 1), self._signs >> 31
        self._odds = self._evens << _BITS & (1 << _BITS * count) - 1
        self._half_step = self._signs + (ones << _STEP_BITS - 1)
        self._whole_steps = ones * ((1 << _BITS - _STEP_BITS) - 1)
        self._no_steps = self._signs >> _STEP_BITS
        self._unpack = Struct(f"<{count}i").unpack

    def joined(self, values: "array[int]") -> int:
        lanes = native("i", memoryview(values).cast("B"))
        return (int.from_bytes(lanes, "little") ^ self._signs) - self._signs

    def widened(self, numbers: bytes | memoryview) -> list[int]:
        """A vector for each `count` bytes, in which 128 stands for zero."""
        wide, size, zero = bytearray(len(numbers) * _BYTES), self.count * _BYTES, self._signs >> 24
        wide[::_BYTES] = numbers
        return [int.from_bytes(wide[at : at + size], "little") - zero for at in range(0, len(wide), size)]

    def apart(self, vector: int) -> Sequence[int]:
        # Raising each lane above zero first keeps a negative one from borrowing from its neighbour.
        raised = (vector + self._signs) ^ self._signs
        return native("i", memoryview(raised.to_bytes(self.count * _BYTES, "little")))

    def listed(self, vector: int) -> Sequence[int]:
        """As `apart`, and quicker where every lane is needed."""
        return self._unpack(((vector + self._signs) ^ self._signs).to_bytes(self.count * _BYTES, "little"))

    def stepped(self, vector: int) -> int:
        """Rounded to whole steps, as a layer takes its input."""
        return ((vector + self._half_step) >> _STEP_BITS & self._whole_steps) - self._no_steps

    def followed(self, vector: int, by: int) -> int:
        return vector + (by << _BITS * self.count)

    def larger(self, one: int, other: int) -> int:
        """Lane by lane."""
        return other + self.positive(one - other)

    def positive(self, vector: int) -> int:
        """Zero in place of each negative lane. Once raised, those are the ones without their top bit."""
        raised = vector + self._signs
        tops = raised & self._signs
        return raised & (tops - (tops >> 31))

    def times(self, vector: int, factor: float) -> int:
        """Rounded. The even and the odd lanes take turns, so that each has 64 bits for its product."""
        if factor == 1:
            return vector
        raised, evens, whole = vector + self._signs, self._evens, round(factor * (1 << _BITS))
        lift = self._pairs * (2**63 + 2**31 - (whole << 31))  # keeps it raised, and rounds
        even, odd = (raised & evens) * whole + lift, (raised >> _BITS & evens) * whole + lift
        return (even >> _BITS & evens | odd & self._odds) - self._signs


class Scores:
    """Fractions that are worked out when asked for: a report touches few of the facts."""

    def __init__(self, lanes: Sequence[int], step: float, bias: Sequence[float]) -> None:
        self._lanes, self._step, self._bias = lanes, step, bias

    def __getitem__(self, part: slice) -> list[float]:
        return list(map(add, map(mul, self._lanes[part], repeat(self._step)), self._bias[part]))


class Layer:
    """A matrix and its bias. Products of parts of the input can be kept, and added up later."""

    def __init__(self, source: Weights, name: str) -> None:
        described = source.header["layers"][name]
        self._bias: list[float] = described["bias"]
        self._step: float = described["step"] / _INPUT_STEPS
        self.lanes = Lanes(len(self._bias))
        self._bias_vector = self.lanes.joined(array("i", [round(bias * ONE) for bias in self._bias]))
        self._rows = self.lanes.widened(source[name])
        self._inputs = Lanes(len(self._rows))
        self._last = 0, 0

    def product(self, steps: Sequence[int], first_row: int = 0) -> int:
        rows = self._rows[first_row : first_row + len(steps)] if first_row else self._rows
        return sum(map(mul, filter(None, steps), compress(rows, steps)))

    def product_near(self, vector: int) -> int:
        """The product of a whole input, from the last one and the lanes that differ: a letter changes few."""
        steps, (before, product) = self._inputs.stepped(vector), self._last
        product += self.product(self._inputs.listed(steps - before))
        self._last = steps, product
        return product

    def scores(self, product: int) -> Scores:
        return Scores(self.lanes.apart(product), self._step, self._bias)

    def rectified(self, product: int) -> int:
        return self.lanes.positive(self.lanes.times(product, self._step * ONE) + self._bias_vector)
