"""What a web service needs beyond reading messages: telling a call's method, reading a query, and writing a fault."""

from dataclasses import dataclass

from lxml import etree

from adapters.eide.envelope import METHODS, find_message
from adapters.eide.faults import Faults
from adapters.eide.fields import Fields
from adapters.eide.writer import SOAP, written
from adapters.safe_xml import Element, local_name, opening, stream, text_of
from engine.problems import Place, refuse

SOAP_12 = "http://www.w3.org/2003/05/soap-envelope"
ANSWER_TO = {"GetMeter": "PutMeter", "GetSchedule": "PutSchedule"}
MEDIA_TYPES = {SOAP: "text/xml", SOAP_12: "application/soap+xml"}
_QUERY_FIELDS = ("MessageInfo", "RequireAck", "StartTime", "EndTime", "AccountCode")
_LARGEST_QUERY = 2**20  # bytes, since a query is read whole


@dataclass(frozen=True)
class Query:
    method: str  # of the answer
    start: int
    end: int
    accounts: tuple[str, ...]  # none for all


@dataclass(frozen=True)
class Call:
    method: str
    sender: str
    receiver: str
    message_id: str
    query: Query | None  # None for a message that is to be imported


def envelope_of(content: bytes) -> str:
    """The namespace in which to answer."""
    return SOAP_12 if SOAP_12 in opening(content) else SOAP


def read_call(name: str, content: bytes) -> Call:
    """A message with readings is read only as far as its MessageInfo."""
    if not content.strip():
        raise refuse("the request has no body")
    for element in stream(name, content):
        parent = element.getparent()
        if local_name(element) == "MessageInfo" and parent is not None and local_name(parent) in METHODS:
            break
    message = find_message(name, element.getroottree().getroot(), (*METHODS, *ANSWER_TO))
    faults, method = Faults(name), local_name(message)
    fields = Fields(faults, None)
    sender, receiver, message_id = (
        (fields.find(message, f"MessageInfo/{each}", optional=each == "Receiver") or [""])[0]
        for each in ("Sender", "Receiver", "SysGenID")
    )
    if method in ANSWER_TO and len(content) > _LARGEST_QUERY:
        raise refuse(f"a {method} cannot be larger than {_LARGEST_QUERY:,} bytes", Place(name))
    query = _query(message, fields, faults) if method in ANSWER_TO else None
    faults.raise_any()
    return Call(method, str(sender), str(receiver), str(message_id), query)


def _query(message: Element, fields: Fields, faults: Faults) -> Query:
    start, end = (fields.epoch_seconds(message, each) for each in ("StartTime", "EndTime"))
    if start is not None and end is not None and end <= start:
        faults.add("backwards", message, "EndTime is not after StartTime")
    for child in (each for each in message if local_name(each) not in _QUERY_FIELDS):
        faults.add("stray", child, f"{local_name(message)} cannot hold {local_name(child)}")
    codes = tuple(map(text_of, message.iterchildren("{*}AccountCode")))
    return Query(ANSWER_TO[local_name(message)], start or 0, end or 0, codes)


def fault(reason: str, *, ours: bool, envelope: str = SOAP) -> bytes:
    """`ours` says that the server is to blame, so that the same call may work later."""
    element = etree.Element(f"{{{envelope}}}Fault", nsmap={"soap": envelope})
    if envelope == SOAP:
        etree.SubElement(element, "faultcode").text = "soap:Server" if ours else "soap:Client"
        etree.SubElement(element, "faultstring").text = reason
    else:
        code, why = (etree.SubElement(element, f"{{{envelope}}}{each}") for each in ("Code", "Reason"))
        etree.SubElement(code, f"{{{envelope}}}Value").text = "soap:Receiver" if ours else "soap:Sender"
        etree.SubElement(why, f"{{{envelope}}}Text", {"{http://www.w3.org/XML/1998/namespace}lang": "en"}).text = reason
    return written(element, envelope)
