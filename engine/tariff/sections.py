"""The sections of rule files, with the shape of a rule in each. They are checked in this order."""

from pydantic import BaseModel

from engine.billing.terms import BillingRule
from engine.markets.dispatch.schema import StageRule
from engine.markets.reconfiguration.schema import RightsMarketRule
from engine.markets.rules import MarketRule
from engine.metering.rules import MeterCheckRule, MeterRule
from engine.protocol.rules import EligibilityRule, ProtocolRule
from engine.protocol.watch_rules import WatchRule
from engine.reports.rules import PostingRule, ReportRule
from engine.tariff import schema
from engine.tariff.timeline import MilestoneRule

SECTIONS: dict[str, type[BaseModel]] = {
    "dimensions": schema.DimensionRule,
    "lists": schema.ListRule,
    "calendars": schema.CalendarRule,
    "timeline": MilestoneRule,
    "runs": schema.RunRule,
    "parameters": schema.ParameterRule,
    "inputs": schema.InputRule,
    "determinants": schema.DeterminantRule,
    "meter_checks": MeterCheckRule,
    "meters": MeterRule,
    "methods": schema.MethodRule,
    "charge_types": schema.ChargeRule,
    "adjustments": schema.AdjustmentRule,
    "assertions": schema.AssertionRule,
    "eligibility": EligibilityRule,
    "protocols": ProtocolRule,
    "billing": BillingRule,
    "markets": MarketRule,
    "stages": StageRule,
    "rights_markets": RightsMarketRule,
    "reports": ReportRule,
    "postings": PostingRule,
    "watches": WatchRule,
}
