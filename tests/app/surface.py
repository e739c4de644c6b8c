"""What callers can rely on, as facts about each function, table, command, route and key. released/ has the promised.

    python -m tests.app.surface     adds what is new to released/, and never takes anything out

In a fact, `2:` is a position, `=` a default, `~` one of the choices, and `!` marks what a caller must give.
"""

import dataclasses
import dis
import inspect
import re
import sys
from datetime import datetime
from functools import cached_property
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi.openapi.utils import get_openapi
from typer import Context
from typer.main import get_command

import gridsettle
from adapters.eide.profiles import Settings as EideProfile
from adapters.tables.profiles import Profile as TableProfile
from engine.formula.functions import FUNCTIONS
from engine.tariff.schema import ChargeRule, TariffFile
from engine.tariff.sections import SECTIONS
from gridsettle.cli.commands import app
from gridsettle.operations.settings import Settings
from gridsettle.web.app import guarded_routes

RELEASED = Path(__file__).with_name("released")
PARTS = ("auctions", "authoring", "billing", "cases", "dispatch", "meters", "oasis", "rights", "rules")
DAY, INVOICE, CHANGE = "2025-07-31", "INV-000001", "CASE-000003"  # in the kept backup


def commands(group=None, lead=""):
    for name, each in (group or get_command(app)).commands.items():
        yield from commands(each, f"{lead}{name} ") if hasattr(each, "commands") else [(f"{lead}{name}", each)]


def classes(workspace):
    """By the name under which a caller reaches each."""
    exported = {name: each for name in gridsettle.__all__ if inspect.isclass(each := getattr(gridsettle, name))}
    return exported | {f"Workspace.{part}": type(getattr(workspace, part)) for part in PARTS}


def public(workspace):
    """Each public method and property of those classes."""
    for owner, its in classes(workspace).items():
        for name, member in inspect.getmembers_static(its):
            if not name.startswith("_") and (
                inspect.isfunction(member) or isinstance(member, property | cached_property)
            ):
                yield f"{owner}.{name}", member


def python(workspace):
    yield "gridsettle", gridsettle.__all__
    yield "Workspace()", _arguments(gridsettle.Workspace)
    for name in gridsettle.__all__:
        if inspect.isfunction(each := getattr(gridsettle, name)):
            yield f"{name}()", _arguments(each)
    for name, its in classes(workspace).items():
        yield name, _attributes(its)
    for name, member in public(workspace):
        yield (f"{name}()", _arguments(member)) if inspect.isfunction(member) else (name, [])


def _arguments(function):
    own = (each for each in inspect.signature(function).parameters.values() if each.name != "self")
    for position, each in enumerate(own, 1):
        if each.kind is each.VAR_POSITIONAL:
            yield f"{position}:*"
            continue
        yield each.name if each.kind is each.KEYWORD_ONLY else f"{position}:{each.name}"
        if each.default is each.empty:
            yield f"!{each.name}"
        elif isinstance(each.default, str | int):
            yield f"{each.name}={each.default!r}"


def _attributes(its):
    if dataclasses.is_dataclass(its):
        return [each.name for each in dataclasses.fields(its)]
    steps = (step for each in vars(its).values() if inspect.isfunction(each) for step in dis.get_instructions(each))
    return [step.argval for step in steps if step.opname == "STORE_ATTR" and not step.argval.startswith("_")]


def columns(workspace):
    """Of the frames, which the commands also print as CSV and JSON."""
    for_all = "imports runs adjustments notices reports auctions.list rights.networks rights.history rules.history"
    for_all += " cases.list cases.deadlines cases.protocols billing.invoices billing.payments billing.collateral"
    for_all += " billing.ageing billing.ledger billing.balances rules.status rights.credit"
    for_a_day = "timeline meters.report rights.holdings rights.calendar rights.concentration rights.patterns"
    calls = dict.fromkeys(for_all.split(), ()) | dict.fromkeys(for_a_day.split(), (DAY,))
    for name, arguments in (calls | {"billing.invoice": (INVOICE,), "cases.events": ("billing-dispute",)}).items():
        yield f"Workspace.{name}()", attrgetter(name)(workspace)(*arguments).columns
    sales = "products afc awards rejections releases retained flowgate_prices point_prices revenue"
    for result, names in (
        (workspace.statement(DAY), "summary detail"),
        (workspace.rules.impact(CHANGE), "summary totals"),
        (workspace.auctions.show(DAY), "offers prices calls"),
        (workspace.rights.results("day-ahead", DAY), sales),
    ):
        for name in names.split():
            yield f"{type(result).__name__}.{name}()", getattr(result, name)().columns


def command_line(_workspace):
    for name, command in (("", root := get_command(app)), *commands(root)):
        yield f"gridsettle {name}".strip(), _options(command)


def _options(command):
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        is_argument = each in arguments
        name = f"{arguments.index(each) + 1}:{each.metavar.strip('[].')}" if is_argument else each.opts[0]
        yield from [name] if is_argument else each.opts
        yield from [f"!{name}"] * each.required + [f"{name}..."] * (each.multiple or each.nargs < 0)
        if each.default:
            yield f"{name}={each.default}"
        if not is_argument and (choices := re.search(r"<(.*\|.*)>", each.get_help_record(Context(command))[0])):
            yield from (f"{name}~{choice}" for choice in choices[1].split("|"))


def api(_workspace):
    document = get_openapi(title="gridsettle", version="1", routes=guarded_routes())
    schemas = document["components"]["schemas"]
    yield "any refusal", _fields(schemas["Refused"], "", schemas)
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {path}"
            yield route, [operation["operationId"], *_request(operation, schemas)]
            for status, answer in operation["responses"].items():
                if status != "4XX":
                    shapes = (each.get("schema", {}) for each in answer["content"].values())
                    yield f"{route} {status}", [fact for each in shapes for fact in _fields(each, "", schemas)]


def _request(operation, schemas):
    for each in operation.get("parameters", ()):
        if each["in"] != "path":
            name = f"?{each['name']}" if each["in"] == "query" else each["name"]
            yield from [*_fields(each["schema"], name, schemas, asked=True), *[f"!{name}"] * each.get("required", 0)]
    for body in operation.get("requestBody", {}).get("content", {}).values():
        yield from _fields(body["schema"], "", schemas, asked=True)


def _fields(schema, name, schemas, *, asked=False, within=()):
    """By their paths, so that the schemas' own names may change."""
    if (reference := schema.get("$ref")) and reference in within:
        yield f"{name}:nested"
    elif reference:
        yield from _fields(
            schemas[reference.rpartition("/")[2]], name, schemas, asked=asked, within=(*within, reference)
        )
    elif "anyOf" in schema:
        for each in schema["anyOf"]:
            yield from _fields(each, name, schemas, asked=asked, within=within)
    elif "properties" in schema:
        for key, each in schema["properties"].items():
            path = f"{name}.{key}".lstrip(".")
            yield from _fields(each, path, schemas, asked=asked, within=within)
            yield from [f"!{path}"] * (asked and key in schema.get("required", ()))
    elif isinstance(inner := schema.get("items", schema.get("additionalProperties")), dict):
        yield from _fields(inner, name + ("[]" if "items" in schema else "{}"), schemas, asked=asked, within=within)
    else:
        yield f"{name}:{schema.get('format') or ('decimal' if 'pattern' in schema else schema.get('type', 'any'))}"
        yield from (f"{name}~{choice.replace(' ', '+')}" for choice in schema.get("enum", ()))
    if asked and schema.get("default"):
        yield f"{name}={schema['default']}"


def written_files(_workspace):
    """The keys of rule files, profiles and settings, and the functions of formulas."""
    whole_files = {"tariff.yaml": TariffFile, "charge type": ChargeRule, "gridsettle.toml": Settings}
    profiles = {"table profile": TableProfile, "EIDE profile": EideProfile}
    for name, model in (SECTIONS | whole_files | profiles).items():
        schema = model.model_json_schema()
        facts = _fields(schema, "", schema.get("$defs", {}), asked=True)
        own = (each for each in facts if not each.lstrip("!").startswith("versions[]"))  # those repeat the rule's keys
        yield name, [each.replace(" ", "+").replace(":decimal", ":string") for each in own]
    yield "formulas", sorted(FUNCTIONS)


KINDS = (python, columns, command_line, api, written_files)


def kept_workspace(folder):
    gridsettle.restore(Path(__file__).with_name("backup-format-1.zip"), folder)
    return gridsettle.Workspace(folder, now=datetime.fromisoformat("2025-10-29T09:00-07:00"))


def present(kind, workspace):
    found = {}
    for owner, facts in kind(workspace):
        found.setdefault(owner, {}).update(dict.fromkeys(facts))
    return {owner: list(facts) for owner, facts in found.items()}


def promised(kind):
    lines = (line.partition(" |") for line in _file(kind).read_text(encoding="utf-8").splitlines())
    return {owner: facts.split() for owner, _, facts in lines}


def broken(before, now):
    """What has gone, and what a caller must now give that it did not have to."""
    found = [f"{owner} has gone" for owner in before if owner not in now]
    for owner in filter(now.__contains__, before):
        found += [f"{owner} has lost {each}" for each in before[owner] if each not in now[owner] and each[0] != "!"]
        found += [
            f"{owner} now needs {each[1:]}" for each in now[owner] if each not in before[owner] and each[0] == "!"
        ]
    return found


def _file(kind):
    return RELEASED / f"{kind.__name__}.txt"


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        kept = kept_workspace(scratch)
        surface = {kind: present(kind, kept) for kind in KINDS}
    if faults := [fault for kind in KINDS for fault in broken(promised(kind), surface[kind])]:
        sys.exit("\n".join(faults))
    for kind, facts in surface.items():
        lines = (" ".join([owner, "|", *facts[owner]]) + "\n" for owner in sorted(facts))
        _file(kind).write_text("".join(lines), encoding="utf-8")
