"""gridsettle.toml, the file that makes a folder a workspace."""

import json
import tomllib
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, ValidationError

from engine.problems import Place, Problem, Refusal, did_you_mean, refuse
from engine.yaml_source import Strict, keys_at
from gridsettle.operations.rule_sources import read_text

SETTINGS_FILE = "gridsettle.toml"
FORMAT = 1

_NEW = """\
# The layout of this workspace. Leave it as it is.
format = {format}

tariff = "{tariff}"
{store}
# Printed on statements and invoices.
[operator]
# name = ""
# address = ""
# payment_instructions = ""
"""


class Operator(Strict):
    name: str = ""
    address: str = ""
    payment_instructions: str = ""


class Scheduler(Strict):
    first_day: date | None = None
    last_day: date | None = None
    wake_seconds: Annotated[int, Field(ge=1)] = 60
    quiet_seconds: Annotated[int, Field(ge=0)] = 5
    retry_minutes: Annotated[int, Field(ge=0)] = 60


class Smtp(Strict):
    host: str
    port: Annotated[int, Field(ge=1, le=65535)] = 587
    security: Literal["starttls", "tls", "none"] = "starttls"
    sender: str
    user: str = ""
    since: date | None = None
    addresses: dict[str, str] = Field(default_factory=dict)


class Webhook(Strict):
    url: Annotated[str, Field(pattern=r"^https?://\S+$")]
    since: date | None = None


class Oasis(Strict):
    base: Annotated[str, Field(pattern=r"^(https?://[^\s/?#@]+[^\s?#@]*)?$")] = ""  # blank: nothing is downloaded
    pause_seconds: Annotated[float, Field(ge=0, le=600)] = 5
    timeout_seconds: Annotated[float, Field(gt=0, le=3600)] = 120
    attempts: Annotated[int, Field(ge=1, le=10)] = 4
    versions: dict[str, Annotated[int, Field(ge=1)]] = Field(default_factory=dict)
    provider_code: Annotated[str, Field(pattern=r"^[A-Za-z0-9_.-]*$")] = ""
    duns: Annotated[str, Field(pattern=r"^[0-9]{9}$")] = "000000000"
    postings: Annotated[str, Field(min_length=1)] = "postings"  # a folder, from the workspace's


class Rules(Strict):
    approval: bool = False


class Portal(Strict):
    signed_in_hours: Annotated[int, Field(ge=1, le=720)] = 12
    login_attempts: Annotated[int, Field(ge=1, le=100)] = 5
    lockout_minutes: Annotated[int, Field(ge=1, le=1440)] = 15
    upload_megabytes: Annotated[int, Field(ge=1, le=2000)] = 50
    scenario_seconds: Annotated[int, Field(ge=1, le=7200)] = 600
    proxies: list[str] = Field(default_factory=lambda: ["127.0.0.1", "::1"])  # whose X-Forwarded headers are believed


class Settings(Strict):
    format: Literal[1]
    tariff: str
    database: str = ""
    objects: str = ""  # a folder or a bucket's URL, in place of the workspace's own folder of stored files
    operator: Operator = Field(default_factory=Operator)
    rules: Rules = Field(default_factory=Rules)
    scheduler: Scheduler = Field(default_factory=Scheduler)
    oasis: Oasis = Field(default_factory=Oasis)
    portal: Portal = Field(default_factory=Portal)
    smtp: Smtp | None = None
    webhook: Webhook | None = None


def write_settings(root: Path, tariff: str, database: str = "", objects: str = "") -> None:
    text = _NEW.format(
        format=FORMAT, tariff=tariff, store=setting_line("database", database) + setting_line("objects", objects)
    )
    (root / SETTINGS_FILE).write_text(text, encoding="utf-8")


def setting_line(key: str, value: str) -> str:
    return f"{key} = {json.dumps(value, ensure_ascii=False)}\n" if value else ""


def read_settings(root: Path) -> Settings:
    path = root / SETTINGS_FILE
    place = Place(str(path))
    if not path.is_file():
        hint = "Name one with -w DIR, or make one with: gridsettle init DIR --tariff NAME"
        raise refuse(f"{root.resolve()} is not a workspace: it has no {SETTINGS_FILE}", hint=hint)
    try:
        found = tomllib.loads(read_text(path, str(path)))
    except tomllib.TOMLDecodeError as error:
        raise refuse(f"not valid TOML: {error}", place) from None
    if isinstance(found.get("format"), int) and found["format"] > FORMAT:
        raise refuse("a newer gridsettle made this workspace", place, "Upgrade gridsettle.")
    try:
        return Settings.model_validate(found)
    except ValidationError as error:
        problems = []
        for fault in error.errors():
            name = ".".join(map(str, fault["loc"]))
            if fault["type"] == "extra_forbidden":
                hint = did_you_mean(str(fault["loc"][-1]), keys_at(Settings, fault["loc"][:-1]))
                problems.append(Problem(f"unknown setting {name}", place, hint))
            else:
                problems.append(Problem(f"{name}: {fault['msg']}", place))
        raise Refusal(*problems) from None
