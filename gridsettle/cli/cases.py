"""Commands for cases of any protocol, and eligibility decisions."""

import json
from dataclasses import asdict
from datetime import datetime
from typing import Annotated, Literal

import typer

from gridsettle.cli.options import Format, FormatOption, parse_days, working_in
from gridsettle.cli.terminal import note, say

app = typer.Typer(rich_markup_mode=None)
case_app = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
app.add_typer(case_app, name="case", help="Open and follow disputes and other cases, and decide eligibility.")

CaseId = Annotated[str, typer.Argument(metavar="CASE", help="Its id, as CASE-000001.")]
Fields = Annotated[list[str] | None, typer.Argument(metavar="[FIELD=VALUE]...")]
Role = Annotated[str, typer.Option("--as", metavar="ROLE", help="The role of the party that sends it.")]


@case_app.command("open")
def open_(
    context: typer.Context,
    protocol: Annotated[str, typer.Argument(metavar="PROTOCOL")],
    role: Role,
    fields: Fields = None,
    customer: Annotated[str | None, typer.Option(metavar="C", help="The customer whose case it is.")] = None,
) -> None:
    """Open a case. `gridsettle case protocols PROTOCOL` lists its fields."""
    from gridsettle.operations.cases.wording import latest

    given = _pairs(fields)
    with working_in(context) as workspace:
        case = workspace.cases.open(protocol, given, role=role, customer=customer)
    say(latest(case))


@case_app.command()
def advance(
    context: typer.Context,
    case: CaseId,
    event: Annotated[str, typer.Argument(metavar="EVENT")],
    role: Role,
    fields: Fields = None,
    customer: Annotated[str | None, typer.Option(metavar="C", help="The sender, if it is a customer.")] = None,
) -> None:
    """Send an event in a case."""
    from gridsettle.operations.cases.wording import latest

    given = _pairs(fields)
    with working_in(context) as workspace:
        advanced = workspace.cases.advance(case, event, given, role=role, customer=customer)
    say(latest(advanced))


@case_app.command("list")
def list_(
    context: typer.Context,
    protocol: Annotated[str | None, typer.Option(metavar="P")] = None,
    customer: Annotated[str | None, typer.Option(metavar="C")] = None,
    only_open: Annotated[bool, typer.Option("--open", help="Leave out closed cases.")] = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """List cases, each with its state and next deadline."""
    from gridsettle.cli.formats import with_deadlines_in_words, write_table
    from gridsettle.operations.cases.wording import NOT_FIRED

    with working_in(context) as workspace:
        table = workspace.cases.list(protocol=protocol, customer=customer, only_open=only_open)
    if table["overdue"].any():
        note([NOT_FIRED])
    write_table(with_deadlines_in_words(table) if form is Format.TABLE else table, form)


@case_app.command()
def show(
    context: typer.Context,
    case: CaseId,
    form: Annotated[Literal["table", "json"], typer.Option("--format")] = "table",
) -> None:
    """Show a case's history, its deadlines, and what can happen next."""
    from gridsettle.operations.cases.wording import whole

    with working_in(context) as workspace:
        found = workspace.cases.show(case)
    say(json.dumps(asdict(found), indent=2, default=datetime.isoformat) if form == "json" else whole(found))


@case_app.command()
def protocols(
    context: typer.Context,
    protocol: Annotated[str | None, typer.Argument(metavar="[PROTOCOL]")] = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """List the protocols and eligibility rule sets, or one protocol's events and fields."""
    from gridsettle.cli.formats import write_table
    from gridsettle.operations.cases.wording import events

    with working_in(context) as workspace:
        table = workspace.cases.protocols() if protocol is None else workspace.cases.events(protocol)
    if protocol and form is Format.TABLE:
        say(events(table))
    else:
        write_table(table, form)


@case_app.command()
def assess(
    context: typer.Context,
    rule_set: Annotated[str, typer.Argument(metavar="RULE_SET")],
    customer: Annotated[str, typer.Option(metavar="C")],
    fields: Fields = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """Decide whether a customer is eligible, criterion by criterion. Nothing is stored."""
    from gridsettle.cli.formats import write_table
    from gridsettle.operations.cases.wording import criteria, verdict

    given = _pairs(fields)
    with working_in(context) as workspace:
        decision = workspace.cases.assess(rule_set, given, customer=customer)
    if form is Format.TABLE:
        say(f"{verdict(decision, customer)}\n")
    write_table(criteria(decision), form)


@app.command()
def watch(context: typer.Context, days: Annotated[str, typer.Argument(metavar="DAY[..DAY]")]) -> None:
    """Open the cases and write the messages that these days' data call for, as the scheduler does."""
    span = parse_days(days)
    with working_in(context) as workspace:
        done = workspace.watch(span[0], span[-1])
    say("\n".join(done) or "There is nothing new.")


def _pairs(fields: list[str] | None) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for name, equals, value in (field.partition("=") for field in fields or ()):
        if not equals or name in pairs:
            raise typer.BadParameter(f"{name} is given twice" if equals else f"{name} is not like FIELD=VALUE")
        pairs[name] = value
    return pairs
