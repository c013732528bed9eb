"""A private PostgreSQL on loopback. `scripts/server [FOLDER]` runs one until Ctrl+C and prints its URL."""

import atexit
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import psycopg

_SUPERUSER = "meldebild"


def program(name: str) -> str:
    found = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), key=lambda path: float(path.parts[-3]))
    path = str(found[-1]) if found else shutil.which(name)
    if path is None and "PGBIN" in os.environ:
        path = shutil.which(name, path=os.environ["PGBIN"])
    if path is None:
        sys.exit("PostgreSQL is missing. On Debian and Ubuntu: sudo apt-get install postgresql")
    return path


class Server:
    """A running one, as its superuser reaches it."""

    def __init__(self, port: int, password: str) -> None:
        self.port, self.password = port, password

    def url(self, database: str = "postgres") -> str:
        return f"postgresql://{_SUPERUSER}:{self.password}@127.0.0.1:{self.port}/{database}"

    def execute(self, sql: str, database: str = "postgres") -> None:
        with psycopg.connect(self.url(database), autocommit=True) as db:
            db.execute(sql)

    def new_database(self, template: str = "template0") -> str:
        name = f"centre_{secrets.token_hex(4)}"
        self.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return self.url(name)


class Cluster(Server):
    """Without a folder it lives in a temporary one, which goes when it is closed."""

    def __init__(self, folder: Path | None = None, durable: bool = True, primary: Self | None = None) -> None:
        self.folder = (folder or Path(tempfile.mkdtemp(prefix="meldebild-server-"))).absolute()
        self._temporary = folder is None
        atexit.register(self.close)  # Its start may fail, or be interrupted.
        self.data, secret = self.folder / "data", self.folder / "password"
        self._durable = durable
        # PostgreSQL refuses to run as root.
        root = hasattr(os, "geteuid") and os.geteuid() == 0
        self._user: dict[str, Any] = {"user": 65534, "group": 65534, "extra_groups": []} if root else {}
        self._process: subprocess.Popen[bytes] | None = None
        if not self.data.exists():
            self.folder.mkdir(parents=True, exist_ok=True)
            secret.touch(0o600)
            secret.write_text(primary.password if primary else secrets.token_hex(12))
            for path in (self.folder, secret) if root else ():
                os.chown(path, 65534, 65534)
            if primary:
                self._run("pg_basebackup", "-d", primary.url(), "-D", self.data, "-R", "--checkpoint=fast")
            else:
                options = ["-U", _SUPERUSER, "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "--no-sync"]
                self._run("initdb", "-D", self.data, *options, "--pwfile", secret)
            with socket.create_server(("127.0.0.1", 0)) as probe:
                (self.folder / "port").write_text(str(probe.getsockname()[1]))
        super().__init__(int((self.folder / "port").read_text()), secret.read_text())
        self.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        atexit.unregister(self.close)
        self.stop()
        if self._temporary:
            shutil.rmtree(self.folder, ignore_errors=True)

    def start(self) -> None:
        options = ["listen_addresses=127.0.0.1", f"port={self.port}", "unix_socket_directories="]
        options += [] if self._durable else ["fsync=off", "full_page_writes=off"]
        command = [program("postgres"), "-D", str(self.data), *(f"-c{option}" for option in options)]
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:
            # After a kill, it refuses to start until the last of its former processes has noticed.
            if self._process is None or self._process.poll() is not None:
                with (self.folder / "log").open("ab") as log:
                    self._process = subprocess.Popen(
                        command, stdout=log, stderr=log, cwd=self.folder, **self._user
                    )
            with suppress(psycopg.OperationalError):
                return self.execute("SELECT 1")
            time.sleep(0.05)
        raise RuntimeError(f"PostgreSQL does not start:\n{(self.folder / 'log').read_text()[-2000:]}")

    def stop(self, crash: bool = False) -> None:
        """A crash ends all its processes at once, and the next start has to recover."""
        if self._process and self._process.poll() is None:
            self._run("pg_ctl", "stop", "-D", self.data, "-W", "-m", "immediate" if crash else "fast")
            self._process.wait()

    def promote(self) -> None:
        self._run("pg_ctl", "promote", "-D", self.data, "-w")

    def _run(self, name: str, *arguments: object) -> None:
        command = [program(name), *map(str, arguments)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, cwd=self.folder, **self._user)


def main(folder: str = "") -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), Cluster(Path(folder) if folder else None) as cluster:
        with suppress(psycopg.errors.DuplicateDatabase):
            cluster.execute("CREATE DATABASE meldebild")
        print(cluster.url("meldebild"), flush=True)
        while True:
            time.sleep(3600)


if __name__ == "__main__":
    main(*sys.argv[1:2])
