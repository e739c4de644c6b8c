"""The portal of a workspace, with a user for each role, and ways to call on it as a person or as a program."""

from datetime import datetime, timedelta
from time import sleep

from fastapi.testclient import TestClient
from lxml import html

from gridsettle.operations.accounts import credentials, users
from gridsettle.operations.accounts.audit import COMMAND_LINE
from gridsettle.web.app import create_app
from gridsettle.web.identity import COOKIE, form_token
from gridsettle.web.portal import Portal
from tests.intake.area import ZONE

PASSWORD = "a password for tests"
STAFF = ("settlement", "arbitrator", "tariff", "analyst", "admin", "monitor")  # each is a user with that role


class Office:
    """Each customer has a user of its name in lower case, and `agent` acts for them all. `now` sets the clock."""

    def __init__(self, path, customers=("ALDER", "BIRCH"), now=None):
        self.path, self.now = path, now
        self.portal = Portal(path, self._clock if now else None)
        self.app = create_app(self.portal)
        if not users.all_users(self.site):
            for role in STAFF:
                self.add(role, [role])
            for name, own in {**{each.lower(): [each] for each in customers}, "agent": customers}.items():
                self.add(name, ["customer"], own)

    @property
    def site(self):
        return self.portal.site()

    def add(self, name, roles, customers=()):
        users.add_user(self.site, COMMAND_LINE, name, roles, customers, PASSWORD)

    def cookie(self, name):
        with self.site.database.writing() as session:
            return credentials.issue(session, name, users.BROWSER, "", timedelta(hours=1))[1]

    def person(self, name=None):
        """Signed in, unless there is no name."""
        return Person(self.app, name and self.cookie(name))

    def program(self, name=None):
        """Paths are taken from /api/v1."""
        token = name and credentials.create_token(self.site, COMMAND_LINE, name, "", None)[1]
        return Program(
            self.app, "http://testserver/api/v1", headers={"Authorization": f"Bearer {token}"} if name else {}
        )

    def _clock(self):
        return datetime.fromisoformat(str(self.now)).replace(tzinfo=ZONE)


class Program(TestClient):
    def json(self, path, **query):
        response = self.get(path, params=query or None)
        assert response.status_code == 200, response.text
        return response.json()

    def finished(self, response):
        """The job that a request started, once it has ended."""
        assert response.status_code == 202, response.text
        while (job := self.json(f"/jobs/{response.json()['id']}"))["state"] in ("waiting", "running"):
            sleep(0.05)
        return job


class Person(TestClient):
    def __init__(self, app, cookie):
        super().__init__(app)
        if cookie:
            self.cookies.set(COOKIE, cookie, "testserver.local")

    def open(self, address, status=200):
        return self._page(self.get(address), status)

    def submit(self, address, fields=None, *, files=None, status=200):
        """Post a form. Gives the page that follows, and waits for a job's end."""
        fields = {"csrf": form_token(self.cookies.get(COOKIE, "")), **(fields or {})}
        page = self._page(self.post(address, data=fields, files=files), status)
        while page.root.xpath("//*[@data-job]"):
            sleep(0.05)
            page = self.open(page.address)
        return page

    def _page(self, response, status):
        page = Page(response)
        assert response.status_code == status, page.text
        return page


class Page:
    def __init__(self, response):
        self.address, self.source, self.root = (
            response.url.raw_path.decode(),
            response.text,
            html.fromstring(response.text),
        )
        self.text = _words(self.root.xpath("//main")[0])

    def link(self, text):
        return next(each.get("href") for each in self.root.xpath("//main//a") if _words(each) == text)

    def table(self, caption):
        """Its rows, by heading."""
        (region,) = self.root.xpath("//*[@role='region'][@aria-label=$caption]", caption=caption)
        headings = [_words(each) for each in region.xpath(".//thead//th")]
        return [dict(zip(headings, map(_words, row), strict=True)) for row in region.xpath(".//tbody/tr")]

    def form(self, button):
        """The address and the fields of the form with this button, as a browser would send them."""
        pressed = next(each for each in self.root.xpath("//main//button") if _words(each) == button)
        form = next(pressed.iterancestors("form"))
        fields = {name: value.removeprefix("\n") for name, value in form.form_values()}
        own = {pressed.get("name"): pressed.get("value")} if pressed.get("name") else {}
        return pressed.get("formaction") or form.action, fields | own


def _words(element):
    return " ".join(" ".join(element.itertext()).split())
