import json
from hashlib import sha256
from zipfile import ZipFile

import pytest

import gridsettle
from tests.intake.area import refusal
from tests.simulation.places import make_workspace

FIRST_TABLES = ("imports", "files", "withdrawals", "pieces", "runs", "pins", "totals")  # of migration 0001


@pytest.fixture(scope="module")
def backup(tmp_path_factory):
    folder = tmp_path_factory.mktemp("backup")
    (folder / "customers.csv").write_text("customer,name\nALDER,Alder\n")
    workspace = gridsettle.Workspace(make_workspace(folder / "workspace", ""))
    workspace.import_files(folder / "customers.csv")
    workspace.backup(folder / "backup.zip")
    return folder / "backup.zip"


def edited(backup, folder, edit, *, resealed=True):
    """A copy, after `edit` has changed its members and manifest. If `resealed`, its checksums agree with it."""
    with ZipFile(backup) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    edit(members, manifest)
    if resealed:
        manifest["members"] = {name: sha256(content).hexdigest() for name, content in members.items()}
    with ZipFile(folder / "edited.zip", "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    return folder / "edited.zip"


def refused(file, folder):
    """The message, once it is seen that nothing was written."""
    before = sorted(folder.rglob("*"))
    message = refusal(gridsettle.restore, file, folder / "restored")
    assert sorted(folder.rglob("*")) == before
    return message


def an_object(members):
    return next(name for name in members if name.startswith("objects/"))


def adding(table, line):
    return lambda members, _: members.update({f"tables/{table}": members[f"tables/{table}"] + line})


def test_a_backup_of_an_earlier_release_is_migrated(backup, tmp_path, database):
    def make_older(members, manifest):
        manifest["revision"] = "0001"
        for name in [name for name in members if name.startswith("tables/") and name[7:] not in FIRST_TABLES]:
            del members[name]

    workspace = gridsettle.restore(edited(backup, tmp_path, make_older), tmp_path / "restored", database=database)
    assert workspace.imports()["file"].to_list() == ["customers.csv"]
    assert workspace.billing.record_payment("ALDER", "5.00", reference="1").unapplied == 5


def test_a_restore_overwrites_nothing(backup, tmp_path):
    (tmp_path / "mine").write_text("mine")
    for target in (tmp_path, tmp_path / "mine"):
        assert "overwrites nothing" in refusal(gridsettle.restore, backup, target)
    (tmp_path / "restored").mkdir()
    assert "must be a URL" in refusal(gridsettle.restore, backup, tmp_path / "restored", database="other")
    assert gridsettle.restore(backup, tmp_path / "restored").verify().files == 2
    assert (tmp_path / "mine").read_text() == "mine"


def test_a_file_that_is_cut_short_or_has_rotted_is_refused(backup, tmp_path):
    whole, file = backup.read_bytes(), tmp_path / "copy.zip"
    assert "there is no such file" in refused(file, tmp_path)
    for length in (0, len(whole) // 2, len(whole) - 1):
        file.write_bytes(whole[:length])
        assert "not a gridsettle backup, or not the whole of one" in refused(file, tmp_path)
    with ZipFile(backup) as archive:
        for member in archive.infolist()[::-7]:
            middle = member.header_offset + 50 + len(member.filename) + member.compress_size // 2
            file.write_bytes(whole[:middle] + bytes([whole[middle] ^ 255]) + whole[middle + 1 :])
            assert "this backup is damaged" in refused(file, tmp_path)


@pytest.mark.parametrize(
    ("edit", "resealed", "message"),
    [
        (adding("imports", b'[2,"2025-01-01T00:00:00"]\n'), False, "tables/imports has been altered"),
        (lambda members, _: members.pop("tables/runs"), False, "does not hold just what its manifest lists"),
        (lambda members, _: members.update({an_object(members): b""}), True, "has been altered"),
        (lambda members, _: members.pop(an_object(members)), True, "which it does not hold"),
        (lambda members, _: members.pop("tables/runs"), True, "the table runs is missing"),
        (lambda members, _: members.update({"other": b""}), True, "no part of a workspace"),
        (lambda members, _: members.update({"files/gridsettle.toml": b"format = 1"}), True, "tariff: Field required"),
        (adding("imports", b'["2","2025-01-01T00:00:00"]\n'), True, "number has a value of the wrong type"),
        (adding("withdrawals", b'[9,"2025-01-01T00:00:00"]\n'), True, "will not take the rows of withdrawals"),
        (lambda _, manifest: manifest.pop("files"), True, "is not a backup's manifest"),
        (lambda _, manifest: manifest.update(format=2, novel=1), True, "a newer gridsettle made this backup"),
        (lambda _, manifest: manifest.update(revision="9999"), True, "a newer gridsettle made this backup"),
    ],
)
def test_an_unsound_backup_restores_nothing(backup, tmp_path, edit, resealed, message):
    assert message in refused(edited(backup, tmp_path, edit, resealed=resealed), tmp_path)


@pytest.mark.parametrize("name", ["../out", "rules/../../out", "%2E%2E%2Fout", "{}/out", "store/out", "a%00", ""])
@pytest.mark.parametrize("part", ["files", "folders"])
def test_no_path_leads_out_of_the_folder(backup, tmp_path, name, part):
    def add(members, manifest):
        manifest[part][name.format(tmp_path)] = 0o700 if part == "folders" else {"mode": 0o600, "modified_ns": 0}
        if part == "files":
            members[f"files/{name.format(tmp_path)}"] = b"text"

    assert "is not a path for a file of a workspace" in refused(edited(backup, tmp_path, add), tmp_path)
