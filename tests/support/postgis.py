"""A PostGIS server of the tests' own, on loopback."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest


@contextmanager
def postgis(script):
    """Run the SQL `script` in a new database, and give its port. The user is `test`, and the database `postgres`."""
    programs = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if not programs:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    user = "nobody" if os.geteuid() == 0 else None  # the server refuses to run as root
    with tempfile.TemporaryDirectory() as folder, socket.socket() as spare:
        if user:
            shutil.chown(folder, user)
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
        spare.close()

        def run(program, *arguments):
            command = [programs[-1].with_name(program), *map(str, arguments)]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "-D", "data", "-U", "test", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        settings = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off"
        run("pg_ctl", "-D", "data", "-l", "log", "-o", settings, "-w", "-t", 300, "start")
        try:
            run(
                "psql",
                "-X",
                "-h",
                "127.0.0.1",
                "-p",
                port,
                "-U",
                "test",
                "postgres",
                "-c",
                f"CREATE EXTENSION postgis; {script}",
            )
            yield port
        finally:
            run("pg_ctl", "-D", "data", "-m", "immediate", "stop")
