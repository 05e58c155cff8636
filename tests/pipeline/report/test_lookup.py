import pandas as pd
import pytest

from refrac_pipeline.base.errors import InputError
from refrac_pipeline.report.lookup import find_well

WELLS = pd.DataFrame(
    [("37-125-27001", "Cedar Unit 1H"), ("002", "Cedar Unit 2H"), ("B", "Twin"), ("C", "Twin"), ("Twin 3", None)],
    columns=["well_id", "name"],
    dtype="str",
)


@pytest.mark.parametrize(
    ("typed", "well_id"),
    [("002", "002"), ("cedar unit 2h", "002"), ("CEDAR-UNIT #1H", "37-125-27001"), ("37125270010000", "37-125-27001")],
)
def test_a_well_is_found_by_id_or_name(typed, well_id):
    assert find_well(WELLS, typed, "the plan") == well_id


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("twin", r"2 wells have that name(.|\n)*B \(Twin\) or C \(Twin\)"),
        ("cedar", r"Did you mean 37-125-27001 \(Cedar Unit 1H\) or 002"),
        ("Ceder Unit 2H", r"Did you mean 002 \(Cedar Unit 2H\)"),
        ("zzzzzz", "The report lists every well"),
    ],
)
def test_anything_else_gets_suggestions_and_never_a_guess(typed, advice):
    with pytest.raises(InputError, match=advice):
        find_well(WELLS, typed, "the plan")


def test_refrac_well_gives_an_oil_wells_figures_in_barrels(demo, refrac):
    folder, results = demo
    curve, shown = results["curves"].set_index("well_id").loc["SAGE-1H"], refrac("well", folder, "sage 1h").out
    assert f"{curve.arps_qi_bbl_per_day:,.0f} bbl/d" in shown and "EUR, oil" in shown and "/MMBtu" not in shown
    assert "well_id,arps_month,arps_qi_bbl_per_day,arps_b,arps_di_secant_per_year\nSAGE-1H,2027-01," in shown
    assert all(refrac("well", folder, well).code == 0 for well in ("HAZEL-4H", "PINE-1H", "JUNIPER-1H"))


def test_the_terminal_reads_no_id_as_markup(odd, refrac):
    assert "Plan for 2025. [red]x[/red]: " in refrac("well", odd, "[red]x[/red]").out
