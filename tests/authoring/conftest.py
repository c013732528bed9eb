import pytest

from core.authoring.chains.named_vehicles import KnownNames
from core.authoring.loading import import_file, open_file, preview, reading_of


@pytest.fixture
def read(tmp_path):
    """Imports a list given as text or bytes."""

    def run(content, name="liste.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return import_file(path, "eigen", **options)

    return run


@pytest.fixture
def previewed(tmp_path):
    """Without rules, which take most of an import's time."""

    def run(text, known=None, **answers):
        (path := tmp_path / "aao.csv").write_text(text, encoding="utf-8")
        layouts = open_file(path, known=known).layouts
        return preview(reading_of(layouts, layouts, answers, known or KnownNames()))

    return run
