"""One invented sample of each publisher's layout, with the well's id and its gas, oil, water and days in March 2024."""

from pathlib import Path

import pytest

from refrac_pipeline.ingest.sources.production.publishers import PUBLISHERS

FIELD = (9000, 300, 50, 30)
METRIC = (35314.6667, 62.8981077, 125.7962154, 30)
SAMPLES = {
    "Colorado ECMC": (
        "DocNum,ReportMonth,ReportYear,DaysProduced,AcceptedDate,Revised,OpName,ApiCountyCode,ApiSequenceNumber,"
        "ApiSidetrack,Well,FormationCode,OilProduced,OilSales,GasProduced,GasSales,WaterProduced\n"
        "2,3,2024,30,2024-07-01,True,X,45,9041,0,FEDERAL 1,MNCS,300,1,9000,1,50\n"
        "1,3,2024,31,2024-05-01,,X,45,9041,0,FEDERAL 1,MNCS,200,1,7000,1,40\n",
        "05-045-09041-00",
        FIELD,
    ),
    "New Mexico OCD": (
        "api_st_cde,api_cnty_cde,api_well_idn,pool_idn,prodn_mth,prodn_yr,ogrid_cde,prd_knd_cde,amend_ind,prod_amt,"
        "prodn_day_num\n30,15,9931,7,3,2024,1,G ,N,9000,30\n30,15,9931,7,3,2024,1,O ,N,300,30\n"
        "30,15,9931,7,3,2024,1,W ,N,50,30\n",
        "30-015-09931",
        FIELD,
    ),
    "North Dakota DMR": (
        "ReportDate,API_WELLNO,FileNo,Company,WellName,Pool,Oil,Wtr,Days,Runs,Gas,GasSold,Flared\n"
        "2024-03-01,33053999990000,99999,X,ELK 1H,BAKKEN,300,50,30,290,9000,8000,900\n",
        "33053999990000",
        FIELD,
    ),
    "Ohio DNR": (
        'API WELL  NUMBER,Production Year,"QUARTER 1,2,3,4",OIL,GAS,BRINE,DAYS\n34013999990000,2024,1,91,9100,182,91\n',
        "34013999990000",
        (3100, 31, 62, 31),
    ),
    "Pennsylvania DEP": (
        "WELL_PERMIT_NUM,GAS_QUANTITY,GAS_PRODUCTION_DAYS,CONDENSATE_QUANTITY,OIL_QUANTITY,OGO_NUM,"
        "PRODUCTION_PERIOD_START_DATE,PRODUCTION_PERIOD_END_DATE\n059-99999,9000,30,200,100,OGO-1,3/1/24,3/31/24\n",
        "059-99999",
        (9000, 300, None, 30),
    ),
    "Texas RRC": (
        "OIL_GAS_CODE}DISTRICT_NO}LEASE_NO}CYCLE_YEAR}CYCLE_MONTH}CYCLE_YEAR_MONTH}PROD_REPORT_FILED_FLAG}"
        "LEASE_OIL_PROD_VOL}LEASE_GAS_PROD_VOL}LEASE_COND_PROD_VOL}LEASE_CSGD_PROD_VOL}LEASE_NAME\n"
        'O}08}99120}2024}03}202403}Y}300}0}0}9000}"A UNIT, EAST\nO}08}99120}2024}04}202404}N}0}0}0}0}"A UNIT, EAST\n',
        "O 08 99120",
        (9000, 300, None, None),
    ),
    "West Virginia DEP": (
        "Year,API,Jan_Gas,Mar_Gas,Total_Gas,Jan_Oil,Mar_Oil,Total_Oil,Jan_Water,Mar_Water,Jan_NGL,Mar_NGL\n"
        "2024,4701799999,1,9000,9001,1,300,301,1,50,7,7\n",
        "4701799999",
        (9000, 300, 50, None),
    ),
    "US BSEE": (
        "LEASE_NUMBER,PRODUCTION_DATE,DAYS_ON_PROD,PRODUCT_CODE,MON_O_PROD_VOL,MON_G_PROD_VOL,MON_WTR_PROD_VOL,"
        "API_WELL_NUMBER\nG9,202403,30,O,300,9000,50,608199999900\n",
        "608199999900",
        FIELD,
    ),
    "Petrinex, NGL": (
        "ReportingFacilityID,ProductionMonth,WellID,Hours,GasProduction,OilProduction,CondensateProduction,"
        "WaterProduction,ResidueGasVolume\nABBT1,2024-03,ABWI100010109901W500,720,1000,4,6,20,900\n",
        "ABWI100010109901W500",
        METRIC,
    ),
    "Petrinex, conventional": (
        "ProductionMonth,ReportingFacilityID,ActivityID,ProductID,FromToID,FromToIDType,Volume,Energy,Hours\n"
        "2024-03,ABBT1,PROD,GAS,ABWI100010109901W500,WI,1000,,720\n2024-03,ABBT1,FLARE,GAS,ABWI100010109901W500,WI,9,,\n"
        "2024-03,ABBT1,PROD,COND,ABWI100010109901W500,WI,10,,\n2024-03,ABBT1,PROD,WATER,ABWI100010109901W500,WI,20,,\n"
        "2024-03,ABBT1,DISP,GAS,ABGS2,GS,991,,\n",
        "ABWI100010109901W500",
        METRIC,
    ),
    "British Columbia": (
        "Zone production\nWa_num,Compltn_event_seq,Prod_period,UWI,Gas_prod_vol (e3m3),Oil_prod_vol (m3),"
        "Water_prod_vol (m3),Cond_prod_vol (m3),Prod_days ,Gas_prod_cum (e3m3)\n"
        "99101,00,202403,100010109901W600,1000,0,20,10,30,8000\n",
        "100010109901W600",
        METRIC,
    ),
    "Argentina": (
        "idempresa,anio,mes,idpozo,prod_pet,prod_gas,prod_agua,iny_gas,tef,rectificado\nX,2024,3,999,10,1000,20,0,30,f\n",
        "999",
        METRIC,
    ),
    "Norwegian": (
        "prfInformationCarrier,prfYear,prfMonth,prfPrdOilNetMillSm3,prfPrdGasNetBillSm3,prfPrdOeNetMillSm3,"
        "prfPrdProducedWaterInFieldMillSm3\nTERNE,2024,3,0.00001,0.001,0.00101,0.00002\n",
        "TERNE",
        (*METRIC[:3], None),
    ),
    "Equinor": (
        "DATEPRD,NPD_WELL_BORE_NAME,ON_STREAM_HRS,BORE_OIL_VOL,BORE_GAS_VOL,BORE_WAT_VOL,FLOW_KIND\n"
        "2024-03-01,9/9-F-1,24,5,500000,10,production\n2024-03-02,9/9-F-1,12,5,500000,10,production\n"
        "2024-03-02,9/9-F-4,24,,,,injection\n",
        "9/9-F-1",
        (*METRIC[:3], 1.5),
    ),
}


@pytest.mark.parametrize("publisher", PUBLISHERS, ids=lambda publisher: publisher.name)
def test_a_publishers_file_is_read_with_no_setting_and_is_in_the_manual(projects, publisher):
    ((content, well, amounts),) = (sample for name, sample in SAMPLES.items() if publisher.name.startswith(name))
    files = {"production/a.csv": content}
    assert projects.sources(files).readings[0].facts["layout"] == publisher.name
    inputs = projects.inputs(files)
    last = inputs.production.iloc[-1]
    assert (inputs.production.well_id.unique().tolist(), last.month) == ([well], 650)
    read = [None if value != value else value for value in last[["gas_mcf", "oil_bbl", "water_bbl", "days_on"]]]
    assert read == pytest.approx(amounts)
    assert "names no unit" not in projects.said(inputs)
    assert f"[{publisher.name}]({publisher.page})" in (Path(__file__).parents[3] / "docs/inputs.md").read_text("utf-8")


def test_a_setting_wins_over_the_publisher_with_a_warning(projects):
    inputs = projects.inputs({"production/a.csv": SAMPLES["Petrinex, NGL"][0]}, gas_unit="mcf")
    assert inputs.production.gas_mcf.tolist() == [1000]
    assert "publisher gives gas in thousand_m3" in projects.warned(inputs)


@pytest.mark.parametrize(
    "content", ["UWI,Month,Gas\n100/01-01-099-01W5/00,2024-03,900\n", "Well,Month,Gas,Oil (m3)\nA,2024-03,900,5\n"]
)
def test_gas_with_no_unit_in_a_metric_file_is_never_taken_as_mcf(projects, content):
    assert "set gas_unit" in projects.refusal({"production/a.csv": content})
