"""The likely duplicates of the incident on screen, without comparing it with all others at each change."""

from collections.abc import Sequence

from core.incidents.duplicates import likely_duplicates
from core.incidents.model import Incident


class Suspects:
    def __init__(self) -> None:
        self._of: Incident | None = None
        self._cleared: dict[int, Incident] = {}  # by ref, as they were when compared

    def among(self, incident: Incident, others: Sequence[Incident]) -> list[Incident]:
        """It is compared as `others` hold it, so without the keys that have not become a step yet."""
        incident = next((one for one in others if one.ref == incident.ref), incident)
        if incident != self._of:
            self._of, self._cleared = incident, {}
        due = [one for one in others if self._cleared.get(one.ref) is not one]
        found = {one.ref for one, _ in likely_duplicates(incident, due)}
        self._cleared |= {one.ref: one for one in due if one.ref not in found}
        return [one for one in due if one.ref in found]
