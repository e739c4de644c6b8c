"""Every route, as every role. The files in access/ say who may use each, apart from the code that enforces it."""

import re
from pathlib import Path

import pytest

from gridsettle.web.identity import COOKIE, form_token
from gridsettle.web.routes import Caller
from tests.web.office import STAFF

USERS = {"customer": "alder", **{role: role for role in STAFF}}


def intended():
    """The roles by method and path. None stands for someone who has not signed in."""
    shorthands = {"public": {None, *USERS}, "signed-in": set(USERS)}
    lines = (
        line.split() for path in Path(__file__).with_name("access").iterdir() for line in path.read_text().splitlines()
    )
    return {(line[0], line[1]): shorthands.get(line[2], set(line[2:])) for line in lines if line}


def test_every_route_has_an_access_rule(office):
    served = [(method, route.path_format) for route in office.app.routes for method in route.methods]
    assert sorted(served) == sorted(intended())
    assert all(route.rule.allow.public or route.rule.allow.roles for route in office.app.routes)


@pytest.mark.parametrize("role", [None, *USERS])
def test_a_role_gets_through_where_it_is_meant_to_and_nowhere_else(office, role):
    name, rules, wrong = USERS.get(role), intended(), []
    program, person = office.program(name), office.person(name)
    person.get("/sign-in")
    for route in sorted(office.app.routes, key=lambda route: route.path == "/sign-out"):
        (method,), address = route.methods, "http://testserver" + re.sub(r"\{.*?\}", "1", route.path_format)
        if route.rule.caller is Caller.PROGRAM:
            status, turned_away = program.request(method, address).status_code, 403 if role else 401
        else:
            form = {"csrf": form_token(person.cookies[COOKIE])} if method == "POST" else None
            response = person.request(method, address, data=form, follow_redirects=False)
            sent_to_sign_in = not role and response.headers.get("location", "").startswith("/sign-in")
            status, turned_away = 401 if sent_to_sign_in else response.status_code, 403 if role else 401
        crashed = status >= 500 and not route.rule.fault  # SOAP gives every fault that status
        admitted = status not in (401, 403) and not crashed
        if not (admitted if role in rules[method, route.path_format] else status == turned_away):
            wrong.append((method, route.path_format, status))
    assert wrong == []
