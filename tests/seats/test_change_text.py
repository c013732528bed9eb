import pytest

from core.seats.news import change_text

LONG = "Rauch aus dem Dach, die Nachbarn stehen auf der Straße. " * 4 + "Zufahrt frei"


@pytest.mark.parametrize(
    ("was", "now", "text"),
    [
        ("Markt 1", "Markt 12", "war „Markt 1“, jetzt „Markt 12“"),
        (LONG, f"{LONG}. Ein Kind ist noch drin", "ergänzt um „Ein Kind ist noch drin“"),
        (
            LONG,
            LONG.replace("frei", "gesperrt"),
            "war „… der Straße. Zufahrt frei“, jetzt „… der Straße. Zufahrt gesperrt“",
        ),
        (LONG, "", f"war „{LONG[:160]} …“, jetzt leer"),
    ],
)
def test_a_change_shows_what_differs(was, now, text):
    assert change_text(was, now) == text
