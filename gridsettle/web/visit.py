"""One request: who is asking, whose data they may have, and how to answer them."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from datetime import date
from functools import cache, cached_property
from types import TracebackType
from typing import Annotated, Any, cast

import polars as pl
from fastapi import Depends, Request
from fastapi.responses import RedirectResponse, Response
from starlette.datastructures import FormData

from engine.problems import Refusal, refuse
from engine.tariff.model import CUSTOMER, Tariff
from gridsettle.operations.accounts.audit import Actor
from gridsettle.operations.accounts.roles import OUTSIDERS, Role, User
from gridsettle.operations.customers import customers_of
from gridsettle.operations.documents import NAME
from gridsettle.operations.site import Site
from gridsettle.results import Progress, no_progress
from gridsettle.store.database import Unavailable
from gridsettle.web.faults import Fault, NotFound, faults_of
from gridsettle.web.jobs import Job, Work
from gridsettle.web.links import link
from gridsettle.web.portal import Flash, Portal
from gridsettle.workspace import Workspace, workspace_on


class Visit:
    def __init__(self, request: Request, portal: Portal, site: Site, user: User | None, form_token: str = "") -> None:
        self.request, self.portal, self.user, self.form_token = request, portal, user, form_token
        # A request that changes nothing reads the rules once.
        self.site = site.under(cache(site.tariff)) if request.method == "GET" else site
        self.form = FormData()
        self.problems: list[Fault] = []
        self.status = 200
        self.detail = ""  # for the audit log

    # Who is asking

    @property
    def name(self) -> str:
        return self.user.name if self.user else ""

    @property
    def actor(self) -> Actor:
        return Actor(self.name, self.request.client.host if self.request.client else "")

    def has(self, *roles: Role | str) -> bool:
        """Any of them."""
        return bool(self.user and self.user.roles.intersection(roles))

    @property
    def is_staff(self) -> bool:
        return bool(self.user and not self.user.roles & OUTSIDERS)

    @property
    def for_one_customer(self) -> bool:
        return bool(self.user and len(self.user.customers) == 1)

    # Whose data they may have

    def scope(self, chosen: str | None = None) -> tuple[str, ...] | None:
        """Whose data to show: the chosen customer, or all of the user's. None, for staff alone, is everyone."""
        if chosen:
            return (self.customer(chosen),)
        return None if self.is_staff else self.user.customers if self.user else ()

    def customer(self, chosen: str | None = None) -> str:
        """The one customer to act for. A user who has only one need not name it."""
        own = self.user.customers if self.user else ()
        if not chosen:
            if len(own) != 1:
                raise refuse("name the customer")
            return own[0]
        if not self.is_staff and chosen not in own:
            raise NotFound("customer")
        return chosen

    def own(self, table: pl.DataFrame, chosen: str | None = None, column: str = CUSTOMER) -> pl.DataFrame:
        """The rows that are in the scope."""
        scope = self.scope(chosen)
        return table if scope is None else table.filter(pl.col(column).cast(pl.String).is_in(scope))

    @cached_property
    def customers(self) -> dict[str, str]:
        """Those whom the user may name, with their names. Just the ids, while the rules are broken."""
        scope = self.scope()
        try:
            known = {id_: str(its.get(NAME) or id_) for id_, its in customers_of(self.site, self.tariff).items()}
        except Refusal:
            known = {}
        return {id_: known.get(id_, id_) for id_ in (sorted(known) if scope is None else scope)}

    # The workspace

    @cached_property
    def tariff(self) -> Tariff:
        return self.site.tariff()

    @property
    def today(self) -> date:
        return self.tariff.timekeeper.day_of(self.site.clock())

    @cached_property
    def workspace(self) -> Workspace:
        return self.working()

    def working(self, progress: Progress = no_progress) -> Workspace:
        return workspace_on(self.site, progress)

    def start(self, title: str, work: Work) -> str:
        """Run long work as a job. Gives its id."""
        self.detail = title
        return self.portal.jobs.start(self.site, self.actor, title, work)

    def job(self, id_: str) -> Job:
        """One that this user started."""
        for found in self.portal.jobs.of(self.site, self.name, id_):
            return found
        raise NotFound("job")

    # Answers

    def page(self, template: str, **context: Any) -> Response:
        """Or else one of the tables in the context as CSV, if the address asks for that."""
        from gridsettle.web.rendering import render

        return render(self, template, context)

    def here(self, **changes: object) -> str:
        """This page's address, with some parameters changed. None takes one away."""
        path = cast(bytes, self.request.scope["raw_path"]).decode("latin-1")
        return link(path, **{**self.request.query_params, **changes})

    def posted(self, name: str) -> str:
        """A text field of the form that was sent, with plain line ends."""
        value = self.form.get(name)
        return value.replace("\r\n", "\n") if isinstance(value, str) else ""

    def all_posted(self, name: str) -> list[str]:
        return [value for value in self.form.getlist(name) if isinstance(value, str)]

    def trying(self) -> AbstractContextManager[None, bool]:
        """A refusal ends the block. The next page then shows it, with its form filled in as it was sent."""
        return _Trying(self)

    def done(self, address: str, message: str = "", *, secret: str = "") -> Response:
        """After a form. The message is shown on the next page, and kept in the audit log."""
        if message:
            self.detail, self.portal.flashes[self.form_token] = message, Flash(message, secret)
        return RedirectResponse(address, 303)

    def follow(self, title: str, work: Work) -> Response:
        """After a form: start a job, and show its progress."""
        return self.done(link("/jobs", self.start(title, work)))


class _Trying(AbstractContextManager[None, bool]):
    def __init__(self, visit: Visit) -> None:
        self._visit = visit

    def __enter__(self) -> None:
        return None

    def __exit__(self, _kind: object, error: BaseException | None, _trace: TracebackType | None) -> bool:
        if not isinstance(error, Refusal) or isinstance(error, Unavailable):
            return False
        self._visit.status, self._visit.problems = faults_of(error, self._visit.site.root)
        return True


async def _current(request: Request) -> Visit:
    return cast(Visit, request.state.visit)


Visiting = Annotated[Visit, Depends(_current)]
Row = Mapping[str, Any]
