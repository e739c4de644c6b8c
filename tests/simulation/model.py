"""What was asked, what was acknowledged, and so what must be on record. It uses none of gridsettle's code.

An act that got no answer may be on record whole or not at all. Once seen, it must stay.
"""

import json
from collections import Counter
from dataclasses import dataclass
from hashlib import sha256

from tests.simulation import money


@dataclass(frozen=True)
class Sent:
    """A file of input: one day's price in cents, or its kWh by customer."""

    name: str
    day: str
    table: str
    figures: object
    folder: object  # from which it is imported; None if it was put in the inbox


class Model:
    def __init__(self):
        self.sent = {}  # by SHA-256, in the order of sending
        self.junk = set()  # the names of files that must be refused
        self.tried, self.acknowledged = [], []
        self.records = {}  # as last checked

    def send(self, content, sent):
        self.sent[sha256(content).hexdigest()] = sent

    def asked(self, name):
        return {act[1:] for act in self.tried if act[0] == name}

    def check(self, records, folder):
        for table, rows in self.records.items():
            assert as_set(rows) <= as_set(records[table]), f"a row of {table} is lost or changed"
        self._check_input(records, folder)
        self._check_disputes(records)
        money.check_runs(self, records)
        money.check_invoices(self, records)
        money.check_ledger(self, records)
        for act, reply in self.acknowledged:
            assert self._is_on_record(act, reply, records), f"{act} was acknowledged as {reply}, and is not on record"
        self.records = records

    def standing(self, records, through=None):
        """The figures of each day and table, as the imports up to that one leave them."""
        files = sorted(records["files"], key=lambda row: (row["import_number"], row["id"]))
        known = (self.sent[row["digest"]] for row in files if through is None or row["import_number"] <= through)
        return {(sent.day, sent.table): sent.figures for sent in known}

    def _check_input(self, records, folder):
        files = records["files"]
        assert once(row["digest"] for row in files), "a file is imported twice"
        assert counts_up({row["import_number"] for row in files}, records["imports"]), "imports are empty or missing"
        assert {row["id"] for row in files} == {row["file_id"] for row in records["pieces"]}, "a file has no rows"
        number = {self.sent[row["digest"]].name: row["import_number"] for row in files}
        waiting = {sha256(path.read_bytes()).hexdigest() for path in folder.glob("inbox/**/*.csv")}
        aside = {path.name: path.with_name(f"{path.name}.reason.txt") for path in folder.glob("refused/*/*.csv")}
        assert aside.keys() <= self.junk, "a sound file is set aside"
        assert self.junk <= aside.keys() | {path.name for path in folder.glob("inbox/**/*.csv")}, "junk has vanished"
        assert all(why.exists() and "never" in why.read_text() for why in aside.values()), "a refusal has no reason"
        together, in_turn = {}, {}
        for digest, sent in self.sent.items():
            if sent.folder:
                together.setdefault(sent.folder, set()).add(number.get(sent.name))
            else:
                assert sent.name in number or digest in waiting, f"{sent.name} has left the inbox, and is not imported"
                in_turn.setdefault((sent.day, sent.table), []).append(number.get(sent.name, float("inf")))
        assert all(len(numbers) == 1 for numbers in together.values()), "part of an import is stored"
        assert all(each == sorted(each) for each in in_turn.values()), "a file in the inbox undid its own correction"

    def _check_disputes(self, records):
        opened = disputes_of(records)
        assert counts_up({step["case_number"] for step in records["case_steps"]}, records["cases"]), "a case is partial"
        assert len(opened) == len(records["cases"]), "a dispute is opened twice"
        assert opened.keys() <= {reasons for *_, reasons in self.asked("dispute")}
        customers = {case_id(row["number"]): row["customer"] for row in records["cases"]}
        granted = Counter(case_id(step["case_number"]) for step in records["case_steps"] if step["name"] == "grant")
        credited = Counter(row["reference"] for row in records["adjustments"])
        assert granted == credited and once(granted.elements()), "a grant is not credited just once"
        for row in records["adjustments"]:
            assert (row["reference"], -row["cents"]) in self.asked("grant"), f"nobody granted {row}"
            assert row["customer"] == customers[row["reference"]]
        assert once((step["case_number"], step["name"]) for step in records["case_steps"]), "a deadline fired twice"

    def _is_on_record(self, act, reply, records):
        transfers = {(row["customer"], row["reference"], row["cents"]): row for row in records["transfers"]}
        match act:
            case "import", folder:
                numbers = {
                    row["import_number"] for row in records["files"] if self.sent[row["digest"]].folder == folder
                }
                return bool(numbers) and reply in (None, *numbers)
            case "settle", day, _:
                runs = [run for run in records["runs"] if (run["day"], run["name"]) == (day, reply[0])]
                return [sum(money.statements_of(run, records).values()) for run in runs] == [reply[1]]
            case ("invoice",):
                issued = {
                    (money.invoice_id(row["number"]), row["customer"], row["cents"]) for row in records["invoices"]
                }
                return set(reply) <= issued
            case "pay", *payment:
                return tuple(payment) in transfers
            case "reverse", *payment:
                undone = {row["undoes"] for row in records["transfers"]}
                return any(key[:2] == tuple(payment) and row["id"] in undone for key, row in transfers.items())
            case ("pay out",):
                return set(reply) <= transfers.keys()
            case "dispute", *_, reasons:
                return disputes_of(records).get(reasons) == reply
            case "grant", case, cents:
                return any((row["reference"], row["cents"]) == (case, -cents) for row in records["adjustments"])
        return True


def disputes_of(records):
    """Each case's id, by its reasons, which the simulation never gives twice."""
    first = (step for step in records["case_steps"] if step["sequence"] == 1)
    return {json.loads(step["details"])["fields"]["reasons"]: case_id(step["case_number"]) for step in first}


def case_id(number):
    return f"CASE-{number:06}"


def as_set(rows):
    return {tuple(sorted(row.items())) for row in rows}


def once(things):
    return all(count == 1 for count in Counter(things).values())


def counts_up(numbers, rows):
    return sorted(numbers) == [row["number"] for row in rows] == list(range(1, len(rows) + 1))
