"""A small field with five forced jobs, so that their months are known, and ways to change it."""

from tests.pipeline.projects import prices, production

SETTINGS = "[horizon]\nmonths = 36\n[prices]\ncount = 4\n[field]\nexplain_seconds = 0\n[economics]\n"
WELLS = """\
well_id,name,status,first_month,curve_k,curve_a,working_interest,job,job_month,spud
007,Bond 7H,producing,2016-01,600000,0.7,0.5,force,2025-02,
F0,,,,,,,force,2025-02,
F1,,,,,,,force,2025-03,
F2,,,,,,,force,2025-10,
F3,,,,,,,forbid,,
F4,,,,,,,forbid,,
F5,,,,,,,forbid,,
F6,,,,,,,forbid,,
F7,,,,,,,forbid,,
rich,,prospect,,900000,0.7,,force,2025-01,
"""
DEARER = {"refrac.toml": f"{SETTINGS}royalty = 0.3\n"}
HIGHER_PRICES = {"prices/history.csv": prices().assign(price=lambda rows: rows.price * 1.2).to_csv(index=False)}
LESS_GAS = {"production/field.csv": production().assign(gas_mcf=lambda rows: rows.gas_mcf * 0.8).to_csv(index=False)}


def npv(results):
    return float(results.tables["decisions"].base_npv_usd.sum() + jobs_npv(results))


def jobs_npv(results):
    stated = results.tables["field_summary"].enpv_usd.dropna()
    decisions = results.tables["decisions"].set_index("well_id")
    return stated.iloc[0] if len(stated) else decisions.npv_mean_usd[results.tables["field_plan"].well_id].sum()


def figures(tables):
    return tables["variance"].set_index(["period", "measure"])


def causes(tables):
    return tables["variance_causes"].set_index("cause")
