"""The command that serves the portal."""

import signal
from contextlib import ExitStack
from ipaddress import ip_address
from typing import Annotated

import typer

from gridsettle.cli.contents import Commands
from gridsettle.cli.terminal import note, say

app = Commands()


@app.command()
def serve(
    context: typer.Context,
    host: Annotated[str, typer.Option("--host", metavar="ADDRESS", help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port. 0 takes any that is free.")
    ] = 8000,
    scheduler: Annotated[bool, typer.Option("--scheduler", help="Run the scheduler too.")] = False,
) -> None:
    """Serve the web portal and its API."""
    import gc

    from gridsettle.cli.scheduling import tireless_pass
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
            note(["other machines can reach this, and it is not encrypted. Put a proxy with TLS in front of it."])
        if not all_users(portal.site()):
            note(["nobody can sign in yet. Run: gridsettle user add NAME --role admin"])
        say(f"Serving at http://{f'[{address}]' if ':' in address else address}:{port}. Ctrl-C stops it.", flush=True)
        if scheduler:
            one_pass = tireless_pass(lambda: workspace_on(portal.site()))
            stack.enter_context(waking(one_pass, portal.site().settings.scheduler.wake_seconds))
        try:
            server.run([listener])
        except KeyboardInterrupt:
            say("Stopping, once the jobs in hand have ended.", flush=True)
