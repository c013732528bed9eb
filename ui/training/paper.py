"""What the trainer prints: caller cards with a solution sheet, and the report on a class."""

from collections.abc import Iterator, Sequence

from core.chain.model import Chain
from core.chain.text import items_text
from core.training.caller.voice import caller_name
from core.training.classroom import handout, overview, report
from core.training.classroom.overview import Classroom
from core.training.drills.drill import Drill
from core.training.scenarios.address import address_of
from core.training.scenarios.model import LEVELS, Scenario
from ui.shell.printing import PAGE_BREAK, Document, table, tag, text
from ui.shell.theme import LIGHT
from ui.training.heat_map import heat

_MAP_COLUMNS = 16


def role_play(drill: Drill) -> Document:
    """A card shows no title and no keyword, so that a trainee can play the caller."""
    cards = [_card(drill, number, scenario) for number, scenario in enumerate(drill.scenarios, 1)]
    return Document(f"Rollenspiel: {drill.title}", PAGE_BREAK.join((*cards, _solution_sheet(drill))))


def class_report(room: Classroom) -> Document:
    parts = [tag("h1", room.scope.name), tag("p", f"Punkte im letzten Versuch.   {overview.LEGEND}")]
    keys = list(room.scenarios)
    for start in range(0, len(keys), _MAP_COLUMNS):
        parts += [PAGE_BREAK * bool(start), *_heat_table(room, keys[start : start + _MAP_COLUMNS], start + 1)]
    if room.mistakes:
        parts += [
            tag("h2", "Häufigste Fehler"),
            table(report.MISTAKE_HEADERS, report.mistake_rows(room)),
        ]
    if room.arrests:
        parts += [
            tag("h2", "Reanimation (Median)"),
            table(report.ARREST_HEADERS, report.arrest_rows(room)),
        ]
    if room.exams:
        parts += [tag("h2", "Prüfungen"), table(report.EXAM_HEADERS, report.exam_rows(room))]
    return Document(f"Klasse: {room.scope.name}", "".join(parts), landscape=True)


def _card(drill: Drill, number: int, scenario: Scenario) -> str:
    answers = handout.dialogue(drill.catalog, scenario, complete=True)
    parts = [
        tag("h1", f"ÜBUNG · Anruferkarte {number}"),
        tag("p", f"Ihre Rolle: {caller_name(scenario)}. {handout.ROLE_NOTES[scenario.caller]}"),
        tag("h2", "So melden Sie sich"),
        f'<p style="font-size: 15pt">„{text(scenario.opening)}“</p>',
        tag("h2", "Das sagen Sie erst, wenn Sie gefragt werden"),
        f'<div style="font-size: 11pt">{table(("Frage", "Ihre Antwort"), answers, (40, 60))}</div>',
        tag("p", "Auf alles andere: „Das weiß ich nicht.“"),
    ]
    if scenario.developments:
        cues = [(handout.cue_for(development), development.says) for development in scenario.developments]
        parts += [tag("h2", "Das sagen Sie von selbst"), table(("Wann", "Ihre Worte"), cues, (40, 60))]
    if scenario.update and len(handout.solutions(drill.catalog, scenario)) > 1:
        parts += [
            tag("h2", "Nach dem Alarm melden Sie als Einsatzleitung"),
            f'<p style="font-size: 13pt">„{text(scenario.update.text)}“</p>',
        ]
    return "".join(parts)


def _solution_sheet(drill: Drill) -> str:
    catalog = drill.catalog
    parts = [tag("h1", "Lösungsblatt"), tag("p", f"{drill.title} · {catalog.name}, {catalog.edition}")]
    for number, scenario in enumerate(drill.scenarios, 1):
        rows = [
            ("Lage", scenario.report),
            ("Adresse", address_of(scenario)),
            ("Zu fragen", " ".join(handout.vital_questions(catalog, scenario))),
            ("Anzuleiten", " ".join(handout.needed_instructions(scenario))),
            ("Pflicht", "; ".join(handout.saving_instructions(scenario))),
            ("Schädlich", "; ".join(handout.harmful_instructions(scenario))),
        ]
        rows = [row for row in rows if row[1]]
        names = ("Stichwort", "Nach der Lagemeldung")
        for name, solution in zip(names, handout.solutions(catalog, scenario), strict=False):
            rows.append((name, "\n".join((handout.solution_name(solution), _sent(solution.chain)))))
        rows += [("Merke", scenario.lesson)] * bool(scenario.lesson)
        parts.append(
            table((f"Karte {number}", f"{scenario.title} ({LEVELS[scenario.level]})"), rows, (18, 82))
        )
    return "".join(parts)


def _sent(chain: Chain) -> str:
    return items_text(item for item in chain.items if item.status == "alarm")


def _heat_table(room: Classroom, keys: Sequence[str], first: int) -> Iterator[str]:
    def shaded(score: int | None, shown: str) -> str:
        fill, ink = ("#ffffff", "#000000") if score is None else heat(score, LIGHT)
        return f'<td align="center" bgcolor="{fill}"><font color="{ink}">{text(shown)}</font></td>'

    numbers = "".join(
        f'<th width="48" align="center">{number}</th>' for number in range(first, first + len(keys))
    )
    yield '<table cellspacing="1" cellpadding="2" bgcolor="#bbbbbb">'
    yield f'<thead><tr><th width="170" align="left">Name</th><th width="48">Mittel</th>{numbers}</tr></thead>'
    for learner in room.learners:
        mean, cells = room.learner_means.get(learner.id), (room.cells.get((learner.id, key)) for key in keys)
        yield f'<tr><td bgcolor="#ffffff">{text(learner.name)}</td>'
        yield shaded(room.shades.get(learner.id), "" if mean is None else str(mean))
        yield "".join(shaded(cell.shade, cell.text) if cell else shaded(None, "") for cell in cells) + "</tr>"
    means = "".join(shaded(room.shades[key], str(room.scenario_means[key])) for key in keys)
    yield f"<tr><th align='left'>Mittel</th><th></th>{means}</tr></table>"
    titles = (f"<b>{number}</b>&nbsp;{text(room.scenarios[key])}" for number, key in enumerate(keys, first))
    yield f"<p>{' · '.join(titles)}</p>"
