import math

import pytest

PRODUCTION = {"production/a.csv": "well_id,month,gas_mcf\nA,2024-01,5\nB,2024-01,5\n"}
OIL_PRICE = {"prices/oil/p.csv": "month,price\n2024-01,70\n"}


def read(projects, headers, cells, files=(), **settings):
    return projects.inputs(PRODUCTION | dict(files) | {"wells.csv": f"Well,{headers}\nA,{cells}\n"}, **settings)


def refusal(projects, headers, cells):
    return projects.refusal(PRODUCTION | {"wells.csv": f"Well,{headers}\nA,{cells}\n"})


def test_ownership_and_costs_under_the_trades_headers(projects):
    given = {
        "WI %": ("85", "working_interest", 0.85),
        "NRI": ("0.68", "net_revenue_interest", 0.68),
        "Sev Tax": ("4.6%", "production_tax", 0.046),
        "D&C Capex ($MM)": ("7.5", "well_cost_usd", 7.5e6),
        "Refrac Cost (M$)": ("1800", "refrac_cost_usd", 1.8e6),
        "P&A Cost": ("90000", "plugging_cost_usd", 9e4),
        "LOE ($/yr)": ("60000", "opex_usd_per_month", 5000),
        "Var Opex ($/Mcf)": ("0.4", "opex_usd_per_mcf", 0.4),
        "SWD ($/bbl)": ("1.5", "water_usd_per_bbl", 1.5),
        "BTU Factor": ("1150", "mmbtu_per_mcf", 1.15),
        "NGL Yield (bbl/MMcf)": ("45", "ngl_bbl_per_mmcf", 45),
    }
    inputs = read(projects, ",".join(given), ",".join(cell for cell, _, _ in given.values()))
    assert inputs.wells.overrides[0] == pytest.approx({key: value for _, key, value in given.values()})
    assert inputs.warnings["Your files"] == []


def test_design_and_place_under_the_trades_headers(projects):
    headers = "Well Name,Well Number,Total Proppant (tons),Total Fluid (gal),Frac Stages,Surface Latitude,Surface Long"
    well = read(projects, headers, "SUMAC,1H,2000,4200000,30,47.5,-103.2").wells.iloc[0]
    wanted = {"proppant_lb": 4e6, "fluid_bbl": 1e5, "stages": 30, "latitude": 47.5, "longitude": -103.2}
    assert well[list(wanted)].to_dict() == pytest.approx(wanted)
    assert well["name"] == "SUMAC 1H"


@pytest.mark.parametrize(
    ("headers", "cells", "column", "value"),
    [
        ("Qi (Mcf/d),Di effective %,b", "900,70,1.1", "arps_di_secant_per_year", 0.7),
        ("Qi (Mcf/d),Di nominal (1/yr),b", "900,2.4,1.1", "arps_di_nominal_per_year", 2.4),
        ("Qi (Mcf/d),Di nominal (1/month),b", "900,0.2,1.1", "arps_di_nominal_per_year", 2.4),
        ("Qi (Mcf/d),Di tangent %,b", "900,90,1.1", "arps_di_nominal_per_year", math.log(10)),
        ("Qi (Mcf/d),Di secant %/month,b", "900,20,1", "arps_di_nominal_per_year", 3),
        ("Qi (MMcf/d),De %,b", "9,70,1.1", "arps_qi_mcf_per_day", 9000),
        ("Qi (Mcf/month),De %,b", "30437.5,70,1.1", "arps_qi_mcf_per_day", 1000),
        ("Qi (Mcf/d),De %,b,Dmin %", "900,70,1.1,6", "arps_terminal_per_year", 0.06),
        ("Oil Qi (bbl/d),Oil Di eff %,Oil b", "800,75,0.9", "arps_qi_bbl_per_day", 800),
        ("Qi (BOPD),Di eff %,b factor", "800,75,0.9", "arps_b", 0.9),
    ],
)
def test_arps_parameters_are_converted_as_their_headers_say(projects, headers, cells, column, value):
    well = read(projects, headers, cells, OIL_PRICE).wells.iloc[0]
    assert (well[column], well.isna().fault) == (pytest.approx(value, rel=1e-3), True)


def test_the_settings_say_what_bare_arps_headers_do_not(projects):
    well = read(projects, "Qi,Di %,b", "900,70,1.1", decline="secant", qi_per="day").wells.iloc[0]
    assert (well.arps_qi_mcf_per_day, well.arps_di_secant_per_year) == (900, 0.7)


@pytest.mark.parametrize(
    ("headers", "cells", "cause"),
    [
        ("Qi,Di nominal,b", "900,2,1", "per day or per month"),
        ("Qi (Mcf/d),Di %,b", "900,70,1", "nominal or effective"),
        ("Qi (Mcf/d),Di effective,b", "900,70,1", "where 0.7 may be meant"),
        ("WI", "85", "where 0.85 may be meant"),
        ("working_interest", "85", "where 0.85 may be meant"),
        ("WI %", "0.85", "may mean 0.85% or 85%"),
        ("D&C Capex", "7.5", "too small in dollars"),
        ("LOE", "9", "per month, per Mcf or per barrel"),
        ("Shrink", "0.92", "the share of gas that is left"),
    ],
)
def test_what_a_header_does_not_settle_is_asked(projects, headers, cells, cause):
    said = refusal(projects, headers, cells)
    assert said.startswith("wells.csv: ")
    assert cause in said


def test_a_revenue_interest_above_the_working_interest_stops_that_well_on_the_first_screen(projects):
    inputs = read(projects, "WI,NRI", "0.5,0.8")
    assert inputs.wells.fault.notna().tolist() == [True, False]
    assert "wells.csv, row 2: net_revenue_interest = 0.8 is above" in inputs.warnings["Your files"][0]


@pytest.mark.parametrize(
    ("header", "matter"), [("Gathering fee", "money"), ("ORRI", "ownership"), ("Hyperbolic switch", "a curve")]
)
def test_an_unread_column_that_could_change_the_plan_is_a_warning(projects, header, matter):
    (warning,) = read(projects, f"{header},Total Depth", "0.3,9000").warnings["Your files"]
    assert f'"{header}" looks like {matter}' in warning


def test_a_vendors_words_are_no_misspelt_columns(projects):
    inputs = read(projects, "Production Type,DI Basin,DI Lateral Length,Completion Date", "GAS,PERMIAN,7000,2020-01-01")
    assert (inputs.wells.fault.isna().all(), inputs.warnings["Your files"]) == (True, [])


def test_groups_and_pads_are_one_whatever_their_case(projects):
    content = "well_id,group,pad\nA,Greene,north\nB,GREENE,NORTH\nC,greene ,\n"
    wells = projects.inputs(PRODUCTION | {"wells.csv": content}).wells
    assert (set(wells.group), wells.pad.nunique()) == ({"Greene"}, 1)


def test_the_column_of_ids_that_production_uses_is_chosen(projects):
    files = {
        "production/a.csv": "File Number,month,gas_mcf\n17,2024-01,5\n",
        "refracs.csv": "API,month\n3303300184,2020-01\n",
    }
    inputs = projects.inputs(files | {"wells.csv": "API No,NDIC File No,Latitude\n33-033-00184-00-00,17,46.7\n"})
    assert inputs.wells[["well_id", "latitude"]].to_numpy().tolist() == [["17", 46.7]]
    assert inputs.refracs.well_id.tolist() == ["17"]


def test_oil_wells_need_an_oil_price(projects):
    assert "no oil price" in projects.refusal({"production/a.csv": "well_id,month,oil_bbl\nA,2024-01,900\n"})
    files = {"production/a.csv": "well_id,month,oil_bbl,gas_mcf\nA,2024-01,900,800\n"}
    assert "oil earns nothing" in projects.inputs(files).warnings["Your files"][0]
    assert projects.inputs(files | OIL_PRICE).wells["product"].tolist() == ["oil"]


@pytest.mark.shared
def test_north_dakotas_own_list_serves(projects, shared):
    names = {"production/a.csv": "nd-dmr/production.csv", "wells.csv": "nd-dmr/wells.csv"}
    inputs = projects.inputs(OIL_PRICE | {name: (shared / "data" / file).read_bytes() for name, file in names.items()})
    produced = inputs.wells[inputs.wells.well_id.isin(inputs.production.well_id)]
    assert produced[["name", "latitude", "longitude"]].notna().all(axis=None)
    assert produced.fault.dropna().str.contains('"PA"|"DRY"').all()
    assert inputs.warnings["Your files"] == []
