"""The commands for the portal."""

import re
import signal
import subprocess
import sys
from time import sleep

import httpx2

from gridsettle.web.server import listen
from tests.intake.area import Area, refusal, whole_day

ENTRY = [sys.executable, "-c", "from gridsettle.cli.main import main; main()"]


def test_serve_listens_on_loopback_runs_the_scheduler_and_stops_cleanly(tmp_path):
    area = Area(tmp_path)
    area.at("2024-06-04T09:00").import_files(area.write(whole_day()))
    with (area.path / "gridsettle.toml").open("a") as settings:
        settings.write("\n[scheduler]\nfirst_day = 2024-06-03\nlast_day = 2024-06-03\n")
    command = [*ENTRY, "-w", str(area.path), "--now", "2024-06-17T09:00-07:00"]

    def said(*arguments):
        return subprocess.run([*command, *arguments], capture_output=True, text=True, check=True).stdout

    assert re.search(
        r"Password: (\w{5}-){3}\w{5}$", said("user", "add", "desk", "--role", "customer", "--customer", "ALDER")
    )
    headers = {"Authorization": f"Bearer {said('token', 'add', 'desk').strip()}"}
    with subprocess.Popen(
        [*command, "serve", "--port", "0", "--scheduler"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            with httpx2.Client(base_url=address, headers=headers, timeout=120, trust_env=False) as client:
                for _ in range(1200):
                    if found := client.get("/api/v1/statements").json()["items"]:
                        break
                    sleep(0.1)
        finally:
            server.send_signal(signal.SIGTERM)
        assert "Stopping" in server.stdout.read() and server.wait() == 0
    assert [each["amount"] for each in found] == ["1490.00"]


def test_a_port_in_use_gets_a_clear_message():
    with listen("127.0.0.1", 0) as taken:
        assert "Give another --host or --port" in refusal(listen, *taken.getsockname())
