"""Commands for money that moves: payments, collateral and payouts."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

import gridsettle
from engine.wording import counted, show_dollars
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    Customer,
    Format,
    FormatOption,
    OnlyCustomer,
    Out,
    Reason,
    day_option,
    group,
    working_in,
)
from gridsettle.cli.printing import write_table
from gridsettle.cli.terminal import note, say

app = Commands()
payment = group("Record, reverse, refund and list payments.")
app.add_typer(payment, name="payment")
collateral = group("Deposit, return, draw and list collateral.")
app.add_typer(collateral, name="collateral")

Amount = Annotated[str, typer.Argument(metavar="AMOUNT", help="In dollars, as 1250.00.")]
Reference = Annotated[str, typer.Option(metavar="REF", help="The bank's reference. A repeat records nothing more.")]
OnRecord = Annotated[str, typer.Option("--reference", metavar="REF", help="The one that it was recorded under.")]
On = Annotated[date | None, day_option("--on", "When the money moved. The default is today.")]


@payment.command()
def record(
    context: typer.Context,
    customer: Customer,
    amount: Amount,
    reference: Reference,
    number: Annotated[
        str | None, typer.Option("--invoice", metavar="INVOICE", help="Pay this first, not the longest due.")
    ] = None,
    on: On = None,
) -> None:
    """Record a customer's payment."""
    with working_in(context) as workspace:
        recorded = workspace.billing.record_payment(customer, amount, reference=reference, invoice=number, on=on)
    _confirm(recorded, "Received", customer)


@payment.command("import")
def import_payments(
    context: typer.Context, file: Annotated[Path, typer.Argument(metavar="FILE", help="The table.")]
) -> None:
    """Record a table of payments, such as a bank's: all of them, or none."""
    with working_in(context) as workspace:
        recorded = workspace.billing.import_payments(file)
    note(dict.fromkeys(line for each in recorded for line in each.notices))
    new = [each.amount for each in recorded if each.new]
    say(
        f"Recorded {counted(len(new), 'payment')} of {show_dollars(sum(new, Decimal()))} in all."
        + f" On record already: {len(recorded) - len(new):,}." * (len(new) < len(recorded))
    )


@payment.command()
def reverse(
    context: typer.Context,
    customer: Customer,
    reference: OnRecord,
    reason: Reason,
) -> None:
    """Undo a mistaken payment or draw, by a new entry."""
    with working_in(context) as workspace:
        recorded = workspace.billing.reverse_payment(customer, reference, reason=reason)
    _confirm(recorded, "Reversed", customer)


@payment.command()
def refund(context: typer.Context, customer: Customer, reference: OnRecord) -> None:
    """Send back the part of a payment that no invoice has used."""
    with working_in(context) as workspace:
        recorded = workspace.billing.refund_payment(customer, reference)
    _confirm(recorded, "Refunded", customer)


@payment.command("list")
def list_payments(
    context: typer.Context, customer: OnlyCustomer = None, form: FormatOption = Format.TABLE, out: Out = None
) -> None:
    """List all money that has moved: payments, payouts and collateral."""
    with working_in(context) as workspace:
        table = workspace.billing.payments(customer=customer)
    write_table(table, form, out, "There are no payments.")


@collateral.command()
def deposit(context: typer.Context, customer: Customer, amount: Amount, reference: Reference, on: On = None) -> None:
    """Record cash that a customer has posted."""
    with working_in(context) as workspace:
        recorded = workspace.billing.deposit_collateral(customer, amount, reference=reference, on=on)
    _confirm(recorded, "Deposited", customer)


@collateral.command("return")
def return_(context: typer.Context, customer: Customer, amount: Amount, reference: Reference, on: On = None) -> None:
    """Record collateral given back."""
    with working_in(context) as workspace:
        recorded = workspace.billing.return_collateral(customer, amount, reference=reference, on=on)
    _confirm(recorded, "Returned", customer)


@collateral.command()
def draw(context: typer.Context, customer: Customer, amount: Amount, reference: Reference) -> None:
    """Pay overdue invoices from the customer's collateral."""
    with working_in(context) as workspace:
        recorded = workspace.billing.draw_collateral(customer, amount, reference=reference)
    _confirm(recorded, "Drew", customer)


@collateral.command("list")
def list_collateral(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List what is held for each customer."""
    with working_in(context) as workspace:
        table = workspace.billing.collateral()
    write_table(table, form, out, "No collateral is held.")


@app.command()
def payout(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """Pay the payees whose day has come, and repay those who were cut."""
    with working_in(context) as workspace:
        table = workspace.billing.pay_out()
        overdue = workspace.billing.invoices().filter(status="overdue")["open"]
    if len(overdue):
        amount = show_dollars(Decimal(overdue.sum()))
        note([f"{amount} is overdue on {counted(len(overdue), 'invoice')}. See: gridsettle ageing"])
    write_table(table.drop("reason") if form is Format.TABLE else table, form, out, "Nothing was paid out.")


def _confirm(recorded: "gridsettle.Recorded", verb: str, customer: str) -> None:
    from gridsettle.operations.billing.wording import in_words

    note(recorded.notices)
    say(in_words(recorded, verb, customer))
