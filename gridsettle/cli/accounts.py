"""Commands for the portal's users and tokens, and its audit log."""

import sys
from typing import Annotated

import typer

from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    Format,
    FormatOption,
    Out,
    group,
    site_of,
)
from gridsettle.cli.printing import write_table
from gridsettle.cli.terminal import say, warn

app = Commands()
user = group("Add the portal's users, and change what they may do.")
app.add_typer(user, name="user")
token = group("Add and revoke tokens for the API.")
app.add_typer(token, name="token")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The name by which the user signs in.")]
Roles = Annotated[
    list[str],
    typer.Option(
        "--role",
        metavar="ROLE",
        help="customer, settlement, arbitrator, tariff, analyst, admin or monitor. Repeatable.",
    ),
]
Customers = Annotated[
    list[str] | None, typer.Option("--customer", metavar="C", help="One for whom the user acts. Repeatable.")
]
FromStdin = Annotated[bool, typer.Option("--password-stdin", help="Read the password from standard input.")]


@user.command("add")
def add_user(
    context: typer.Context, name: Name, roles: Roles, customers: Customers = None, from_stdin: FromStdin = False
) -> None:
    """Add a user, and show their password this once."""
    from gridsettle.operations.accounts import audit, users

    password = users.add_user(site_of(context), audit.COMMAND_LINE, name, roles, customers or (), _read(from_stdin))
    say(f"Added {users.plain_name(name)}.{'' if from_stdin else f' Password: {password}'}")


@user.command("list")
def list_users(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List the users."""
    from gridsettle.operations.accounts import users

    write_table(users.list_users(site_of(context)), form, out, "There are no users.")


@user.command()
def grant(context: typer.Context, name: Name, roles: Roles, customers: Customers = None) -> None:
    """Replace a user's roles and customers."""
    from gridsettle.operations.accounts import audit, users

    users.grant(site_of(context), audit.COMMAND_LINE, name, roles, customers or ())
    say(f"Changed the roles of {name}.")


@user.command()
def password(context: typer.Context, name: Name, from_stdin: FromStdin = False) -> None:
    """Give a user a new password, and sign them out everywhere."""
    from gridsettle.operations.accounts import audit, users

    new = users.set_password(site_of(context), audit.COMMAND_LINE, name, _read(from_stdin))
    say(f"Changed the password of {name}.{'' if from_stdin else f' Password: {new}'}")


@user.command()
def disable(context: typer.Context, name: Name) -> None:
    """Shut a user out, and revoke their tokens."""
    from gridsettle.operations.accounts import audit, users

    users.set_disabled(site_of(context), audit.COMMAND_LINE, name, disabled=True)
    say(f"Disabled {name}.")


@user.command()
def enable(context: typer.Context, name: Name) -> None:
    """Let a disabled user sign in again."""
    from gridsettle.operations.accounts import audit, users

    users.set_disabled(site_of(context), audit.COMMAND_LINE, name, disabled=False)
    say(f"Enabled {name}.")


@token.command("add")
def add_token(
    context: typer.Context,
    name: Name,
    label: Annotated[str, typer.Option(metavar="TEXT", help="What it is for.")] = "",
    valid_days: Annotated[
        int | None, typer.Option(metavar="N", help="How long it lasts. The default is until it is revoked.")
    ] = None,
) -> None:
    """Add a token with a user's rights, and show it this once."""
    from gridsettle.operations.accounts import audit, credentials

    number, secret = credentials.create_token(site_of(context), audit.COMMAND_LINE, name, label, valid_days)
    warn(f"Added token {number}. It cannot be shown again.")
    say(secret)


@token.command("list")
def list_tokens(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Only this user's.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List the tokens, without their secrets."""
    from gridsettle.operations.accounts import credentials

    write_table(credentials.list_tokens(site_of(context), name), form, out, "There are no tokens.")


@token.command()
def revoke(
    context: typer.Context, number: Annotated[int, typer.Argument(metavar="N", help="Its number in the list.")]
) -> None:
    """Stop a token from working."""
    from gridsettle.operations.accounts import audit, credentials

    credentials.revoke_token(site_of(context), audit.COMMAND_LINE, number)
    say(f"Revoked token {number}.")


@app.command("audit")
def audit_log(
    context: typer.Context,
    name: Annotated[str | None, typer.Option("--user", metavar="NAME", help="Only this user's.")] = None,
    last: Annotated[int | None, typer.Option(min=1, max=10**9, metavar="N", help="Only the latest so many.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show the portal's audit log, newest first."""
    from gridsettle.operations.accounts import audit

    write_table(audit.entries(site_of(context), name, limit=last)[0], form, out, "There are no entries.")


def _read(wanted: bool) -> str | None:
    return sys.stdin.readline().rstrip("\r\n") if wanted else None
