"""The Dagster UI and daemon of one project, on loopback."""

import os
import signal
import socket
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.state import state_folder
from refrac_pipeline.orchestration.instance import PROJECT_VARIABLE, dagster_home, open_instance
from refrac_pipeline.orchestration.serve import LOOPBACK, serving_reports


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
        with subprocess.Popen(command, env=os.environ | environment, cwd=state_folder(folder)) as dagster:
            try:
                return dagster.wait()
            except KeyboardInterrupt:
                dagster.terminate()
                dagster.wait()
                return 0
