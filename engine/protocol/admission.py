"""Whether an event may be sent at all: by this party, in this state, with these fields."""

from collections.abc import Mapping, Sequence

from engine.intake.holdings import Holdings
from engine.problems import Problems, did_you_mean, refuse
from engine.protocol.case import Case
from engine.protocol.facts import Evidence
from engine.protocol.fields import BILL, Field
from engine.protocol.model import Event, Protocol, RuleSet, Terms
from engine.tariff.model import CUSTOMER, Tariff, Value


def protocol_named(tariff: Tariff, name: str) -> Protocol:
    usable = {key: protocol for key, protocol in tariff.protocols.items() if protocol.versions}
    if name not in usable:
        raise refuse(f"{tariff.name} has no protocol {name}", hint=did_you_mean(name, usable, list_up_to=20))
    return usable[name]


def rule_set_named(tariff: Tariff, name: str) -> RuleSet:
    if name not in tariff.eligibility:
        raise refuse(f"{tariff.name} has no eligibility rule set {name}", hint=did_you_mean(name, tariff.eligibility))
    return tariff.eligibility[name]


def check_customer(customer: str, holdings: Holdings) -> None:
    if not _is_member(CUSTOMER, customer, holdings):
        raise refuse(f"unknown customer {customer}")


def check_party(case: Case, role: str, customer: str) -> None:
    """A customer learns nothing of another's case, not even that there is one."""
    if customer and customer != case.customer:
        raise refuse(f"{customer} has no case {case.id}")
    if role not in (roles := case.procedure.roles):
        raise refuse(f"{case.protocol} has no role {role}", hint=did_you_mean(role, roles))
    if role == CUSTOMER and not customer:
        raise refuse("name the customer that sends this", hint="On the command line, add --customer.")


def check_sender(event: Event, role: str) -> None:
    if role not in event.roles:
        raise refuse(f"{event.name} is sent by {' or '.join(event.roles)}, not by {role}")


def event_named(case: Case, name: str, role: str) -> Event:
    events = case.procedure.events
    if name not in events:
        raise refuse(f"{case.protocol} has no event {name}", hint=did_you_mean(name, events, list_up_to=20))
    check_sender(events[name], role)
    if case.state not in events[name].states:
        since = case.tariff.local_time.show(int(case.times[case.state].timestamp()))
        possible = [each.name for each in events.values() if case.state in each.states and role in each.roles]
        cause = f"{name} cannot be sent now: {case.id} has been in the state {case.state} since {since}"
        raise refuse(cause, hint=f"In it, {role} can send {', '.join(possible) or 'nothing'}.")
    return events[name]


def admitted(
    terms: Terms,
    what: str,
    needs: Sequence[str],
    takes: Sequence[str],
    given: Mapping[str, str],
    customer: str,
    evidence: Evidence,
) -> dict[str, str]:
    """The fields that were filled in, or a refusal that lists every fault in them."""
    problems, accepted = Problems(), [*needs, *takes]
    texts = {name: text.strip() for name, text in given.items() if text.strip()}
    for name in given:
        if name not in accepted:
            problems.add(f"{what} takes no field {name}", hint=did_you_mean(name, accepted, list_up_to=20))
        elif name in texts:
            try:
                _check_value(terms.fields[name], texts[name], customer, evidence)
            except ValueError as error:
                problems.add(f"{name}: {error}")
    for name in needs:
        if name not in texts:
            problems.add(f"{what} needs the field {name}: {terms.fields[name].rule.title}")
    problems.raise_any()
    return {name: texts[name] for name in accepted if name in texts}


def parsed(terms: Terms, texts: Mapping[str, str], tariff: Tariff) -> dict[str, Value]:
    return {name: terms.fields[name].parse(text, tariff.local_time) for name, text in texts.items()}


def _check_value(field: Field, text: str, customer: str, evidence: Evidence) -> None:
    field.parse(text, evidence.holdings.tariff.local_time)
    if (dimension := field.type.refers_to) == BILL:
        bill = evidence.find_bill(text)
        if not bill or bill.issued_at.replace(microsecond=0) > evidence.now or customer not in ("", bill.customer):
            raise ValueError(f"{f'{customer} has' if customer else 'there is'} no statement or invoice {text}")
    elif dimension and not _is_member(dimension, text, evidence.holdings):
        raise ValueError(f"unknown {dimension} {text}")  # a suggestion could name what is another customer's


def _is_member(dimension: str, member: str, holdings: Holdings) -> bool:
    name = holdings.tariff.dimensions[dimension].list_name
    return not name or member in holdings.whole_list(name).rows["id"].to_list()
