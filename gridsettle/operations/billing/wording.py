"""Telling staff what they have recorded."""

from gridsettle.operations.billing.payments import Recorded


def in_words(recorded: Recorded, verb: str, customer: str) -> str:
    against = f" for {', '.join(recorded.invoices)}" if recorded.invoices else ""
    done = f"{verb} ${recorded.amount:,}{against}." if recorded.new else "Recorded before, so nothing has changed."
    kept = ((recorded.unapplied, "paid over"), (recorded.collateral, "of collateral"))
    has = " and ".join(f"${amount:,} {what}" for amount, what in kept if amount)
    return f"{done} {customer} owes ${recorded.owing:,}{f', and has {has}' if has else ''}."
