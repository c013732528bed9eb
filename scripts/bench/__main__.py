"""Prints every speed figure. Name parts to run only those; speech runs only if named. Linux only."""

import os
import platform
import subprocess
import sys
import tempfile
from importlib import import_module

import click

PARTS = (
    *("startup", "keys", "baseline", "search", "dispatch", "seats", "export", "training"),
    *("catalogs", "deriving", "places", "maps", "plans", "exercise"),
)


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice((*PARTS, "speech")))
@click.option("--here", is_flag=True, hidden=True)
def main(parts: tuple[str, ...], here: bool) -> None:
    if here:
        for name, value, unit in import_module(f"scripts.bench.{parts[0]}").measure():
            click.echo(f"  {name:<72}{value:>9.2f} {unit}")
        return
    click.echo(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    display = [] if os.environ.get("DISPLAY") else ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24"]
    for part in parts or PARTS:
        click.echo(part)
        # A process for each part, so that none profits from another's caches or pays for its memory.
        with tempfile.TemporaryDirectory() as data:
            command = [*display, sys.executable, "-m", "scripts.bench", "--here", part]
            subprocess.run(command, env=os.environ | {"MELDEBILD_DATA_DIR": data}, check=True)


if __name__ == "__main__":
    main()
