import pytest

from tests.pipeline.projects import decisions_of, plan_of, write

WELLS = """\
well_id,group,first_month,curve_k,curve_a,basis_usd_per_mmbtu
north,North,2016-01,600000,0.7,
south,South,2016-01,600000,0.7,
own,North,2016-01,600000,0.7,-0.25
"""
SETTINGS = """
[horizon]
months = 12
tail = false
abandon = false
[economics]
discount_rate = 0
royalty = 0
mmbtu_per_mcf = 1
opex_usd_per_mcf = 0
opex_usd_per_month = 0
basis_usd_per_mmbtu = -0.5
"""
NORTH = [-0.1 * month for month in range(1, 13)]


def test_each_well_sells_at_its_own_basis_or_its_groups_or_the_flat_one(tmp_path):
    basis = "".join(f"2025-{month:02},North,{value:.1f}\n" for month, value in enumerate(NORTH, start=1))
    files = {
        "wells.csv": WELLS,
        "refrac.toml": SETTINGS,
        "forecasts/gas.csv": "year,price\n2025,4\n2026,4\n",
        "basis/north.csv": "month,group,basis_usd_per_mmbtu\n" + basis,
    }
    rows = decisions_of(plan_of(write(tmp_path, files)))
    for well, monthly in {"north": NORTH, "south": [-0.5] * 12, "own": [-0.25] * 12}.items():
        by_hand = sum(600_000 * (108 + t) ** -0.7 * (4 + value) for t, value in enumerate(monthly, start=1))
        assert (rows.enpv_wait_usd[well], rows.base_npv_usd[well]) == pytest.approx((by_hand, by_hand), abs=0.01)
