"""A PostgreSQL server of the simulation's own, on a socket only, which it may crash and restart."""

import os
import shutil
import signal
import subprocess
import time
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

import psycopg

_SETTINGS = {"listen_addresses": "", "fsync": "off", "autovacuum": "off", "shared_buffers": "8MB", "jit": "off"}


def programs():
    """The folder of the server's programs, where scripts/with-postgres.sh looks for it, or None."""
    found = [
        *Path("/usr/lib/postgresql").glob("*/bin/initdb"),
        *Path("/opt/homebrew/opt").glob("postgresql*/bin/initdb"),
    ]
    initdb = found[0] if found else shutil.which("initdb")
    return initdb and Path(initdb).parent


class Server:
    def __enter__(self):
        self._folder = Path(mkdtemp(prefix="gridsettle-pg.", dir="/tmp"))  # a socket's path must be short
        self._names, self._process = count(1), None
        self._options = {"cwd": self._folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        try:
            if os.geteuid() == 0:  # the server refuses to run as root
                shutil.chown(self._folder, "postgres")
                self._options["user"] = "postgres"
            words = ["-D", "db", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
            subprocess.run([programs() / "initdb", *words], check=True, **self._options)
            self._start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self._crash()
        shutil.rmtree(self._folder)

    def restart(self):
        """With no checkpoint, so that it must recover from its log."""
        self._crash()
        self._start()

    def new_database(self, like=None):
        name = f"simulation_{next(self._names)}"
        template = _name(like) if like else "template1"
        self._run(
            f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{template}'",
            f"CREATE DATABASE {name} TEMPLATE {template}",
        )
        return self._url(name)

    def drop(self, url):
        self._run(f"DROP DATABASE {_name(url)} WITH (FORCE)")

    def _url(self, name):
        return f"postgresql://postgres@/{name}?host={self._folder}"

    def _run(self, *statements):
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            for statement in statements:
                connection.execute(statement)

    def _start(self):
        settings = [f"--{name}={value}" for name, value in _SETTINGS.items()]
        words = [programs() / "postgres", "-D", "db", "-k", self._folder, *settings]
        self._process = subprocess.Popen(words, **self._options)
        give_up = time.monotonic() + 120
        while True:
            try:
                return self._run()
            except psycopg.OperationalError:
                if self._process.poll() is not None or time.monotonic() > give_up:
                    raise
                time.sleep(0.03)

    def _crash(self):
        if self._process:
            self._process.send_signal(signal.SIGQUIT)
            self._process.wait()


def _name(url):
    return url.split("?")[0].rsplit("/", 1)[1]
