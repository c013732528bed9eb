"""The one error that users are meant to read."""

from collections.abc import Iterable

from core.text import squash


class UserError(Exception):
    """Bad input or a bad file. The message is German and names the cause."""


def not_found(what: str, given: str, known: Iterable[str]) -> UserError:
    """The error for an unknown id, with the nearest known ones."""
    from rapidfuzz import fuzz, process

    nearest = process.extract(given[:100], list(known), scorer=fuzz.WRatio, processor=squash, limit=5)
    hint = f" Am nächsten: {'; '.join(name for name, _, _ in nearest)}." if nearest else ""
    return UserError(f"{what} „{given[:100]}“ gibt es nicht.{hint}")
