"""The paper's three buses, and random auctions with their dense model, which shares no code with the engine."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import polars as pl
from scipy.optimize import linprog

from engine.markets.network import Branch, Bus, Flowgate, Network
from engine.markets.rights import Auction, Envelope, Flexibility, Period, Range, Right, Settings

SETTINGS = Settings(Decimal("0.001"), 6, "path")


def D(number):
    return Decimal(str(number))


def network(*branches, reference="C"):
    """Each branch is its name, whose first two letters are its ends, and its reactance."""
    buses = sorted({end for name, _ in branches for end in name[:2]})
    return Network(tuple(map(Bus, buses)), tuple(Branch(n, n[0], n[1], D(x)) for n, x in branches), reference)


def gate(branch, capacity, x_factor=1, **more):
    return Flowgate(branch, ((branch, D(1)),), D(capacity), D(x_factor), **more)


def right(name, kind, path, mw, customer="HOLDER", period=None):
    return Right(name, customer, kind, *path, D(mw), period)


def buy(bid, path, mw, price, period=None, customer="BUYER"):
    return bid, customer, "buy", None, *path, period, D(mw), D(price)


def sell(bid, held, path, mw, price, period=None, customer="HOLDER"):
    return bid, customer, "sell", held, *path, period, D(mw), D(price)


def bids(*rows):
    texts = dict.fromkeys(("bid", "customer", "side", "right", "source", "sink", "period"), pl.String)
    return pl.DataFrame(list(rows), schema=texts | dict.fromkeys(("mw", "price"), pl.Decimal(38, 8)), orient="row")


def envelope(cap=None, **ranges):
    return Envelope(tuple(Range(point, D(low), D(high)) for point, (low, high) in ranges.items()), cap and D(cap))


def auction(case, gates, rights, rows, periods=("",), flexibility=(), **settings):
    every = [Period(label, case) for label in periods]
    return Auction(every, gates, rights, bids(*rows), replace(SETTINGS, **settings), flexibility)


def one_line(capacity, *rows, rights=(), **more):
    return auction(network(("AB", 0.05), reference="B"), [gate("AB", capacity)], rights, rows, **more)


def appendix_a(*rows, **more):
    rights = [
        right("ETR1", "ETR", "AC", 60),
        right("ETR2", "ETR", "CB", 60),
        right("ETR3", "ETR", "AB", 30),
        right("IWR1", "IWR", "AB", 30),
        right("IWR2", "IWR", "CB", 30),
    ]
    gates = [gate("AB", 90), gate("AC", 120, 0.9), gate("CB", 120, 0.9)]
    return auction(network(("AB", 0.05), ("AC", 0.05), ("CB", 0.05)), gates, rights, rows, **more)


FLEXIBLE = Flexibility(
    "ESF1",
    "OWNER",
    held=envelope(300, A=(0, 300), B=(0, 300), C=(-300, 0)),
    retained=envelope(300, A=(150, 300), B=(0, 150), C=(-300, 0)),
)


def appendix_b(*flexibility, day_ahead=True):
    """The paper's figures are lost. These rights give the cells of its tables."""
    case = network(("AB", 0.05), ("AC", 0.05), ("BC", 0.05))
    gates, rights = [gate("AB", 300, 0.9), gate("AC", 300), gate("BC", 300)], [right("IWR1", "IWR", "BC", 150)]
    return auction(case, gates, rights, [buy("IWR2", "BC", 100, 10)], flexibility=flexibility, day_ahead=day_ahead)


def awards(result, *columns):
    return {
        bid: tuple(rest) for bid, *rest in result.awards.select("bid", *columns or ("mw", "price", "amount")).rows()
    }


def random_auction(seed, count, *, buses=6, periods=1, day_ahead=False, held=1):
    """Few prices, twin circuits and rights that overfill flowgates make for ties and zero AFC.

    `held` multiplies the number and the size of the IWRs.
    """
    random = np.random.default_rng(seed)
    names = [f"N{number}" for number in range(buses)]
    ends = [(int(random.integers(bus)), bus) for bus in range(1, buses)]
    ends += [random.choice(buses, 2, replace=False) for _ in range(random.integers(buses))]
    branches = [Branch(f"L{n}", names[a], names[b], D(random.integers(1, 6))) for n, (a, b) in enumerate(ends)]
    case = Network(tuple(map(Bus, names)), tuple(branches), names[0])
    scale = max(1, count // 20)
    gates = [gate(each.name, scale * random.integers(1, 9) * 10, random.choice([1, 0.9])) for each in branches]
    labels = [f"P{number}" for number in range(periods)]

    def path():
        return [str(name) for name in random.choice(names, 2, replace=False)]

    def terms(most):
        price = random.integers(0, 6) if seed % 2 else random.integers(-100, 3000) / 100
        return random.integers(1, most + 1), price, None if random.random() < 0.3 else str(random.choice(labels))

    rights = [right(f"E{n}", "ETR", path(), scale * random.integers(40)) for n in range(2)]
    rights += [right(f"R{n}", "IWR", path(), random.integers(1, 30 * held)) for n in range(held * (1 + count // 8))]
    rows = [buy(f"B{n}", path(), *terms(40)) for n in range(count)]
    rows += [sell(f"S{r.name}", r.name, (r.source, r.sink), *terms(int(r.mw))) for r in rights[3:]]
    return auction(case, gates, rights, rows, labels, day_ahead=day_ahead)


def varied_auction(seed, **settings):
    """A small random auction whose shape, too, follows from the seed."""
    shape = {"buses": (6, 10)[seed // 3 % 2], "periods": 1 + seed // 6 % 3, "held": (1, 8)[seed // 18 % 2]}
    given = random_auction(seed, (6, 14, 20)[seed % 3], day_ahead=seed % 4 > 1, **shape)
    return replace(given, settings=replace(given.settings, **settings))


def dense_factors(case, outages=()):
    """Flow per MW injected, by branch and bus, from the pseudo-inverse of the whole susceptance matrix."""
    position = {bus.name: number for number, bus in enumerate(case.buses)}
    ends = np.zeros((len(case.branches), len(position)))
    for row, branch in zip(ends, case.branches, strict=True):
        row[[position[branch.from_bus], position[branch.to_bus]]] = 1, -1
    live = [each.in_service and each.name not in outages for each in case.branches]
    per_angle = ends * (live / np.array([float(each.reactance * each.tap) for each in case.branches]))[:, None]
    flows = per_angle @ np.linalg.pinv(ends.T @ per_angle)
    return dict(zip(position, (flows - flows[:, [position[case.reference]]]).T, strict=True))


class DenseModel:
    """One column for each bid, and every row. Each flowgate must be the branch at its own position."""

    def __init__(self, given):
        factors, labels = dense_factors(given.periods[0].network), [period.label for period in given.periods]

        def flows(source, sink):
            forward = factors[source] - factors[sink]
            return np.where(np.abs(forward) < 1e-10, 0, [forward, -forward]).ravel()

        capacity, x = np.tile(
            [[float(getattr(g, name)) for g in given.flowgates] for name in ("capacity", "x_factor")], 2
        )
        held = {
            kind: [float(r.mw) * flows(r.source, r.sink) for r in given.rights if r.kind == kind]
            for kind in ("ETR", "IWR")
        }
        existing, day_ahead = sum(held["ETR"]), given.settings.day_ahead
        if day_ahead:
            afc = np.maximum(capacity - np.maximum(existing + sum(held["IWR"]), 0), 0) * x
        else:
            afc = np.where(existing > 1e-9, np.maximum(capacity - existing, 0) * x, capacity)
            afc = np.maximum(afc - np.maximum(held["IWR"], 0).sum(axis=0), 0)
        self.limit = np.tile(afc, len(labels))
        self.names, columns, values = given.bids["bid"].to_list(), [], []
        for bid in given.bids.iter_rows(named=True):
            sign, during = 1 if bid["side"] == "buy" else -1, [bid["period"] in (None, label) for label in labels]
            use = flows(bid["source"], bid["sink"])
            columns.append(sign * np.kron(during, use if day_ahead and sign < 0 else np.maximum(use, 0)))
            values.append(sign * float(bid["price"]) * sum(during))
        self.matrix, self.value = np.array(columns).T, np.array(values)
        self.size = given.bids["mw"].cast(float).to_numpy()

    def best_value(self):
        return -linprog(-self.value, self.matrix, self.limit, bounds=[(0, size) for size in self.size]).fun

    def least_payment(self, bought):
        """The least that these flows cost at any optimal solution of the dual."""
        columns = len(self.names)
        covers = -np.hstack([self.matrix.T, np.eye(columns)])
        worth = np.concatenate([self.limit, self.size])
        limits = np.append(-self.value, self.best_value() + 1e-7)
        return linprog(np.append(bought, np.zeros(columns)), np.vstack([covers, worth]), limits).fun
