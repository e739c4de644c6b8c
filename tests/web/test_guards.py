"""What every request goes through."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event
from time import sleep

import pytest

from engine.problems import refuse
from gridsettle.operations.accounts import audit
from gridsettle.web.jobs import Outcome
from tests.web.disputing import FACTS, causes
from tests.web.office import Office

DISPUTE = {"fields": FACTS}


def count(office):
    return office.program("settlement").json("/cases")["total"]


def dispute_form(person):
    address, fields = person.open("/cases/new?protocol=billing-dispute").form("Submit")
    return address, fields | {f"field.{name}": text for name, text in FACTS.items()}


@pytest.mark.parametrize("path", ["/statements", "/invoices", "/disputes", "/nothing", ""])
@pytest.mark.parametrize("header", ["", "Bearer gs_unknown", "Basic !!", "Bearer"])
def test_the_api_answers_401_without_a_login(unchanged, path, header):
    response = unchanged.program().get(path, headers={"Authorization": header} if header else {})
    assert (response.status_code, response.headers["www-authenticate"]) == (401, "Bearer")


@pytest.mark.parametrize("address", ["/", "/sign-in", "/nothing", "/api/v1/statements", "/static/portal.js"])
def test_every_answer_carries_the_strict_policy(unchanged, address):
    headers = unchanged.person().get(address).headers
    policy = headers["content-security-policy"]
    assert policy.startswith("default-src 'none'") and "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy and "http" not in policy and headers["x-content-type-options"] == "nosniff"


def test_a_form_from_elsewhere_does_nothing(office):
    alder = office.person("alder")
    address, fields = dispute_form(alder)
    for token in ("", dispute_form(office.person("alder"))[1]["csrf"]):
        assert alder.post(address, data=fields | {"csrf": token}).status_code == 403
    for header in ({"Origin": "http://example.com"}, {"Origin": "null"}, {"Sec-Fetch-Site": "same-site"}):
        assert alder.post(address, data=fields, headers=header).status_code == 403
    assert alder.post("/api/v1/disputes", json=DISPUTE).status_code == 401  # a cookie can only read the API
    assert count(office) == 0
    assert audit.entries(office.site, "alder")[0]["outcome"].to_list() == ["denied"] * 5


def test_a_form_that_is_sent_twice_is_carried_out_once(office):
    alder = office.person("alder")
    form = dispute_form(alder)
    assert [alder.submit(*form).address for _ in range(2)] == ["/cases/CASE-000001"] * 2
    assert count(office) == 1


def test_writes_with_one_key_are_carried_out_once_even_together(office):
    programs, key = [office.program("alder") for _ in range(4)], {"Idempotency-Key": "one"}
    assert programs[0].post("/disputes", json={"fields": {"bill": "none"}}, headers=key).status_code == 422
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda program: program.post("/disputes", json=DISPUTE, headers=key), programs))
    assert {(each.status_code, each.headers["location"], each.text) for each in answers} == {
        (201, "/api/v1/cases/CASE-000001", answers[0].text)
    }
    assert programs[0].post("/disputes", json={"fields": {}}, headers=key).status_code == 409
    assert count(office) == 1
    assert office.program("birch").post("/disputes", json={}, headers=key).json()["customer"] == "BIRCH"


def test_a_body_over_the_limit_is_refused_whether_or_not_it_gives_its_length(office):
    alder, body = office.program("alder"), b" " * (2**20 + 1)
    for content in (body, iter([body])):
        assert causes(alder.post("/disputes", content=content)) == ["the request is larger than the limit of 1 MB"]


@pytest.mark.parametrize(
    "body",
    [
        '{"fields": {"reasons": 1.5}}',
        '{"feilds": {}}',
        '{"fields": {"reasons": "\\ud800"}}',
        '{"customer": "\\u0000"}',
        "{",
        "[]",
    ],
)
def test_a_malformed_body_is_refused_in_the_usual_shape(unchanged, body):
    response = unchanged.program("alder").post("/disputes", content=body, headers={"Content-Type": "application/json"})
    assert response.status_code == 422 and len(causes(response)) == 1


def test_what_a_route_would_pass_over_is_refused(unchanged):
    program, file = unchanged.program("settlement"), {"files": ("customers.csv", "customer,name\nELM,Elm\n")}
    for response, cause in [
        (program.get("/statements?custmer=ALDER"), "no parameter 'custmer'"),
        (program.post("/runs?dry_run=true", json={"operating_day": "2024-06-03"}), "no parameter 'dry_run'"),
        (program.post("/imports", data={"dry_run": "true"}, files=file), "no field 'dry_run'"),
        (
            program.post("/payments/files", data={"dry_run": "true"}, files={"file": file["files"]}),
            "no field 'dry_run'",
        ),
        (program.post("/invoices", json={"customer": "ALDER"}), "no body"),
        (program.post("/invoices", data={"customer": "ALDER"}), "no body"),
    ]:
        assert (response.status_code, causes(response)) == (422, [f"this address takes {cause}"])
    assert program.json("/jobs")["total"] == 0


def test_every_route_reads_days_alike(unchanged):
    program = unchanged.program("settlement")
    for address in (
        "/statements",
        "/runs",
        "/days",
        "/invoices",
        "/payments",
        "/ledger",
        "/auctions",
        "/rights/patterns",
    ):
        reversed_, number = (program.get(f"{address}?first={first}&last=2024-06-03") for first in ("2024-06-04", 86400))
        assert causes(reversed_) == ["the last day, 2024-06-03, is before the first, 2024-06-04"]
        assert causes(number) == ["first: 86400 is not a day like 2024-06-03"]
    assert causes(program.post("/runs", json={"operating_day": 86400})) == [
        "operating_day: give a day as text, like 2024-06-03"
    ]


def test_a_fault_of_ours_is_logged_and_not_shown(office, monkeypatch, caplog):
    monkeypatch.setattr("gridsettle.operations.statements.list_statements", lambda *_: {}["a secret"])
    response = office.program("alder").get("/statements")
    assert (response.status_code, causes(response)) == (500, ["gridsettle failed unexpectedly"])
    assert "a secret" in caplog.text


def test_health_and_metrics(office):
    assert office.person().get("/healthz").json() == {"status": "ok"}
    office.program("alder").get("/statements/2024-06-03/initial/ALDER")
    metrics = office.program("monitor").get("http://testserver/metrics").text
    assert 'route="/api/v1/statements/{day}/{run}/{customer}",status="200"} 1.0' in metrics and "ALDER" not in metrics


def test_openapi_describes_every_route_and_no_number_is_a_float(unchanged):
    response = unchanged.person().get("/openapi.json")
    operations = [each for methods in response.json()["paths"].values() for each in methods.values()]
    assert len({each["operationId"] for each in operations}) == sum(
        route.path.startswith("/api/v1/") for route in unchanged.app.routes
    )
    assert all(each["description"] for each in operations) and '"type":"number"' not in response.text
    assert "/api/v1/disputes" in unchanged.person("alder").open("/api").text


def test_a_job_shows_its_progress_to_its_owner_alone_and_outlives_the_server(office, monkeypatch):
    monkeypatch.setattr("gridsettle.web.jobs.PATIENCE_SECONDS", 0)
    begun, go_on = Event(), Event()

    def work(progress):
        progress("Counting", 2, 5)
        begun.set()
        go_on.wait()
        return Outcome(summary="Counted.")

    def refused(_):
        raise refuse("there is nothing to count")

    good, bad = (
        f"/jobs/{office.portal.jobs.start(office.site, audit.Actor('alder'), 'Count', each)}"
        for each in (work, refused)
    )
    begun.wait()
    try:
        running = office.program("alder").json(good)
        assert [running[key] for key in ("state", "step", "done", "total")] == ["running", "Counting", 2, 5]
        assert office.program("alder").json(bad)["state"] == "waiting"
        assert office.program("birch").get(good).status_code == 404
        assert Office(office.path).program("alder").json(good)["state"] == "interrupted"
    finally:
        go_on.set()
    while office.portal.jobs.count():
        sleep(0.02)
    office.portal.jobs.close()
    later = Office(office.path).person("alder")
    assert "Counted." in later.open(good).text and "There is nothing to count." in later.open(bad).text
