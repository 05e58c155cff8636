"""The demo from a clean install, outside the checkout."""

import subprocess
import sys
import venv
from pathlib import Path

import pytest

pytestmark = pytest.mark.install
ROOT = Path(__file__).resolve().parents[1]


def test_the_demo_runs_from_a_wheel_and_from_a_git_url(tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True)
    venv.create(tmp_path / "venv", with_pip=True)
    pip, refrac = (tmp_path / "venv/bin" / name for name in ("pip", "refrac"))
    for name, source in (("wheel", next(tmp_path.glob("*.whl"))), ("git", f"git+{ROOT.as_uri()}")):
        subprocess.run([pip, "install", "--quiet", source], check=True, cwd=tmp_path)
        subprocess.run([refrac, "demo", name], check=True, cwd=tmp_path)
        assert "What could go wrong" in (tmp_path / name / "out/report-2027.html").read_text(encoding="utf-8")
        subprocess.run([pip, "uninstall", "--yes", "refrac"], check=True, cwd=tmp_path)
