"""Serving the portal, and saying who may use it."""

import signal
import sys
from contextlib import ExitStack
from ipaddress import ip_address
from typing import Annotated

import typer

from gridsettle.cli.options import Format, FormatOption, site_of
from gridsettle.cli.terminal import say, warn

app = typer.Typer()
user = typer.Typer(no_args_is_help=True, help="Add the portal's users, and change what they may do.")
token = typer.Typer(no_args_is_help=True, help="Make and revoke tokens for the API.")

Name = Annotated[str, typer.Argument(metavar="NAME")]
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
FromStdin = Annotated[bool, typer.Option("--password-stdin", help="Read the password, in place of a random one.")]


@app.command()
def serve(
    context: typer.Context,
    host: Annotated[str, typer.Option("--host", metavar="ADDRESS")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any that is free.")] = 8000,
    scheduler: Annotated[bool, typer.Option("--scheduler", help="Run the scheduler too.")] = False,
) -> None:
    """Serve the web portal and its API."""
    import gc

    from gridsettle.cli.cycle import tireless_pass
    from gridsettle.operations.accounts.users import all_users
    from gridsettle.operations.scheduling.service import waking
    from gridsettle.web.portal import Portal
    from gridsettle.web.server import listen, running_from, server_for
    from gridsettle.workspace import workspace_on

    portal = Portal(context.obj.workspace, context.obj.now and running_from(context.obj.now))
    server = server_for(portal)
    gc.freeze()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # the server passes a signal on once it has stopped
    with ExitStack() as stack:
        listener = stack.enter_context(listen(host, port))
        stack.callback(portal.jobs.close)
        address, port = listener.getsockname()[:2]
        if not ip_address(address).is_loopback:
            warn("Note: other machines can reach this, and it is not encrypted. Put a proxy with TLS in front of it.")
        if not all_users(portal.site()):
            warn("Note: nobody can sign in yet. Run: gridsettle user add NAME --role admin")
        say(f"Serving at http://{f'[{address}]' if ':' in address else address}:{port}. Ctrl-C stops it.", flush=True)
        if scheduler:
            one_pass = tireless_pass(lambda: workspace_on(portal.site()))
            stack.enter_context(waking(one_pass, portal.site().settings.scheduler.wake_seconds))
        try:
            server.run([listener])
        except KeyboardInterrupt:
            say("Stopping, once the jobs in hand have ended.", flush=True)


@user.command("add")
def add_user(
    context: typer.Context, name: Name, roles: Roles, customers: Customers = None, from_stdin: FromStdin = False
) -> None:
    """Add a user, and show their password this once."""
    from gridsettle.operations.accounts import audit, users

    password = users.add_user(site_of(context), audit.COMMAND_LINE, name, roles, customers or (), _read(from_stdin))
    say(f"Added {users.plain_name(name)}.{'' if from_stdin else f' Password: {password}'}")


@user.command("list")
def list_users(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """List the users."""
    from gridsettle.cli.formats import write_table
    from gridsettle.operations.accounts import users

    write_table(users.list_users(site_of(context)), form)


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


@token.command("create")
def create_token(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="USER")],
    label: Annotated[str, typer.Option(metavar="TEXT", help="What it is for.")] = "",
    days: Annotated[int | None, typer.Option(metavar="N", help="The default is until it is revoked.")] = None,
) -> None:
    """Make a token with a user's rights, and show it this once."""
    from gridsettle.operations.accounts import audit, credentials

    number, secret = credentials.create_token(site_of(context), audit.COMMAND_LINE, name, label, days)
    warn(f"Made token {number}. It cannot be shown again.")
    say(secret)


@token.command("list")
def list_tokens(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(metavar="[USER]")] = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """List the tokens, without their secrets."""
    from gridsettle.cli.formats import write_table
    from gridsettle.operations.accounts import credentials

    write_table(credentials.list_tokens(site_of(context), name), form)


@token.command()
def revoke(context: typer.Context, number: Annotated[int, typer.Argument(metavar="N")]) -> None:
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
) -> None:
    """Show the portal's audit log, newest first."""
    from gridsettle.cli.formats import write_table
    from gridsettle.operations.accounts import audit

    write_table(audit.entries(site_of(context), name, limit=last)[0], form)


def _read(wanted: bool) -> str | None:
    return sys.stdin.readline().rstrip("\r\n") if wanted else None


app.add_typer(user, name="user")
app.add_typer(token, name="token")
