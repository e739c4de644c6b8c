"""A statement as a workbook, with what is needed to check it."""

from adapters.documents import wording
from adapters.documents.model import MARK_SEPARATOR, Charge, StatementDocument
from adapters.documents.xlsx_book import Book, Cell, money_table
from engine.numbers.decimals import to_dollars

_AMOUNTS = ("current", "previous", "amount")
_GUIDE = {
    "Summary": "A row for each charge type. Amount is current less previous.",
    "Lines": "Every line. The current amount of a direct line is quantity x price, rounded once to the cent, a half "
    "away from zero. For a share of a pool, the quantity is the weight. A line with no quantity was in the previous "
    "run only. A quantity and a price are each shown in their own unit.",
    "Pool shares": "A share is pool x weight / total_weight, cut to whole cents, plus spare_cent. The cents left over "
    "in a pool go one each to the largest remainders, and on a tie to the lower customer id.",
    "Determinants": "The values that this run's formulas used, by the name that they have there. Amounts come from "
    "exact values, and these are rounded, so a line that falls on half a cent may recompute a cent apart. "
    "Within a sum, an input whose missing rows count as zero is listed only where it is not zero.",
    "Rules": "The formulas and their sources. A formula at a finer interval than its line is summed over the line's.",
    "Withheld": "Values that the formulas used, but that are wholly or partly the operator's or another customer's.",
}


def render(document: StatementDocument) -> bytes:
    title = wording.statement_title(document)
    made = document.issued_at.date() if document.issued_at else document.day
    book = Book(f"{title}, {document.day}", document.operator.name, made)
    book.cover(title.split()[-1].capitalize(), title, _facts(document))
    charges = (
        (each.id, each.customer_id, each.customer_name, *_charge(charge))
        for each in document.sections
        for charge in each.charges
    )
    texts = ("statement", "customer", "name", "charge_type", "title", "marks")
    total = ["Total", *[None] * (len(texts) - 1), *map(to_dollars, document.billed.figures)]
    book.table("Summary", money_table(texts, _AMOUNTS, charges), total)
    adjustments: list[tuple[Cell, ...]] = [
        (section.customer_id, each.code, each.reference, each.reason, *map(to_dollars, each.billed.figures))
        for section in document.sections
        for each in section.adjustments
    ]
    if adjustments:
        book.table(
            "Adjustments", money_table(("customer", "charge_type", "reference", "reason"), _AMOUNTS, adjustments)
        )
    if document.lines is not None:
        book.table("Lines", document.lines)
    for name, table in document.workings.items():
        book.table(name, table)
    return book.to_bytes()


def _charge(charge: Charge) -> list[Cell]:
    return [charge.code, charge.title, MARK_SEPARATOR.join(charge.marks), *map(to_dollars, charge.billed.figures)]


def _facts(document: StatementDocument) -> list[tuple[str, Cell]]:
    own = document.sections[0] if document.for_customer else None
    sheets = ["Summary", *["Lines"] * (document.lines is not None), *document.workings]
    return [
        ("From", document.operator.name),
        ("Address", document.operator.address),
        ("Customer", wording.party(own.customer_id, own.customer_name) if own else "All: this is the operator's copy."),
        *wording.statement_facts(document, own),
        ("Time zone", document.time_zone),
        ("Net amount", to_dollars(document.billed.amount)),
        ("In words", wording.statement_outcome(document, own)),
        ("Payment", wording.caveat(document)),
        ("Amounts", f"{wording.SIGNS} {wording.DIFFERENCE}" if document.issued_at else wording.SIGNS),
        *((f"Mark: {mark}", meaning) for mark, meaning in document.mark_meanings.items()),
        ("Marks", wording.SHARED_MARKS if document.mark_meanings else ""),
        *((f"Sheet: {name}", _GUIDE.get(name, "")) for name in sheets),
    ]
