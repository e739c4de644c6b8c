"""The events of a rule change, which carry what gridsettle has worked out and so cannot be sent by hand."""

from engine.problems import Problems, refuse
from engine.tariff.model import Tariff

RULE_CHANGE = "rule-change"
PROPOSE, CHECK, SCENARIOS, IMPACT = "propose", "record_check", "record_scenarios", "record_impact"
APPROVE, REJECT, WITHDRAW, PUBLISH = "approve", "reject", "withdraw", "publish"
_FIELDS = {
    PROPOSE: ("author", "reason"),
    CHECK: ("changes",),
    SCENARIOS: ("scenarios_passed", "scenarios_failed"),
    IMPACT: ("impact", "paid_more", "paid_less", "days_refused", "days_backdated"),
    APPROVE: ("reviewer", "comment"),
    REJECT: ("reviewer", "comment"),
    WITHDRAW: ("withdrawn_by", "comment"),
    PUBLISH: ("publisher", "approval_required"),
}


def is_reserved(event: str) -> bool:
    return event in _FIELDS


def check_unreserved(protocol: str, event: str = PROPOSE) -> None:
    if protocol == RULE_CHANGE and is_reserved(event):
        command = PROPOSE if event in (CHECK, SCENARIOS, IMPACT) else event
        raise refuse(f"{event} cannot be sent by hand in a rule change", hint=f"Use: gridsettle rules {command}")


def check_usable(tariff: Tariff) -> None:
    """Once published, a protocol that gridsettle cannot drive would bar the very change that mends it."""
    problems, protocol = Problems(), tariff.protocols.get(RULE_CHANGE)
    for version in protocol.versions if protocol else ():
        for name, sent in _FIELDS.items():
            event = version.rule.events.get(name)
            if not event or not set(event.needs) <= set(sent) <= {*event.needs, *event.takes}:
                cause = f"{RULE_CHANGE} must have an event {name} that takes {', '.join(sent)}, and needs no more"
                problems.add(cause, version.place, "`gridsettle rules` sends it so.")
    problems.raise_any()
