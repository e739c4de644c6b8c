"""What --help shows: the commands in the order in which a newcomer meets them, and each one's arguments."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from importlib import import_module
from typing import Any, TypeVar, cast

from typer import Typer
from typer.core import TyperArgument, TyperCommand, TyperGroup
from typer.main import get_group

from engine.lazy import LazyMapping

Handler = TypeVar("Handler", bound=Callable[..., Any])
SECTIONS = {
    "Start": ("demo", "init", "calc"),
    "Input": ("import", "imports", "templates", "meters", "oasis"),
    "Settlement": ("settle", "statement", "explain", "runs", "report", "adjustment", "changes", "diff", "reconcile"),
    "The cycle": ("timeline", "scheduler", "status", "notices", "watch", "case"),
    "Billing": ("invoice", "payment", "collateral", "payout", "ageing", "ledger"),
    "Markets": ("auction", "dispatch", "rights"),
    "Rules": ("check", "test", "whatif", "rules", "new", "manual", "schemas"),
    "The portal": ("serve", "user", "token", "audit"),
    "Safekeeping": ("verify", "backup", "restore"),
}
MODULES = {  # of this package, with the commands in each one's `app`
    "accounts": ("audit", "user", "token"),
    "auctions": ("auction",),
    "authoring": ("schemas", "templates", "manual", "new"),
    "backups": ("backup", "restore"),
    "cases": ("watch", "case"),
    "comparing": ("whatif", "diff", "reconcile"),
    "cycle": ("timeline", "changes", "notices", "adjustment"),
    "dispatch": ("dispatch",),
    "imports": ("import", "imports"),
    "invoices": ("ageing", "ledger", "invoice"),
    "meters": ("meters",),
    "oasis": ("oasis",),
    "payments": ("payout", "payment", "collateral"),
    "registry": ("rights",),
    "reports": ("report",),
    "rule_history": ("rules",),
    "scheduling": ("status", "scheduler"),
    "serving": ("serve",),
    "settling": ("settle", "runs", "statement", "explain", "calc"),
    "workspaces": ("demo", "init", "check", "test", "verify"),
}


class Command(TyperCommand):
    """Its arguments are shown as the manual writes them, without Typer's braces and Python types."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(str(each.metavar) for each in self.params if isinstance(each, TyperArgument))]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for each in self.get_params(ctx):
            if record := each.get_help_record(ctx):
                title, name = ("Arguments", each.metavar) if isinstance(each, TyperArgument) else ("Options", record[0])
                sections.setdefault(title, []).append((str(name), record[1]))
        for title, rows in sorted(sections.items()):
            with formatter.section(title):
                formatter.write_dl(rows)


class Commands(Typer):
    def command(self, name: str | None = None, **options: Any) -> Callable[[Handler], Handler]:
        return super().command(name, cls=Command, **options)


class Group(TyperGroup):
    """Its commands' summaries are wrapped, not cut short."""

    def sections(self) -> Mapping[str, Iterable[str]]:
        return {"Commands": self.commands}

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for title, names in self.sections().items():
            with formatter.section(title):
                formatter.write_dl([(name.ljust(width), self.commands[name].get_short_help_str(200)) for name in names])


class Contents(Group):
    """Building every command takes longer than many a job, so a module's are built when one of them is named."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        homes = {name: module for module, names in MODULES.items() for name in names}
        self.commands = cast(Any, LazyMapping(homes.keys, lambda name: commands_in(homes[name])[name]))

    def sections(self) -> Mapping[str, Iterable[str]]:
        return SECTIONS


@cache
def commands_in(module: str) -> Mapping[str, Any]:
    root = Typer(pretty_exceptions_enable=False, rich_markup_mode=None)  # whose settings its commands take
    root.add_typer(import_module(f"gridsettle.cli.{module}").app)
    return get_group(root).commands
