import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from sqlmodel import update

from gridsettle.operations.accounts import audit
from gridsettle.store.portal_tables import CredentialRow, GuessRow
from gridsettle.web.identity import COOKIE
from tests.intake.area import Area, lists
from tests.web.office import PASSWORD, Office


def sign_in(office, name="alder", password=PASSWORD, status=200, **more):
    person = office.person()
    address, fields = person.open("/sign-in").form("Sign in")
    return person, person.submit(address, fields | {"name": name, "password": password, **more}, status=status)


def secret_on(page):
    return page.root.xpath("string(//*[@class='secret'])")


def stored_text(office):
    with closing(sqlite3.connect(office.path / "store/gridsettle.sqlite")) as connection:
        return "\n".join(connection.iterdump())


def changed(office, statement):
    with office.site.database.writing() as session:
        session.exec(statement)


def logged(office):
    return audit.entries(office.site)[0].select("user", "action", "outcome").rows()


def test_signing_in_and_out_on_either_database(tmp_path, database):
    area = Area(tmp_path, database=database)
    area.take(lists())
    office = Office(area.path)
    person, page = sign_in(office, " Alder ", next="/statements")
    assert page.address == "/statements" and "No statement has been issued yet" in page.text
    assert "Nothing is due" in person.open("/").text
    cookie = person.cookies[COOKIE]
    person.submit("/sign-out")
    assert office.person().get("/api/v1/statements", headers={"Cookie": f"{COOKIE}={cookie}"}).status_code == 401
    assert logged(office)[:2] == [("alder", "sign out", "done"), ("alder", "sign in", "done")]


def test_the_cookie_is_new_and_kept_from_scripts_and_plain_http(office):
    person = office.person()
    before = person.get("https://testserver/sign-in").cookies[COOKIE]
    address, fields = person.open("https://testserver/sign-in").form("Sign in")
    fields |= {"name": "alder", "password": PASSWORD}
    response = person.post(f"https://testserver{address}", data=fields, follow_redirects=False)
    assert response.cookies[COOKIE] != before and "max-age" in response.headers["strict-transport-security"]
    assert all(flag in response.headers["set-cookie"] for flag in ("HttpOnly", "Secure", "SameSite=lax"))


@pytest.mark.parametrize("elsewhere", ["//example.com", "https://example.com", "/\\example.com", "/\t/example.com"])
def test_signing_in_never_leads_to_another_site(office, elsewhere):
    assert sign_in(office, next=elsewhere)[1].address == "/"


@pytest.mark.parametrize("name", ["alder", "nobody"])
def test_five_wrong_passwords_lock_a_name_for_a_while_whether_or_not_it_exists(office, name):
    for _ in range(5):
        assert "The name or the password is wrong" in sign_in(office, name, "not the password", 422)[1].text
    assert "Wait 15 minutes" in sign_in(office, name, status=429)[1].text
    assert sign_in(office, "birch")[1].address == "/"
    changed(office, update(GuessRow).values(made_at=datetime.now(UTC) - timedelta(minutes=15)))
    sign_in(office, name, status=200 if name == "alder" else 422)


def test_one_address_cannot_try_many_names(office):
    with (office.path / "gridsettle.toml").open("a") as settings:
        settings.write("\n[portal]\nlogin_attempts = 1\n")
    for number in range(10):
        sign_in(office, f"user{number}", status=422)
    sign_in(office, status=429)


def test_a_token_is_shown_once_kept_only_as_a_hash_and_can_be_revoked(office):
    alder = office.person("alder")
    address, fields = alder.open("/account").form("Make a token")
    secret = secret_on(alder.submit(address, fields | {"label": "Shadow settlement"}))
    program = office.program()
    program.headers["Authorization"] = f"Bearer {secret}"
    assert program.json("/statements")["total"] == 1
    page = alder.open("/account")
    assert secret not in page.source + stored_text(office) and PASSWORD not in stored_text(office)
    assert "$argon2id$" in stored_text(office)
    address, fields = page.form("Revoke")
    office.person("birch").submit(address, {"token": fields["token"]}, status=422)
    assert program.get("/statements").status_code == 200
    alder.submit(address, fields)
    assert program.get("/statements").status_code == 401


def test_tokens_and_cookies_expire_and_neither_stands_for_the_other(office):
    person, program = office.person("alder"), office.program("alder")
    token = program.headers["Authorization"].split()[1]
    assert office.person().get("/api/v1/jobs", headers={"Cookie": f"{COOKIE}={token}"}).status_code == 401
    assert (
        office.program().get("/jobs", headers={"Authorization": f"Bearer {person.cookies[COOKIE]}"}).status_code == 401
    )
    changed(office, update(CredentialRow).values(expires_at=datetime.now(UTC)))
    assert program.get("/jobs").status_code == 401 and person.open("/account").address.startswith("/sign-in")


def test_a_new_password_needs_the_old_one_and_signs_other_browsers_out(office):
    here, there, new = office.person("alder"), office.person("alder"), "quite another password"
    for fields, message in (
        ({"password": "wrong", "new": new, "again": new}, "password is wrong"),
        ({"password": PASSWORD, "new": new, "again": PASSWORD}, "not typed the same"),
        ({"password": PASSWORD, "new": "short", "again": "short"}, "from 12 to"),
    ):
        page = here.submit("/account/password", fields, status=422)
        assert message in page.text and new not in page.source
    assert "is changed" in here.submit("/account/password", {"password": PASSWORD, "new": new, "again": new}).text
    assert there.open("/account").address.startswith("/sign-in")
    sign_in(office, password=new)


def test_an_administrator_adds_changes_and_disables_a_user(office):
    admin = office.person("admin")
    password = secret_on(admin.submit("/users", {"name": "Desk", "role": "customer", "customers": "ALDER"}))
    desk, _ = sign_in(office, "desk", password)
    program = office.program("desk")
    admin.submit("/users/desk", {"action": "grant", "role": "customer", "customers": "BIRCH\r\n"})
    assert [each["customer"] for each in program.json("/statements")["items"]] == ["BIRCH"]
    admin.submit("/users/desk", {"action": "disable"})
    sign_in(office, "desk", password, 422)
    admin.submit("/users/desk", {"action": "enable"})
    assert program.get("/statements").status_code == 401 and desk.open("/account").address.startswith("/sign-in")
    sign_in(office, "desk", secret_on(admin.submit("/users/desk", {"action": "password"})))
    actions = [row["Action"] for row in admin.open("/audit?user=admin").table("Audit log")]
    assert actions == ["set password", "enable user", "disable user", "change roles", "add user"]
    assert password not in stored_text(office)


@pytest.mark.parametrize(
    ("address", "fields", "message"),
    [
        ("/users", {"name": "x", "role": ["customer", "settlement"], "customers": "ALDER"}, "can have no other"),
        ("/users", {"name": "x", "role": "customer", "customers": ""}, "at least one customer"),
        ("/users", {"name": "x", "role": "customer", "customers": "CEDAR"}, "Unknown customer CEDAR"),
        ("/users", {"name": "x y", "role": "admin"}, "cannot be a user's name"),
        ("/users", {"name": "alder", "role": "admin"}, "already"),
        ("/users/admin", {"action": "disable"}, "cannot shut yourself out"),
        ("/users/admin", {"action": "grant", "role": "tariff"}, "cannot shut yourself out"),
    ],
)
def test_a_grant_that_makes_no_sense_is_refused(office, address, fields, message):
    assert message in office.person("admin").submit(address, fields, status=422).text
    assert logged(office)[0] == ("admin", f"POST {address}", "refused")
