import pickle
from datetime import date

import pytest
from lxml import html

from gridsettle.operations.comparing.trial_day import Trial, try_day
from gridsettle.operations.site import Site
from tests.comparing.conftest import FEE, NEXT_DAY, add_fee, rows, run
from tests.intake.area import DAY, METER, TARIFF, USUAL, Area, at, refusal, starts, table

BOTH = f"{DAY}..{NEXT_DAY}"


def changed(impact):
    return {row[:2]: row[2] for row in rows(impact.totals(), "customer", "charge_type", "amount") if row[2] != "0.00"}


def test_a_draft_is_set_beside_the_stored_result_and_nothing_is_stored(settled):
    add_fee(settled)
    before = settled.stored()
    assert run(settled, "whatif", DAY, "--format", "csv").stdout == table(
        "operating_day,run,customer,charge_type,current,previous,amount",
        "2024-06-03,whatif,ALDER,64750,1460.00,1460.00,0.00",
        "2024-06-03,whatif,ALDER,64770,30.00,30.00,0.00",
        "2024-06-03,whatif,ALDER,FEE,72.00,0.00,72.00",
        "2024-06-03,whatif,BIRCH,64750,3360.00,3360.00,0.00",
        "2024-06-03,whatif,BIRCH,64770,70.00,70.00,0.00",
        "2024-06-03,whatif,BIRCH,FEE,168.00,0.00,168.00",
    )
    assert settled.stored() == before


def test_the_table_says_who_pays_more_and_who_less(settled):
    # Shared by the square of demand, $100 goes 9 to 49: $15.52 and $84.48, for $30 and $70.
    settled.edit(f"rules/{TARIFF}/allocation.yaml", "metered_demand + exports", "metered_demand * metered_demand")
    result = run(settled, "whatif", f"{DAY}..2024-06-06")
    assert [line.split()[-3:] for line in result.stdout.splitlines() if "64770" in line] == [
        ["140.00", "168.96", "28.96"],
        ["60.00", "31.04", "-28.96"],
    ]
    assert "Paying more: 1 customer, by $28.96. Paying less: 1 customer, by $28.96." in result.stdout
    assert "There is no run of 2024-06-05..2024-06-06" in result.stderr


def test_rules_can_come_from_another_workspace_with_parameters_set(settled, tmp_path, originals):
    draft = Area(tmp_path / "draft", originals[0])
    add_fee(draft)
    (draft.path / f"charge_types/{TARIFF}/64750.yaml").unlink()
    impact = settled.workspace.whatif(DAY, NEXT_DAY, rules=draft.path, parameters={"fee_rate": "250 mills/MWh"})
    assert changed(impact) == {
        ("ALDER", "64750"): "-2920.00",
        ("ALDER", "FEE"): "360.00",
        ("BIRCH", "64750"): "-6720.00",
        ("BIRCH", "FEE"): "840.00",
    }


def test_one_value_of_a_keyed_parameter_can_be_set(settled):
    (settled.path / FEE).write_text(
        "title: Fee\nsource: Test\nmethod: direct\nevery: day\nquantity: metered_demand\n"
        'price: (zone_rate at "import") + (zone_rate at "export")\n'
    )
    (settled.path / f"rules/{TARIFF}/zones.yaml").write_text(
        "parameters:\n  zone_rate: {title: R, source: Test, unit: USD/MWh, by: leg, values: {import: 1, export: 2}}\n"
    )
    impact = settled.workspace.whatif(DAY, parameters={"zone_rate.export": "0.5"})
    assert changed(impact) == {("ALDER", "FEE"): "1080.00", ("BIRCH", "FEE"): "2520.00"}


def test_a_later_version_is_pointed_out_and_can_be_tried_early(settled):
    add_fee(settled, since="2024-09-01")
    plain = settled.workspace.whatif(DAY)
    assert changed(plain) == {}
    assert "FEE changes only from 2024-09-01. To try that on these days, add --as-of 2024-09-01" in plain.notices
    early = settled.workspace.whatif(DAY, as_of="2024-09-01")
    assert changed(early) == {("ALDER", "FEE"): "72.00", ("BIRCH", "FEE"): "168.00"}


def test_later_input_and_adjustments_are_not_taken_for_the_effect_of_a_rule(loaded):
    loaded.workspace.adjust("ALDER", "-5.00", "Goodwill")
    loaded.settled()
    loaded.take({"generation_meter.csv": table(METER, f"GEN_A,{at('18:05')},0")})
    impact = loaded.workspace.whatif(DAY)
    current = {row[:2]: row[2] for row in rows(impact.summary(), "customer", "charge_type", "current")}
    assert (current, changed(impact)) == (USUAL | {("ALDER", "MISC-ADJ"): "-5.00"}, {})
    assert impact.notices == ("generation_meter has changed since the run of 2024-06-03, and that change is left out",)


def test_input_that_only_the_draft_needs_is_read_as_it_stands(settled):
    own = {"loads_submit_base_schedules": "yes"}
    message = refusal(settled.workspace.whatif, DAY, NEXT_DAY, parameters=own)
    assert "submitted_load_base_schedule" in message
    assert message.endswith(f"{BOTH} cannot be settled under these rules")
    schedules = (f"{load},{t},{mw}" for load, mw in (("LOAD_A", 30), ("LOAD_B", 60)) for t in starts(60))
    settled.take({"submitted_load_base_schedule.csv": table(METER, *schedules)})
    impact = settled.workspace.whatif(DAY, parameters=own)
    # ALDER's 3 MWh an hour at $20 become BIRCH's.
    assert changed(impact) == {("ALDER", "64750"): "-1440.00", ("BIRCH", "64750"): "1440.00"}
    assert "need input that came after the run" in impact.notices[0]


@pytest.mark.parametrize(
    ("day", "parameters", "message"),
    [
        ("2024-07-01", {}, "2024-07-01 has not been settled"),
        (DAY, {"administrative_rat": "1"}, "Did you mean administrative_rate?"),
        (DAY, {"administrative_rate": "1"}, "has a value for each project"),
        (DAY, {"administrative_rate.CAPS": "1"}, "has no value for CAPS"),
        (DAY, {"administrative_rate.CAP": "1 MW"}, "cannot set administrative_rate"),
        (DAY, {"administrative_rate.CAP": 0.1}, "is a float"),
        (DAY, {"loads_submit_base_schedules.A": "yes"}, "takes no key"),
    ],
)
def test_what_is_refused(two_days, day, parameters, message):
    assert message in refusal(two_days.workspace.whatif, day, parameters=parameters)


@pytest.mark.parametrize("settings", [["rate"], ["rate=1", "rate=2"]])
def test_a_malformed_setting_is_wrong_usage(two_days, settings):
    assert run(two_days, "whatif", DAY, *(f"--set={each}" for each in settings)).exit_code == 2


def test_a_days_work_can_go_to_another_process(settled):
    add_fee(settled)
    site = Site(settled.path)
    job = site.whereabouts(), Trial(TARIFF, site.draft().files), date.fromisoformat(DAY)
    where, *arguments = pickle.loads(pickle.dumps(job))
    tried = pickle.loads(pickle.dumps(try_day(where.open(), *arguments)))
    assert rows(tried.totals.filter(charge_type="FEE"), "amount") == [("72.00",), ("168.00",)]


def test_the_report_stands_alone_and_keeps_text_as_text(settled, tmp_path):
    title = "<script>alert(1)</script> & co"
    add_fee(settled, title=title)
    assert run(settled, "whatif", BOTH, "--format", "html", "--out", tmp_path / "impact.html").exit_code == 0
    text = (tmp_path / "impact.html").read_text(encoding="utf-8")
    page = html.fromstring(text)
    assert page.xpath("//script | //link | //*[@src or @href]") == []
    assert "url(" not in text
    assert [cell.text for cell in page.xpath("//tbody[1]/tr/*")] == [
        *("BIRCH", "$6,860.00", "$7,196.00", "+$336.00", "+4.9%"),
        *(f"FEE {title}", "$0.00", "$336.00", "+$336.00", None),
    ]
    # ALDER's bar is three sevenths of BIRCH's.
    assert page.xpath("//section[1]//figure//i[@class='more']/@style") == [
        "left:0.00%;width:100.00%",
        "left:0.00%;width:42.85%",
    ]
    assert len(page.xpath("//*[@class='columns']/div")) == 2


def test_the_report_says_so_when_nothing_changes(two_days):
    assert "No amount changes." in two_days.workspace.whatif(DAY).html()
