"""The generators' imbalance rule as a ZEN decision, on a sample. Prints its best time and writes each line's cents.

Usage: python benchmarks/zen_peer.py INPUT.npz CENTS.npy ROUNDS

A request holds one generator's day as JSON, with schedules and prices already looked up. Requests go through
`evaluate_batch`, which uses every core.
"""

import json
import sys
import time

import numpy as np
import zen

SAMPLE, PER_REQUEST = 144_000, 288  # lines
# Dividing last keeps a half cent exact in ZEN's decimals.
EXPRESSIONS = {"cents": "map(lines, round((#.base - 12 * #.meter) * #.price * 100 / 12))", "total": "sum($.cents)"}
DECISION = {
    "nodes": [
        {"id": "in", "name": "Request", "type": "inputNode"},
        {
            "id": "rule",
            "name": "Imbalance",
            "type": "expressionNode",
            "content": {"expressions": [{"id": key, "key": key, "value": text} for key, text in EXPRESSIONS.items()]},
        },
        {"id": "out", "name": "Response", "type": "outputNode"},
    ],
    "edges": [{"id": "1", "sourceId": "in", "targetId": "rule"}, {"id": "2", "sourceId": "rule", "targetId": "out"}],
}


def main() -> None:
    data = np.load(sys.argv[1])
    # Python prints these floats as their short decimals, which ZEN reads exactly.
    meters, bases = data["meter"][:SAMPLE] / 10**3, data["base"][data["schedule"][:SAMPLE]] / 10**3
    prices = data["price"][data["quote"][:SAMPLE]] / 10**5
    lines = [dict(zip(("meter", "base", "price"), row, strict=True)) for row in zip(meters, bases, prices, strict=True)]
    requests = [
        {"key": "imbalance", "context": json.dumps({"lines": lines[first : first + PER_REQUEST]})}
        for first in range(0, len(lines), PER_REQUEST)
    ]
    engine = zen.ZenEngine({"loader": {"type": "static", "content": {"imbalance": DECISION}}})
    times = []
    for _ in range(int(sys.argv[3])):
        began = time.perf_counter()
        answers = engine.evaluate_batch(requests)
        times.append(time.perf_counter() - began)
    if failed := [answer["error"] for answer in answers if not answer["success"]]:
        sys.exit(str(failed[0]))
    np.save(sys.argv[2], np.array([cents for answer in answers for cents in answer["data"]["result"]["cents"]], int))
    print(min(times))


if __name__ == "__main__":
    main()
