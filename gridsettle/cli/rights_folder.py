"""The command that clears an auction of transmission rights from a folder."""

from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Annotated, Literal

import typer

from engine.problems import refuse
from gridsettle.cli.options import Format, OutFolder
from gridsettle.cli.printing import write_table
from gridsettle.cli.terminal import note, note_rejections, say, showing_progress


def _number(text: str) -> Decimal:
    try:
        if (number := Decimal(text)).is_finite():
            return number
    except InvalidOperation:
        pass
    raise typer.BadParameter(f"{text} is not a number like 12.5")


def _option(metavar: str, text: str) -> object:
    return typer.Option(parser=_number, metavar=metavar, help=text)


def rights(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The network, flowgates, rights and bids.")],
    out: OutFolder,
    day_ahead: Annotated[bool, typer.Option("--day-ahead", help="Net all rights, and release flexibility.")] = False,
    pricing: Annotated[Literal["path", "bus-difference"] | None, typer.Option(help="How awards are priced.")] = None,
    why: Annotated[list[str] | None, typer.Option(metavar="BID", help="Say why it won or lost. Repeatable.")] = None,
    step: Annotated[Decimal | None, _option("MW", "Bids and awards are multiples of this.")] = None,
    price_cap: Annotated[Decimal | None, _option("PRICE", "Reject bids and offers above this.")] = None,
    holding_cap: Annotated[Decimal | None, _option("MW", "The most that a customer may hold and bid for.")] = None,
    reference_bus: Annotated[str | None, typer.Option(metavar="BUS", help="The bus whose price is zero.")] = None,
    confidence: Annotated[Decimal | None, _option("SHARE", "Of past flows, that proposed X-factors cover.")] = None,
) -> None:
    """Clear the bids for transmission rights in a folder, storing nothing."""
    from engine.markets.rights import Settings
    from gridsettle.operations.rights import reports
    from gridsettle.operations.rights.folder import auction_in_folder, defaults

    if out.resolve() == folder.resolve():
        raise refuse("the results cannot go among the inputs", hint="Name another folder with --out.")
    usual = defaults()
    step = usual.step_mw if step is None else step
    settings = Settings(step, usual.price_places, pricing or usual.pricing, day_ahead, price_cap, holding_cap)
    with showing_progress() as progress:
        progress("Clearing the auction", 0, 2)
        outcome = auction_in_folder(folder, settings, reference=reference_bus, confidence=confidence)
        progress("Writing the result", 1, 2)
        reports.write_outcome(outcome, out)
    note([*outcome.notices, *reports.deficits(outcome.result)])
    note_rejections(outcome.rejections, f"They are all in {out / 'rejections.csv'}.")
    say(reports.summary(outcome.result))
    for bid in why or ():
        lines = outcome.result.pricing(bid)
        say(f"\n{reports.verdict(outcome.result, bid)}")
        if len(lines):
            write_table(lines if any(lines["period"]) else lines.drop("period"), Format.TABLE)
