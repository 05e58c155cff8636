import json
import re
import subprocess
import sys

from tests.pipeline.report.odd import ODD_IDS


def test_users_text_is_never_markup_in_the_page(odd):
    page = (odd / "out/report-2025.html").read_text(encoding="utf-8")
    assert not any(text in page for text in ODD_IDS if "<" in text)
    ranking = json.loads(
        re.search(r'<div id="ranking">.*?<script type="application/json">(.*?)</script>', page, re.S)[1]
    )
    assert {row[0] for row in ranking["table"]["rows"]} == set(ODD_IDS)


def test_the_charting_library_is_embedded_without_being_imported(odd):
    page = (odd / "out/report-2025.html").read_text(encoding="utf-8")
    assert "Bokeh Contributors" in page and not re.search("<script[^>]* src=", page)
    code = "import sys, refrac_pipeline.report.page.write as w; w._charting_library(); sys.exit('bokeh' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
