"""YAML with positions, checked against pydantic models.

Every scalar stays text until a model says what it is, so `no`, `0701` and `1e3` mean what their author wrote and no
number passes through a float.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, TypeVar, cast, get_args

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails
from ruamel.yaml import YAML
from ruamel.yaml.cyaml import CParser  # type: ignore[attr-defined]
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from engine.problems import Place, Problem, Problems, Refusal, did_you_mean, refuse

Path = Sequence[str | int]
Model = TypeVar("Model", bound=BaseModel)

MOST_NODES = 200_000  # aliases multiply, so a small file could otherwise unfold without end
MOST_DEPTH = 40
MOST_CHARACTERS = 2_000_000


class Strict(BaseModel):
    """A part of a YAML file. Unknown keys are refused, as they are usually misspelt ones."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class _Composer(CParser):  # type: ignore[misc]
    """The C parser alone. Every scalar stays text, so guessing tags, which took most of its time, is left out."""

    def resolve(self, *_: object) -> None:
        return None

    descend_resolver = ascend_resolver = resolve


class YamlSource:
    """One parsed file: its plain `data`, and the place of anything in it."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        if len(text) > MOST_CHARACTERS:
            raise refuse(f"has over {MOST_CHARACTERS:,} characters, which is the limit", Place(name), "Split it.")
        text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        self._lines = text.split("\n")
        self._root = self._compose(text)
        self._nodes_left = MOST_NODES
        self._spots: dict[int, list[tuple[int, int]]] = {}  # by the identity of a node
        problems = Problems()
        self.data: Any = self._plain(self._root, 0, problems) if self._root else None
        problems.raise_any()

    def load(self, model: type[Model], path: Path = ()) -> Model:
        """The part of the file at `path` as a model, or a refusal that lists all its faults."""
        data = self.data
        for step in path:
            data = data[step]
        try:
            return model.model_validate({} if data is None else data)
        except ValidationError as error:
            raise Refusal(*(self._problem(model, path, detail) for detail in error.errors())) from None

    def place(self, path: Path = (), *, key: bool = False) -> Place:
        """Where the value at `path` (or its key) stands, or else its nearest ancestor."""
        key_node, node, found = self._find(path)
        if key_node and (key or not found or not isinstance(node, ScalarNode)):
            node = key_node
        return self._place_of(node) if node else Place(self.name, 1)

    def place_within(self, path: Path, start: int, end: int) -> Place:
        """Where characters `start` to `end` of the text at `path` stand, however it is quoted or folded."""
        _, node, found = self._find(path)
        if not found or not isinstance(node, ScalarNode):
            return self.place(path)
        if id(node) not in self._spots:
            self._spots[id(node)] = list(self._spots_of(node))
        spots, count = self._spots[id(node)], len("".join(node.value[: start + 1].split()))
        if not 0 < count <= len(spots):
            return self.place(path)
        return self._at(*spots[count - 1], max(1, end - start))

    def _spots_of(self, node: ScalarNode) -> Iterator[tuple[int, int]]:
        """The line and column of each character that is not white space, for as long as they can be found."""
        line, column = node.start_mark.line, node.start_mark.column
        if node.style in ("|", ">"):
            line, column = line + 1, 0
        elif node.style:
            column += 1
        # Folding changes only white space and escapes, so the other characters appear in the file in the same order.
        for character in "".join(node.value.split()):
            while line < len(self._lines) and (column := self._lines[line].find(character, column)) < 0:
                line, column = line + 1, 0
            if line >= len(self._lines):
                return
            yield line, column
            column += 1

    def _compose(self, text: str) -> Node | None:
        # The C parser is five times faster, but its messages are poorer and deep nesting overflows its stack.
        if len(text) < 10**6 and sum(map(text.count, ("[", "{", "- ", "? "))) < 2000:
            with suppress(YAMLError, UnicodeError):
                return cast(Node | None, _Composer(text).get_single_node())
        # The scanner looks far ahead at each open bracket, so it is slow to reach the depth at which it gives up.
        if deep := re.search(rf"(?:[\[{{]\s*){{{MOST_DEPTH + 1}}}", text):
            place = Place(self.name, text.count("\n", 0, deep.start()) + 1)
            raise refuse(f"is nested over {MOST_DEPTH} levels deep", place)
        try:
            root: Node | None = YAML(typ="base", pure=True).compose(text)
        except MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            hint = "Quote any text that holds ': ' or ' #', or that starts with a quote or a bracket."
            raise refuse(f"not valid YAML: {error.problem}", self._at(mark.line, mark.column), hint) from None
        except RecursionError:
            raise refuse(f"is nested over {MOST_DEPTH} levels deep", Place(self.name)) from None
        except YAMLError as error:
            raise refuse(f"not valid YAML: {str(error).splitlines()[0]}", Place(self.name)) from None
        return root

    def _plain(self, node: Node, depth: int, problems: Problems) -> Any:
        self._nodes_left -= 1
        if self._nodes_left < 0 or depth > MOST_DEPTH:
            raise refuse(f"unfolds to over {MOST_NODES} values or {MOST_DEPTH} levels", self._place_of(node))
        if isinstance(node, SequenceNode):
            return [self._plain(item, depth + 1, problems) for item in node.value]
        if isinstance(node, ScalarNode):
            return None if node.value == "" and not node.style else node.value
        mapping: dict[str, Any] = {}
        lines: dict[str, int] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            if not isinstance(key, ScalarNode):
                problems.add("a key must be plain text", self._place_of(key))
            elif _is_merge(key):
                if not (others := _merged_from(value)):
                    problems.add("<< takes a mapping, or a list of them", self._place_of(key))
                for other in others:
                    taken = self._plain(other, depth + 1, problems)
                    merged |= {name: its for name, its in taken.items() if name not in merged}
            elif key.value in mapping:
                problems.add(f"{key.value} is given twice", self._place_of(key), f"See line {lines[key.value]}.")
            else:
                mapping[key.value], lines[key.value] = self._plain(value, depth + 1, problems), key.start_mark.line + 1
        return merged | mapping

    def _find(self, path: Path) -> tuple[Node | None, Node | None, bool]:
        """The key and value nodes at `path`. Steps that the file lacks, such as a shorthand's, are passed over."""
        key_node, node, found = None, self._root, True
        for step in path:
            pairs = _pairs(node) if isinstance(node, MappingNode) else iter(())
            if pair := next((pair for pair in pairs if pair[0].value == step), None):
                (key_node, node), found = pair, True
            elif isinstance(node, SequenceNode) and isinstance(step, int) and step < len(node.value):
                key_node, node, found = None, node.value[step], True
            else:
                found = isinstance(node, ScalarNode)
        return key_node, node, found

    def _place_of(self, node: Node) -> Place:
        start, end = node.start_mark, node.end_mark
        last = end.column if start.line == end.line else len(self._lines[start.line])
        return self._at(start.line, start.column, last - start.column)

    def _at(self, line: int, column: int, width: int = 1) -> Place:
        return Place(self.name, line + 1, column + 1, width, self._lines[line] if line < len(self._lines) else "")

    def _problem(self, model: type[BaseModel], path: Path, detail: ErrorDetails) -> Problem:
        where = (*path, *detail["loc"])
        name = next((step for step in reversed(where) if isinstance(step, str)), "the file")
        kind = detail["type"]
        if kind == "missing":
            return Problem(f"{name} is missing here", self.place(where))
        if kind == "extra_forbidden":
            hint = did_you_mean(name, keys_at(model, detail["loc"][:-1]), list_up_to=20)
            return Problem(f"unknown key {name}", self.place(where, key=True), hint)
        if kind == "value_error":
            return Problem(str(detail["ctx"]["error"]), self.place(where))
        if detail["input"] is None:
            return Problem(f"{name} is blank", self.place(where, key=True))
        wanted = _WANTED.get(kind.split("_")[0]) or detail["msg"].removeprefix("Input should be ")
        return Problem(f"{name} must be {wanted}", self.place(where))


def _is_merge(key: Node) -> bool:
    return isinstance(key, ScalarNode) and key.value == "<<" and not key.style


def _merged_from(value: Node) -> list[Node]:
    others = value.value if isinstance(value, SequenceNode) else [value]
    return others if all(isinstance(other, MappingNode) for other in others) else []


def _pairs(mapping: Node) -> Iterator[tuple[Node, Node]]:
    """Its own keys and values, and then those that it merges in."""
    yield from mapping.value
    for key, value in mapping.value:
        for other in _merged_from(value) if _is_merge(key) else ():
            yield from _pairs(other)


_WANTED = {
    "model": "a mapping of keys to values",
    "dict": "a mapping of keys to values",
    "list": "a list, such as [a, b]",
    "tuple": "a list, such as [a, b]",
    "bool": "yes or no",
    "int": "a whole number",
    "date": "a date, such as 2024-06-03",
}


def keys_at(model: type[BaseModel], path: Path) -> list[str]:
    """The keys that the model nested at `path` accepts."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for position, step in enumerate(path):
        if step in fields and (inner := _model_in(fields[str(step)].annotation)):
            return keys_at(inner, path[position + 1 :])
    return list(fields)


def _model_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
