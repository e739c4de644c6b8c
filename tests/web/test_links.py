import pytest
from lxml import html

from tests.web.crawling import crawl
from tests.web.disputing import disputed


@pytest.fixture
def busy(office, area):
    disputed(office)
    area.at("2024-06-18T08:00").adjust("BIRCH", "12.34", "A correction for LOAD_B")
    area.at("2024-06-18T08:30").billing.issue()
    return office


@pytest.mark.parametrize(
    ("user", "hidden", "least"),
    [
        ("alder", ("BIRCH", "Birch", "LOAD_B", "TAG_B", "3,430.00", "3430.00"), 30),
        (None, ("ALDER", "BIRCH"), 3),
        ("settlement", (), 40),
    ],
)
def test_every_link_leads_to_a_sound_page_that_has_nothing_of_anothers(busy, user, hidden, least):
    responses = list(crawl(busy.person(user)))
    assert len(responses) >= least
    for response in responses:
        assert response.status_code == 200, response.url
        assert not [word for word in hidden if word in response.text], response.url
        if "text/html" in response.headers["content-type"]:
            page = html.fromstring(response.text)
            assert not page.xpath("//*[@style or @onclick] | //style | //script[not(@src)]"), response.url
            unlabelled = "not(@type='hidden' or @aria-label or ancestor::label or @id=//label/@for)"
            assert not page.xpath(f"(//input | //select | //textarea)[{unlabelled}]"), response.url
