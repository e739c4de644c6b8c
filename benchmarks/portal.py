"""Times the portal's pages on a market's workspace, alone and under 50 users. README.md gives the method."""

import argparse
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles

import httpx2

import gridsettle
from gridsettle.operations.accounts.audit import COMMAND_LINE
from gridsettle.operations.accounts.users import add_user
from gridsettle.operations.site import Site

HERE = Path(__file__).parent
COMMAND = Path(sys.executable).with_name("gridsettle")
TARIFF, DAY, CHARGE_TYPE = "wapa-dsw-eim", "2025-06-03", "64750"
USERS, STAFF, ROUNDS = 50, 5, 5
PASSWORD = "for this benchmark only"
THINKING_SECONDS = 2  # a user's mean pause between pages


def pages_of(customer: str | None) -> dict[str, str]:
    if customer is None:
        return {
            "Staff: overview": "/",
            "Staff: calendar": f"/days?month={DAY[:7]}",
            "Staff: one day": f"/days/{DAY}",
            "Staff: everyone's statements": "/statements",
            "Staff: invoices": "/invoices",
            "Staff: case queue": "/cases",
        }
    statement = f"/statements/{DAY}/initial/{customer}"
    return {
        "Overview": "/",
        "Statements": "/statements",
        "One statement": statement,
        "Its lines": f"{statement}/lines?charge_type={CHARGE_TYPE}",
        "An explanation": f"{statement}/explanation?charge_type={CHARGE_TYPE}&at=18:05",
        "Its PDF": f"{statement}/document?format=pdf",
        "Invoices": "/invoices",
        "API: 1,000 lines": f"/api/v1{statement}/lines?limit=1000",
    }


def prepare(folder: Path, resources: int) -> tuple[float, dict[str, str | None]]:
    """The seconds that settling took, and each user's customer."""
    subprocess.run([sys.executable, HERE / "make_day.py", folder / "day", DAY, str(resources)], check=True)
    workspace = gridsettle.init(folder / "office", tariff=TARIFF)
    workspace.import_files(folder / "day")
    began = time.perf_counter()
    subprocess.run([COMMAND, "-w", workspace.path, "settle", DAY], check=True, capture_output=True)
    settling = time.perf_counter() - began
    workspace.billing.issue()
    customers = workspace.statement(DAY).summary().filter(charge_type=CHARGE_TYPE)["customer"]
    users = {f"user{n}": None if n < STAFF else customers[n % len(customers)] for n in range(USERS)}
    for name, own in users.items():
        add_user(
            Site(workspace.path),
            COMMAND_LINE,
            name,
            ["customer" if own else "settlement"],
            [own] if own else [],
            PASSWORD,
        )
    return settling, users


@contextmanager
def serving(workspace: Path) -> Iterator[tuple[str, int]]:
    with subprocess.Popen(
        [COMMAND, "-w", workspace, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield re.findall(r"http://[0-9.]+:[0-9]+", server.stdout.readline())[0], server.pid
        finally:
            server.terminate()


def signed_in(address: str, name: str) -> httpx2.Client:
    client = httpx2.Client(base_url=address, timeout=300, trust_env=False)
    (token,) = re.findall(r'name="csrf" value="(\w+)"', client.get("/sign-in").text)
    if client.post("/sign-in", data={"csrf": token, "name": name, "password": PASSWORD}).status_code != 303:
        sys.exit(f"{name} could not sign in")
    return client


def timed(client: httpx2.Client, page: str) -> tuple[float, str]:
    """The seconds, and what went wrong."""
    began = time.perf_counter()
    try:
        fault = "" if (status := client.get(page).status_code) == 200 else f"{page}: {status}"
    except httpx2.HTTPError as error:
        fault = f"{page}: {error!r}"
    return time.perf_counter() - began, fault


def alone(address: str, users: dict[str, str | None], settling: float) -> list[str]:
    faults = []
    print(f"{'Page':32}{'first':>10}{'then':>10}{'of settling':>14}")
    for name in (f"user{STAFF}", "user0"):
        client = signed_in(address, name)
        for title, page in pages_of(users[name]).items():
            seconds, wrong = zip(*(timed(client, page) for _ in range(1 + ROUNDS)), strict=True)
            faults += filter(None, wrong)
            usual = median(seconds[1:])
            print(f"{title:32}{seconds[0] * 1000:7.0f} ms{usual * 1000:7.0f} ms{usual / settling:14.1%}", flush=True)
    return faults


def together(address: str, users: dict[str, str | None], thinking: float) -> list[str]:
    def visit(name: str) -> list[tuple[float, str]]:
        client, chance, results = signed_in(address, name), random.Random(name), []
        for page in pages_of(users[name]).values():
            time.sleep(chance.uniform(0, 2 * thinking))
            results.append(timed(client, page))
        return results

    began = time.perf_counter()
    with ThreadPoolExecutor(len(users)) as pool:
        seconds, wrong = zip(*(each for own in pool.map(visit, users) for each in own), strict=True)
    rate, faults = len(seconds) / (time.perf_counter() - began), list(filter(None, wrong))
    print(
        f"{len(users)} users, {thinking} s between pages: {len(seconds)} requests, {rate:.0f} a second, {len(faults)} "
        f"errors; median {median(seconds) * 1000:.0f} ms, 95th percentile {quantiles(seconds, n=20)[-1] * 1000:.0f} ms"
    )
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resources", type=int, default=10_000, metavar="N", help="generators (default: 10000)")
    resources = parser.parse_args().resources
    with tempfile.TemporaryDirectory() as scratch:
        settling, users = prepare(Path(scratch), resources)
        print(f"{resources:,} five-minute generators. Settling the day took {settling:.1f} s.")
        with serving(Path(scratch, "office")) as (address, process):
            faults = [*alone(address, users, settling), *together(address, users, THINKING_SECONDS)]
            faults += together(address, users, 0)
            if (status := Path(f"/proc/{process}/status")).exists():
                peak = int(re.findall(r"VmHWM:\s*([0-9]+)", status.read_text())[0])
                print(f"The server's memory peaked at {peak * 1024 / 10**9:.2f} GB.")
    sys.exit("\n".join(faults[:20]) or None)


if __name__ == "__main__":
    main()
