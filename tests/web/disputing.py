"""ALDER's dispute of its generator's line at 18:05."""

BILL = "2024-06-03/initial/ALDER"
STATEMENT = f"/statements/{BILL}"
FACTS = {
    "operating_day": "2024-06-03",
    "bill": BILL,
    "interval": "2024-06-03T18:05-07:00",
    "charge_type": "64750",
    "determinant": "generation_meter",
    "reasons": "The meter missed pulses.",
    "remedy": "Credit the line.",
    "supporting_data": "The check meter shows 1 MWh.",
}
CASE = "CASE-000001"


def disputed(office, **changes):
    response = office.program("alder").post("/disputes", json={"fields": FACTS | changes})
    assert response.status_code == 201, response.text
    return response.json()


def sent(office, user, event, **fields):
    return office.program(user).post(f"/cases/{CASE}/events", json={"event": event, "fields": fields})


def causes(response):
    return [each["cause"] for each in response.json()["problems"]]
