"""What staff and customers might do next. An act is a tuple that desk.perform understands."""

import os
from decimal import Decimal

from tests.simulation.model import Sent, case_id
from tests.simulation.money import energy_cents

DAYS = ("2025-02-03", "2025-02-04", "2025-02-05")
SIGNS = {"ALDER": 1, "BIRCH": 1, "CEDAR": -1}  # CEDAR generates, and so is paid
_KINDS = ("initial", "final", "resettlement", "resettlement")


class Acts:
    """Each method gives an act, or None if there is no call for one yet."""

    def __init__(self, simulation, random):
        self._simulation, self._random = simulation, random

    @property
    def _records(self):
        return self._simulation.model.records

    def customers(self):
        folder = self._folder()
        self._send(folder, "customers", "", None, "customer,name\n" + "".join(f"{id_},{id_}\n" for id_ in SIGNS))
        return "import", folder

    def figures(self, day=None):
        self._send_day(folder := self._folder(), day)
        return "import", folder

    def inbox(self, day=None):
        self._send_day(None, day)
        return self.scheduler()

    def junk(self):
        name = f"energy_price-junk-{self._simulation.number()}.csv"
        (self._simulation.place.folder / "inbox" / name).write_text("interval_start,value\nnever,1\n")
        self._simulation.model.junk.add(name)
        return self.scheduler()

    def scheduler(self):
        return ("pass",)

    def settle(self, day=None):
        standing = self._simulation.model.standing(self._records)
        if not (day := day or self._any([each for each in DAYS if energy_cents(standing, each)])):
            return None
        reached = max((_KINDS.index(run["kind"]) + 1 for run in self._records["runs"] if run["day"] == day), default=0)
        return "settle", day, _KINDS[reached]

    def invoice(self):
        return ("invoice",)

    def pay(self):
        if not (invoice := self._any([row for row in self._records["invoices"] if row["cents"] > 0])):
            return None
        cents = self._random.choice([invoice["cents"], invoice["cents"], invoice["cents"] // 3 + 1, 500_000])
        return "pay", invoice["customer"], f"WIRE-{self._simulation.number()}", cents

    def reverse(self):
        payment = self._any([row for row in self._records["transfers"] if row["kind"] == "payment"])
        return payment and ("reverse", payment["customer"], payment["reference"])

    def pay_out(self):
        return ("pay out",) if self._records["invoices"] else None

    def dispute(self):
        if not (runs := self._records["runs"]):
            return None
        customer, reasons = self._random.choice(list(SIGNS)), f"Misreading {self._simulation.number()}"
        return "dispute", customer, runs[-1]["day"], runs[-1]["name"], reasons

    def grant(self):
        steps = sorted(self._records["case_steps"], key=lambda step: step["sequence"])
        states = {step["case_number"]: step["state"] for step in steps}
        number = self._any(sorted(number for number, state in states.items() if state == "received"))
        return number and ("grant", case_id(number), self._random.randrange(1, 9999))

    def back_up(self):
        return "back up", self._simulation.scratch / f"backup-{self._simulation.number()}.zip"

    def _any(self, choices):
        return self._random.choice(choices) if choices else None

    def _folder(self):
        (folder := self._simulation.scratch / f"input-{self._simulation.number()}").mkdir()
        return folder

    def _send_day(self, folder, day):
        day, price = day or self._random.choice(DAYS), 2000 + self._simulation.number()
        kwh = {id_: sign * self._random.randrange(1_000, 99_000) for id_, sign in SIGNS.items()}
        start = f"{day}T00:00-08:00"
        rows = "".join(f"{id_},{start},{Decimal(each) / 1000}\n" for id_, each in kwh.items())
        self._send(folder, "energy_price", day, price, f"interval_start,value\n{start},{Decimal(price) / 100}\n")
        self._send(folder, "energy_taken", day, kwh, f"customer,interval_start,value\n{rows}")

    def _send(self, folder, table, day, figures, text):
        number = self._simulation.number()
        path = (folder or self._simulation.place.folder / "inbox") / f"{table}-{number}.csv"
        path.write_text(text)
        os.utime(path, (10**9 + number,) * 2)  # files that are written in one tick of the system's clock would tie
        self._simulation.model.send(text.encode(), Sent(path.name, day, table, figures, folder))
