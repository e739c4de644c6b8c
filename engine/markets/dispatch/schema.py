"""The section `stages`, as it is written."""

from pydantic import Field

from engine.markets.rules import CheckRule
from engine.tariff.schema import Described, InForce, Names
from engine.yaml_source import Strict


class BlockRule(Described):
    by: str
    where: str | None = None
    customer: str | None = None
    injects_at: str | None = None
    withdraws_at: str | None = None
    quantity: str
    price: str | None = None
    firm: str | None = None
    whole: str | None = None
    fill_or_kill: str | None = None
    last_resort: str | None = None
    seller: str | None = None
    most: str | None = None
    balanced_by: str | None = None
    trial: str | None = None
    checks: dict[str, CheckRule] = Field(default_factory=dict)


class StageResultRule(Strict):
    of: Names
    where: str | None = None
    by: Names = ()


class AdmissionRule(Strict):
    of: str
    checks: dict[str, CheckRule] = Field(default_factory=dict)


class StageVersion(InForce):
    needs: Names | None = None
    when: str | None = None
    takes: Names = ()
    closes: str | None = None
    clears: str | None = None
    admits: dict[str, AdmissionRule] | None = None
    auction: str | None = None
    every: str | None = None
    step: str | None = None
    shortage_price: str | None = None
    surplus_price: str | None = None
    overload_price: str | None = None
    blocks: dict[str, BlockRule] | None = None
    results: dict[str, StageResultRule] | None = None
    notify: bool = True


class StageRule(StageVersion, Described):
    versions: tuple[StageVersion, ...] = ()
