"""Writes EIDE messages in the default profile."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from typing import NamedTuple

from lxml import etree

EIDE = "http://www.nwpp.org/eide"
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
ENTRY_OF = {"PutMeter": "Account", "PutSchedule": "Schedule"}


class Heading(NamedTuple):
    method: str
    message_id: int
    sent: datetime
    sender: str
    receiver: str


def write(
    heading: Heading,
    accounts: Mapping[str, Sequence[tuple[datetime, datetime, Decimal]]],
    unit: str,
    *,
    soap: bool = False,
    envelope: str = SOAP,
) -> bytes:
    """Each account's readings are starts, ends and values, in order."""
    message = _headed(heading)
    kind = ENTRY_OF[heading.method]
    entries = _add(message, f"{kind}s")
    for code, readings in accounts.items():
        entry = _add(entries, kind)
        first, last = _stamp(readings[0][0]), _stamp(readings[-1][1])
        _add(entry, f"{kind}Description", StartTime=first, EndTime=last, AccountCode=code)
        quantities = _add(entry, "Quantities")
        for _, end, value in readings:
            _add(quantities, "Quantity", Time=_stamp(end), Value=f"{value:f}", Units=unit)
    return written(message, envelope if soap else None)


def acknowledgement(heading: Heading, message_id: str, status: str, notes: Sequence[str], envelope: str) -> bytes:
    message = _headed(heading)
    reply = _add(message, "Reply", SysGenID=message_id, Status=status)
    for note in notes:
        _add(reply, "Note").text = note
    return written(message, envelope)


def _headed(heading: Heading) -> etree._Element:
    message = etree.Element(f"{{{EIDE}}}{heading.method}", nsmap={None: EIDE})  # type: ignore[dict-item]
    _add(
        message,
        "MessageInfo",
        SysGenID=str(heading.message_id),
        TimeStamp=_stamp(heading.sent),
        Sender=heading.sender,
        Receiver=heading.receiver,
        EntityCode=heading.sender,
    )
    return message


def written(message: etree._Element, envelope: str | None) -> bytes:
    """Bare, or in an envelope of this namespace."""
    root = message
    if envelope:
        root = etree.Element(f"{{{envelope}}}Envelope", nsmap={"soap": envelope})
        etree.SubElement(root, f"{{{envelope}}}Body").append(message)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _add(parent: etree._Element, name: str, **fields: str) -> etree._Element:
    element = etree.SubElement(parent, f"{{{EIDE}}}{name}")
    for field, text in fields.items():
        _add(element, field).text = text
    return element


def _stamp(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
