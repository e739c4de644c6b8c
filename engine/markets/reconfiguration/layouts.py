"""The columns that the market reads from its lists, writes as input, and offers to its postings."""

_BLOCK = dict.fromkeys(("auction", "customer", "first_day", "last_day", "hours"), "text")
_PATH = {"source": "text", "sink": "text"}
_RANGE = {"right": "text", "point": "text", "min_mw": "MW", "max_mw": "MW"}
_AMOUNTS = dict.fromkeys(("certified", "translated", "expected", "expected_off_peak"), "MW")

# Whether each is handed in for an auction's day, and its attributes.
LISTS = {
    "existing": (False, {"customer": "text", "kind": "text", **_PATH, **_AMOUNTS}),
    "flexibility": (False, _RANGE),
    "bids": (True, {**_BLOCK, "side": "text", "right": "text", **_PATH, "mw": "MW", "price": "USD/MW"}),
    "retained": (True, {**_BLOCK, **_RANGE, "cap_mw": "MW", "operator_chooses": "yes/no"}),
}

RESULTS = {"bought": "MW", "sold": "MW", "price": "USD/MW", "released": "USD", "rounding": "USD"}

_AUCTION = {"auction": "text", "title": "text", "day": "text", "start": "time", "stop": "time"}
_PRODUCT = {**_AUCTION, "product": "text"}
_DIRECTION = {**_PRODUCT, "flowgate": "text", "direction": "text"}

# None of these names a customer, a bid or a right.
PUBLIC = {
    "window": {**_AUCTION, "opens": "time", "closes": "time", "runs": "time"},
    "afc": {**_DIRECTION, "mw": "number"},
    "pufs": {**_PRODUCT, "flowgate": "text", "point": "text", "puf": "number"},
    "flowgate_prices": {**_DIRECTION, "afc": "number", "awarded_mw": "number", "price": "number"},
    "point_prices": {**_PRODUCT, "point": "text", "price": "number"},
    "totals": {**_PRODUCT, "bought_mw": "number", "sold_mw": "number"},
}
