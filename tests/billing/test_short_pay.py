import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from gridsettle import Workspace


def paid(books, day):
    return books.rows(books.on(day).pay_out(), "customer", "kind", "amount")


def test_collateral_then_fees_then_an_equal_cut_and_later_repayment_with_interest(stored_books):
    books = stored_books
    books.settle("2025-06-01", A={"64750": "90000", "EIM1T": "10000"}, B="-60000", C="-30000")
    books.on("2025-06-02").issue()
    books.on("2025-06-03").deposit_collateral("A", "15000", reference="D")
    books.on("2025-06-09").record_payment("A", "40000", reference="W1")
    assert paid(books, "2025-06-09") == []
    # 40,000 and 15,000 came in, and 10,000 is fees. That leaves half of the 90,000.
    assert paid(books, "2025-06-10") == ["A draw 15000.00", "B payout 30000.00", "C payout 15000.00"]
    assert paid(books, "2025-06-11") == []

    books.on("2025-06-20").record_payment("A", "9000.01", reference="W2")
    assert paid(books, "2025-06-23") == ["B payout 6000.01", "C payout 3000.00"]
    assert books.on("2025-06-23").issue().invoices.is_empty()
    # June: (60,000 x 1 day + 45,000 x 10 + 35,999.99 x 10) x 7.55% / 365 = 179.9589
    assert books.rows(books.on("2025-06-30").ageing()) == [
        "A INV-000001 2025-06-09 21 1 to 30 days 35999.99 179.96",
        "B INV-000002 2025-06-10 20 1 to 30 days -23999.99 0.00",
        "C INV-000003 2025-06-10 20 1 to 30 days -12000.00 0.00",
    ]
    books.on("2025-07-11").record_payment("A", "35999.99", reference="W3", on="2025-07-10")
    assert paid(books, "2025-07-11") == ["B payout 23999.99", "C payout 12000.00"]

    # July: (35,999.99 + 179.9589) x 10 days x 7.50% / 365 = 74.3424
    interest = books.on("2025-07-14").issue().invoices
    assert books.rows(interest, "customer", "statements", "interest") == [
        "A 0.00 254.30",
        "B 0.00 -169.53",
        "C 0.00 -84.77",
    ]
    assert books.rows(books.on("2025-07-14").invoice("INV-000005"), "kind", "reference") == ["interest INV-000002"]
    assert books.on("2025-07-21").issue().invoices.is_empty()
    assert books.faults() == []


@pytest.mark.parametrize(
    ("owes", "pays", "payout"),
    [
        ("10", "10", ["B payout 100.00"]),  # the market operator's credit makes up the rest
        ("10", "4", ["B payout 94.00"]),
        ("400", "400", ["B payout 100.00"]),
        ("400", "100", ["B payout 25.00"]),  # the $300 that is passed on is cut to a quarter too
        ({"64750": "100", "EIM1T": "50"}, "30", []),
        ({"64750": "100", "EIM1T": "-50"}, "50", ["B payout 100.00"]),  # the operator funds its own refund
    ],
)
def test_a_cycle_need_not_net_to_zero(books, owes, pays, payout):
    books.settle("2025-06-01", A=owes, B="-100")
    books.on("2025-06-02").issue()
    books.on("2025-06-09").record_payment("A", pays, reference="W")
    assert paid(books, "2025-06-10") == payout


def test_a_payout_is_not_taken_back_when_a_payment_bounces(books):
    books.settle("2025-06-01", A="100", B="-100")
    books.on("2025-06-02").issue()
    books.on("2025-06-09").record_payment("A", "60", reference="W1")
    assert paid(books, "2025-06-10") == ["B payout 60.00"]
    books.on("2025-06-11").reverse_payment("A", "W1", reason="Bounced")
    books.on("2025-06-12").record_payment("A", "70", reference="W2")
    assert paid(books, "2025-06-13") == ["B payout 10.00"]


def test_the_operator_keeps_interest_when_no_payee_waited_and_corrects_it(books):
    books.settle("2025-06-01", A="36500", B="-36500")
    books.on("2025-06-02").issue()
    books.on("2025-06-10").record_payment("A", "36500", reference="W1")
    assert paid(books, "2025-06-10") == ["B payout 36500.00"]
    assert books.rows(books.on("2025-06-16").issue().invoices, "customer", "interest") == ["A 7.55"]
    assert "interest A -7.55" in books.rows(books.on("2025-06-16").balances())

    books.on("2025-06-17").reverse_payment("A", "W1", reason="It came a day earlier")
    books.on("2025-06-17").record_payment("A", "36500", reference="W1a", on="2025-06-09")
    assert books.rows(books.on("2025-06-23").issue().invoices, "customer", "interest") == ["A -7.55"]


def test_a_quarter_with_no_rate_defers_the_interest_and_blocks_no_invoice(books):
    books.settle("2024-12-01", A="36500")
    books.on("2024-12-02").issue()
    assert books.on("2024-12-11").ageing()["interest"].to_list() == [None]
    books.on("2024-12-11").record_payment("A", "36500", reference="W")
    books.settle("2024-12-15", A="5")
    issued = books.on("2024-12-16").issue()
    assert books.rows(issued.invoices, "amount") == ["5.00"]
    assert "INV-000001 is deferred: there is no interest rate for 2024-12-10" in issued.notices[0]

    books.edit("    versions:\n", "    versions:\n      - {from: 2024-10-01, through: 2024-12-31, value: 8%}\n")
    assert books.rows(books.on("2024-12-23").issue().invoices, "amount") == ["16.00"]


def test_a_random_history_balances_and_ends_with_everyone_paid(books):
    rng, day, standing = random.Random(1), date(2025, 6, 2), []
    billed = dict.fromkeys("ABCD", Decimal(0))

    def amount(low):
        return Decimal(rng.randint(low, 500_000)) / 100

    for step in range(35):
        day += timedelta(days=rng.randint(1, 3))
        billing, customer, act = books.on(str(day)), rng.choice("ABCD"), rng.random()
        if act < 0.3:
            totals = {each: {"64750": amount(-500_000), "EIM1T": Decimal(rng.randint(-9, 90))} for each in "ABCD"}
            books.settle(str(day), **totals)
            billed = {each: billed[each] + sum(totals[each].values()) for each in billed}
            billing.issue()
        elif act < 0.65:
            billing.record_payment(customer, amount(1), reference=str(step))
            standing.append((customer, str(step)))
        elif act < 0.75:
            billing.deposit_collateral(customer, amount(1), reference=str(step))
        elif act < 0.85 and standing:
            billing.reverse_payment(*standing.pop(rng.randrange(len(standing))), reason="Bounced")
        for job in books.jobs(str(day)):
            job.do()
    assert books.faults() == []

    for customer in "ABCD":
        books.on(str(day)).record_payment(customer, "1000000", reference="all")
    for later in (14, 28):
        billing = books.on(str(day + timedelta(days=later)))
        billing.pay_out()
        billing.issue()
    invoices = billing.invoices()
    assert set(invoices["status"]) == {"closed"}
    assert {each: invoices.filter(customer=each)["statements"].sum() for each in billed} == billed
    assert billing.balances()["amount"].sum() == 0
    assert books.faults() == []


def test_the_operator_is_told_of_a_payout_to_a_customer_in_arrears(books):
    books.settle("2025-06-01", A="100")
    books.on("2025-06-02").issue()
    books.settle("2025-06-08", A="-40", B="-5")
    books.on("2025-06-09").issue()
    assert paid(books, "2025-06-17") == ["A payout 40.00", "B payout 5.00"]
    told = Workspace(books.path).notices("operator").filter(subject="A payout goes to a customer in arrears")
    assert told["text"].to_list() == [
        "A is paid $40.00 for INV-000002, while $100.00 is overdue on INV-000001. The two are not set off."
    ]
