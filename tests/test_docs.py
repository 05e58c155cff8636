"""The manual's examples run, its links lead somewhere, and its reference pages are current."""

import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import refrac_models
from refrac_pipeline.cli import main
from refrac_pipeline.report.publish import publish_plan
from refrac_pipeline.steps.plan import Plan
from refrac_pipeline.steps.project import Project
from refrac_pipeline.steps.settings.load import load_settings
from refrac_pipeline.studies.examples.demo import DEMO_FOLDER, write_demo

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def examples(language):
    return [pytest.param(block, id=page.name) for page in PAGES for block in blocks(page, language)]


@pytest.fixture(scope="module")
def beside_the_demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("docs")
    write_demo(folder / DEMO_FOLDER)
    publish_plan(Plan(Project(folder / DEMO_FOLDER), 2027))
    return folder


@pytest.mark.parametrize("code", examples("python"))
def test_a_python_example_runs(code, beside_the_demo, monkeypatch):
    monkeypatch.chdir(beside_the_demo)
    names = {}
    exec(code, names)
    assert len(names) > 1


@pytest.mark.parametrize("text", examples("toml"))
def test_a_settings_example_is_accepted(text, tmp_path):
    (tmp_path / "refrac.toml").write_text(text, encoding="utf-8")
    assert load_settings(tmp_path).given


def test_the_tutorial_runs_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DAGSTER_HOME", raising=False)
    for line in "".join(blocks(ROOT / "docs/tutorial.md", "sh")).splitlines():
        command, *arguments = shlex.split(line)
        if command == "cp":
            for source in (path for pattern in arguments[:-1] for path in Path().glob(pattern)):
                shutil.copy(source, arguments[-1])
            continue
        monkeypatch.setattr(sys, "argv", [command, *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        assert stop.value.code == 0, line
    assert {"what-if", "as-of", "replay", "backtest", "decisions"} <= {
        path.name for path in Path("field/out").iterdir()
    }


def test_the_reference_pages_are_current():
    for name, page in runpy.run_path(str(ROOT / "docs/reference.py"))["PAGES"].items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == page(), "run python docs/reference.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_ci_runs_the_readmes_test_command():
    (command,) = [line for block in blocks(PAGES[0], "sh") for line in block.splitlines() if "pytest" in line]
    assert command in (ROOT / ".ci/run").read_text(encoding="utf-8").splitlines()


def test_every_public_name_can_be_imported():
    assert [getattr(refrac_models, name).__name__ for name in refrac_models.__all__] == refrac_models.__all__
