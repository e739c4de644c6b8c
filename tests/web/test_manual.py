"""The manual, as the portal serves it."""

from gridsettle.web.headers import POLICY
from tests.intake.area import TARIFF
from tests.web.drafting import CHARGE, NEW, OLD

PRIVATE = """\
parameters:
  discount: {title: Discount, source: Contract, by: [customer], values: {ALDER: 11.11%, BIRCH: 22.22%}}
  rebate:
    title: Rebate
    source: Contract
    by: [project, customer]
    versions: [{from: 2024-01-01, values: {PDP: {ALDER: 33.33%}, CAP: {BIRCH: 44.44%}}}]
  derating: {title: Derating, source: Contract, by: [resource], values: {LOAD_B: 55.55%}}
  margin: {title: Margin, source: Board, visible: operator, value: 66.66%}
  levy: {title: Levy, source: Order, value: 77.77%}
"""
FEE = """\
title: Fee
source: Order
method: direct
every: day
quantity: metered_demand * discount * margin
price: 1 USD/MWh
"""


def test_it_needs_nothing_inline(desk):
    person = desk.person("alder")
    assert person.get("/manual").headers["content-security-policy"] == POLICY
    page = person.open("/manual")
    assert page.root.xpath("//svg")
    assert page.root.xpath("//style | //@style | //script[not(@src)]") == []
    files = [person.get(address) for address in page.root.xpath("//link/@href | //script/@src")]
    assert [each.headers["content-type"].split(";")[0] for each in files] == ["text/css", "text/javascript"]


def test_a_reader_sees_no_other_customers_values(office):
    (office.path / f"rules/{TARIFF}/private.yaml").write_text(PRIVATE)
    (office.path / f"charge_types/{TARIFF}/FEE.yaml").write_text(FEE)
    for name, digits in {"alder": "137", "arbitrator": "7", "settlement": "1234567"}.items():
        source = office.person(name).open("/manual").source
        assert "".join(each for each in "1234567" if f"{each * 2}.{each * 2}" in source) == digits
        assert name != "alder" or not any(other in source for other in ("BIRCH", "LOAD_B"))


def test_the_draft_is_only_in_the_drafts_manual(desk):
    desk.area.edit(CHARGE, OLD, NEW)
    person = desk.person("analyst")
    assert "1.1 * lap_price" not in person.open("/manual").text
    draft = person.open("/manual/draft?day=2024-01-02").text
    assert "1.1 * lap_price" in draft
    assert "2024-01-02. Versions are marked" in draft
