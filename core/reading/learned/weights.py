"""The file of the learned weights."""

import json
import sys
import zlib
from array import array
from collections.abc import Mapping
from functools import cache
from mmap import ACCESS_READ, mmap
from typing import Any

from core import paths
from core.errors import UserError

MODEL = paths.RESOURCES / "reader.bin"


class Weights:
    """A checksum, a line of JSON, and then the arrays that its `arrays` list, little-endian."""

    def __init__(self, content: bytes | mmap) -> None:
        view = memoryview(content)
        if zlib.crc32(view[4:]).to_bytes(4) != content[:4]:
            raise ValueError("checksum")
        at = content.find(b"\n", 4) + 1
        self.header: dict[str, Any] = json.loads(content[4:at])
        self._arrays: dict[str, memoryview] = {}
        for name, (code, size) in self.header["arrays"].items():
            self._arrays[name] = native(code, view[at : at + size])
            at += size

    def __getitem__(self, name: str) -> memoryview:
        return self._arrays[name]


def packed(header: Mapping[str, Any], arrays: Mapping[str, "array[int]"]) -> bytes:
    sizes = {name: (one.typecode, len(one) * one.itemsize) for name, one in arrays.items()}
    parts = [native(one.typecode, memoryview(one).cast("B")).tobytes() for one in arrays.values()]
    body = b"".join([json.dumps({**header, "arrays": sizes}).encode(), b"\n", *parts])
    return zlib.crc32(body).to_bytes(4) + body


@cache
def weights() -> Weights:
    try:
        with MODEL.open("rb") as file:  # Mapping it spares a copy of megabytes.
            return Weights(mmap(file.fileno(), 0, access=ACCESS_READ))
    except (OSError, ValueError) as error:
        raise UserError(
            f"Die Datei {MODEL} fehlt oder ist beschädigt. Installieren oder kopieren Sie Meldebild neu. "
            "Ihre Daten sind nicht betroffen."
        ) from error


def native(code: Any, content: memoryview) -> memoryview:
    """Between little-endian and this machine's order, either way."""
    if sys.byteorder == "little":
        return content.cast(code)
    swapped = array(code, content.tobytes())
    swapped.byteswap()
    return memoryview(swapped)
