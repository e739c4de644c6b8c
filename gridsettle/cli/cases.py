"""Commands for cases of any protocol, and eligibility decisions."""

import json
from dataclasses import asdict
from datetime import datetime
from typing import Annotated

import typer

from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    CaseId,
    Days,
    Format,
    FormatOption,
    OnlyCustomer,
    Out,
    TreeFormat,
    group,
    parse_days,
    parse_pairs,
    working_in,
)
from gridsettle.cli.printing import write_table, write_text
from gridsettle.cli.terminal import note, say

app = Commands()
case_app = group("Open and follow disputes and other cases, and decide eligibility.")
app.add_typer(case_app, name="case")

Fields = Annotated[list[str] | None, typer.Argument(metavar="[FIELD=VALUE...]", help="What it needs to be told.")]
Role = Annotated[str, typer.Option("--as", metavar="ROLE", help="The role of the party that sends it.")]


@case_app.command("open")
def open_(
    context: typer.Context,
    protocol: Annotated[str, typer.Argument(metavar="PROTOCOL", help="Its name in the rules.")],
    role: Role,
    fields: Fields = None,
    customer: Annotated[str | None, typer.Option(metavar="C", help="The customer whose case it is.")] = None,
    reference: Annotated[str, typer.Option(metavar="REF", help="Your own. A repeat records nothing more.")] = "",
) -> None:
    """Open a case. `gridsettle case protocols PROTOCOL` lists its fields."""
    from gridsettle.operations.cases.wording import latest

    given = parse_pairs(fields, "FIELD=VALUE")
    with working_in(context) as workspace:
        case = workspace.cases.open(protocol, given, role=role, customer=customer, reference=reference)
    say(latest(case))


@case_app.command()
def advance(
    context: typer.Context,
    case: CaseId,
    event: Annotated[str, typer.Argument(metavar="EVENT", help="One that `case show` lists.")],
    role: Role,
    fields: Fields = None,
    customer: Annotated[str | None, typer.Option(metavar="C", help="The sender, if it is a customer.")] = None,
) -> None:
    """Send an event in a case."""
    from gridsettle.operations.cases.wording import latest

    given = parse_pairs(fields, "FIELD=VALUE")
    with working_in(context) as workspace:
        advanced = workspace.cases.advance(case, event, given, role=role, customer=customer)
    say(latest(advanced))


@case_app.command("list")
def list_(
    context: typer.Context,
    protocol: Annotated[str | None, typer.Option(metavar="P", help="Only this protocol's.")] = None,
    customer: OnlyCustomer = None,
    only_open: Annotated[bool, typer.Option("--open", help="Leave out closed cases.")] = False,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List cases, each with its state and next deadline."""
    from gridsettle.cli.formats import with_deadlines_in_words
    from gridsettle.operations.cases.wording import NOT_FIRED

    with working_in(context) as workspace:
        table = workspace.cases.list(protocol=protocol, customer=customer, only_open=only_open)
    if table["overdue"].any():
        note([NOT_FIRED])
    write_table(with_deadlines_in_words(table) if form is Format.TABLE else table, form, out, "There are no cases.")


@case_app.command()
def show(
    context: typer.Context,
    case: CaseId,
    form: TreeFormat = "table",
    out: Out = None,
) -> None:
    """Show a case's history, its deadlines, and what can happen next."""
    from gridsettle.operations.cases.wording import whole

    with working_in(context) as workspace:
        found = workspace.cases.show(case)
    write_text(json.dumps(asdict(found), indent=2, default=datetime.isoformat) if form == "json" else whole(found), out)


@case_app.command()
def protocols(
    context: typer.Context,
    protocol: Annotated[str | None, typer.Argument(metavar="[PROTOCOL]", help="Leave it out for a list.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List the protocols and eligibility rule sets, or one protocol's events and fields."""
    from gridsettle.operations.cases.wording import events

    with working_in(context) as workspace:
        table = workspace.cases.protocols() if protocol is None else workspace.cases.events(protocol)
    if protocol and form is Format.TABLE:
        write_text(events(table), out)
    else:
        write_table(table, form, out, "The tariff has no protocols.")


@case_app.command()
def assess(
    context: typer.Context,
    rule_set: Annotated[str, typer.Argument(metavar="RULE_SET", help="Its name in the rules.")],
    customer: Annotated[str, typer.Option(metavar="C", help="The customer to assess.")],
    fields: Fields = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Decide whether a customer is eligible, criterion by criterion. Nothing is stored."""
    from gridsettle.cli.formats import aligned
    from gridsettle.operations.cases.wording import criteria, verdict

    given = parse_pairs(fields, "FIELD=VALUE")
    with working_in(context) as workspace:
        decision = workspace.cases.assess(rule_set, given, customer=customer)
    if form is Format.TABLE:
        write_text(f"{verdict(decision, customer)}\n\n{aligned(criteria(decision))}", out)
    else:
        write_table(criteria(decision), form, out)


@app.command()
def watch(context: typer.Context, days: Days) -> None:
    """Open the cases and write the messages that these days' data call for, as the scheduler does."""
    first, last = parse_days(days)
    with working_in(context) as workspace:
        done = workspace.watch(first, last)
    say("\n".join(done) or "There is nothing new.")
