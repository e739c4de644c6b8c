"""What reads each section of rule files: the shape of a rule in it, and the function that builds one.

They are given by name, so that a section's modules are imported only if a tariff has it and a job needs it.
"""

from collections.abc import Mapping
from pkgutil import resolve_name

from pydantic import BaseModel

from engine.lazy import LazyMapping
from engine.tariff.rulebook import Builder

# Sections are checked in this order. The loader builds those with no function, which need more than a rulebook.
_OF_CHARGES = {
    "dimensions": ("tariff.schema:DimensionRule", ""),
    "lists": ("tariff.schema:ListRule", ""),
    "calendars": ("tariff.schema:CalendarRule", ""),
    "timeline": ("tariff.timeline:MilestoneRule", "tariff.timeline:read_milestone"),
    "runs": ("tariff.schema:RunRule", "tariff.timeline:read_run_kind"),
    "parameters": ("tariff.schema:ParameterRule", ""),
    "inputs": ("tariff.schema:InputRule", "tariff.series:read_input"),
    "determinants": ("tariff.schema:DeterminantRule", "tariff.series:read_determinant"),
    "meter_checks": ("metering.rules:MeterCheckRule", "metering.rules:read_meter_check"),
    "meters": ("metering.rules:MeterRule", "metering.rules:read_meter"),
    "methods": ("tariff.schema:MethodRule", "tariff.charges:read_method"),
    "charge_types": ("tariff.schema:ChargeRule", "tariff.charges:read_charge_type"),
    "adjustments": ("tariff.schema:AdjustmentRule", "tariff.charges:read_adjustment"),
    "assertions": ("tariff.schema:AssertionRule", "tariff.charges:read_assertion"),
}
_OTHERS = {
    "eligibility": ("protocol.schema:EligibilityRule", "protocol.rules:read_eligibility"),
    "protocols": ("protocol.schema:ProtocolRule", "protocol.rules:read_protocol"),
    "billing": ("billing.terms:BillingRule", "billing.terms:read_billing"),
    "markets": ("markets.rules:MarketRule", "markets.rules:read_market"),
    "stages": ("markets.dispatch.schema:StageRule", "markets.dispatch.rules:read_stage"),
    "rights_markets": (
        "markets.reconfiguration.schema:RightsMarketRule",
        "markets.reconfiguration.rules:read_rights_market",
    ),
    "reports": ("reports.rules:ReportRule", "reports.rules:read_report"),
    "postings": ("reports.rules:PostingRule", "reports.rules:read_posting"),
    "watches": ("protocol.watch_rules:WatchRule", "protocol.watch_rules:read_watch"),
}
_READERS = _OF_CHARGES | _OTHERS

BUILT = tuple(section for section in _READERS if section != "dimensions")
AFTER_CHARGES = frozenset(_OTHERS)  # no charge can depend on these
SHAPES: Mapping[str, type[BaseModel]] = LazyMapping(
    _READERS.keys, lambda section: resolve_name(f"engine.{_READERS[section][0]}")
)


def builder_of(section: str) -> Builder:
    builder: Builder = resolve_name(f"engine.{_READERS[section][1]}")
    return builder
