"""The store as cases see it. All that one event does goes into one transaction."""

import csv
import io
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from functools import cached_property

from sqlmodel import Session, func, select

from adapters.tables import read_csv, shape_of
from engine.intake.batch import take_in
from engine.intake.pieces import Piece, Shelf, shelve
from engine.protocol.case import Case, case_id
from engine.protocol.fields import Bill
from engine.tariff.model import Tariff
from gridsettle.operations.adjusting import add_adjustment, request_resettlement
from gridsettle.operations.billing.documents import days_billed
from gridsettle.operations.billing.invoices import find_invoice
from gridsettle.operations.cases.records import last_step_row
from gridsettle.operations.notices import notify
from gridsettle.operations.site import Site
from gridsettle.store.case_tables import CaseRow
from gridsettle.store.inputs import MadeFile, StoredShelf, add_import, last_import
from gridsettle.store.runs import put_rules
from gridsettle.store.statements import find_statement


class StoredRegistry:
    def __init__(self, site: Site, session: Session) -> None:
        self._site, self._session = site, session
        self._stored = StoredShelf.standing(site.database, site.objects)
        self._added: list[Piece] = []  # the stored shelf cannot see these until the transaction ends
        self._bills: dict[str, Bill | None] = {}

    @cached_property
    def tariff(self) -> Tariff:
        return self._site.tariff()

    @property
    def shelf(self) -> Shelf:
        return shelve(self._added, self._stored)

    def find_bill(self, reference: str) -> Bill | None:
        if reference not in self._bills:
            if statement := find_statement(self._session, reference):
                self._bills[reference] = Bill(statement.customer, statement.issued_at, statement.day)
            elif invoice := find_invoice(self._session, reference):
                days = days_billed(self._session, invoice)
                self._bills[reference] = Bill(invoice.customer, invoice.issued_at, invoiced_days=days)
            else:
                self._bills[reference] = None
        return self._bills[reference]

    def add_case(self, protocol: str, customer: str, at: datetime, parent: str) -> Case:
        # Counted under the writer's lock, since a sequence would skip the numbers of refused cases.
        number = (self._session.exec(select(func.max(CaseRow.number))).one() or 0) + 1
        case = Case(case_id(number), self.tariff, protocol, customer, at, parent)
        rules = {"tariff": self.tariff.name, "rules_digest": put_rules(self._site.objects, self.tariff.files)}
        self._session.add(
            CaseRow(number=number, protocol=protocol, customer=customer, opened_at=at, parent=parent, **rules)
        )
        self._session.flush()
        return case

    def add_step(self, case: Case) -> None:
        self._session.add(last_step_row(case, self._site.clock()))

    def notify(self, case: Case, at: datetime, recipient: str, subject: str, text: str) -> None:
        notify(self._session, at, recipient, subject, text, case.id)

    def adjust(self, case: Case, customer: str, cents: int, code: str, reason: str) -> None:
        add_adjustment(
            self._session, self._site, self.tariff, customer, cents, reason, charge_type=code, reference=case.id
        )

    def resettle(self, day: date, reason: str) -> None:
        request_resettlement(self._session, self._site, day, reason)

    def import_rows(self, file: str, table: str, rows: Sequence[Mapping[str, str]]) -> None:
        text = io.StringIO()
        csv.writer(text).writerows([list(rows[0]), *(row.values() for row in rows)])
        content, number = text.getvalue().encode(), last_import(self._session) + 1
        (pieces,) = take_in(
            self.tariff, self.shelf, [read_csv(file, table, content, shape_of(self.tariff, table))], number
        ).pieces
        add_import(self._session, self._site.objects, self._site.clock(), [MadeFile(file, table, content, pieces)])
        self._added += pieces
