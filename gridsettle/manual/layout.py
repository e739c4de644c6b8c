"""Where the boxes of a directed graph go: in rows, top down, with few crossings. Lengths are whole pixels."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

ACROSS, DOWN, MARGIN = 18, 32, 12
_SWEEPS = 12
_FAR = 10_000


@dataclass(eq=False)
class Box:
    width: int = 0
    height: int = 0
    row: int = 0
    x: int = 0  # of its middle
    y: int = 0  # of its top
    top: int = 0  # of its row
    bottom: int = 0
    above: list["Box"] = field(default_factory=list, repr=False)
    below: list["Box"] = field(default_factory=list, repr=False)


def depths(start: Hashable, following: Mapping[Hashable, Sequence[Hashable]]) -> dict[Hashable, int]:
    """The longest way to each node, leaving out the edges that lead back."""
    finished: list[Hashable] = []
    seen, stack = {start}, [(start, iter(following.get(start, ())))]
    while stack:
        if (node := next((each for each in stack[-1][1] if each not in seen), None)) is None:
            finished.append(stack.pop()[0])
        else:
            seen.add(node)
            stack.append((node, iter(following.get(node, ()))))
    order = {node: place for place, node in enumerate(reversed(finished))}
    found = dict.fromkeys(order, 0)
    for node in order:
        for other in following.get(node, ()):
            if order[other] > order[node]:
                found[other] = max(found[other], found[node] + 1)
    return found


def connect(upper: Box, lower: Box) -> list[Box]:
    """The way down from one to the other, through an empty box in each row between."""
    way = [upper, *(Box(row=row) for row in range(upper.row + 1, lower.row)), lower]
    for one, other in pairwise(way):
        one.below.append(other)
        other.above.append(one)
    return way


def arrange(boxes: Sequence[Box]) -> tuple[int, int]:
    """Place boxes whose rows are set, and give the size of the whole."""
    rows = [[box for box in boxes if box.row == row] for row in sorted({box.row for box in boxes})]
    rows = _untangled(rows)
    for sweep in range(2 * _SWEEPS):
        for row in rows if sweep % 2 else reversed(rows):
            _align(row)
    for _ in range(_SWEEPS):
        _straighten(rows)
    left, y = min(box.x - box.width // 2 for box in boxes) - MARGIN, MARGIN
    for row in rows:
        height = max(box.height for box in row)
        for box in row:
            box.x, box.y, box.top, box.bottom = box.x - left, y + (height - box.height) // 2, y, y + height
        y += height + DOWN
    return max(box.x + box.width // 2 for box in boxes) + MARGIN, y - DOWN + MARGIN


def _untangled(rows: list[list[Box]]) -> list[list[Box]]:
    """Each box moves toward its neighbours, and then trades places where that saves a crossing."""
    tried = []
    for sweep in range(_SWEEPS):
        for row in reversed(rows) if sweep % 2 else rows:
            _number(rows)
            row.sort(key=lambda box: _mean(box.below if sweep % 2 else box.above, box))
        _number(rows)
        for row in rows * 3:
            for place in range(len(row) - 1):
                one, other = row[place : place + 2]
                if _crossings(other, one) < _crossings(one, other):
                    row[place : place + 2], one.x, other.x = (other, one), other.x, one.x
        crossings = sum(_crossings(*pair) for row in rows for pair in combinations(row, 2))
        tried.append((crossings, [list(row) for row in rows]))
    return min(tried, key=lambda each: each[0])[1]


def _number(rows: list[list[Box]]) -> None:
    for row in rows:
        for place, box in enumerate(row):
            box.x = 100 * (2 * place - len(row))


def _crossings(left: Box, right: Box) -> int:
    sides = ((left.above, right.above), (left.below, right.below))
    return sum(one.x > other.x for ones, others in sides for one in ones for other in others)


def _mean(neighbours: Sequence[Box], box: Box) -> int:
    return sum(each.x for each in neighbours) // len(neighbours) if neighbours else box.x


def _align(row: Sequence[Box]) -> None:
    """Each box goes as near its neighbours as it can. Boxes that would overlap move as one block."""
    offsets = [0]
    for one, other in pairwise(row):
        offsets.append(offsets[-1] + (one.width + other.width) // 2 + ACROSS)
    blocks: list[list[int]] = []
    for box, offset in zip(row, offsets, strict=True):
        blocks.append([_mean([*box.above, *box.below], box) - offset])
        while len(blocks) > 1 and sum(blocks[-2]) * len(blocks[-1]) > sum(blocks[-1]) * len(blocks[-2]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    starts = [sum(block) // len(block) for block in blocks for _ in block]
    for box, start, offset in zip(row, starts, offsets, strict=True):
        box.x = start + offset


def _straighten(rows: Sequence[Sequence[Box]]) -> None:
    """A long line runs straight down for as far as the boxes beside it allow, and in line with a label if it can."""
    for first in (box for row in rows for box in row if not box.width and box.above and box.above[0].width):
        run, low, high, box = [first], *_room(first, rows), first.below[0]
        while run:
            least, most = _room(box, rows)
            if not box.width and max(low, least) <= min(high, most):
                run, low, high = [*run, box], max(low, least), min(high, most)
            else:
                ends = (box.x, run[0].above[0].x)
                x = next((x for x in ends if low <= x <= high), min(max(sum(ends) // 2, low), high))
                for each in run:
                    each.x = x
                run, low, high = [] if box.width else [box], least, most
            box = box.below[0] if run else box


def _room(box: Box, rows: Sequence[Sequence[Box]]) -> tuple[int, int]:
    """How far left and right a line may move in its row."""
    row = next(row for row in rows if row[0].row == box.row)
    place = row.index(box)
    least = max((each.x + each.width // 2 + ACROSS for each in row[:place]), default=box.x - _FAR)
    return least, min((each.x - each.width // 2 - ACROSS for each in row[place + 1 :]), default=box.x + _FAR)
