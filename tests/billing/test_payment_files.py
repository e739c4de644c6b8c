"""A owes $100 on its first invoice, and $50 on its second."""

import pytest

from gridsettle import Refusal
from tests.billing.test_payments import billed, still_open  # noqa: F401 (a fixture)

SAVED = "Receipts;;;\r\nCustomer;Date;Amount;Reference\r\n"
SAVED += "A;09.06.2025;$ 1.000,50;0702\r\nA;08.06.2025;30,00;0701\r\nTotal;;1.030,50;\r\n"


def test_a_banks_file_is_recorded_once_and_in_order_of_date(billed, tmp_path):  # noqa: F811
    (path := tmp_path / "bank.csv").write_text(SAVED, "utf-16")
    later, earlier = billed.on("2025-06-30").import_payments(path)
    assert (str(earlier.owing), str(later.unapplied)) == ("120.00", "880.50")
    assert [each.new for each in billed.on("2025-06-30").import_payments(path)] == [False, False]
    assert sorted(billed.on("2025-06-30").payments(customer="A")["reference"]) == ["0701", "0702"]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Z,5,W2,", "unknown customer Z"),
        ("A,(5.00),W2,", "at least a cent"),
        ("A,5.001,W2,", "dollars and cents"),
        ("A,,W2,", "amount is blank"),
        ("A,6,W1,", "W1 is already"),
        ("A,5,W2,INV-000099", "INV-000099"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_recorded(billed, tmp_path, row, cause):  # noqa: F811
    (path := tmp_path / "bank.csv").write_text(f"customer,amount,reference,invoice\nA,30,W1,\n{row}\n")
    with pytest.raises(Refusal, match=f"bank.csv:3: .*{cause}"):
        billed.on("2025-06-09").import_payments(path)
    assert still_open(billed) == ["100.00", "50.00"]
