"""A protocol's state diagram, as inline SVG."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from textwrap import wrap

from markupsafe import Markup

from engine.protocol.model import Deadline, Procedure, Trigger
from engine.protocol.moves import moves_of
from gridsettle.manual.layout import Box, arrange, connect, depths
from gridsettle.manual.markup import tag

_LETTERS, _LETTER, _LINE, _PADDING = 20, 7, 15, 10  # in a line; then pixels
_ARROW = 7
_KEY = "Boxes are states, and a shaded one ends the case. Events are blue, deadlines amber, and ways back dashed."


_Cause = tuple[str, str]  # an event or a deadline, and the conditions of its outcome


@dataclass(frozen=True)
class _Label:
    """Every arrow that the same events send the same way to one state shares a label."""

    causes: tuple[_Cause, ...]
    end: str
    downward: bool


def state_diagram(procedure: Procedure, title: str) -> Markup:
    """It shows what changes the state. The tables beside it have the rest."""
    triggers: dict[str, Trigger] = {**procedure.events, **procedure.deadlines}
    between: dict[tuple[str, str], dict[_Cause, None]] = {}
    for move in moves_of(procedure):
        if move.start != move.end:
            between.setdefault((move.start, move.end), {})[move.trigger.name, move.conditions] = None
    following: dict[Hashable, list[Hashable]] = {}
    order = list(procedure.states)  # authors list them in the usual course of a case
    for start, end in sorted(between, key=lambda pair: order.index(pair[1])):
        following.setdefault(start, []).append(end)
    depth = depths("", following)
    starts: dict[_Label, list[str]] = {}
    for (start, end), names in between.items():
        starts.setdefault(_Label(tuple(names), end, depth[start] < depth[end]), []).append(start)

    texts = {name: wrap(state.title, _LETTERS) for name, state in procedure.states.items()}
    states = {"": Box(12, 12)} | {name: _box(lines, _PADDING, 2 * depth[name]) for name, lines in texts.items()}
    labels, ways = {}, []
    for label, names_from in starts.items():
        rows = [states[name].row for name in names_from]
        lines = list(_label_lines([(triggers[name], conditions) for name, conditions in label.causes]))
        box = _box([line for line, _ in lines], 3, max(rows) + 1 if label.downward else min(rows) - 1)
        labels[box] = lines
        ways += [(_way(states[name], box), False) for name in names_from] + [(_way(box, states[label.end]), True)]
    width, height = arrange(list(dict.fromkeys([*states.values(), *(box for way, _ in ways for box in way)])))

    picture = tag(
        "svg",
        *(_line(way, pointed=pointed) for way, pointed in ways),
        tag("circle", cx=states[""].x, cy=states[""].y + 6, r=6),
        *(_shape(box, lines, "label") for box, lines in labels.items()),
        *(
            _shape(states[name], [(line, "") for line in texts[name]], "state final" if state.final else "state", name)
            for name, state in procedure.states.items()
        ),
        viewBox=f"0 0 {width} {height}",
        width=width,
        role="img",
        aria_label=f"The states of: {title}",
    )
    return tag("figure", tag("div", picture, class_="wide"), tag("figcaption", _KEY))


def _label_lines(causes: Sequence[tuple[Trigger, str]]) -> Iterator[tuple[str, str]]:
    for place, (trigger, conditions) in enumerate(causes):
        text = f"{'or ' * (place > 0)}{trigger.title}{' passes' * isinstance(trigger, Deadline)}"
        yield from ((line, "deadline" if isinstance(trigger, Deadline) else "event") for line in wrap(text, _LETTERS))
        yield from ((line, "guard") for line in wrap(conditions.replace("_", " "), _LETTERS))


def _box(lines: Sequence[str], padding: int, row: int) -> Box:
    longest = max(map(len, lines), default=0)
    return Box(longest * _LETTER + 3 * padding, len(lines) * _LINE + 2 * padding, row)


def _way(start: Box, end: Box) -> list[Box]:
    return connect(start, end) if start.row < end.row else connect(end, start)[::-1]


def _port(box: Box, other: Box) -> int:
    """Lines meet a state side by side, in the order of where they go, and a label in its middle."""
    side = sorted(box.below if other.row > box.row else box.above, key=lambda each: each.x)
    if box.row % 2 or len(side) < 2 or not box.row:
        return box.x
    return box.x + (2 * side.index(other) + 1 - len(side)) * min(9, box.width // (2 * len(side) + 2))


def _line(way: Sequence[Box], *, pointed: bool) -> Markup:
    down = way[0].row < way[1].row
    sign, first, last = 1 if down else -1, way[0], way[-1]
    steps = [f"M{_port(first, way[1])} {first.y + first.height * down}"]
    for one, other in pairwise(way):
        leave, enter = (one.bottom, other.top - _ARROW) if down else (one.top, other.bottom + _ARROW)
        x, middle = _port(other, one), (leave + enter) // 2
        steps.append(f"V{leave}C{_port(one, other)} {middle} {x} {middle} {x} {enter}")
    tip = last.y + last.height * (not down)
    line = tag("path", d=f"{''.join(steps)}V{tip}", class_="way" if down else "way back")
    head = f"M{_port(last, way[-2])} {tip}l-4 {-sign * _ARROW}h8z"
    return line + tag("path", d=head, class_="head") if pointed else line


def _shape(box: Box, lines: Sequence[tuple[str, str]], kind: str, name: str = "") -> Markup:
    top = box.y + (box.height - len(lines) * _LINE) // 2 + _LINE - 4
    return tag(
        "g",
        tag("title", name) if name else "",
        tag("rect", x=box.x - box.width // 2, y=box.y, width=box.width, height=box.height, rx=8),
        *(tag("text", line, x=box.x, y=top + place * _LINE, class_=its) for place, (line, its) in enumerate(lines)),
        class_=kind,
    )
