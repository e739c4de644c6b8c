"""The generators' imbalance rule as an OpenFisca system. Writes each line's cents.

Usage: python benchmarks/openfisca_peer.py INPUT.npz CENTS.npy ROUNDS

OpenFisca has no period shorter than a day, so each reading is an individual. Its schedule, price and customer are
groups that it belongs to. It prints two times: to build the simulation and calculate, and to calculate alone.
"""

import sys
import time

import numpy as np
from openfisca_core.entities import build_entity
from openfisca_core.model_api import DAY, Variable
from openfisca_core.simulations import Simulation, SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem

PERIOD = "2025-06-03"
SCALES = {"meter": 10**3, "base": 10**3, "price": 10**5}
Reading = build_entity("reading", "readings", "A generator in five minutes", is_person=True)
GROUPS = Schedule, Quote, Customer = [
    build_entity(key, f"{key}s", key, roles=[{"key": "member", "plural": "members"}])
    for key in ("schedule", "quote", "customer")
]


class meter(Variable):
    value_type, entity, definition_period = float, Reading, DAY


class base(Variable):
    value_type, entity, definition_period = float, Schedule, DAY


class price(Variable):
    value_type, entity, definition_period = float, Quote, DAY


class cents(Variable):
    value_type, entity, definition_period = int, Reading, DAY

    def formula(reading, period):
        imbalance = reading.schedule("base", period) / 12 - reading("meter", period)
        amount = imbalance * reading.quote("price", period) * 100
        return np.trunc(amount + np.copysign(0.5, amount))


class total(Variable):
    value_type, entity, definition_period = int, Customer, DAY

    def formula(customer, period):
        return customer.sum(customer.members("cents", period))


def simulation_of(system: TaxBenefitSystem, data: dict[str, np.ndarray]) -> Simulation:
    builder, count = SimulationBuilder(), len(data["meter"])
    builder.create_entities(system)
    builder.declare_person_entity("reading", np.arange(count))
    for group in GROUPS:
        population = builder.declare_entity(group.key, np.arange(data[group.key].max() + 1))
        builder.join_with_persons(population, data[group.key], np.zeros(count, dtype=int))
    simulation = builder.build(system)
    for name in SCALES:
        simulation.set_input(name, PERIOD, data[name])
    return simulation


def main() -> None:
    data = dict(np.load(sys.argv[1]))
    data |= {name: (data[name] / scale).astype(np.float32) for name, scale in SCALES.items()}
    system = TaxBenefitSystem([Reading, *GROUPS])
    system.add_variables(meter, base, price, cents, total)
    whole, formulas = [], []
    for _ in range(int(sys.argv[3])):
        began = time.perf_counter()
        simulation = simulation_of(system, data)
        built = time.perf_counter()
        simulation.calculate("total", PERIOD)
        whole.append(time.perf_counter() - began)
        formulas.append(time.perf_counter() - built)
    np.save(sys.argv[2], simulation.calculate("cents", PERIOD))
    print(min(whole), min(formulas))


if __name__ == "__main__":
    main()
