"""Impacts, causes, differences and draft disputes, for people or as data."""

from pathlib import Path
from textwrap import indent

import polars as pl

from engine.local_time import Days
from engine.numbers.decimals import show_money
from engine.wording import counted
from gridsettle.cli.formats import aligned, clock_format
from gridsettle.cli.options import Format
from gridsettle.cli.printing import write_table, write_text
from gridsettle.cli.terminal import note
from gridsettle.impact import Impact
from gridsettle.reconciliation import Reconciliation

_MONEY = ("previous", "current", "amount")


def write_impact(impact: Impact, form: str, out: Path | None = None) -> None:
    note(impact.notices)
    if form in (Format.CSV, Format.JSON):
        write_table(impact.summary(), Format(form), out)
        return
    write_text(impact.html().rstrip() if form == "html" else _impact(impact), out)


def write_causes(table: pl.DataFrame, form: Format, out: Path | None) -> None:
    if form is not Format.TABLE:
        write_table(table, form, out)
        return
    parts = ["The two runs have the same input, rules and amounts."]
    if not table.is_empty():
        day, first, second = table.select("operating_day", "from_run", "to_run").row(0)
        parts = [
            f"Operating day {day}, from the {first} run to the {second} run. Positive amounts are owed by the customer."
        ]
        parts += map(_cause, table.partition_by("step", maintain_order=True))
        parts.append(f"Whole difference: {_total(table['amount'])}")
    write_text("\n\n".join(parts), out)


def write_differences(found: Reconciliation, form: Format, out: Path | None) -> None:
    table = found.differences()
    if form is not Format.TABLE:
        write_table(table, form, out)
        return
    text = f"{counted(found.compared, 'amount')} compared, with {counted(len(table), 'difference')}"
    if table.is_empty():
        text += "."
    else:
        text += f": {_total(table['difference'])} in all. A positive difference is overbilled.\n\n"
        starts = table["interval_start"]
        text += aligned(table.drop("interval_end").with_columns(starts.dt.strftime(f"%m-%d {clock_format(starts)}")))
    write_text(text, out)


def write_disputes(table: pl.DataFrame, path: Path) -> None:
    if (suffix := path.suffix.lower().removeprefix(".")) in (Format.CSV, Format.JSON):
        write_table(table, Format(suffix), path)
        return
    drafts = [
        "\n".join([f"Dispute {number} of {len(table)}", *(_fact(name, text) for name, text in row.items())])
        for number, row in enumerate(table.iter_rows(named=True), 1)
    ]
    write_text("\n\n".join(drafts) or "There is nothing to dispute.", path)


def _impact(impact: Impact) -> str:
    if not impact.days:
        return "No stored day could be tried."
    span = Days(impact.days[0], impact.days[-1])
    lead = [
        f"{span}: {counted(len(impact.days), 'stored day')} settled again.",
        *(f"  {each}" for each in impact.changes),
    ]
    totals = impact.totals()
    changed = totals.filter(pl.col("amount") != 0)
    if changed.is_empty():
        within = (impact.summary()["amount"] != 0).any()
        return "\n".join(
            [*lead, "", "Amounts move between days, but no total changes." if within else "No amount changes."]
        )
    wholes = totals.group_by("customer").agg(pl.col(_MONEY).sum(), title=pl.lit("Whole bill"))
    wholes = wholes.join(changed, on="customer", how="semi").sort("amount", "customer", descending=[True, False])
    rank = wholes.select("customer").with_row_index("rank")
    rows = pl.concat([changed, wholes], how="diagonal").join(rank, on="customer", maintain_order="left")
    rows = rows.sort("rank", maintain_order=True).with_columns(
        customer=pl.when(pl.col("customer").is_first_distinct()).then("customer")
    )
    rows = pl.concat([rows, totals.select(pl.col(_MONEY).sum(), title=pl.lit("All customers"))], how="diagonal")
    net = wholes["amount"]
    sides = (
        f"Paying {word}: {counted(len(its), 'customer')}, by {_total(its.abs())}."
        for word, its in (("more", net.filter(net > 0)), ("less", net.filter(net < 0)))
    )
    table = rows.select("customer", "charge_type", "title", stored="previous", tried="current", change="amount")
    return "\n".join([*lead, "", aligned(table), "", " ".join(sides)])


def _cause(rows: pl.DataFrame) -> str:
    step, kind, cause, change = rows.select("step", "kind", "cause", "change").row(0)
    amounts = rows.drop_nulls("customer").select("customer", "charge_type", "amount")
    effect = "no effect" if amounts.is_empty() else f"{_total(amounts['amount'])} in all"
    body = [change] if amounts.is_empty() else [change, aligned(amounts)]
    return "\n".join([f"{step}. {kind.capitalize()} {cause}: {effect}", indent("\n".join(body), "   ")])


def _fact(name: str, text: str) -> str:
    first, _, rest = text.partition("\n")
    return f"  {name.replace('_', ' ').capitalize() + ':':17}{first}\n{indent(rest, '    ')}".rstrip()


def _total(dollars: pl.Series) -> str:
    return show_money(sum(dollars.to_physical()))
