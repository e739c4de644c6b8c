"""The EIDE web service."""

from base64 import b64encode
from datetime import UTC, datetime

import pytest
from lxml import etree

from adapters import eide as reader
from tests.intake.area import at, eide

SOAP_11, SOAP_12 = "http://schemas.xmlsoap.org/soap/envelope/", "http://www.w3.org/2003/05/soap-envelope"


def call(office, user, message, soap=SOAP_11):
    wrapped = f'<s:Envelope xmlns:s="{soap}"><s:Body>{message}</s:Body></s:Envelope>' if soap else message
    return office.program(user).post("http://testserver/eide", content=wrapped, headers={"Content-Type": "text/xml"})


def text(response, name):
    return etree.fromstring(response.content).findtext(f".//{{*}}{name}")


def query(*codes, method="GetMeter", start="10:00", end="12:00"):
    return (
        f'<{method} xmlns="http://www.nwpp.org/eide"><MessageInfo><SysGenID>7</SysGenID><Sender>ME</Sender>'
        f"</MessageInfo><StartTime>{at(start)}</StartTime><EndTime>{at(end)}</EndTime>"
        f"{''.join(f'<AccountCode>{code}</AccountCode>' for code in codes)}</{method}>"
    )


def read_back(response):
    assert response.status_code == 200, response.text
    (feed,) = reader.read("reply", response.content, reader.load_profiles({}))
    return feed.kind, feed.rows.select("account", "start", "seconds", "value", "unit").rows()


def test_a_message_is_acknowledged_stored_once_and_given_back(office):
    message = eide("LOAD_A", "10:00", 60, [31500, 32000], unit="kWh", number=41)
    first, again = (call(office, "agent", message) for _ in range(2))
    assert [(each.status_code, text(each, "Status")) for each in (first, again)] == [(200, "Stored"), (200, "Repeated")]
    assert text(first, "PutMeterAck/{*}Reply/{*}SysGenID") == "41"
    assert [each["sent_by"] for each in office.program("alder").json("/imports")["items"]] == ["agent"]
    ten = int(datetime(2024, 6, 3, 17, tzinfo=UTC).timestamp())
    rows = [("LOAD_A", ten, 3600, "31.5", "MWh"), ("LOAD_A", ten + 3600, 3600, "32.0", "MWh")]
    assert read_back(call(office, "alder", query("LOAD_A"))) == ("PutMeter", rows)
    changed = call(office, "agent", message.replace("31500", "1"))
    assert changed.status_code == 500 and "came before" in text(changed, "faultstring")


def test_a_schedule_is_taken_in_time_and_given_back_under_its_account_code(office):
    office.now = "2024-06-03T08:00"
    message = eide("M-7", "10:00", 60, [14], unit="MW", stamp="2024-06-03T15:00:00Z", method="PutSchedule")
    assert text(call(office, "agent", message), "PutScheduleAck/{*}Reply/{*}Status") == "Stored"
    kind, rows = read_back(call(office, "alder", query(method="GetSchedule"), SOAP_12))
    assert (kind, [(row[0], *row[3:]) for row in rows]) == ("PutSchedule", [("M-7", "14", "MW"), ("M-7", "12", "MW")])


def test_a_query_gives_only_one_s_own_accounts(office):
    assert {row[0] for row in read_back(call(office, "birch", query()))[1]} == {"LOAD_B"}
    assert {row[0] for row in read_back(call(office, "settlement", query()))[1]} == {"LOAD_A", "LOAD_B", "M-7"}
    for code in ("LOAD_A", "M-7", "LOAD_Z"):
        reason = text(call(office, "birch", query("LOAD_B", code)), "faultstring")
        assert reason == f"there are no readings of yours for {code} in that period."


def test_nobody_can_use_up_or_probe_another_sender_s_numbers(office):
    assert call(office, "agent", eide("LOAD_A", "10:00", 60, [31], number=1)).status_code == 200
    for number in (1, 2):
        reason = text(call(office, "birch", eide("LOAD_B", "10:00", 60, [1], number=number)), "faultstring")
        assert reason.startswith("you cannot send a message whose Sender is AGENT.")
    assert text(call(office, "birch", eide("LOAD_B", "10:00", 60, [1]).replace("AGENT", "BIRCH")), "Status") == "Stored"


def test_what_cannot_be_taken_gets_a_fault_that_says_why(office):
    good = eide("LOAD_A", "10:00", 60, [31])
    reasons = {
        "": "the request has no body",
        "resource,interval_start,value": "is cut short",
        good[:-30]: "is cut short",
        f'<!DOCTYPE PutMeter [<!ENTITY n "31">]>{good}': "has a DTD, which is not allowed",
        good.replace(">31<", ">3l<"): "line 4: Value '3l' is not a number",
        good.replace("2024-06-04T08", "2030-06-04T08"): "TimeStamp is in the future",
        query(method="GetPowerSystemData"): "is not a message that can be answered",
        query(end="09:00"): "EndTime is not after StartTime",
        query().replace("2024-06-03T12", "2024-08-03T12"): "at most 31 days",
        query("LOAD_A").replace("AccountCode", "Acount"): "GetMeter cannot hold Acount",
    }
    for message, reason in reasons.items():
        response = call(office, "agent", message, soap=None)
        assert (response.status_code, text(response, "faultcode")) == (500, "soap:Client")
        assert reason in text(response, "faultstring")
    newer = call(office, "agent", query(end="09:00"), SOAP_12)
    assert (newer.status_code, text(newer, "Code/{*}Value")) == (400, "soap:Sender")
    assert office.program("agent").json("/imports")["total"] == 0


@pytest.mark.parametrize(("name", "status"), [("alder", 200), ("birch", 401)])
def test_basic_authentication_takes_a_user_s_own_token(office, name, status):
    token = office.program("alder").headers["Authorization"].split()[1]
    headers = {"Authorization": f"Basic {b64encode(f'{name}:{token}'.encode()).decode()}"}
    assert office.program().post("http://testserver/eide", content=query(), headers=headers).status_code == status
