import os
import stat
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from zipfile import ZipFile

import pytest

import gridsettle
from gridsettle.operations.backups.settings_file import with_store
from gridsettle.operations.site import Site
from gridsettle.store.dumps import own_tables
from tests.intake.area import DAY, USUAL, amounts, refusal, table
from tests.simulation.places import Place


def files_of(folder):
    kept = (path for path in folder.rglob("*") if not path.name.startswith(("gridsettle.sqlite", "scheduler.lock")))
    kept = (path for path in kept if "passed-rules" not in path.parts)  # which holds for one installation only
    return {path.relative_to(folder): path.is_dir() or path.read_bytes() for path in kept}


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def at_once(area):
    area.edit("gridsettle.toml", "[operator]", "[scheduler]\nquiet_seconds = 0\n[operator]")
    return gridsettle.Workspace(area.path)


def test_a_workspace_goes_to_either_database_and_back(loaded, database, tmp_path, printed):
    loaded.settled()
    loaded.workspace.billing.issue()
    loaded.workspace.billing.record_payment("ALDER", "10.00", reference="Überweisung 1")
    loaded.workspace.billing.reverse_payment("ALDER", "Überweisung 1", reason='A "slip"')
    there, back, apart = tmp_path / "there", tmp_path / "back", tmp_path / "apart"
    assert "Backed up the records" in printed("-w", loaded.path, "backup", tmp_path / "1.zip")
    printed("restore", tmp_path / "1.zip", there, *(["--database", database, "--objects", apart] if database else []))
    gridsettle.Workspace(there).backup(tmp_path / "2.zip")
    assert gridsettle.restore(tmp_path / "2.zip", back).verify().runs == 1
    assert Place(back).records() == Place(loaded.path).records()
    assert files_of(back) == files_of(loaded.path)
    assert (mode_of(tmp_path / "1.zip"), mode_of(back / "store")) == (0o600, 0o700)

    workspace = gridsettle.Workspace(there)  # whose counters must go on from the rows that it was given
    assert (there / "store/gridsettle.sqlite").exists() == (there / "store/objects").exists() == (not database)
    assert amounts(workspace.statement(DAY)) == USUAL
    assert workspace.billing.record_payment("ALDER", "1490.00", reference="2").owing == 0
    assert workspace.import_files(loaded.write({"customers.csv": table("customer,name,kind", "C,C,customer")})).number
    assert workspace.settle(DAY, "final").new
    if database:
        assert "holds a workspace already" in refusal(
            gridsettle.restore, tmp_path / "1.zip", tmp_path / "again", database=database
        )
        assert not (tmp_path / "again").exists()
        assert workspace.verify().runs == 2


@pytest.mark.parametrize("served", [False, True])
def test_a_backup_is_of_one_moment_while_payments_are_recorded(request, database, tmp_path, served):
    if database and served:
        pytest.skip("serving changes only how SQLite is written")
    either_listed = request.getfixturevalue("either_listed")
    site, wanted, made = Site(either_listed.path), threading.Semaphore(0), threading.Semaphore(0)
    if served:
        site.database.let_readers_overlap()
    billing, overlaps = either_listed.workspace.billing, served or site.settings.database
    billing.record_payment("ALDER", "1.00", reference="before")

    def pay():
        for number in range(3):
            assert wanted.acquire(timeout=60)
            billing.record_payment("ALDER", "1.00", reference=str(number))
            made.release()

    def progress(what, done, total):
        if what == "Copying the records" and done in (0, total // 2, total - 1):
            wanted.release()
            assert not overlaps or made.acquire(timeout=60)  # or else the payment waits for the backup

    with ThreadPoolExecutor(1) as pool:
        paying = pool.submit(pay)
        gridsettle.Workspace(either_listed.path, progress=progress).backup(tmp_path / "backup.zip")
        paying.result()
    restored = gridsettle.restore(tmp_path / "backup.zip", tmp_path / "restored")
    assert restored.billing.payments()["reference"].to_list() == ["before"]
    assert restored.billing.ledger()["reference"].to_list() == ["before", "before"]
    assert len(billing.payments()) == 4


@pytest.mark.parametrize("when", ["Copying the workspace's files", "Copying the records", "Copying stored files"])
def test_a_file_that_the_scheduler_imports_meanwhile_is_not_lost(listed, tmp_path, when):
    workspace, passes = at_once(listed), []
    Site(listed.path).database.let_readers_overlap()
    (listed.path / "inbox/customers.csv").write_text(table("customer,name,kind", "CEDAR,Cedar,customer"))

    def progress(what, *_):
        if what == when and not passes:
            passes.append(workspace.run_due())

    gridsettle.Workspace(listed.path, progress=progress).backup(tmp_path / "backup.zip")
    restored = gridsettle.restore(tmp_path / "backup.zip", tmp_path / "restored")
    restored.run_due()
    assert passes[0][0].outcome == "import 2"
    assert restored.imports().filter(**{"import": 2})["file"].to_list() == ["customers.csv"]


def test_whatever_users_keep_comes_back_and_what_cannot_is_named(empty, tmp_path):
    kept = ["profiles/eide/agent.yaml", "postings/2024-06-03/100% sold.csv", "inbox/.taken/17/a.csv", "inbox/b.csv"]
    kept += [".git/HEAD", "notes/été\\x", "notes/secret"]
    for name in (*kept, "inbox/c.csv.part", "../elsewhere/linked"):
        (empty.path / name).parent.mkdir(parents=True, exist_ok=True)
        (empty.path / name).write_text(name)
    (empty.path / "notes/secret").chmod(0o600)
    (empty.path / "notes").chmod(0o750)
    os.utime(empty.path / "inbox/b.csv", ns=(5, 5))
    for name, target in {"link": "../elsewhere", "gone": "nowhere", "loop": ".", "twin": "store"}.items():
        (empty.path / name).symlink_to(target)
    os.mkfifo(empty.path / "pipe")
    assert at_once(empty).backup(tmp_path / "backup.zip").notices == (
        "gone is not a file or a link to one, and is left out.",
        "loop is a link to a folder that holds it, and is left out.",
        "pipe is not a file or a link to one, and is left out.",
    )
    there = gridsettle.restore(tmp_path / "backup.zip", tmp_path / "there").path
    assert [(there / name).read_text() for name in kept] == kept
    assert (there / "link/linked").is_file() and not (there / "link").is_symlink()
    assert not (there / "inbox/c.csv.part").exists() and not (there / "twin").exists()
    assert (mode_of(there / "notes/secret"), mode_of(there / "notes")) == (0o600, 0o750)
    assert (there / "inbox/b.csv").stat().st_mtime_ns == 5


@pytest.mark.skipif(os.uname().sysname != "Linux", reason="needs leases, and names that are not UTF-8")
def test_half_a_file_in_the_inbox_is_left_out_and_any_name_is_kept(empty, tmp_path):
    (empty.path / "inbox" / os.fsdecode(b"caf\xe9.csv")).write_text("whole")
    with (empty.path / "inbox/half.csv").open("w"):
        made = at_once(empty).backup(tmp_path / "backup.zip")
    assert made.notices == ("inbox/half.csv is still arriving, and is left out.",)
    there = gridsettle.restore(tmp_path / "backup.zip", tmp_path / "there").path
    assert [os.fsencode(path.name) for path in (there / "inbox").iterdir()] == [b"caf\xe9.csv"]


def test_a_backup_that_cannot_be_whole_leaves_nothing(listed, tmp_path):
    (out := tmp_path / "out").mkdir()

    def interrupt(what, *_):
        if what == "Copying stored files":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gridsettle.Workspace(listed.path, progress=interrupt).backup(out / "backup.zip")
    next(listed.path.glob("store/objects/*/*")).unlink()
    assert "this stored file is missing" in refusal(listed.workspace.backup, out / "backup.zip")
    assert not list(out.iterdir())


def test_a_damaged_file_that_no_record_names_does_not_stop_a_backup(empty, tmp_path):
    digest = Site(empty.path).objects.put(b"spare")
    next(empty.path.rglob(digest)).write_text("other")
    made = empty.workspace.backup(tmp_path / "backup.zip")
    assert (made.stored_files, len(made.notices)) == (0, 1)
    assert not any(digest in name for name in ZipFile(tmp_path / "backup.zip").namelist())


def test_a_backup_overwrites_nothing(empty, tmp_path):
    file = tmp_path / "backup.zip"
    late = gridsettle.Workspace(empty.path, progress=lambda *_: file.write_text("mine"))
    assert "exists already" in refusal(late.backup, file)
    assert "exists already" in refusal(empty.workspace.backup, file)
    assert file.read_text() == "mine"
    assert "inside the workspace" in refusal(empty.workspace.backup, empty.path / "backup.zip")
    assert "there is no folder" in refusal(empty.workspace.backup, tmp_path / "nowhere/backup.zip")


def test_the_settings_lose_only_where_the_store_was():
    rest = '# Ours\nformat = 1\n[operator]\naddress = """\ndatabase = 1\n"""\n'
    old = f"'database' = 'postgresql://u:secret@/old'  # main\nobjects = \"/mnt\"\n{rest}".replace("\n", "\r\n")
    assert with_store(old.encode("utf-8-sig"), "") == rest.encode()
    assert with_store(rest.encode(), 'postgresql:///"new"') == f'database = "postgresql:///\\"new\\""\n{rest}'.encode()
    assert "each on one line" in refusal(with_store, b'database = """\nx"""\n', "")


def test_a_backup_can_hold_every_table_and_column(empty):
    with Site(empty.path).database.reading() as session:
        tables = own_tables(session.connection())
    assert {*(each.name for each in tables), "alembic_version"} == Place(empty.path).records().keys()
    assert {column.type.python_type for each in tables for column in each.columns} <= {str, int, bool, date, datetime}
