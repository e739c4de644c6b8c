"""Telling staff what they have recorded."""

from engine.wording import show_dollars
from gridsettle.operations.billing.payments import Recorded


def in_words(recorded: Recorded, verb: str, customer: str) -> str:
    against = f" for {', '.join(recorded.invoices)}" if recorded.invoices else ""
    done = (
        f"{verb} {show_dollars(recorded.amount)}{against}."
        if recorded.new
        else "Recorded before, so nothing has changed."
    )
    kept = ((recorded.unapplied, "paid over"), (recorded.collateral, "of collateral"))
    has = " and ".join(f"{show_dollars(amount)} {what}" for amount, what in kept if amount)
    return f"{done} {customer} owes {show_dollars(recorded.owing)}{f', and has {has}' if has else ''}."
