"""The migrations that make the database's tables, and how far a database has come through them."""

from pathlib import Path

from sqlalchemy import Connection, inspect

MIGRATIONS = Path(__file__).with_name("migrations")


def revisions() -> list[str]:
    """In order."""
    return sorted(path.name.split("_")[0] for path in MIGRATIONS.glob("versions/*.py"))


def revision_of(connection: Connection) -> str:
    """Blank for a database that holds no workspace."""
    if not inspect(connection).has_table("alembic_version"):
        return ""
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar() or ""


def upgrade(connection: Connection, revision: str = "head") -> None:
    from alembic import command, config  # slow to import, and seldom needed

    settings = config.Config()
    settings.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    settings.attributes["connection"] = connection
    command.upgrade(settings, revision)
