"""Serving reports on loopback, because a browser will not follow a link from the Dagster UI to a file."""

import re
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.base.state import state_folder, write_once
from refrac_pipeline.steps.project import Project

LOOPBACK = "127.0.0.1"
_SERVED = re.compile(r"(?:[\w-]+/)*(?:report-\d{4}\.html|plan-\d{4}\.xlsx)")


def free_port() -> int:
    """A loopback port that nothing uses now."""
    with socket.create_server((LOOPBACK, 0)) as probe:
        return probe.getsockname()[1]


def _address(folder: Path) -> tuple[int, str]:
    """The project's port and secret path. They are kept, so that the links of earlier runs go on working."""
    path = state_folder(folder) / "report-address"
    write_once(folder, path, f"{free_port()} {secrets.token_urlsafe(16)}")
    port, secret = path.read_text(encoding="utf-8").split()
    return int(port), secret


def report_url(folder: Path, name: str) -> str:
    """Where `refrac ui` serves the file `name` of the results."""
    port, secret = _address(folder)
    return f"http://{LOOPBACK}:{port}/{secret}/{name}"


class _Reports(BaseHTTPRequestHandler):
    def __init__(self, folder: Path, secret: str, *args: Any) -> None:
        self.folder, self.prefix = folder, f"/{secret}/"
        super().__init__(*args)

    def do_GET(self) -> None:
        name = self.path.removeprefix(self.prefix)
        if not (self.path.startswith(self.prefix) and _SERVED.fullmatch(name)):
            return self.send_error(HTTPStatus.NOT_FOUND)
        try:
            with Project(self.folder).store.files.open(name) as file:
                body = file.read()
        except (OSError, InputError):
            return self.send_error(HTTPStatus.NOT_FOUND)
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", "text/html" if name.endswith(".html") else "application/octet-stream")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_: Any) -> None:
        """Stay quiet."""


@contextmanager
def serving_reports(folder: Path) -> Iterator[bool]:
    """Serve the project's pages and workbooks, and nothing else. Gives False if its port is taken."""
    port, secret = _address(folder)
    try:
        server = ThreadingHTTPServer((LOOPBACK, port), partial(_Reports, folder, secret))
    except OSError:
        yield False
        return
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield True
        finally:
            server.shutdown()
