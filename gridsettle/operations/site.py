"""A workspace's folder: making one, and opening its rules and store."""

import copy
import re
import shutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from engine.problems import Place, Refusal, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.folders import write_whole
from gridsettle.operations.rule_sources import (
    DATA_FOLDERS,
    SHARED,
    check_tariff_name,
    checked_tariff,
    read_tariff,
    shipped_folder,
)
from gridsettle.operations.settings import SETTINGS_FILE, Settings, read_settings, write_settings
from gridsettle.store.bucket import Bucket
from gridsettle.store.database import Database, Unavailable
from gridsettle.store.folder import Folder
from gridsettle.store.objects import Objects
from gridsettle.store.passed_rules import PassedRules

INBOX, STORE = "inbox", "store"
DATABASE = f"{STORE}/gridsettle.sqlite"


class Site:
    def __init__(self, root: Path, now: datetime | None = None, settings: Settings | None = None) -> None:
        self.root, self._now = root, now
        self.settings = settings or read_settings(root)
        self.objects = objects_at(root, self.settings.objects)
        self.passed_rules = PassedRules(root / STORE / "passed-rules")
        self._rules: Callable[[], Tariff] | None = None

    @property
    def clock_is_set(self) -> bool:
        return self._now is not None

    def clock(self) -> datetime:
        return self._now or datetime.now(UTC)

    def at(self, now: datetime) -> "Site":
        """The same workspace, with its clock set."""
        twin = copy.copy(self)
        twin._now = now
        return twin

    @cached_property
    def database(self) -> Database:
        return Database(self.root / DATABASE, self.settings.database)

    def tariff(self) -> Tariff:
        """The rules in force: those in the folder or, where changes need approval, the last that were published."""
        if self._rules:
            return self._rules()
        # Read again, or a scheduler that started before approval was switched on would settle under a draft.
        if not (self.settings.rules.approval or read_settings(self.root).rules.approval):
            return read_tariff(self.root, self.settings.tariff, passed=self.passed_rules)
        if not (approved := self.approved()):
            hint = "Run `gridsettle rules propose`, and have a second person approve the rules before you publish them."
            raise refuse(f"{SETTINGS_FILE} allows only approved rules, and none are in force", hint=hint)
        return approved

    def draft(self) -> Tariff:
        """The rules as they stand in the folder now, checked whole."""
        return read_tariff(self.root, self.settings.tariff)

    def approved(self) -> Tariff | None:
        """The last rules that were published, if a second person approved them."""
        from gridsettle.store.rule_tables import LAST_PUBLISHED  # slow to import, and most jobs need neither
        from gridsettle.store.runs import get_rules

        rows = self.database.rows(LAST_PUBLISHED)
        if not rows or not rows[0].approved:
            return None
        return checked_tariff(rows[0].tariff, get_rules(self.objects, rows[0].rules_digest), passed=self.passed_rules)

    def under(self, rules: Callable[[], Tariff]) -> "Site":
        """The same workspace, as if other rules were in force."""
        twin = copy.copy(self)
        twin._rules = rules
        return twin

    def whereabouts(self) -> "Whereabouts":
        return Whereabouts(self.root, self.settings.tariff, self.settings.database, self.settings.objects)


@dataclass(frozen=True)
class Whereabouts:
    """Enough for another process to reach a workspace's store, without its rules or its other settings."""

    root: Path
    tariff: str
    database: str = field(repr=False)
    objects: str

    def open(self) -> Site:
        settings = Settings(format=1, tariff=self.tariff, database=self.database, objects=self.objects)
        site = Site(self.root, settings=settings)
        site.objects.check()
        return site


def objects_at(root: Path, setting: str) -> Objects:
    if not setting:
        return Objects(root / STORE / "objects")
    return Objects(Bucket(setting) if _is_url(setting) else Folder(root / setting, apart=True))


def _is_url(setting: str) -> bool:
    return re.match(r"[A-Za-z][A-Za-z0-9+]+:/", setting) is not None


def made_ready(objects: str) -> str:
    """The setting for a new workspace's stored files, once they are seen to be within reach."""
    if _is_url(objects):
        try:
            Bucket(objects).check()
        except Unavailable as error:
            raise Refusal(*error.args) from None
        return objects
    folder = Path(objects).resolve()
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise refuse(f"the folder for stored files cannot be made: {error.strerror}", Place(str(folder))) from None
    return str(folder)


def create_site(
    root: Path, tariff: str, database: str, own: Mapping[str, str] | None = None, *, objects: str = ""
) -> None:
    """`own` holds the files of a new tariff by path, in place of a shipped one's."""
    shipped = shipped_folder()
    if not own:
        check_tariff_name(shipped, tariff)
    if root.exists() and not root.is_dir():
        raise refuse(f"{root} is a file, not a folder")
    if (root / SETTINGS_FILE).exists():
        raise refuse(f"{root} is a workspace already")
    if taken := [name for name in (*DATA_FOLDERS, STORE) if (root / name).exists()]:
        raise refuse(
            f"{root} holds {', '.join(taken)} already, which a workspace would overwrite", hint="Name another folder."
        )
    objects = objects and made_ready(objects)
    copied = (SHARED,) if own else (tariff, SHARED)
    try:
        for folder in DATA_FOLDERS:
            (root / folder / tariff).mkdir(parents=True)
            for path in (path for name in copied for path in (shipped / folder / name).rglob("*")):
                if path.is_file():  # copied without its permissions, since an installed package may be read-only
                    target = root / path.relative_to(shipped)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, target)
        for name, text in (own or {}).items():
            write_whole(root / name, text.encode())
        (root / INBOX).mkdir(exist_ok=True)
        (root / STORE).mkdir()
        Database(root / DATABASE, database, create=True)
        write_settings(root, tariff, database, objects)
    except BaseException:
        for name in (*DATA_FOLDERS, STORE):
            shutil.rmtree(root / name, ignore_errors=True)
        raise
