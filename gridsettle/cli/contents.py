"""The lists of commands in --help, in the order in which a newcomer meets them."""

from collections.abc import Iterable, Mapping
from typing import Any

from typer.core import TyperGroup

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
