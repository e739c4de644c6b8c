"""The model's own arithmetic: what each run, invoice and account must come to."""

from collections import Counter
from datetime import date

ENERGY, CREDIT = "ENERGY", "MISC-ADJ"
_CASH = {"payment": 1, "reversal": -1, "payout": -1}


def energy_cents(standing, day):
    """Nothing, until the day has both its price and its quantities."""
    price, taken = standing.get((day, "energy_price")), standing.get((day, "energy_taken"), {})
    return {customer: rounded(kwh * price, 1000) for customer, kwh in taken.items() if price}


def rounded(numerator, denominator):
    """A half goes away from zero."""
    whole = (2 * abs(numerator) + denominator) // (2 * denominator)
    return whole if numerator > 0 else -whole


def invoice_id(number):
    return f"INV-{number:06}"


def statements_of(run, records):
    before = [each for each in records["runs"] if (each["day"], each["sequence"]) == (run["day"], run["sequence"] - 1)]
    cents = Counter()
    for sign, each in [(1, run), *((-1, each) for each in before)]:
        for (customer, _), amount in _totals(each, records).items():
            cents[customer] += sign * amount
    return cents


def check_runs(model, records):
    """A new run bills the input that stood at some moment since the last check, and each credit placed on its day."""
    runs = {run["id"]: run for run in records["runs"]}
    placed = {row["adjustment_id"]: runs[row["run_id"]] for row in records["placements"]}
    moments = range(len(model.records.get("imports", ())), len(records["imports"]) + 1)
    assert len({(run["day"], run["name"]) for run in runs.values()}) == len(runs), "a run is stored twice"
    for run in records["runs"][len(model.records.get("runs", ())) :]:
        credits = Counter()
        for row in records["adjustments"]:
            if (its := placed.get(row["id"])) and its["day"] == run["day"] and its["sequence"] <= run["sequence"]:
                credits[row["customer"], CREDIT] += row["cents"]
        energy = (energy_cents(model.standing(records, moment), run["day"]) for moment in moments)
        right = [{(customer, ENERGY): cents for customer, cents in each.items()} | credits for each in energy]
        assert _totals(run, records) in right, f"{run} bills {_totals(run, records)}, and not one of {right}"
        for customer in statements_of(run, records):
            assert _told(f"{run['day']}/{run['name']}/{customer}", "Your", records) == 1, f"{run} is not told of once"


def check_invoices(model, records):
    invoices = {row["number"]: row for row in records["invoices"]}
    assert list(invoices) == list(range(1, len(invoices) + 1)), "an invoice's number is skipped"
    lines = {(row["run_id"], row["customer"]): row["invoice"] for row in records["invoiced_statements"]}
    assert len(lines) == len(records["invoiced_statements"]), "a statement is invoiced twice"
    right = Counter()
    for run in records["runs"]:
        statements = statements_of(run, records)
        assert len({(run["id"], customer) in lines for customer in statements}) == 1, f"part of {run} is invoiced"
        for customer, cents in statements.items():
            if number := lines.get((run["id"], customer)):
                right[number, customer] += cents
    for row in records["interest_lines"]:
        right[row["invoice"], invoices[row["own_invoice"]]["customer"]] += row["cents"]
    assert dict(right) == {(number, row["customer"]): row["cents"] for number, row in invoices.items()}, (
        "wrong invoices"
    )
    assert all(_told(invoice_id(number), "Invoice", records) == 1 for number in invoices), (
        "an invoice is not told of once"
    )
    _check_interest(model, records, invoices)


def _check_interest(model, records, invoices):
    """0.02% for each day that each part was late, by the receipts that stood at some moment since the last check."""
    due = {row["id"]: date.fromisoformat(row["due"]) for row in records["invoice_cycles"]}
    charges = [row for row in records["interest_lines"] if row["late_invoice"] == row["own_invoice"]]
    for late in {row["late_invoice"] for row in charges if row not in model.records["interest_lines"]}:
        right = set()
        for seen in range(len(model.records["allocations"]), len(records["allocations"]) + 1):
            parts = [row for row in records["allocations"][:seen] if row["invoice"] == late]
            days = ((date.fromisoformat(row["day"]) - due[invoices[late]["cycle_id"]]).days for row in parts)
            right.add(rounded(sum(row["cents"] * max(0, n) for row, n in zip(parts, days, strict=True)), 5000))
        billed = sum(row["cents"] for row in charges if row["late_invoice"] == late)
        assert billed in right, f"{invoice_id(late)} has borne {billed} cents of interest, and not one of {right}"


def check_ledger(model, records):
    entries, accounts = Counter(), Counter()
    for row in records["ledger_postings"]:
        entries[row["entry"]] += row["cents"]
        owed = row["account"] in ("receivable", "payable", "unapplied")
        accounts["owed" if owed else row["account"], row["customer"]] += row["cents"]
    assert dict(entries) == dict.fromkeys(range(1, len(records["ledger_entries"]) + 1), 0), (
        "the ledger does not balance"
    )
    right, paid_out = Counter(), Counter()
    for row in records["invoices"]:
        right["owed", row["customer"]] += row["cents"]
    for row in records["transfers"]:
        right["cash", row["customer"]] += _CASH[row["kind"]] * row["cents"]
        right["owed", row["customer"]] -= _CASH[row["kind"]] * row["cents"]
        paid_out[row["invoice"]] += row["cents"] * (row["kind"] == "payout")
    assert right == Counter({key: cents for key, cents in accounts.items() if key[0] in ("owed", "cash")}), (
        "wrong books"
    )
    assert all(paid_out[row["number"]] <= max(0, -row["cents"]) for row in records["invoices"]), "too much is paid out"
    payments = {row["id"]: row for row in records["transfers"] if row["kind"] == "payment"}
    made = Counter((row["customer"], row["reference"], row["cents"]) for row in payments.values())
    assert made <= Counter(model.asked("pay")), "a payment is recorded twice, or was never made"
    undone = [(payments[row["undoes"]], row["cents"]) for row in records["transfers"] if row["kind"] == "reversal"]
    assert Counter((row["customer"], row["reference"]) for row, _ in undone) <= Counter(model.asked("reverse"))
    assert all(row["cents"] == cents for row, cents in undone), "a reversal is not of its payment's amount"


def check_all_is_billed(model):
    """In the end, each customer's invoices come to its last figures for each day, less its credits, and interest."""
    records, right, billed = model.records, Counter(), Counter()
    assert len(records["files"]) == len(model.sent), "a file was never imported"
    for day in {sent.day for sent in model.sent.values()}:
        right.update(energy_cents(model.standing(records), day))
    for row in records["adjustments"]:
        right[row["customer"]] += row["cents"]
    for row in records["invoices"]:
        billed[row["customer"]] += row["cents"] - row["interest_cents"]
    assert billed == right, f"{billed} is billed in all, and not {right}"


def _totals(run, records):
    rows = (row for row in records["totals"] if row["run_id"] == run["id"])
    return {(row["customer"], row["charge_type"]): row["cents"] for row in rows}


def _told(reference, subject, records):
    return sum(row["reference"] == reference and row["subject"].startswith(subject) for row in records["notices"])
