"""The pytest session that runs scenarios. The runner starts it as a process of its own, in an empty folder."""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import pytest
from pytest_bdd import scenario as bind
from pytest_bdd.parser import Feature, Scenario, Step

from engine.problems import Refusal
from gridsettle.scenarios.failure import Failure
from gridsettle.scenarios.feature_files import encoding_of, read_feature, shown_name
from gridsettle.scenarios.report import Result
from gridsettle.scenarios.steps.catalogue import MODULES
from gridsettle.scenarios.steps.wording import nearest
from gridsettle.scenarios.story import Story
from gridsettle.scenarios.tariffs import INLINE_FILE
from gridsettle.scenarios.tracking import Tracker


@dataclass(eq=False)
class Session:
    """A pytest plugin that finds the tests in feature files, and keeps a result for each in an analyst's terms."""

    root: Path
    files: list[Path]
    explaining: bool
    progress: Path  # where the runner reads how many files are done

    def __post_init__(self) -> None:
        self.results: list[Result] = []
        self._story: Story
        self._tracker = Tracker()

    def pytest_pycollect_makemodule(self, module_path: Path, parent: pytest.Collector) -> pytest.Module:
        module = pytest.Module.from_parent(parent, path=module_path)
        for number, test in enumerate(self._tests()):
            setattr(module.obj, f"test_{number}", test)
        return module

    def _tests(self) -> Iterator[object]:
        for path in self.files:
            name = shown_name(path, self.root)
            try:
                feature = read_feature(path, name)
            except Refusal as refusal:
                self.results.append(Result(name, "", False, str(refusal)))
                continue
            for title, template in feature.scenarios.items() if feature else ():
                for examples in template.examples:
                    examples.tags.clear()
                yield bind(path.name, title, encoding_of(path), str(path.parent))(lambda: None)

    @pytest.hookimpl(tryfirst=True)
    def pytest_bdd_apply_tag(self) -> bool:
        """Tags are labels only. As pytest marks, @skip or @xfail would keep a failure out of the count."""
        return True

    @pytest.fixture
    def story(self) -> Story:
        return self._story

    def pytest_bdd_before_scenario(self, feature: Feature) -> None:
        self._story = Story(self.root, shown_name(Path(feature.filename), self.root), explaining=self.explaining)
        self._fault = ""
        self.progress.write_text(str(self.files.index(Path(feature.filename))))

    def pytest_bdd_before_step_call(self, step: Step) -> None:
        self._story.step = step
        if not step.name.endswith(":") and (step.datatable or step.docstring):
            raise Failure("this step takes no table or text below it")
        self._tracker.begin_step()

    def pytest_bdd_after_step(self, step: Step) -> None:
        try:
            self._tracker.end_step(self._story)
        except Exception as error:  # pytest-bdd reports no error here, so the scenario would stop and seem to pass
            self._fail(step, error)
            raise

    def pytest_bdd_step_func_lookup_error(self, step: Step) -> None:
        self._fail(step, Failure("There is no such step. The nearest is:", f"  {nearest(step.type, step.name)}"))

    def pytest_bdd_step_error(self, step: Step, exception: Exception) -> None:
        self._fail(step, exception)

    def pytest_bdd_after_scenario(self, request: pytest.FixtureRequest, scenario: Scenario) -> None:
        story = self._story
        if not self._fault and not any(step.type == "then" for step in scenario.steps):
            self._fault = f"{story.file}:{scenario.line_number}: the scenario has no Then step, so it checks nothing"
        if not self._fault:
            try:
                story.check_not_refused()
            except Failure as failure:
                self._fail(story.step, failure)
        example = request.getfixturevalue("_pytest_bdd_example")
        title = scenario.name + (f" ({' | '.join(example.values())})" if example else "")
        text = re.sub(INLINE_FILE, lambda _: story.file, self._fault or "\n".join(story.explanations))
        reached = self._tracker.end_scenario()
        self.results.append(Result(story.file, title, not self._fault, text, () if self._fault else reached))

    def _fail(self, step: Step, error: Exception) -> None:
        file, line = self._story.file, error.line if isinstance(error, Failure) else 0
        heading = f"{file}:{step.line_number}: {step.keyword} {step.name}"
        if line and line != step.line_number:
            heading += f"\n{file}:{line}: {self._story.written[line - 1].strip()}"
        ours = isinstance(error, Failure | Refusal)
        reason = str(error) if ours else f"gridsettle itself failed, which is a bug: {type(error).__name__}: {error}"
        self._fault = f"{heading}\n{reason}"


def main(folder: Path) -> None:
    order: dict[str, Any] = json.loads((folder / "order.json").read_text("utf-8"))
    files = [Path(file) for file in order["files"]]
    session = Session(Path(order["root"]), files, order["explain"], folder / "progress")
    (settings := folder / "pytest.ini").write_text("[pytest]\n")
    (tests := folder / "test_scenarios.py").touch()
    options = ["-c", str(settings), "--noconftest", "--disable-plugin-autoload", "-p", "pytest_bdd.plugin"]
    status = pytest.main(
        [*options, "-p", "no:cacheprovider", "--assert=plain", "--tb=line", "-q", str(tests)],
        plugins=[session, *MODULES],
    )
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.NO_TESTS_COLLECTED):
        sys.exit(status)
    (folder / "results.json").write_text(json.dumps([asdict(result) for result in session.results]), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
