"""The ZIP archives of XML that Office and OpenDocument files are."""

import io
import posixpath
import zipfile
from xml.etree.ElementTree import Element, fromstring

from core import files
from core.tables.model import Unreadable

DAMAGED = "ist beschädigt oder keine Tabelle im Format XLSX, XLS, ODS, DOCX, ODT oder PDF."
PASSWORD = "ist mit einem Kennwort geschützt. Speichern Sie eine Kopie ohne Kennwort."


class Archive:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {_key(entry.filename): entry for entry in self._zip.infolist()}
        if (
            sum(entry.file_size for key, entry in self._parts.items() if key.endswith(".xml"))
            > files.MAX_BYTES
        ):
            raise Unreadable(f"ist entpackt größer als {files.MAX_MEGABYTES} MB und wird nicht gelesen.")

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def read(self, name: str) -> bytes:
        """Empty for a part that is missing."""
        return self._zip.read(self._parts[_key(name)]) if name in self else b""

    def xml(self, name: str) -> Element:
        """Empty for a missing part."""
        return parsed(self.read(name))

    def links(self, name: str) -> dict[str, str]:
        """The parts that this part refers to, by id."""
        folder, base = posixpath.split(name)
        links = self.xml(f"{folder}/_rels/{base}.rels")
        return {link.get("Id", ""): posixpath.join(folder, link.get("Target", "")) for link in links}


def parsed(data: bytes, prefixed_attributes: bool = True) -> Element:
    """Without namespaces, which differ between the editions of a format."""
    root = fromstring(data or "<missing/>")
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if prefixed_attributes and element.keys():
            element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
    return root


def is_on(element: Element | None) -> bool:
    """Whether a switch like <strike/> is there and not turned off."""
    return element is not None and element.get("val") not in ("0", "false", "off")


def _key(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/").lower()
