"""What --help shows: the commands in the order in which a newcomer meets them, and each one's arguments."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from typer import Typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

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
    def sections(self) -> Mapping[str, Iterable[str]]:
        return SECTIONS
