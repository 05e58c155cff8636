"""Timing a whole command, of this checkout or of the first release."""

import compileall
import os
import subprocess
import sys
import tarfile
import time
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "290d08b"
REFRAC = [sys.executable, "-m", "refrac_pipeline"]


class Cost(NamedTuple):
    """Seconds on the clock, and the peak GB of the command's largest process."""

    seconds: float
    gigabytes: float


def measure(command: list[str | Path], cores: int, source: Path = CHECKOUT) -> Cost:
    """Run a command on some cores, with refrac imported from `source`."""
    began, allowed = time.perf_counter(), sorted(os.sched_getaffinity(0))[:cores]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    environment = os.environ | {"PYTHONPATH": str(source)}
    child = subprocess.Popen(
        command, cwd=source, env=environment, preexec_fn=lambda: os.sched_setaffinity(0, allowed), **quiet
    )
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return Cost(time.perf_counter() - began, usage.ru_maxrss * 1024 / 1e9)


def warm_sources(scratch: Path, cores: int) -> dict[str, Path]:
    """This checkout and the first release by name, each with its Python and its kernels already compiled."""
    archive, released = scratch / "released.tar", scratch / "released"
    subprocess.run(["git", "archive", "-o", archive, FIRST_RELEASE], cwd=CHECKOUT, check=True)
    with tarfile.open(archive) as files:
        files.extractall(released, filter="data")
    sources = {"refrac": CHECKOUT, "first release": released}
    for name, source in sources.items():
        for package in source.glob("refrac_*"):
            compileall.compile_dir(package, quiet=1)
        measure([*REFRAC, "demo", scratch / f"warm {name}"], cores, source)
    return sources
