import re

import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.steps.settings.describe import commented_defaults, setting_rows
from refrac_pipeline.steps.settings.load import load_settings, parse_override
from refrac_pipeline.steps.settings.sections import Settings


def load(folder, text, overrides=None, encoding="utf-8"):
    (folder / "refrac.toml").write_text(text, encoding=encoding)
    return load_settings(folder, overrides)


def test_no_file_gives_the_defaults(tmp_path):
    assert load_settings(tmp_path) == Settings()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_values_are_read_and_marked_as_given(tmp_path, encoding):
    settings = load(tmp_path, "[economics]\nroyalty = 0.2\nrefrac_cost_usd = [1_000, 2_000]", encoding=encoding)
    assert (settings.economics.royalty, settings.economics.refrac_cost_usd) == (0.2, (1000, 2000))
    assert settings.given == {"economics.royalty", "economics.refrac_cost_usd"}


def test_overrides_win_and_leave_other_keys(tmp_path):
    overrides = dict([parse_override("economics.royalty=0.3"), parse_override("prices.model=cone")])
    settings = load(
        tmp_path, "[economics]\nroyalty = 0.2\nproduction_tax = 0.05", overrides | {"refrac": {"peak": 0.1}}
    )
    assert (settings.economics.royalty, settings.economics.production_tax) == (0.3, 0.05)
    assert (settings.prices.model, settings.refrac.peak) == ("cone", 0.1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[economics]\ndiscount = 0.1", "Did you mean discount_rate, under [economics]?"),
        ("[economics]\npeak = 0.1", "Did you mean peak, under [refrac]?"),
        ("royalty = 0.1", "royalty stands outside any section"),
        ("[economic]\nroyalty = 0.1", "Did you mean [economics]?"),
        ("[economics]\ndiscount_rate = 10", "discount_rate = 10: it should be less than 1"),
        ("[economics]\nroyalty = nan", "royalty = nan"),
        ("[economics]\nroyalty = true", "it should be a number"),
        ("[economics]\nroyalty = 15%", "line 2"),
        ("[economics]\n[economics]", "may each stand only once"),
        ("[horizon]\nmonths = 6", "commit_months = 12 is longer than the window"),
        ("[horizon]\nmonths = 100000", "less than or equal to 600"),
        ("[prices]\ncount = 1000000", "less than or equal to 2000"),
        ("[solver]\nengine = 'paper'", "no abandonment"),
        ("[solver]\nengine = 'milp'\nmethod = 'multistage'", "two-stage models only"),
        ("[performance]\nscales = {a = 1, b = 2}\nprobabilities = {a = 0.5, b = 0.2}", "sum to 0.7"),
    ],
)
def test_a_bad_setting_names_the_file_and_the_cause(tmp_path, text, expected):
    with pytest.raises(InputError, match=re.escape(expected)) as raised:
        load(tmp_path, text)
    assert raised.value.where == "refrac.toml"


def test_settings_for_single_files_are_recorded(tmp_path):
    rows = setting_rows(load(tmp_path, "[reading.files]\n'steo*' = { sheet = '2tab' }"))
    assert {"setting": "reading.files", "value": '{ "steo*" = { "sheet" = "2tab" } }', "given": True} in rows


def test_the_commented_file_sets_nothing_and_shows_the_true_defaults(tmp_path):
    assert load(tmp_path, commented_defaults()) == Settings()
    shown = load(tmp_path, re.sub(r"(?m)^# (\w+ = )", r"\1", commented_defaults()))
    assert "economics.well_cost_usd" in shown.given
    assert [row["value"] for row in setting_rows(shown)] == [row["value"] for row in setting_rows(Settings())]
