"""Tell an EIDE file by its content, and find the message in it, bare or in a SOAP envelope."""

import re
from collections.abc import Sequence

from adapters.safe_xml import Element, is_markup, line_of, local_name, opening, stream, text_of
from engine.problems import Place, refuse

NAMESPACE = "http://www.nwpp.org/eide"
METHODS = ("PutMeter", "PutSchedule")
_SOAP = ("http://schemas.xmlsoap.org/soap/envelope/", "http://www.w3.org/2003/05/soap-envelope")
_ENVELOPES = {f"{{{soap}}}Envelope": f"{{{soap}}}Body" for soap in _SOAP}
_TAG = r"<(?:[\w.-]+:)?"


def recognises(head: bytes) -> bool:
    """Whether a file that starts so is for `read`. It need not be well-formed, so that `read` can say what is wrong."""
    text = opening(head)
    if not is_markup(text):
        return False
    if re.search(rf"""=\s*["']{re.escape(NAMESPACE)}|(?:{_TAG}|<!DOCTYPE\s+)(?:{"|".join(METHODS)})\b""", text):
        return True
    # A signed envelope's header can fill the whole head.
    return any(soap in text for soap in _SOAP) and not re.search(rf"{_TAG}Body\b", text)


def peek(name: str, content: bytes) -> tuple[str, str]:
    """The message's method and its sender (blank if it has none), reading no further than needed."""
    message = None
    for element in stream(name, content):
        if message is None:
            root = element.getroottree().getroot()
            if root.tag in _ENVELOPES and not _is_in_body(element):
                continue
            message = find_message(name, root)
        parent = element.getparent()
        if local_name(element) == "Sender" and parent is not None and parent is message.find("{*}MessageInfo"):
            return local_name(message), text_of(element)
    return local_name(find_message(name, root)), ""


def find_message(name: str, root: Element, methods: Sequence[str] = METHODS) -> Element:
    message = root
    if root.tag in _ENVELOPES:
        found = root.findall(f"{_ENVELOPES[root.tag]}/*")
        if not found:
            raise refuse("the SOAP envelope has no message in its Body", Place(name, line_of(root)))
        if len(found) > 1:
            hint = "Send each message in an envelope of its own."
            raise refuse("the SOAP Body holds more than one message", Place(name, line_of(found[1])), hint)
        message = found[0]
    method, place = local_name(message), Place(name, line_of(message))
    if method == "Envelope":
        raise refuse("the Envelope is neither SOAP 1.1 nor SOAP 1.2", place, f"Use {' or '.join(_SOAP)}.")
    if method == "Fault":
        reason = " ".join(" ".join(map(text_of, message.iter())).split())
        raise refuse(f"is a SOAP fault, not a message: {reason[:200]}", place)
    if method not in methods:
        can = "imported" if methods == METHODS else "answered"
        raise refuse(f"{method} is not a message that can be {can}", place, f"Only {' and '.join(methods)} are.")
    if message.tag != f"{{{NAMESPACE}}}{method}":
        raise refuse(f"{method} is not in the EIDE namespace", place, f'Give it xmlns="{NAMESPACE}".')
    return message


def _is_in_body(element: Element) -> bool:
    return any(ancestor.tag in _ENVELOPES.values() for ancestor in element.iterancestors())
