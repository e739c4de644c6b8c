"""What every way of giving intervals shares: the rows' keys, and writing interval_start and interval_end."""

from collections.abc import Hashable, Sequence

from adapters.tables.clock import Faults
from adapters.tables.dating import Dating
from adapters.tables.profiles import Profile
from adapters.tables.shapes import END, START, VALUE, Holds, Shape
from adapters.tables.sheet import Body, refuse_rows
from engine.grains import part_of_hour

Instants = list[int | None]
AN_HOUR = 3600


class TimeColumns:
    def __init__(self, body: Body, shape: Shape, profile: Profile, dating: Dating) -> None:
        self._body, self._shape, self._profile, self._dating = body, shape, profile, dating
        self._keys = body.keys(shape.holding(Holds.ID))
        self._values = body.columns.get(VALUE) or ["-"] * len(body.lines)
        self._series = shape.series
        self._grain = shape.series.type.grain if shape.series else part_of_hour(AN_HOUR)
        # An amount on a bill is stamped at an instant, and has no length.
        self._sparse = bool(shape.series and shape.series.type.flows and shape.series.missing_is_zero)

    def _check_whole_hours(self, starts: Instants, used: Sequence[str]) -> None:
        """Equal quarters told apart by a column that is not understood would pass for copies of one hour."""
        body = self._body
        spare = [name for name in body.columns if name not in (*self._shape.columns, *used)]
        seen: dict[Hashable, int] = {}
        for row, key in enumerate(zip(self._keys, starts, strict=True) if spare and self._series else ()):
            first = seen.setdefault(key, row)
            for name in (each for each in spare if key[1] and body.columns[each][row] != body.columns[each][first]):
                cause = f"this has the same hour as line {body.lines[first]}, but another {name.lstrip('#')}"
                hint = "Number the parts of an hour in a column named interval, or give each row its own time."
                refuse_rows(body.file, [(body.lines[row], cause)], hint)

    def _write(self, starts: Instants, ends: Instants | None, faults: Faults, hint: str) -> None:
        """A time that cannot be read stays as written, to be named with the file's other faults."""
        body = self._body
        refuse_rows(body.file, ((body.lines[row], cause) for row, cause in faults if self._values[row]), hint)
        for name, instants in ((START, starts), (END, ends)):
            if instants is not None:
                texts = {each: self._dating.written(each) for each in set(instants) if each is not None}
                pairs = zip(instants, body.columns.get(name, body.columns[START]), strict=True)
                body.columns[name] = [written if each is None else texts[each] for each, written in pairs]
