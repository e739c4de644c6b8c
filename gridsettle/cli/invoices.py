"""Commands for invoices, what is open on them, and the ledger."""

from typing import Annotated

import typer

from gridsettle.cli.contents import Commands
from gridsettle.cli.options import DocumentFormat, Format, FormatOption, OnlyCustomer, Out, group, working_in
from gridsettle.cli.printing import write_document, write_table
from gridsettle.cli.terminal import note

app = Commands()
invoice = group("Issue, list and show invoices.")
app.add_typer(invoice, name="invoice")


@invoice.command()
def issue(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """Invoice every statement that is on no invoice yet."""
    with working_in(context) as workspace:
        issued = workspace.billing.issue()
    note(issued.notices)
    write_table(issued.invoices, form, out, "There is nothing to invoice.")


@invoice.command("list")
def list_invoices(
    context: typer.Context, customer: OnlyCustomer = None, form: FormatOption = Format.TABLE, out: Out = None
) -> None:
    """List the invoices, and how much of each is open."""
    with working_in(context) as workspace:
        table = workspace.billing.invoices(customer=customer)
    write_table(table, form, out, "There are no invoices.")


@invoice.command()
def show(
    context: typer.Context,
    number: Annotated[str, typer.Argument(metavar="INVOICE", help="As INV-000001.")],
    form: DocumentFormat = "table",
    out: Out = None,
) -> None:
    """Show an invoice's lines, or write it as a document."""
    import polars as pl

    if form in ("pdf", "xlsx", "xml"):
        with working_in(context) as workspace:
            content = workspace.billing.document(number, form)
        write_document(content, form, out)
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


@app.command()
def ageing(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List the open invoices, how late each is, and its interest so far."""
    with working_in(context) as workspace:
        table = workspace.billing.ageing()
    if table["interest"].has_nulls():
        note(["Interest is blank where a rate is missing. Add it to interest_rate, under billing."])
    write_table(table, form, out, "No invoice is open.")


@app.command()
def ledger(
    context: typer.Context,
    customer: OnlyCustomer = None,
    balances: Annotated[bool, typer.Option("--balances", help="List the balances, not the postings.")] = False,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List the ledger's postings, or its balances."""
    with working_in(context) as workspace:
        table = (workspace.billing.balances if balances else workspace.billing.ledger)(customer=customer)
    write_table(table, form, out, f"There are no {'balances' if balances else 'postings'}.")
