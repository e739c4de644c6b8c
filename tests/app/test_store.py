import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from importlib import import_module
from pathlib import Path
from threading import Barrier
from zipfile import ZipFile

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlmodel import SQLModel

import gridsettle
from gridsettle.store.database import Database
from tests.intake.area import DAY, METER, TARIFF, USUAL, amounts, at, refusal, series, table

DATABASE = "store/gridsettle.sqlite"


def sql(area, statement):
    with closing(sqlite3.connect(area.path / DATABASE)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_the_migrations_give_the_tables_that_the_code_expects(tmp_path, database):
    for tables in Path(gridsettle.__file__).parent.glob("store/*tables.py"):
        import_module(f"gridsettle.store.{tables.stem}")
    with Database(tmp_path / "new.sqlite", database or "", create=True).reading() as session:
        assert compare_metadata(MigrationContext.configure(session.connection()), SQLModel.metadata) == []


def test_a_workspace_of_format_1_opens_whole(tmp_path):
    """The archive stands for users' workspaces. If this fails, add a migration: never make the archive anew."""
    with ZipFile(Path(__file__).with_name("workspace-format-1.zip")) as archive:
        archive.extractall(tmp_path)
    workspace = gridsettle.Workspace(tmp_path)
    assert workspace.check().tariff == TARIFF
    assert workspace.verify().runs == 2
    assert workspace.imports().drop_nulls("withdrawn_at")["file"].to_list() == ["mistake.csv"]
    assert amounts(workspace.statement(DAY, "initial")) == USUAL
    # The final run has 10 MWh spread over an hour (12 x $6.67), and $100 for $40 on the 0.5 MWh at 18:05.
    assert amounts(workspace.statement(DAY))["ALDER", "64750"] == "110.04"
    assert "meter.xml, message 1, line 4" in str(workspace.statement(DAY).explain("ALDER", "64750", at="10:00"))
    assert not workspace.settle(DAY, "final").new
    (tmp_path / "generation_meter.csv").write_text(table(METER, f"GEN_A,{at('18:05')},1"))
    assert workspace.import_files(tmp_path / "generation_meter.csv").number == 4
    assert workspace.settle(DAY, "resettlement").amount == -50


def test_verify_names_every_altered_or_missing_file(loaded):
    loaded.settled()
    queries = ("SELECT lines_digest FROM runs", "SELECT digest FROM pieces", "SELECT digest FROM files")
    lines, piece, original = (next(loaded.path.rglob(sql(loaded, query)[0][0])) for query in queries)
    lines.write_bytes(lines.read_bytes() + b" ")
    piece.unlink()
    original.write_text("other")
    assert set(refusal(loaded.workspace.verify).splitlines()) == {
        f"{lines}: this stored file has been altered",
        f"{piece}: this stored file is missing",
        f"{original}: this stored file has been altered",
        "  Restore it from a backup.",
    }
    assert "has been altered" in refusal(loaded.workspace.statement(DAY).detail)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("UPDATE totals SET cents = cents + 1", "are not the sums of its lines"),
        (
            "DELETE FROM pins WHERE piece_id IN (SELECT id FROM pieces WHERE table_name = 'operator_charge')",
            "does not give its stored lines",
        ),
        ("DELETE FROM files WHERE name = 'operator_charge.csv'", "the database is damaged"),
    ],
)
def test_verify_and_explain_see_an_edited_database(loaded, change, message):
    loaded.settled()
    sql(loaded, change)
    assert message in refusal(loaded.workspace.verify)
    assert "does not give its stored lines" in refusal(loaded.workspace.statement(DAY).explain, "ALDER", "64770")


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (lambda area: (area.path / DATABASE).unlink(), "database is missing"),
        (lambda area: (area.path / DATABASE).write_text(""), "database is empty"),
        (lambda area: (area.path / DATABASE).write_text("text" * 99), "database cannot be used"),
        (lambda area: sql(area, "UPDATE alembic_version SET version_num = '9999'"), "a newer gridsettle made"),
        (lambda area: area.edit("gridsettle.toml", "format = 1", "format = 2\nnovel = 1"), "a newer gridsettle made"),
        (lambda area: area.edit("gridsettle.toml", "tariff =", "tarif ="), "unknown setting tarif"),
        (lambda area: area.edit("gridsettle.toml", "= 1", "="), "not valid TOML"),
        (lambda area: (area.path / "gridsettle.toml").unlink(), "is not a workspace"),
    ],
)
def test_a_workspace_that_cannot_be_opened_is_left_alone(empty, harm, message):
    harm(empty)
    before = empty.stored()
    assert message in refusal(lambda: gridsettle.Workspace(empty.path).runs())
    assert empty.stored() == before


def test_init_overwrites_nothing(empty, tmp_path):
    assert "is a workspace already" in refusal(gridsettle.init, empty.path, tariff=TARIFF)
    assert "holds rules already" in refusal(gridsettle.init, empty.write({"rules/mine": "x"}), tariff=TARIFF)
    assert "there is no tariff wapa" in refusal(gridsettle.init, tmp_path / "new", tariff="wapa")
    assert not (tmp_path / "new").exists()


def test_rules_behind_a_link_are_read_or_refused(empty, tmp_path):
    charges, usual = empty.path / "charge_types" / TARIFF, empty.workspace.check()
    charges.symlink_to(charges.rename(tmp_path / "elsewhere"))
    assert empty.workspace.check() == usual
    (charges / "6046.yaml").symlink_to(tmp_path / "gone")
    assert refusal(empty.workspace.check).startswith(f"charge_types/{TARIFF}/6046.yaml: the file cannot be read")


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_rules_are_read_with_any_line_ends(empty, line_end):
    usual = empty.workspace.check()
    empty.edit(f"rules/{TARIFF}/parameters.yaml", "\n", line_end)
    assert empty.workspace.check() == usual


def test_an_import_that_is_interrupted_while_storing_leaves_no_record(either_listed):
    def interrupt(what, *_):
        if what == "Storing rtd_price.csv":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gridsettle.Workspace(either_listed.path, progress=interrupt).import_files(either_listed.write(series()))
    assert either_listed.workspace.imports()["import"].max() == 1
    assert either_listed.take(series()).number == 2


def test_two_jobs_at_once_store_one_import_and_one_run(either_listed):
    folder, both = either_listed.write(series()), Barrier(2, timeout=60)

    def job(_):
        workspace = gridsettle.Workspace(
            either_listed.path, progress=lambda what, *_: what == f"Storing {DAY}" and both.wait()
        )
        return workspace.import_files(folder).number, workspace.settle(DAY).new

    with ThreadPoolExecutor(2) as pool:
        numbers, news = zip(*pool.map(job, range(2)), strict=True)
    assert (set(numbers), set(news)) == ({2, None}, {True, False})
    assert either_listed.workspace.verify().runs == 1


def test_an_import_during_a_run_does_not_show_through(either_loaded):
    def correct(what, done, _):
        if what.startswith("Settling") and not done:
            either_loaded.take({"generation_meter.csv": table(METER, f"GEN_A,{at('18:05')},0")})

    gridsettle.Workspace(either_loaded.path, progress=correct).settle(DAY)
    assert amounts(either_loaded.workspace.statement(DAY)) == USUAL


def test_check_points_out_rules_that_are_not_read(empty):
    strays = ["charge_types/FEE.yaml", f"charge_types/{TARIFF}/FEE.yaml.txt"]
    for name in strays:
        (empty.path / name).write_text("title: Fee\n")
    assert [note.split()[0] for note in empty.workspace.check().notices if "is not read" in note] == strays
