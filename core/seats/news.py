"""What has changed in the incident on screen without its dispatcher's doing."""

from core.fleet.proposal import Proposal
from core.incidents.model import FIELDS, URGENCIES, Incident

_LABELS = {
    "closed": "Stand",
    "heading": "Stichwort",
    "picks": "Vorschlag",
    "units": "Alarmiert",
    "urgency": "Dringlichkeit",
    **FIELDS,
}
# What the radio text rests on.
_SPOKEN = {"heading", "picks", "location", "zone", "report"}
_LONGEST, _CONTEXT = 160, 20


class News:
    def __init__(self) -> None:
        self._was: dict[str, str] = {}
        self.read_out: tuple[Incident, Proposal] | None = None  # as shown before the proposal changed

    def notice(
        self, old: Incident | None, proposed: Proposal | None, new: Incident | None, now: Proposal | None
    ) -> None:
        if old and proposed and new and now and old.ref == new.ref:
            after = _aspects(new, now)
            for name, value in _aspects(old, proposed).items():
                if value != after[name] and name not in self._was:
                    self._was[name] = value
                    if name == "picks":
                        self.read_out = old, proposed
            for name in [name for name, value in self._was.items() if value == after[name]]:
                self.forget(name)

    def has(self, name: str) -> bool:
        return name in self._was

    def forget(self, name: str) -> None:
        self._was.pop(name, None)
        if name == "picks":
            self.read_out = None

    def lines(self, incident: Incident | None, proposal: Proposal | None, spoken: bool = False) -> list[str]:
        """With `spoken`, only what changes the radio text."""
        if not (self._was and incident and proposal):
            return []
        now = _aspects(incident, proposal)
        return [
            f"{label}: {change_text(self._was[name], now[name])}"
            for name, label in _LABELS.items()
            if self._was.get(name, now[name]) != now[name]
            and (name in _SPOKEN or not spoken)
            and not (incident.closed_at and name in ("picks", "units"))
        ]


def _aspects(incident: Incident, proposal: Proposal) -> dict[str, str]:
    return {
        "closed": "abgeschlossen" if incident.closed_at else "offen",
        "heading": incident.heading,
        "picks": ", ".join(sorted(pick.vehicle.call_sign for pick in proposal.picks)),
        "units": ", ".join(sorted(unit.call_sign for unit in incident.active)),
        "urgency": URGENCIES[incident.urgency],
        **{name: getattr(incident, name).strip() for name in FIELDS},
    }


def change_text(was: str, now: str) -> str:
    """Long texts are told from where they part, and what was added at the end is told whole."""
    if max(len(was), len(now)) > _LONGEST:
        if was and now.startswith(was) and now[len(was)] in " .,;":
            return f"ergänzt um „{now[len(was) :].lstrip(' .,;')}“"
        same = next((at for at, char in enumerate(was) if now[at : at + 1] != char), len(was))
        if start := was.rfind(" ", 0, max(same - _CONTEXT, 0)) + 1:
            was, now = f"… {was[start:]}", f"… {now[start:]}"
    return f"war {_cut(was)}, jetzt {_cut(now)}"


def _cut(value: str) -> str:
    return f"„{value[:_LONGEST]}{' …' * (len(value) > _LONGEST)}“" if value else "leer"
