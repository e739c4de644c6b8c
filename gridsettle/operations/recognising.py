"""Telling a file's format, and handing it to the adapter that reads it."""

from collections.abc import Sequence
from functools import cached_property, partial
from pathlib import Path, PurePath

from adapters import eide, etag, oasis, tables
from adapters.archive import Archive, is_workbook, is_zip
from adapters.meters import caiso, green_button
from adapters.safe_xml import is_markup, opening
from adapters.tables.profiles import Profile, Profiles, load_profiles
from adapters.tables.shapes import STATEMENT, statement_shape
from engine.intake.batch import Content
from engine.problems import Place, all_of, did_you_mean, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.reading_ahead import ReadAhead
from gridsettle.operations.rule_sources import read_yaml_files

PROFILES, EIDE_PROFILES = "profiles", "profiles/eide"
HEAD = 8192  # bytes by which a format is recognised
_DOCUMENTS = (".md", ".pdf", ".html", ".feature", ".yaml", ".yml", ".toml")  # may lie beside data in a folder
_FORMATS = (
    ("an EIDE message", eide.recognises),
    ("an e-Tag message", etag.recognises),
    ("an OASIS download", oasis.recognises),
    ("Green Button data", green_button.recognises),
    ("CAISO meter data", caiso.recognises),
)


def eide_profiles(workspace: Path | None) -> eide.Profiles:
    if workspace is None:
        return eide.load_profiles({})
    return eide.load_profiles(read_yaml_files(workspace, EIDE_PROFILES), workspace / EIDE_PROFILES)


def table_shapes(tariff: Tariff) -> dict[str, tables.Shape]:
    declared = {name: tables.shape_of(tariff, name) for name in (*tariff.lists, *tariff.inputs)}
    return {etag.HISTORY: etag.history_shape(tariff.local_time.zone), **declared}


def import_profiles(workspace: Path | None, tariff: Tariff) -> Profiles:
    texts = read_yaml_files(workspace, PROFILES) if workspace else {}
    own = {path: text for path, text in texts.items() if not path.startswith(f"{EIDE_PROFILES}/")}
    return load_profiles(own, {**table_shapes(tariff), STATEMENT: statement_shape(tariff)} if own else {})


class Formats:
    """`read_as` names the list or input of every plain table, whatever their names and profiles say."""

    def __init__(self, tariff: Tariff, workspace: Path | None, read_as: str | None, ahead: ReadAhead | None) -> None:
        self._tariff, self._workspace, self._read_as, self._ahead = tariff, workspace, read_as, ahead
        self._shapes, self._profiles = table_shapes(tariff), import_profiles(workspace, tariff)
        self.notices: list[str] = []
        if read_as is not None and read_as not in self._shapes:
            raise refuse(f"{tariff.name} has no list or input {read_as}", hint=did_you_mean(read_as, self._shapes))

    def table_of(self, name: str) -> str | None:
        return self._read_as or self._profiles.of(name)[0].holds or tables.table_name(name, self._shapes)

    def is_document(self, name: str) -> bool:
        path = PurePath(name)
        is_named = tables.table_name(name, self._shapes)
        return (path.suffix.lower() in _DOCUMENTS or path.name.upper().startswith("README")) and not is_named

    def may_hold_list(self, name: str, head: bytes) -> bool:
        """Judged by a file's name and first bytes. A zip or a workbook may hold anything."""
        named = {
            self._read_as,
            tables.table_name(name, self._shapes),
            *(each.holds for each in self._profiles.of(name)),
        }
        return is_zip(head) or not named.isdisjoint(self._tariff.lists)

    def contents(self, name: str, content: bytes, archive: str = "") -> Sequence[Content]:
        head = content[:HEAD]
        if not head.strip() and not content.strip():
            raise refuse("the file is empty", Place(name))
        if is_zip(head) and not is_workbook(content):
            return self._unzipped(name, content)
        if oasis.is_posting(head):
            hint = "To see what it holds: gridsettle oasis read FILE"
            raise refuse("this is an OASIS posting, which is published and feeds no input", Place(name), hint)
        is_binary = is_zip(head) or head.startswith(b"PAR1")
        known = next((what for what, recognises in _FORMATS if not is_binary and recognises(head)), None)
        if known and self._read_as is not None:
            raise refuse(f"this is {known}, not a plain table", Place(name), "Import it without --as.")
        if known:
            return self._feeds(name, content, archive)
        if is_markup(opening(head)):
            raise refuse("this XML is not EIDE, OASIS, e-Tag or Green Button", Place(name))
        profiles = self._profiles.of(name)
        if self._read_as:
            profiles = [each for each in profiles if each.holds == self._read_as] or [self._profiles.general(name)]
        return [each for profile in profiles for each in self._tables(name, content, profile, archive)]

    @cached_property
    def _eide_profiles(self) -> eide.Profiles:
        return eide_profiles(self._workspace)

    def _feeds(self, name: str, content: bytes, archive: str) -> Sequence[Content]:
        head = content[:HEAD]
        if eide.recognises(head):
            if archive:  # its sender's id for it is kept with the file, so that a retry is known
                raise refuse("an EIDE message must be a file of its own", Place(name), "Unpack the zip.")
            return eide.read(name, content, self._eide_profiles)
        if etag.recognises(head):
            return etag.read(name, content)
        if oasis.recognises(head):
            return oasis.read(name, content)
        if caiso.recognises(head):
            return caiso.read(name, content)
        profile = self._profiles.of(name)[0]
        only = next(iter(profile.fixed.values()), "")
        return green_button.read(name, content, profile.ids, only=only, reverse=profile.sign == "reversed")

    def _tables(self, name: str, content: bytes, profile: Profile, archive: str) -> list[Content]:
        stated = self._read_as or profile.holds
        table = stated or tables.table_name(name, self._shapes) or (archive and self.table_of(archive))
        if not table and not is_zip(content):
            near = did_you_mean(PurePath(name).stem.split("-")[0], self._shapes, list_up_to=30)
            hint = f"Rename it, use --as, or describe it in a profile. {near}"
            raise refuse("the file's name does not start with a list or input", Place(name), hint)

        def named(sheet: str) -> tables.Shape | None:
            return None if stated else self._shapes.get(tables.table_name(sheet, self._shapes) or "")

        quick = self._ahead.table(name, table, content) if self._ahead and table else None
        found = tables.read_tables(name, content, self._shapes.get(table or ""), profile, named=named, quick=quick)
        declared = {*self._tariff.lists, *self._tariff.inputs}
        return [each if each.name in declared else etag.from_table(each, self._shapes[each.name]) for each in found]

    def _unzipped(self, name: str, content: bytes) -> Sequence[Content]:
        archive = Archive(name, content)
        members = {}
        for member in archive.members:
            if member.filename == "mimetype":
                raise refuse("OpenDocument files are not read", Place(name), "Save the sheet as .xlsx or CSV.")
            if self.is_document(member.filename) or PurePath(member.filename).name.startswith((".", "~$")):
                self.notices.append(f"{archive.name_of(member)} is not input, and was passed over")
            else:
                members[member] = archive.unpack(member)
        if not members:
            raise refuse("the zip holds no input", Place(name))
        # A download is read whole, since its members may each hold one component of the same prices.
        if len(members) == len(archive.members) and all(map(_is_report, members.values())) and not self._read_as:
            return oasis.read(name, content)
        steps = (partial(self.contents, archive.name_of(member), its, name) for member, its in members.items())
        return [each for contents in all_of(*steps) for each in contents]


def _is_report(content: bytes) -> bool:
    return not is_zip(content) and oasis.recognises(content[:HEAD])
