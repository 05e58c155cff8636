import urllib.error
import urllib.request

import pytest

from refrac_pipeline.orchestration.serve import report_url, serving_reports
from tests.pipeline.projects import write


def test_the_report_server_gives_reports_and_nothing_else(odd):
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    write(odd, {"out/notes.html": "mine"})
    with serving_reports(odd):
        link = report_url(odd, "report-2025.html")
        with fetch(link) as response:
            assert response.read() == (odd / "out/report-2025.html").read_bytes()
        without_secret = "/".join([*link.split("/")[:3], "report-2025.html"])
        for other in (report_url(odd, "notes.html"), report_url(odd, "../wells.csv"), without_secret):
            with pytest.raises(urllib.error.HTTPError, match="404") as refused:
                fetch(other)
            refused.value.close()
