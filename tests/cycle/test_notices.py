"""Notices go to servers that these tests start on the loopback address."""

import hmac
import json
import socket
import threading
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
from aiosmtpd.controller import Controller

from gridsettle.operations.notices import notify
from tests.cycle.conftest import configure

NOW = "2024-06-04T08:00"


def give(area, *notices, now=NOW):
    site = area.at(now)._site
    with site.database.writing() as session:
        for recipient, subject in notices:
            notify(session, site.clock(), recipient, subject, f"About {subject}", "REF")


@pytest.fixture
def mailbox():
    received = []

    class Handler:
        async def handle_RCPT(self, server, session, envelope, address, options):
            envelope.rcpt_tos.append(address)
            return "550 no such user" if address.startswith("gone") else "250 OK"

        async def handle_DATA(self, server, session, envelope):
            received.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
            return "250 OK"

    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    server = Controller(Handler(), hostname="127.0.0.1", port=port)
    server.start()
    settings = f'[smtp]\nhost = "127.0.0.1"\nport = {port}\nsecurity = "none"\nsender = "billing@example.org"\n'
    yield SimpleNamespace(received=received, settings=settings)
    server.stop()


@pytest.fixture
def hook():
    state = SimpleNamespace(received=[], status=204)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            state.received.append((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(state.status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        state.settings = f'[webhook]\nurl = "http://127.0.0.1:{server.server_port}/notices?a=1"\n'
        yield state
        server.shutdown()


def test_with_nothing_configured_notices_are_only_stored(bare):
    give(bare, ("A", "One"))
    assert bare.at(NOW).run_due() == []
    assert bare.workspace.notices().select("recipient", "subject", "sent_by").rows() == [("A", "One", "")]


def test_mail_goes_once_to_each_recipient_with_an_address(bare, mailbox):
    configure(bare, mailbox.settings + 'addresses = {A = "a@example.org"}\n')
    give(bare, ("A", "Café\r\nBcc: b@example.org"), ("B", "No address"))
    assert [done.succeeded for done in bare.at(NOW).run_due()] == [True]
    assert bare.at(NOW).run_due() == []
    ((recipients, message),) = mailbox.received
    assert (recipients, message["Subject"], message["Bcc"]) == (["a@example.org"], "Café Bcc: b@example.org", None)
    assert bare.workspace.notices()["sent_by"].to_list() == ["smtp", ""]


def test_a_bad_address_holds_up_no_other_mail(bare, mailbox):
    configure(bare, mailbox.settings + 'addresses = {A = "gone@example.org", B = "no address", C = "c@example.org"}\n')
    give(bare, ("A", "One"), ("B", "Two"), ("C", "Three"))
    (done,) = bare.at(NOW).run_due()
    assert "refused mail to gone@example.org" in done.outcome
    assert "'no address' is not a mail address" in done.outcome
    assert [message["Subject"] for _, message in mailbox.received] == ["Three"]
    assert "refused mail" in bare.at(NOW).status().filter(state="failed")["detail"].item()
    assert bare.at(NOW).run_due() == []


def test_a_webhook_is_signed_and_retried_under_the_same_key(bare, hook, monkeypatch):
    monkeypatch.setenv("GRIDSETTLE_WEBHOOK_SECRET", "test")
    configure(bare, hook.settings + "since = 2024-06-04\n")
    give(bare, ("A", "Too old"), now="2024-06-03T23:59")
    give(bare, ("A", "One"))
    hook.status = 302
    assert [done.outcome for done in bare.at(NOW).run_due()] == ["the webhook answered with status 302"]
    hook.status = 204
    assert [done.succeeded for done in bare.at("2024-06-04T09:00").run_due()] == [True]
    (path, first, _), (_, second, body) = hook.received
    assert (path, first["Idempotency-Key"]) == ("/notices?a=1", second["Idempotency-Key"])
    assert second["X-Gridsettle-Signature"] == f"sha256={hmac.new(b'test', body, 'sha256').hexdigest()}"
    assert json.loads(body) == {
        "notice": 2,
        "made_at": "2024-06-04T15:00:00Z",
        "recipient": "A",
        "subject": "One",
        "text": "About One",
        "reference": "REF",
    }


@pytest.mark.parametrize(
    "subject",
    ["=?utf-8?q?x=0D=0ABcc:_b@example.org?=.csv was refused", f"{'é' * 70} =?utf-8?q?paid?= {'x' * 90}", "Plain"],
)
def test_a_subject_that_looks_encoded_stays_text(bare, mailbox, subject):
    configure(bare, mailbox.settings + 'addresses = {A = "a@example.org"}\n')
    give(bare, ("A", subject))
    assert [done.succeeded for done in bare.at(NOW).run_due()] == [True]
    ((_, message),) = mailbox.received
    assert (message["Subject"], message["Bcc"]) == (subject, None)
