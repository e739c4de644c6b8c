"""A workspace's aids to writing rules."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path

from gridsettle.authoring import blanks, editors, scaffolds
from gridsettle.authoring.new_files import write_new
from gridsettle.manual.page import manual_page
from gridsettle.operations.arguments import PathLike, to_day
from gridsettle.operations.site import Site


class Authoring:
    """The methods that write files return their paths. Only `schemas` replaces any."""

    def __init__(self, site: Site) -> None:
        self._site = site

    def schemas(self) -> list[Path]:
        """Write this release's JSON Schemas, and point editors at them."""
        return editors.write_schemas(self._site.root)

    def new_charge_type(
        self, code: str, *, title: str | None = None, method: str | None = None, first_day: date | str | None = None
    ) -> list[Path]:
        """Draft a charge type, what it reads and a scenario. By default it is direct, and starts next month."""
        return scaffolds.new_charge_type(self._site, code, title, method, _day(first_day))

    def new_protocol(self, name: str, *, title: str | None = None, first_day: date | str | None = None) -> list[Path]:
        """Draft a protocol and its scenarios. By default it starts next month."""
        return scaffolds.new_protocol(self._site, name, title, _day(first_day))

    def templates(
        self, folder: PathLike, names: str | Iterable[str] = (), *, day: date | str | None = None
    ) -> list[Path]:
        """Write a blank table for these lists and inputs, or for all, with the intervals of the day or of today."""
        wanted = [names] if isinstance(names, str) else list(names)
        return write_new(Path(folder), blanks.blank_tables(self._site, wanted, _day(day)))

    def manual(self, day: date | str | None = None) -> str:
        """The tariff manual, as one HTML page. It has every version, and marks those of the day or of today."""
        tariff = self._site.tariff()
        return manual_page(tariff, _day(day) or tariff.timekeeper.day_of(self._site.clock()))


def _day(day: date | str | None) -> date | None:
    return None if day is None else to_day(day)
