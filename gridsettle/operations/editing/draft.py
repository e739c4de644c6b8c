"""The rules in the folder, sound or not, beside those that they would replace."""

import json
import logging
from contextlib import suppress
from functools import cached_property

from engine.problems import Problem, Refusal
from engine.tariff.rule_files import parsed_file, tariff_path
from engine.tariff.schema import TariffFile
from gridsettle.operations import checking
from gridsettle.operations.cases.reserved import check_usable
from gridsettle.operations.editing.differences import Difference, differences
from gridsettle.operations.editing.files import rule_files, version_of
from gridsettle.operations.rule_history.records import starting_point
from gridsettle.operations.rule_sources import SHARED
from gridsettle.operations.site import Site


class Draft:
    """Each part is read once, when it is first asked for."""

    def __init__(self, site: Site) -> None:
        self._site, self.files = site, rule_files(site)

    @cached_property
    def texts(self) -> dict[str, str]:
        """Of every file that can be edited. One that cannot be read is among the `problems`."""
        texts = {}
        for name in self.files.names():
            with suppress(Refusal):
                texts[name] = self.files.read(name) or ""
        return texts

    @cached_property
    def base(self) -> dict[str, str]:
        """The same files, as a proposal would be compared with them."""
        with self._site.database.reading() as session:
            files = starting_point(session, self._site).files
        return {name: text for name, text in files.items() if self.files.admits(name)}

    @cached_property
    def unused(self) -> set[str]:
        """Shared files that the tariff neither includes nor included. No copy of them is on record."""
        head, included = tariff_path(self._site.settings.tariff), set(self.base)
        with suppress(Refusal):
            included.update(parsed_file(head, self.texts.get(head, "")).load(TariffFile).include)
        return {name for name in self.texts if name.split("/")[1] == SHARED} - included

    @property
    def edits(self) -> list[Difference]:
        return differences(self.base, {name: text for name, text in self.texts.items() if name not in self.unused})

    @property
    def version(self) -> str:
        return version_of(json.dumps(self.texts))

    @property
    def problems(self) -> list[Problem]:
        return self._checked[0]

    @property
    def notices(self) -> tuple[str, ...]:
        return self._checked[1]

    @cached_property
    def _checked(self) -> tuple[list[Problem], tuple[str, ...]]:
        try:
            rules = self._site.draft()
            check_usable(rules)
            return [], checking.check(self._site.under(lambda: rules)).notices
        except Refusal as refusal:
            return list(refusal.problems), ()
        except Exception:  # or the editor could not be opened to undo the very edit that caused this
            logging.getLogger("gridsettle").exception("The draft could not be checked")
            return [Problem("gridsettle itself failed while checking the draft", hint="Its log has the details.")], ()
