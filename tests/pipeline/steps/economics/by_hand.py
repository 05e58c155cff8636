"""A wet-gas well and an oil well with every economic setting in use, and their cash worked out month by month."""

from collections import Counter

from tests.pipeline.projects import write

GAS_PRICE, OIL_PRICE, LIFE = 4.0, 70.0, 240
SETTINGS = f"""
[horizon]
well_life_months = {LIFE}
abandon = false
[refrac]
peak = 0.5
decline = 0.5
steepening = 0
terminal_decline_per_year = 0
max_count = 1
[economics]
discount_rate = 0.12
refrac_cost_usd = 1_500_000
production_tax = 0.05
oil_production_tax = 0.1
basis_usd_per_mmbtu = -0.4
oil_differential_usd_per_bbl = -5
mmbtu_per_mcf = 1.1
ngl_share_of_oil = 0.3
opex_usd_per_mcf = 0.6
opex_usd_per_bbl = 8
water_usd_per_bbl = 2
opex_usd_per_month = 3000
cost_escalation = 0.03
plugging_cost_usd = 80_000
"""
WELLS = """\
well_id,product,first_month,curve_k,curve_a,working_interest,net_revenue_interest,shrink,ngl_bbl_per_mmcf,\
yield_bbl_per_mmcf,water_bbl_per_mmcf,gor_mcf_per_bbl,water_oil_ratio
wet,gas,2017-01,300000,0.7,0.8,0.65,0.1,40,15,5,,
oily,oil,2018-01,25000,0.8,0.5,0.41,0.2,90,,,1.5,1.2
"""
# Age, k, a, working and revenue interest, shrink, NGL yield, and gas, oil and water for a unit of the product.
TERMS = {
    "wet": (96, 300_000, 0.7, 0.8, 0.65, 0.1, 40, (1, 0.015, 0.005)),
    "oily": (84, 25_000, 0.8, 0.5, 0.41, 0.2, 90, (1.5, 1, 1.2)),
}


def worked_project(folder, settings=""):
    def deck(column, price):
        return f"month,{column}\n" + "".join(f"{y}-{m:02},{price}\n" for y in range(2025, 2046) for m in range(1, 13))

    files = {
        "refrac.toml": SETTINGS + settings,
        "wells.csv": WELLS,
        "forecasts/gas.csv": deck("price_usd_per_mmbtu", GAS_PRICE),
        "forecasts/oil/oil.csv": deck("price_usd_per_bbl", OIL_PRICE),
    }
    return write(folder, files)


def totals(well, refrac_month=None, rate=0.12):
    """The sums over the well's life of the columns of cash_flow."""
    age, k, a, working, revenue_interest, shrink, ngl_yield, ratios = TERMS[well]
    sums = Counter()
    for t in range(1, LIFE - age + 1):
        volume = k * (age + t) ** -a
        if refrac_month and t >= refrac_month:
            volume = 0 if t == refrac_month else volume + 0.5 * k * (t - refrac_month) ** -0.5
        gas, oil, water = (volume * ratio for ratio in ratios)
        gas_sales = gas * ((1 - shrink) * 1.1 * (GAS_PRICE - 0.4) + ngl_yield / 1000 * 0.3 * OIL_PRICE)
        oil_sales, share = oil * (OIL_PRICE - 5), working * 1.03 ** ((t - 1) / 12)
        revenue, tax = revenue_interest * (gas_sales + oil_sales), revenue_interest * (gas_sales / 20 + oil_sales / 10)
        opex = share * (gas * 0.6 + oil * 8 + water * 2 + 3000)
        capex = share * (1_500_000 * (t == refrac_month) + 80_000 * (age + t == LIFE))
        net_cash = revenue - tax - opex - capex
        sums.update(gas_mcf=gas, oil_bbl=oil, water_bbl=water, ngl_bbl=gas * ngl_yield / 1000)
        sums.update(net_gas_mcf=gas * (1 - shrink) * revenue_interest, net_oil_bbl=oil * revenue_interest)
        sums.update(revenue_usd=revenue, tax_usd=tax, opex_usd=opex, capex_usd=capex, net_cash_usd=net_cash)
        sums.update(discounted_usd=net_cash * (1 + rate) ** (-t / 12))
    return sums
