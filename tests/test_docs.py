"""The examples in the docs work as written."""

import io
import re
import runpy
import shutil
from pathlib import Path

import pytest

from adapters.eide.profiles import load_profiles
from adapters.tables import profiles
from engine.tariff.loader import load_tariff
from engine.tariff.sections import SECTIONS
from engine.yaml_source import YamlSource
from gridsettle import demo
from gridsettle.operations.folders import write_whole
from gridsettle.operations.recognising import table_shapes
from gridsettle.operations.rule_sources import DATA_FOLDERS
from gridsettle.scenarios.runner import run_features
from tests.authoring.doc_examples import loaded, rules_in, shipped_texts

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "benchmarks/README.md"]
NAMED = r"# (\w+/([\w-]+)/\S+\.yaml)\n"  # a first line with the path, and in it the tariff


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def new_files(page):
    """The examples that say where to save them."""
    named = (re.match(f"{NAMED}.*", text, re.DOTALL) for text in blocks(page, "yaml"))
    return {each[1]: each[0] for each in named if each and not (ROOT / each[1]).exists()}


def examples(language):
    """The tutorials under examples/ are followed step by step in tests/examples."""
    return [
        pytest.param(page, text, id=f"{page.name}-{number}")
        for page in PAGES
        for number, text in enumerate(blocks(page, language), 1)
    ]


@pytest.mark.parametrize(("page", "text"), examples("yaml"))
def test_a_yaml_example_is_accepted(page, text, tmp_path):
    """Rules are checked in full, with their formulas and units, in a tariff made around them."""
    data = YamlSource("example.yaml", text).data
    if (named := re.match(NAMED, text)) and (ROOT / named[1]).exists():
        assert text.removeprefix(named[0]) == (ROOT / named[1]).read_text(encoding="utf-8")
    elif named:
        assert named[1] in load_tariff(named[2], shipped_texts() | new_files(page)).files
    elif "files" in data:
        assert profiles.load_profiles(
            {"a.yaml": text}, table_shapes(load_tariff("wapa-dsw-eim", shipped_texts()))
        ).by_file
    elif "senders" in data:
        if "schema" in data:
            (tmp_path / data["schema"]).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / "adapters/eide/default.xsd", tmp_path / data["schema"])
        assert load_profiles({"example.yaml": text}, tmp_path).of(data["senders"][0]).settings.senders == (
            *data["senders"],
        )
    else:
        tariff = loaded(text, [other for other in blocks(page, "yaml") if "senders:" not in other])
        assert text in tariff.files.values()
        assert [name for section, name in rules_in(text) if name not in getattr(tariff, section)] == []


def test_every_gherkin_example_passes(tmp_path):
    """Steps that are shown alone get a scenario around them. The rules have the files that the docs say to add."""
    root = tmp_path / "workspace"
    for folder in DATA_FOLDERS:
        shutil.copytree(ROOT / folder, root / folder, ignore=shutil.ignore_patterns("*.feature"))
    for path, text in (file for page in PAGES for file in new_files(page).items()):
        write_whole(root / path, text.encode())
    opening = 'Scenario: Steps\nGiven the tariff "wapa-dsw-eim" on 2024-06-03\n'
    for example in (found := examples("gherkin")):
        text = example.values[1]
        if not re.search(r"(?m)^\s*Scenario", text):
            text = (
                opening + text + ("" if "Then " in text else 'Then the value of "count(exists(customer)) > 0" is yes\n')
            )
        (tmp_path / f"{example.id}.feature").write_text(
            text if "Feature:" in text else f"Feature: Shown\n{text}", "utf-8"
        )
    outcome = run_features(root, [tmp_path], out=(out := io.StringIO()))
    assert not outcome.failed, out.getvalue()
    assert outcome.passed >= len(found) > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_example_escapes_under_another_label(page):
    fenced = re.findall(r"(?ms)^ *```(\w*)\n(.*?)^ *```", page.read_text(encoding="utf-8"))
    looks = rf"(?m)^(?:(?:{'|'.join(SECTIONS)}):$|title: |\s*(?:Feature|Scenario):|\s*Given )"
    assert [
        text
        for label, text in fenced
        if label not in ("yaml", "gherkin") and (label == "yml" or re.search(looks, text))
    ] == []


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gridsettle-demo/samples").mkdir(parents=True)
    demo.generate(tmp_path / "gridsettle-demo/samples", "wapa-dsw-eim")
    (tmp_path / "example.py").write_text(blocks("docs/api.md", "python")[0], encoding="utf-8")
    names = runpy.run_path("example.py")
    assert set(names["lines"]["customer"]) == {"WINDCO"}
    printed = capsys.readouterr().out
    assert "WINDCO · 64750 · WIND_FARM · 2025-07-31 19:05 PDT" in printed
    assert "generation_base_schedule is missing" in printed


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def links(page):
    """Each relative link, as its file and its anchor."""
    targets = (target.partition("#") for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)))
    return [((page.parent / path).resolve() if path else page.resolve(), anchor) for path, _, anchor in targets]


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(
    "page", [*PAGES, *sorted(ROOT.glob("examples/**/*.md"))], ids=lambda page: page.relative_to(ROOT).as_posix()
)
def test_links_lead_to_files_and_headings(page):
    assert [file for file, _ in links(page) if not file.exists()] == []
    assert [(file.name, anchor) for file, anchor in links(page) if anchor and anchors(file).count(anchor) != 1] == []


def test_the_front_page_leads_to_every_chapter():
    front = (ROOT / "docs/README.md").resolve()
    assert set(front.parent.glob("*.md")) - {file for file, _ in links(front)} - {front} == set()


def test_pages_that_code_and_rules_name_exist():
    folders = ("adapters", "benchmarks", "engine", "examples", "gridsettle", *DATA_FOLDERS)
    files = [file for folder in folders for file in (ROOT / folder).rglob("*") if file.suffix in (".py", ".yaml")]
    named = {page for file in files for page in re.findall(r"docs/[\w-]+\.md", file.read_text(encoding="utf-8"))}
    assert named
    assert [page for page in named if not (ROOT / page).exists()] == []


@pytest.mark.parametrize(
    "pattern", ["rules/**/*.yaml", "protocols/**/*.yaml", "features/**/*.feature", "charge_types/*/"]
)
def test_the_page_of_papers_links_to_all_that_is_shipped(pattern):
    linked = set(re.findall(r"\]\(\.\./([^)#]+)", (ROOT / "docs/papers.md").read_text(encoding="utf-8")))
    shipped = {path.relative_to(ROOT).as_posix() for path in ROOT.glob(pattern)}
    assert shipped
    assert sorted(shipped - linked) == []
