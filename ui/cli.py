"""The command line. With no command it opens the window."""

import gc
import os
import re
import sys
from importlib import import_module
from pathlib import Path

import click

from core.errors import UserError, not_found
from core.version import __version__
from ui.commands.console import Console, arguments, use_utf8
from ui.commands.german import GermanContext, in_german

# Each command's module and function. A module is imported only when one of its commands runs.
COMMANDS = {
    "catalogs": "calls.catalogs",
    "list": "calls.list_entries",
    "suggest": "calls.suggest",
    "wizard": "calls.wizard",
    "tree": "calls.tree",
    "chain": "calls.chain",
    "scenarios": "training.scenarios",
    "grade": "training.grade",
    "play": "training.play",
    "import-fleet": "dispatch.import_fleet",
    "import-zones": "dispatch.import_zones",
    "import-map": "maps.import_map",
    "remove-map": "maps.remove_map",
    "zones-from-map": "maps.zones_from_map",
    "stations": "maps.list_stations",
    "place-station": "maps.place_station",
    "driving-times": "maps.driving_times",
    "import-streets": "places.import_streets",
    "import-objects": "places.import_objects",
    "locate": "places.locate",
    "alarm": "dispatch.alarm",
    "incidents": "dispatch.incidents",
    "status": "seats.status",
    "journal": "seats.list_journal",
    "merge": "seats.merge",
    "hand-back": "seats.hand_back",
    "move-to-server": "seats.move_to_server",
    "copy-from-server": "seats.copy_from_server",
    "import-catalog": "catalogs.import_catalog",
    "export-catalog": "catalogs.export_catalog",
    "import-plans": "plans.import_plans",
    "plans": "plans.list_plans",
    "export-plans": "plans.export_plan_table",
    "delete-plans": "plans.remove_plans",
    "state": "plans.state",
    "evaluate": "examples.evaluate",
    "import-examples": "examples.import_examples",
    "examples": "examples.list_examples",
    "delete-examples": "examples.delete_examples",
    "install-speech": "speech.install_speech",
    "transcribe": "speech.transcribe",
    "reset-pin": "exercise.reset_pin",
    "selftest": "selftest.selftest",
}


class _Commands(click.Group):
    context_class = GermanContext

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            raise not_found("Den Befehl", _without_passwords(cmd_name), COMMANDS)
        module, function = COMMANDS[cmd_name].split(".")
        command: click.Command = getattr(import_module(f"ui.commands.{module}"), function)
        command.context_class = GermanContext
        return command


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    help="Von der Meldung zu Stichwort und Einsatzmittelkette. Ohne Befehl öffnet sich das Fenster.",
)
@click.option(
    "--data-dir", type=Path, metavar="ORDNER", help="Ordner der eigenen Daten (auch MELDEBILD_DATA_DIR)."
)
@click.option(
    "--server", metavar="ADRESSE", help="PostgreSQL für die gemeinsamen Daten (auch MELDEBILD_SERVER)."
)
@click.option("--seat", metavar="NAME", help="Name dieses Platzes im Tagebuch (auch MELDEBILD_SEAT).")
@click.option("--exit-when-ready", is_flag=True, help="Öffnet das Fenster, beantwortet eine Suche und endet.")
@click.option("--version", is_flag=True, help="Nennt die Version und den Stand der Kataloge.")
@click.pass_context
def cli(
    context: click.Context,
    data_dir: Path | None,
    server: str | None,
    seat: str | None,
    exit_when_ready: bool,
    version: bool,
) -> None:
    console = context.obj = Console(data_dir, server, seat)
    context.call_on_close(console.close)
    if version:
        click.echo(f"Meldebild {__version__}")
        for info in console.library.catalogs():
            click.echo(f"{info.id}: {', '.join(filter(None, (info.name, info.edition)))}")
        context.exit()
    if context.invoked_subcommand is None:
        gc.disable()  # Start-up makes many objects and no garbage. `run` switches it on again.
        from ui.app import run

        context.exit(run(console.folder, exit_when_ready, server, seat))
    gc.enable()


def main() -> None:
    use_utf8()
    try:
        sys.exit(cli.main(arguments(), prog_name="meldebild", standalone_mode=False))
    except UserError as error:
        _fail(str(error))
    except click.ClickException as error:
        _fail(f"{in_german(error.format_message())} Hilfe: meldebild --help")
    except click.Abort:
        _fail("Abgebrochen.")
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _without_passwords(text: str) -> str:
    """A server's address that was typed in the wrong place is quoted like any other bad input."""
    return re.sub(r"(postgres(?:ql)?://|password\s*=\s*)[^\s“]+", r"\1…", text)


def _fail(message: str) -> None:
    click.echo(f"Fehler: {_without_passwords(message)}", err=True)
    sys.exit(2)
