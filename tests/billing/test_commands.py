import json
import shlex
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from gridsettle import Refusal
from gridsettle.cli.commands import app


@pytest.fixture
def run(books):
    books.settle("2025-06-01", A="1200.50", B="-1200.50")

    def invoke(day, command, status=0):
        arguments = ["-w", str(books.path), "--now", f"2025-06-{day:02}T09:00-07:00", *shlex.split(command)]
        result = CliRunner().invoke(app, arguments, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.stdout

    assert "INV-000002" in invoke(2, "invoice issue")
    return invoke


def test_a_cycle_from_the_command_line(run):
    assert run(2, "invoice issue") == "There is nothing to invoice.\n"
    assert run(3, "collateral deposit A 100 --reference D") == (
        "Deposited $100.00. A owes $1,200.50, and has $100.00 of collateral.\n"
    )
    assert run(9, "payment record A 1000 --reference =W1").startswith("Received $1,000.00 for INV-000001.")
    assert run(9, "payment record A 1000 --reference =W1").startswith("Recorded before")
    assert [row["amount"] for row in json.loads(run(10, "payout --format json"))] == ["100.00", "1100.00"]
    assert "A,INV-000001,2025-06-09,1,1 to 30 days,100.50,0.04" in run(10, "ageing --format csv")
    assert run(10, "invoice show INV-000001").splitlines() == [
        "Kind       Reference                      Amount",
        "statement  2025-06-01/initial/A         1,200.50",
        "total      INV-000001 to A, 2025-06-02  1,200.50",
        "open       due 2025-06-09                 100.50",
    ]
    assert "4,2025-06-09,payment,'=W1,cash,A,1000.00,0.00" in run(10, "ledger --format csv").splitlines()
    assert run(11, "payment reverse A --reference =W1 --reason Bounced").endswith("A owes $1,100.50.\n")
    for listing in ("invoice list", "payment list --customer A", "collateral list", "ledger --balances"):
        assert len(run(11, listing).splitlines()) > 1


@pytest.mark.parametrize(
    ("form", "start"), [("pdf", b"%PDF"), ("xlsx", b"PK"), ("xml", b"<?xml"), ("csv", b"invoice,")]
)
def test_an_invoice_is_written_to_a_file(run, tmp_path, form, start):
    run(2, f"invoice show INV-000002 --format {form} --out {shlex.quote(str(tmp_path / 'invoice'))}")
    assert (tmp_path / "invoice").read_bytes().startswith(start)


def test_a_binary_form_goes_to_a_pipe_but_not_to_a_terminal(run, monkeypatch):
    assert run(2, "invoice show INV-000001 --format pdf").startswith("%PDF")
    monkeypatch.setattr("gridsettle.cli.printing.sys", SimpleNamespace(stdout=SimpleNamespace(isatty=lambda: True)))
    with pytest.raises(Refusal, match="a terminal cannot show PDF"):
        run(2, "invoice show INV-000001 --format pdf")
