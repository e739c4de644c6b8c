"""Plain-text mail by SMTP. Failures are OSErrors, as smtplib's own are."""

import smtplib
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from email.errors import MessageError
from email.header import Header
from email.headerregistry import Address
from email.message import EmailMessage

TIMEOUT_SECONDS = 30


class Undeliverable(OSError):
    """This message cannot go, though the next one may."""


@contextmanager
def connected(host: str, port: int, security: str, user: str, password: str) -> Iterator[smtplib.SMTP]:
    server: smtplib.SMTP
    if security == "tls":
        server = smtplib.SMTP_SSL(host, port, timeout=TIMEOUT_SECONDS, context=ssl.create_default_context())
    else:
        server = smtplib.SMTP(host, port, timeout=TIMEOUT_SECONDS)
    with server:
        if security == "starttls":
            server.starttls(context=ssl.create_default_context())
        if user:
            server.login(user, password)
        yield server


def send(server: smtplib.SMTP, sender: str, to: str, subject: str, text: str, *, key: str, made_at: datetime) -> None:
    """`key` becomes the Message-ID, by which a mail program knows a message that was sent twice."""
    message = EmailMessage()
    try:
        origin = Address(addr_spec=sender)
        message["From"], message["To"] = origin, Address(addr_spec=to)
    except (ValueError, IndexError, MessageError):
        raise Undeliverable(f"{sender!r} or {to!r} is not a mail address") from None
    subject = " ".join(subject.split())  # a line break would start a header of its own
    if "=?" in subject or not subject.isprintable():
        # The library decodes whatever looks like an encoded word, line breaks included, so it is given one of ours.
        message.set_raw("Subject", Header(subject, "utf-8", header_name="Subject").encode())
    else:
        message["Subject"] = subject
    message["Date"], message["Message-ID"] = made_at, f"<{key}@{origin.domain}>"
    message.set_content(text)
    try:
        server.send_message(message)
    except (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError, smtplib.SMTPNotSupportedError) as error:
        raise Undeliverable(f"the server refused mail to {to}: {error}") from None
