"""Commands for invoices, payments and the ledger."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from gridsettle.cli.options import Format, FormatOption, Out, parse_day, working_in
from gridsettle.cli.terminal import counted, note, say

if TYPE_CHECKING:
    import polars as pl

    from gridsettle.billing import Recorded

app = typer.Typer(rich_markup_mode=None)


def _group(name: str, summary: str) -> typer.Typer:
    group = typer.Typer(rich_markup_mode=None, no_args_is_help=True)
    app.add_typer(group, name=name, help=summary)
    return group


invoice = _group("invoice", "Issue, list and show invoices.")
payment = _group("payment", "Record, reverse, refund and list payments.")
collateral = _group("collateral", "Deposit, return, draw and list collateral.")

Customer = Annotated[str, typer.Argument(metavar="CUSTOMER")]
Amount = Annotated[str, typer.Argument(metavar="AMOUNT", help="In dollars, as 1250.00.")]
Reference = Annotated[str, typer.Option(metavar="REF", help="The bank's reference. A repeat records nothing more.")]
OnRecord = Annotated[str, typer.Option("--reference", metavar="REF", help="The one that it was recorded under.")]
On = Annotated[
    date | None, typer.Option(parser=parse_day, metavar="DAY", help="When the money moved. The default is today.")
]
OnlyCustomer = Annotated[str | None, typer.Option("--customer", metavar="C", help="Only this customer's.")]


@invoice.command()
def issue(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """Invoice every statement that is on no invoice yet."""
    with working_in(context) as workspace:
        issued = workspace.billing.issue()
    note(issued.notices)
    _show(issued.invoices, form, "There is nothing to invoice.")


@invoice.command("list")
def list_invoices(context: typer.Context, customer: OnlyCustomer = None, form: FormatOption = Format.TABLE) -> None:
    """List the invoices, and how much of each is open."""
    with working_in(context) as workspace:
        table = workspace.billing.invoices(customer=customer)
    _show(table, form, "There are no invoices.")


@invoice.command()
def show(
    context: typer.Context,
    number: Annotated[str, typer.Argument(metavar="INVOICE", help="As INV-000001.")],
    form: Annotated[Literal["table", "csv", "json", "pdf", "xlsx", "xml"], typer.Option("--format")] = "table",
    out: Out = None,
) -> None:
    """Show an invoice's lines, or write it as a document."""
    if form in ("pdf", "xlsx") and not out:
        raise typer.BadParameter(f"--format {form} needs --out FILE")
    import polars as pl

    from gridsettle.cli.formats import output, write_table

    if form in ("pdf", "xlsx", "xml"):
        with working_in(context) as workspace:
            content = workspace.billing.document(number, form)
        with output(out) as file:
            file.write(content)
        return
    with working_in(context) as workspace:
        lines = workspace.billing.invoice(number)
        head = workspace.billing.invoices().row(by_predicate=pl.col("invoice") == number, named=True)
    if form == "table":
        summary = [
            {
                "kind": "total",
                "reference": f"{number} to {head['customer']}, {head['issued']}",
                "amount": head["amount"],
            },
            {"kind": "open", "reference": f"due {head['due']}", "amount": head["open"]},
        ]
        lines = lines.drop("invoice", "customer")
        lines = lines.vstack(pl.DataFrame(summary, lines.schema))
    write_table(lines, Format(form), out)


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
def import_payments(context: typer.Context, file: Annotated[Path, typer.Argument(metavar="FILE")]) -> None:
    """Record a table of payments, such as a bank's: all of them, or none."""
    with working_in(context) as workspace:
        recorded = workspace.billing.import_payments(file)
    note(dict.fromkeys(line for each in recorded for line in each.notices))
    new = [each.amount for each in recorded if each.new]
    say(
        f"Recorded {counted(len(new), 'payment')} of ${sum(new):,.2f} in all."
        + f" On record already: {len(recorded) - len(new):,}." * (len(new) < len(recorded))
    )


@payment.command()
def reverse(
    context: typer.Context,
    customer: Customer,
    reference: OnRecord,
    reason: Annotated[str, typer.Option(metavar="TEXT")],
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
def list_payments(context: typer.Context, customer: OnlyCustomer = None, form: FormatOption = Format.TABLE) -> None:
    """List all money that has moved: payments, payouts and collateral."""
    with working_in(context) as workspace:
        table = workspace.billing.payments(customer=customer)
    _show(table, form, "There are no payments.")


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
def list_collateral(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """List what is held for each customer."""
    with working_in(context) as workspace:
        table = workspace.billing.collateral()
    _show(table, form, "No collateral is held.")


@app.command()
def payout(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """Pay the payees whose day has come, and repay those who were cut."""
    with working_in(context) as workspace:
        table = workspace.billing.pay_out()
        overdue = workspace.billing.invoices().filter(status="overdue")["open"]
    if len(overdue):
        note([f"${overdue.sum():,} is overdue on {counted(len(overdue), 'invoice')}. See: gridsettle ageing"])
    _show(table.drop("reason") if form is Format.TABLE else table, form, "Nothing was paid out.")


@app.command()
def ageing(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """List the open invoices, how late each is, and its interest so far."""
    with working_in(context) as workspace:
        table = workspace.billing.ageing()
    if table["interest"].has_nulls():
        note(["Interest is blank where a rate is missing. Add it to interest_rate, under billing."])
    _show(table, form, "No invoice is open.")


@app.command()
def ledger(
    context: typer.Context,
    customer: OnlyCustomer = None,
    balances: Annotated[bool, typer.Option("--balances", help="List the balances, not the postings.")] = False,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List or export the ledger."""
    from gridsettle.cli.formats import write_table

    with working_in(context) as workspace:
        table = (workspace.billing.balances if balances else workspace.billing.ledger)(customer=customer)
    write_table(table, form, out)


def _show(table: "pl.DataFrame", form: Format, if_empty: str) -> None:
    from gridsettle.cli.formats import write_table

    if table.is_empty() and form is Format.TABLE:
        say(if_empty)
    else:
        write_table(table, form)


def _confirm(recorded: "Recorded", verb: str, customer: str) -> None:
    from gridsettle.operations.billing.wording import in_words

    note(recorded.notices)
    say(in_words(recorded, verb, customer))
