"""Forecasts of the public files' wells."""

import numpy as np
import pytest

from benchmarks import real_wells as real
from benchmarks.forecast_holdout import in_band, scores, totals
from refrac_models.uplift import uplift_mcf
from refrac_pipeline.base.months import month_of
from refrac_pipeline.steps.settings.sections import Settings
from tests.pipeline.steps.curves.fitted import fitted

pytestmark = pytest.mark.shared


def tables_of(shared, name, year):
    return fitted(real.read_export(shared / "data", name).known_before(month_of(year)), Settings()).tables


def test_each_of_autodcas_tasks_has_a_fifth_less_median_error(shared):
    tasks = list(real.peer_holdouts(shared / "data"))
    assert len(tasks) == 4
    for task, (median, weighted) in tasks:
        wells = totals(task)
        ours = scores(wells)
        assert ours["median"] <= 0.8 * median and ours["weighted"] <= weighted, task.label
        assert task.column == "gas_mcf" or ours["median"] <= scores(wells, "arps")["median"] / 2


@pytest.mark.parametrize("age_months", [6, 12, 24])
def test_young_bakken_wells_have_no_bias_over_30_months(shared, age_months):
    wells = totals(real.young_bakken_holdout(shared / "data", age_months, 30), with_arps=False)
    assert abs(scores(wells)["bias"]) < 0.05 and in_band(wells) > 0.72


def test_pennsylvanias_best_months_are_believable_and_a_shut_in_well_stays_old(shared):
    tables = tables_of(shared, real.PENNSYLVANIA, 2021)
    curves = tables["curves"].set_index("well_id")
    assert curves.k_mcf.max() <= tables["production"].gas_mcf.max()
    added = uplift_mcf(Settings().refrac, curves.k_mcf.median(), 1, int(curves.age_months.median()), np.arange(1, 361))
    assert 0.3e6 < added.sum() < 2e6
    assert curves.age_months["059-25729"] > 48


def test_an_ohio_well_with_blank_first_quarters_is_young(shared):
    assert tables_of(shared, real.OHIO, 2021)["curves"].set_index("well_id").age_months["34013213620000"] <= 24


def test_all_the_bakken_oil_is_read_and_its_inferred_refracs_are_called_likely(shared):
    tables = tables_of(shared, real.BAKKEN, 2025)
    assert tables["production"][["oil_bbl", "gas_mcf"]].sum().tolist() == [25_002_352, 17_972_060]
    assert set(tables["curves"]["product"]) == {"oil"} and 250_000 < tables["curves"].eur_bbl.median() < 500_000
    inferred = (shared / "data/nd-dmr/refracs-inferred.csv").read_text().split()[1:]
    likely = tables["possible_refracs"].query("likelihood == 'likely'").well_id
    assert {line.split(",")[0] for line in inferred} <= set(likely)
