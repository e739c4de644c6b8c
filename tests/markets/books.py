"""Small reserve markets as files, and an independent solve of them."""

import csv
import io
from collections import defaultdict
from decimal import Decimal

import numpy as np
from scipy.optimize import linprog

DAY, HOUR, LATER = "2025-06-03", "2025-06-03T13:00-07:00", "2025-06-03T14:00-07:00"
PRODUCTS = ("regulation", "spinning", "non_spinning")
OFFERS = "offer,resource,product,interval_start,mw,price"


def table(header, *rows):
    return "\n".join([header, *rows]) + "\n"


def write(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def rows_of(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8"))))


def awards_of(auction):
    totals = defaultdict(Decimal)
    for offer, award in auction.offers().select("offer", "award").iter_rows():
        totals[offer] += award
    return {offer: award for offer, award in totals.items() if award}


def least_cost(capacities, offers, needs):
    """The shortfalls and cost of one region and hour, by four linear programs in turn.

    An offer is (seller, product, size, price), with the product by its place in PRODUCTS. The last four variables are
    the shortfalls, and the spinning reserve that stands in for non-spinning.
    """
    count = len(offers)
    shared = [[seller == each for seller, *_ in offers] + [0] * 4 for each in range(len(capacities))]
    meeting = [[product == each for _, product, *_ in offers] + [0] * 4 for each in range(3)]
    for each, standing_in in enumerate((0, -1, 1)):
        meeting[each][count + each], meeting[each][-1] = 1, standing_in
    bounds = [(0, size) for _, _, size, _ in offers] + [(0, need) for need in needs] + [(0, None)]
    own_spinning = [-int(product == 1) for _, product, *_ in offers] + [0, 0, 0, 1]

    def least(costs):
        return linprog(costs, [*shared, own_spinning], [*capacities, 0], meeting, needs, bounds).fun

    short = []
    for each in range(3):
        short.append(round(least(np.eye(count + 4)[count + each])))
        bounds[count + each] = (short[-1], short[-1])
    return short, least([price for *_, price in offers] + [0] * 4)
