"""JSON Schemas of rule files, made from the models that load them.

gridsettle reads every scalar as text, but an editor gives each one a type: to it `0701` is a number and `yes` is a
word. So the schemas describe a file as the editor sees it.
"""

from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from adapters.eide.profiles import Settings as EideProfile
from engine.tariff.schema import ChargeRule, TariffFile
from engine.tariff.sections import SECTIONS
from gridsettle.authoring.glossary import key_help, section_help

_DRAFT = "http://json-schema.org/draft-07/schema#"  # the one that every YAML editor reads
_TEXT = {"type": ["string", "number", "boolean"]}
_MERGE = "<<"


@cache
def schemas() -> dict[str, JsonSchemaValue]:
    """By name: `rules` for the folders rules and protocols, `charge-type`, and `eide-profile`."""
    (head, *rules), definitions = _generate([TariffFile, *SECTIONS.values()], _AsEditorsRead)
    sections = {
        name: {"description": section_help(name).about, **_named(rule), "type": ["object", "null"]}
        for name, rule in zip(SECTIONS, rules, strict=True)
    }
    other = {"type": ["object", "null"], "properties": sections, "additionalProperties": False}
    # Editors differ on how a pattern leaves a file out, so tariff.yaml is told from the rest by what it holds.
    is_head = {"type": "object", "anyOf": [{"required": ["title"]}, {"required": ["time_zone"]}]}
    return {
        "rules": _document("gridsettle rule file", {"if": is_head, "then": head, "else": other}, definitions),
        "charge-type": _whole_file("gridsettle charge type", ChargeRule, _AsEditorsRead),
        "eide-profile": _whole_file("gridsettle EIDE profile", EideProfile, _OverDefaults),
    }


def _whole_file(title: str, model: type[BaseModel], generator: type[GenerateJsonSchema]) -> JsonSchemaValue:
    (rule,), definitions = _generate([model], generator)
    return _document(title, {"allOf": [rule]}, definitions)


def _generate(models: list[type[BaseModel]], generator: type[GenerateJsonSchema]) -> tuple[list[Any], Any]:
    for model in models:
        model.model_rebuild()
    references, shared = models_json_schema(
        [(model, "validation") for model in models], ref_template="#/definitions/{model}", schema_generator=generator
    )
    return [references[model, "validation"] for model in models], shared["$defs"]


def _document(title: str, body: JsonSchemaValue, definitions: Any) -> JsonSchemaValue:
    return {"$schema": _DRAFT, "title": title, **body, "definitions": definitions}


def _named(rule: Any) -> JsonSchemaValue:
    return {"type": "object", "properties": {_MERGE: {}}, "additionalProperties": rule}


class _AsEditorsRead(GenerateJsonSchema):
    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        return {**super().str_schema(schema), **_TEXT}

    def bool_schema(self, schema: core_schema.BoolSchema) -> JsonSchemaValue:
        return {"enum": ["yes", "no", True, False, "Yes", "No", "YES", "NO", "true", "false", "on", "off"]}

    def int_schema(self, schema: core_schema.IntSchema) -> JsonSchemaValue:
        return {**super().int_schema(schema), "type": ["integer", "string"], "pattern": "^[-+]?[0-9]+$"}

    def date_schema(self, schema: core_schema.DateSchema) -> JsonSchemaValue:
        return _written("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", "Write a date like 2024-06-03.")

    def time_schema(self, schema: core_schema.TimeSchema) -> JsonSchemaValue:
        return _written("^[0-9]{2}:[0-9]{2}$", "Write a time of day like 09:30.")

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        found = super().tuple_schema(schema)
        if "prefixItems" in found:
            found["items"] = found.pop("prefixItems")
        return found

    def dict_schema(self, schema: core_schema.DictSchema) -> JsonSchemaValue:
        found = super().dict_schema(schema)
        return {**found, **_named(found.get("additionalProperties", True))}

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        """Without the default, which an editor would fill in, in Python's spelling."""
        return self.generate_inner(schema["schema"])

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        """A shorthand is found by trying it: one word may stand for a list, or for a mapping."""
        full, function = super().function_before_schema(schema), schema["function"]
        try:
            expanded = function["function"]("word") if function["type"] == "no-info" else None
        except ValueError:
            expanded = None
        if isinstance(expanded, list) and "items" in full:
            return {"anyOf": [full["items"], full]}
        return {"anyOf": [dict(_TEXT), full]} if isinstance(expanded, dict) else full

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        found = super().model_schema(schema)
        found.pop("title", None)
        for key, value in found.get("properties", {}).items():
            value.pop("title", None)
            if about := key_help(schema["cls"], key):
                # Beside a reference, draft 7 would pass over the description.
                found["properties"][key] = {**({"allOf": [value]} if "$ref" in value else value), "description": about}
        found.setdefault("properties", {})[_MERGE] = {}
        if required := found.pop("required", None):
            # An editor that does not follow a merge cannot see which keys come by it.
            found |= {"if": {"required": [_MERGE]}, "else": {"required": required}}
        return found


class _OverDefaults(_AsEditorsRead):
    """For a file that takes whatever it leaves out from a built-in one."""

    def field_is_required(self, field: Any, total: bool) -> bool:
        return False


def _written(pattern: str, advice: str) -> JsonSchemaValue:
    return {"type": "string", "pattern": pattern, "patternErrorMessage": advice}
