"""A RAW file's transformer, of four or five lines, as branches on the system's base."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import islice

from adapters.network.case_text import Record
from engine.markets.network.records import Branch
from engine.problems import refuse

_RATIO_IN_KV, _RATIO_OF_NOMINAL = 2, 3  # values of CW
_ON_SYSTEM_BASE, _LOSS_AND_IMPEDANCE = 1, 3  # values of CZ
_STATUS_WITHOUT_WINDING = (4, 2, 3)
_WATTS_PER_MW = 1_000_000


class Transformer:
    """Three windings become three branches to a new bus, `star`."""

    def __init__(
        self, first: Record, rest: Iterator[Record], base_mva: Decimal, base_kv: Mapping[str, Decimal]
    ) -> None:
        self.first, self.base_mva, self.base_kv = first, base_mva, base_kv
        self.buses = [first.bus(end) for end in range(3 if first.whole(2, "K", 0) else 2)]
        self.star = f"star {first.place.line}" if len(self.buses) == 3 else None
        lines = list(islice(rest, len(self.buses) + 1))
        if len(lines) <= len(self.buses):
            raise refuse("the file ends inside this transformer", first.place)
        if unknown := [bus for bus in self.buses if bus not in base_kv]:
            raise refuse(f"a transformer names the unknown bus {unknown[0]}", first.place)
        self.impedances, *self.windings = lines

    def branches(self) -> list[Branch]:
        status = self.first.whole(11, "STAT", 1, range(5 if self.star else 2))
        if not self.star:
            # The impedance lies between the two ratios, so moving the second to the first's side scales it.
            second = self._ratio(1)
            return [self._branch(0, self.buses[1], self._reactance(0) * second**2, second, bool(status))]
        pairs = [self._reactance(pair) for pair in range(3)]  # 1-2, 2-3 and 3-1
        return [
            self._branch(end, self.star, sum(pairs) / Decimal(2) - pairs[(end + 1) % 3], 1, status not in (0, out))
            for end, out in enumerate(_STATUS_WITHOUT_WINDING)
        ]

    def _branch(self, end: int, to_bus: str, reactance: Decimal, far_ratio: Decimal | int, is_live: bool) -> Branch:
        winding = self.windings[end]
        return Branch(
            "",
            self.buses[end],
            to_bus,
            reactance,
            tap=self._ratio(end) / far_ratio,
            rating_mw=winding.number(3, "RATA", 0) or None,
            in_service=is_live,
            shift_degrees=winding.number(2, "ANG", 0),
            place=self.first.place,
        )

    def _ratio(self, end: int) -> Decimal:
        """Per unit of the bus's base voltage."""
        winding, kv = self.windings[end], self.base_kv[self.buses[end]]
        code = self.first.whole(4, "CW", 1, range(1, 4))
        ratio = winding.number(0, "WINDV", kv if code == _RATIO_IN_KV else 1)
        unit_kv = {_RATIO_IN_KV: Decimal(1), _RATIO_OF_NOMINAL: winding.number(1, "NOMV", 0)}.get(code)
        if unit_kv and kv <= 0:
            raise refuse(f"this ratio needs the base voltage of bus {self.buses[end]}, which has none", winding.place)
        if ratio <= 0:
            raise refuse("WINDV must be positive", winding.place)
        return ratio * unit_kv / kv if unit_kv else ratio

    def _reactance(self, pair: int) -> Decimal:
        row, code = self.impedances, self.first.whole(5, "CZ", 1, range(1, 4))
        reactance = row.number(3 * pair + 1, "X")
        if code == _ON_SYSTEM_BASE:
            return reactance
        if (own_mva := row.number(3 * pair + 2, "SBASE", self.base_mva)) <= 0:
            raise refuse("a winding's SBASE must be positive", row.place)
        if code == _LOSS_AND_IMPEDANCE:
            resistance = row.number(3 * pair, "R", 0) / _WATTS_PER_MW / own_mva
            if abs(resistance) > abs(reactance):
                raise refuse("the load loss is more than the impedance allows", row.place)
            reactance = (reactance**2 - resistance**2).sqrt()
        return reactance * self.base_mva / own_mva
