"""Runs every benchmark that needs no network file. `make bench` runs this."""

import argparse
import subprocess
import sys
import time
import tomllib
from pathlib import Path

HERE = Path(__file__).parent
PEERS = HERE.parent / ".tools/peers"
NAMES = ["imbalance", "whole_day", "calc", "reading", "recall", "portal", "reserves"]


def peers_python() -> Path:
    """An environment of the `bench` extra alone, so that the peers cannot move gridsettle's pinned versions."""
    python = PEERS / "bin/python"
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", PEERS], check=True)
    for peer in project["optional-dependencies"]["bench"]:
        if subprocess.run([python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", peer]).returncode:
            print(f"{peer} could not be installed.", file=sys.stderr)
    return python


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"only these, of {', '.join(NAMES)}")
    parser.add_argument("--resources", default="10000", metavar="N", help="generators (default: 10000)")
    parser.add_argument("--peers", metavar="PYTHON", help="one with the bench extra (default: made in .tools/peers)")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in NAMES]:
        parser.error(f"there is no benchmark {unknown[0]}")
    failed = []
    for name in options.names or NAMES:
        print(f"== {name}", flush=True)
        arguments = [] if name == "reserves" else ["--resources", options.resources]
        if name == "imbalance":
            arguments += ["--peers", options.peers or peers_python()]
        began = time.perf_counter()
        if subprocess.run([sys.executable, HERE / f"{name}.py", *arguments]).returncode:
            failed.append(name)
        print(f"({time.perf_counter() - began:.0f} s)\n", flush=True)
    if failed:
        sys.exit(f"These failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
