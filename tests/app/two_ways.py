"""Holding the replay of one customer's lines to the replay of everyone's."""

from dataclasses import replace
from datetime import date
from itertools import cycle
from unittest.mock import patch

from engine.explanation.determinants import workings
from engine.explanation.privacy import Viewer
from gridsettle.operations.recalling import stored_figures
from gridsettle.operations.site import Site
from gridsettle.statement import Statement


def both_ways(path, day):
    """The run's figures as they are served, and with every line worked out from every reading."""
    _, narrow = stored_figures(Site(path), day, None)
    _, whole = stored_figures(Site(path), day, None)
    return narrow, replace(whole, replay=None)


def determinants(figures, customer, codes):
    found = figures.worked(customer, codes, lambda run: workings(run, codes, Viewer(run.holdings, customer)))
    return found.values.rows(), found.shares.rows(), found.rules.rows(), found.withheld


@patch("engine.intake.excerpts.LONG", 0)
def compare_replays(path, day, *, with_determinants=False):
    """Each charge type for one of its customers, and perhaps every customer's determinants. Gives the codes billed."""
    day = date.fromisoformat(str(day))
    ways = both_ways(path, day)
    codes = list(ways[0].settlement().tariff.charge_types)
    totals = ways[0].totals()[0]
    totals = totals.filter(totals["charge_type"].is_in(codes))
    busiest = totals["customer"].mode().sort()[0]
    for code, operator in zip(codes, cycle([False, True])):
        payers = totals.filter(charge_type=code)["customer"]
        customer = busiest if busiest in payers or payers.is_empty() else payers[0]
        narrow, whole = (Statement(day, "", each).explain(customer, code, operator=operator) for each in ways)
        assert narrow == whole
    for customer in sorted(set(totals["customer"])) if with_determinants else ():
        own = totals.filter(customer=customer)["charge_type"].to_list()
        assert determinants(ways[0], customer, own) == determinants(ways[1], customer, own)
    return set(totals["charge_type"])
