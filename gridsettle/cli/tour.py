"""`gridsettle demo`: the main job from start to end, on made-up data."""

import shlex
import shutil
import textwrap
from hashlib import sha256
from pathlib import Path

import gridsettle
from engine.problems import did_you_mean, refuse
from engine.wording import counted
from gridsettle import demo
from gridsettle.cli.formats import with_deadlines_in_words
from gridsettle.cli.options import Format
from gridsettle.cli.printing import write_table
from gridsettle.cli.rights_auctions import explain_bid
from gridsettle.cli.statement_formats import write_statement
from gridsettle.cli.terminal import say, showing_progress
from gridsettle.demo.sequel import act_out
from gridsettle.operations.accounts.audit import COMMAND_LINE
from gridsettle.operations.accounts.roles import Role
from gridsettle.operations.accounts.users import add_user
from gridsettle.operations.settings import SETTINGS_FILE
from gridsettle.operations.site import Site

SAMPLES = "samples"
SEAL = ".demo"  # holds a digest of the folder as the demo left it
# A change to the rules needs a second person.
_USERS = {**{role.value: role for role in Role if role is not Role.MONITOR}, "reviewer": Role.TARIFF}


def run_demo(folder: Path, tariff: str | None) -> None:
    tariff = tariff or demo.default_tariff()
    if tariff not in demo.tariffs():
        raise refuse(f"there is no demo of {tariff}", hint=did_you_mean(tariff, demo.tariffs()))
    _clear_earlier_demo(folder)
    try:
        made = _tell(folder, tariff)
        _open_portal(folder, made)
    finally:  # so that a demo which was interrupted can be run again too
        if folder.is_dir():
            (folder / SEAL).write_text(_digest(folder), encoding="utf-8")
    say("\nTry next\n")
    line = f"{made.day} --customer {made.customer} --charge-type {made.charge_type}"
    now = (made.sequel[-1].at if made.sequel else made.received).isoformat(timespec="minutes")
    for command, purpose in (
        (f"--now {now} serve", "the portal, with its clock where the story ends"),
        (f"statement {made.day}", "every customer's statement"),
        (f"statement {made.day} --customer {made.customer} --format pdf --out statement.pdf", "as it is sent"),
        (f"explain {line}", "the largest line"),
        (f"timeline {made.day}", "the day's deadlines"),
        ("test", "the tariff's worked examples"),
        ("check", "after editing a file in its rules/"),
    ):
        say(f"  gridsettle -w {shlex.quote(str(folder))} {command}   # {purpose}")


def _tell(folder: Path, tariff: str) -> demo.Demo:
    with showing_progress() as progress:
        gridsettle.init(folder, tariff=tariff)
        made = demo.generate(folder / SAMPLES, tariff)
        with (folder / SETTINGS_FILE).open("a", encoding="utf-8") as settings:
            settings.write("\n# The rest of the month has only what monthly charges need.\n[scheduler]\n")
            settings.write(f"first_day = {made.day}\nlast_day = {made.day}\n")
        later = {name for scene in made.sequel for name in scene.samples}
        first = [path for path in made.files if path.name not in later]
        gridsettle.Workspace(folder, now=made.received, progress=progress).import_files(first)
    say(f"Made up a small balancing authority under {tariff}, with input for {made.day}:")
    say(f"{counted(len(made.files), 'file')} in {folder / SAMPLES}.")
    for scene, workspace in act_out(made, folder):
        say(f"\n== {scene.at.date()}  {scene.say}")
        for what in scene.show:
            say()
            _show(what, workspace, made)
        for offer in scene.why:
            say(f"\n{workspace.auctions.show(made.day).why(offer)}")
        if scene.rights_auction:
            _show_rights(workspace.rights.results(scene.rights_auction, made.day), scene.why_bids)
        if scene.binding_in:
            say()
            write_table(workspace.dispatch.flowgates(scene.binding_in, made.day), Format.TABLE)
        for name in (*scene.reports, *scene.reports_at):
            say()
            table = workspace.report(name, made.day)
            write_table(
                table if name in scene.reports else table.filter(table["interval_start"] == made.at), Format.TABLE
            )
    return made


def _open_portal(folder: Path, made: demo.Demo) -> None:
    site = Site(folder)
    say("\n== Users of the portal. Their passwords are random, and are shown only here.\n")
    for name, role in _USERS.items():
        own = [made.customer] if role is Role.CUSTOMER else []
        password = add_user(site, COMMAND_LINE, name, [role], own)
        say(f"  {name:<12}{password}{f'   acts for {made.customer}' if own else ''}")


def _show(what: str, workspace: "gridsettle.Workspace", made: demo.Demo) -> None:
    if what == "statement":
        write_statement(workspace.statement(made.day, customer=made.customer), Format.TABLE)
    elif what == "line":
        say(f"{textwrap.fill(f'One line, explained. {made.story}', 100)}\n")
        say(workspace.statement(made.day).explain(made.customer, made.charge_type, at=made.at))
    elif what == "auction":
        prices = workspace.auctions.show(made.day).prices()
        write_table(prices.filter(prices["interval_start"] == made.at), Format.TABLE)
    elif what == "notice":
        latest = workspace.notices(made.customer).row(-1, named=True)
        say(textwrap.fill(f"To {made.customer}: {latest['text']}", 100))
    elif what == "invoices":
        write_table(workspace.billing.invoices(customer=made.customer), Format.TABLE)
    else:
        write_table(with_deadlines_in_words(workspace.cases.list(customer=made.customer)), Format.TABLE)


def _show_rights(held: "gridsettle.RightsAuction", bids: tuple[str, ...]) -> None:
    say()
    columns = "bid", "customer", "side", "product", "source", "sink", "bid_mw", "bid_price", "mw", "price", "amount"
    write_table(held.awards().select(columns), Format.TABLE)
    for bid in bids:
        say()
        explain_bid(held, bid)


def _clear_earlier_demo(folder: Path) -> None:
    """Only a demo that nobody has added to is replaced."""
    if not folder.is_dir() or not any(folder.iterdir()):
        return
    if not (folder / SEAL).is_file():
        raise refuse(f"{folder} is not empty", hint="Name a new folder: gridsettle demo DIR")
    if (folder / SEAL).read_text(encoding="utf-8") != _digest(folder):
        raise refuse(f"{folder} holds a demo that has been worked in", hint="Delete it, or name a new folder.")
    for path in folder.iterdir():
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()


def _digest(folder: Path) -> str:
    digest = sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file() and path.name != SEAL:
            digest.update(bytes(path.relative_to(folder)) + sha256(path.read_bytes()).digest())
    return digest.hexdigest()
