"""The Dagster UI and daemon of one project, on loopback."""

import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.state import state_folder
from refrac_pipeline.orchestration.instance import PROJECT_VARIABLE, dagster_home, open_instance
from refrac_pipeline.orchestration.serve import LOOPBACK, serving_reports

POLL_SECONDS = 0.2
# Dagster gives its web server and its daemon 60 s each to stop.
STOP_SECONDS = 150


def serve_ui(folder: Path, port: int, say: Callable[[str], object]) -> int:
    """Run until interrupted, and give Dagster's exit code."""
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise InputError(f"port {port}", f"it cannot be used: {error.strerror}.", "Give another with --port.") from None
    with open_instance(folder):
        environment = {"DAGSTER_HOME": str(dagster_home(folder)), PROJECT_VARIABLE: str(folder.absolute())}
    command = [
        sys.executable,
        "-W",
        "ignore",
        "-m",
        "dagster",
        "dev",
        "-m",
        "refrac_pipeline.definitions",
        "-a",
        "defs",
    ]
    command += ["--host", LOOPBACK, "--port", str(port), "--log-level", "warning"]
    with serving_reports(folder) as is_serving:
        if not is_serving:
            say("Links to reports will not work: their port is taken. Delete .refrac/report-address to choose another.")
        say(f"Starting the Dagster UI at http://{LOOPBACK}:{port}. Press Ctrl+C to stop.")
        # Set before the child starts: in a background job it would inherit an ignored SIGINT, and never stop.
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, signal.default_int_handler)
        return _run_until_interrupted(command, os.environ | environment, state_folder(folder))


def _run_until_interrupted(command: list[str], environment: dict[str, str], folder: Path) -> int:
    """Run Dagster, and on Ctrl+C let it stop its web server, daemon and runs.

    On Windows, `terminate` would kill it at once and leave those running. Dagster takes Ctrl+Break as a request to
    stop, and that can be sent to it alone only if it has its own process group.
    """
    if sys.platform == "win32":
        flags, stop = subprocess.CREATE_NEW_PROCESS_GROUP, signal.CTRL_BREAK_EVENT
    else:
        flags, stop = 0, signal.SIGTERM
    with subprocess.Popen(command, env=environment, cwd=folder, creationflags=flags) as dagster:
        try:
            while dagster.poll() is None:  # On Windows, Ctrl+C does not interrupt `wait`.
                time.sleep(POLL_SECONDS)
            return dagster.returncode
        except KeyboardInterrupt:
            dagster.send_signal(stop)
        try:
            dagster.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            dagster.kill()
        return 0
