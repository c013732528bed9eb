"""What every command shares: the user's data, input and output."""

import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

import click

from core import paths
from core.errors import UserError
from core.library import Library
from core.seats import identity
from core.store import Author, Store, location

json_option = click.option("--json", "as_json", is_flag=True, help="Ausgabe als JSON.")


class Console:
    def __init__(self, data_dir: Path | None, server: str | None = None, seat: str | None = None) -> None:
        self.folder = paths.data_dir(data_dir)
        self._server, self._seat = server, seat
        self._opened: list[Store] = []

    def close(self) -> None:
        for store in self._opened:
            store.close()

    @cached_property
    def local(self) -> Store:
        """The data folder's own file. One that cannot be opened is an error."""
        return Store.open(self.folder, datetime.now(UTC))

    @cached_property
    def own_data(self) -> Store:
        """The same, but it reads as empty when it is unusable."""
        store = Store.open(self.folder, datetime.now(UTC), tolerant=True)
        if store.problem:
            click.echo(f"Eigene Kataloge und Einstellungen fehlen: {store.problem}", err=True)
        return store

    @cached_property
    def store(self) -> Store:
        """For commands that are about the shared data: a store that cannot be opened is an error."""
        store = self._shared(self.local)
        store.author = Author(identity.given_name(self._seat) or "Kommandozeile")
        return store

    @cached_property
    def library(self) -> Library:
        """For search and chains, which go on with the built-in catalogs when the file is unusable."""
        return Library(self._shared(self.own_data))

    def _shared(self, local: Store) -> Store:
        self._opened.append(location.shared_store(local, self._server))
        return self._opened[-1]


def use_utf8() -> None:
    """In every locale. A windowed Windows build has no streams at all."""
    for name in ("stdin", "stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, Path(os.devnull).open("r" if name == "stdin" else "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8-sig" if name == "stdin" else "utf-8", errors="replace")


def arguments() -> list[str]:
    """The arguments as UTF-8, also where the locale made Python read them as something else."""
    if os.name == "nt":
        return sys.argv[1:]
    return [_as_utf8(argument) for argument in sys.argv[1:]]


def _as_utf8(argument: str) -> str:
    try:
        return os.fsencode(argument).decode("utf-8")
    except UnicodeError:
        return argument.encode("utf-8", "replace").decode("utf-8")


def show(as_json: bool, data: object, lines: Iterable[str]) -> None:
    click.echo(json.dumps(data, ensure_ascii=False) if as_json else "\n".join(lines))


def for_each(given: str, answer: Callable[[str, bool], None], as_json: bool) -> None:
    """Answers one argument, or with "-" each line of standard input by one line of JSON."""
    if given != "-":
        answer(given, as_json)
        return
    failed = False
    for line in _input_lines():
        try:
            answer(line, True)
        except UserError as error:
            # The output keeps one line for each line of input.
            show(True, {"error": str(error)}, ())
            click.echo(f"Fehler: {error}", err=True)
            failed = True
    if failed:
        raise click.exceptions.Exit(2)


def _input_lines() -> Iterator[str]:
    return (line.rstrip("\r\n") for line in sys.stdin)


def column_roles(options: Iterable[str], example: str) -> list[tuple[str, str]]:
    """Each `--column ROLE=HEADER` as a pair."""
    pairs = []
    for given in options:
        role, equals, heading = given.partition("=")
        if not equals or not heading.strip():
            raise UserError(f"„{given[:100]}“ hat nicht die Form ROLLE=SPALTE, etwa {example}.")
        pairs.append((role.strip(), heading.strip()))
    return pairs
