"""The publishers whose files are known by their headers. To add one, add an entry here and a sample to its test."""

from refrac_pipeline.ingest.files.headers import Publisher
from refrac_pipeline.ingest.settings import ColumnSettings, FileSettings

_FIELD_UNITS = FileSettings(gas_unit="mcf", oil_unit="bbl", water_unit="bbl")
_METRIC_UNITS = FileSettings(gas_unit="thousand_m3", oil_unit="m3", water_unit="m3")

PUBLISHERS = (
    Publisher(
        name="Colorado ECMC, production reports",
        page="https://ecmc.state.co.us/documents/data/downloads/production/production_record_data_dictionary.htm",
        marks=("apicountycode", "apiseq(uence)?num(ber)?", "formationcode"),
        columns=ColumnSettings(gas_mcf=("GasProduced", "gas_prod")),
        units=_FIELD_UNITS,
        api_state="05",
    ),
    Publisher(
        name="New Mexico OCD, wcproduction",
        page="https://www.emnrd.nm.gov/ocd/wp-content/uploads/sites/6/OCD-Interface-v1.1-Data-Dictionary-Protected.xlsx",
        marks=("apiwellidn", "prdkndcde", "prodamt"),
        columns=ColumnSettings(
            month="prodn_mth", year="prodn_yr", product="prd_knd_cde", days_on="prodn_day_num", filed="mod_dte"
        ),
        units=_FIELD_UNITS,
        api_state="30",
    ),
    Publisher(
        name="North Dakota DMR, monthly production report",
        page="https://www.dmr.nd.gov/oilgas/mprindex.asp",
        marks=("apiwellno", "fileno", "wtr", "runs"),
        units=_FIELD_UNITS,
    ),
    Publisher(
        name="Ohio DNR, quarterly production",
        page="https://ohiodnr.gov/business-and-industry/energy-resources/well-information/production",
        marks=("apiwellnumber", "quarter1234", "brine"),
        units=_FIELD_UNITS,
    ),
    Publisher(
        name="Pennsylvania DEP, production report",
        page="https://greenport.pa.gov/ReportExtracts/OG/OilGasWellProdReport",
        marks=("(well)?permitnum", "gasquantity", "ogonum"),
        units=_FIELD_UNITS,
    ),
    Publisher(
        name="Texas RRC, Production Data Query dump",
        page="https://www.rrc.texas.gov/media/50ypu2cg/pdq-dump-user-manual.pdf",
        marks=("leaseno", "cycleyearmonth", "lease(gas|oil)prodvol"),
        # An oil lease's number is unique only in its district. A month with no report yet is printed as zeros.
        columns=ColumnSettings(well_id_parts=("OIL_GAS_CODE", "DISTRICT_NO", "LEASE_NO"), month="CYCLE_YEAR_MONTH"),
        units=_FIELD_UNITS,
        rows={"PROD_REPORT_FILED_FLAG": "Y|"},
    ),
    Publisher(
        name="West Virginia DEP, annual production",
        page="https://dep.wv.gov/oil-and-gas/databaseinfo/Pages/default.aspx",
        marks=("api", "jangas", "janngl"),
        units=_FIELD_UNITS,
    ),
    Publisher(
        name="US BSEE, OGOR-A with its field names as a header",
        page="https://www.data.bsee.gov/Main/OGOR-A.aspx",
        marks=("monoprodvol", "mongprodvol"),
        columns=ColumnSettings(gas_mcf="MON_G_PROD_VOL", oil_bbl="MON_O_PROD_VOL", water_bbl="MON_WTR_PROD_VOL"),
        units=_FIELD_UNITS,
    ),
    Publisher(
        name="Petrinex, NGL and marketable gas volumes",
        page="https://www.petrinex.ca/PD/Pages/APD.aspx",
        marks=("reportingfacilityid|operatorbaid|residuegasvolume", "wellid", "gasproduction"),
        columns=ColumnSettings(reservoir="ReportingFacilityID"),
        units=_METRIC_UNITS,
    ),
    Publisher(
        name="Petrinex, conventional volumetrics",
        page="https://www.petrinex.ca/PD/Documents/PD_Conventional_Volumetrics_Report.pdf",
        marks=("activityid", "productid", "fromtoid(identifier)?"),
        columns=ColumnSettings(well_id=("FromToID", "FromToIDIdentifier"), reservoir="ReportingFacilityID"),
        units=_METRIC_UNITS,
        rows={"ActivityID": "PROD", "FromToIDType": "WI"},
    ),
    Publisher(
        name="British Columbia Energy Regulator, zone production",
        page="https://www.bc-er.ca/data-reports/data-centre/",
        marks=("wanum", "compltneventseq", "prodperiod"),
        columns=ColumnSettings(well_id=("UWI", "Wa_num"), reservoir=("Compltn_event_seq", "Formtn_code", "Pool_seq")),
        units=_METRIC_UNITS,
    ),
    Publisher(
        name="Argentina, Secretaría de Energía, production by well",
        page="https://datos.gob.ar/dataset/produccion-de-petroleo-y-gas-por-pozo",
        marks=("idpozo", "prodgas", "prodpet|tef|anio"),
        columns=ColumnSettings(oil_bbl="prod_pet", water_bbl="prod_agua", name="sigla", amendment="rectificado"),
        units=_METRIC_UNITS,
    ),
    Publisher(
        name="Norwegian Offshore Directorate, monthly production",
        page="https://factpages.sodir.no/en/field/TableView/Production/Saleable/Monthly",
        marks=("prfinformationcarrier", "prfmonth"),
        columns=ColumnSettings(
            well_id="prfInformationCarrier",
            year="prfYear",
            month="prfMonth",
            gas_mcf=("prfPrdGasGrossBillSm3", "prfPrdGasNetBillSm3"),
            oil_bbl=("prfPrdOilGrossMillSm3", "prfPrdOilNetMillSm3"),
            condensate_bbl=("prfPrdCondensateGrossMillSm3", "prfPrdCondensateNetMillSm3"),
            water_bbl="prfPrdProducedWaterInFieldMillSm3",
        ),
    ),
    Publisher(
        name="Equinor, Volve daily production",
        page="https://www.equinor.com/energy/volve-data-sharing",
        marks=("dateprd", "boregasvol"),
        columns=ColumnSettings(
            well_id=("NPD_WELL_BORE_NAME", "WELL_BORE_CODE"),
            month="DATEPRD",
            gas_mcf="BORE_GAS_VOL",
            oil_bbl="BORE_OIL_VOL",
            water_bbl="BORE_WAT_VOL",
        ),
        units=FileSettings(gas_unit="m3", oil_unit="m3", water_unit="m3"),
        rows={"FLOW_KIND": "production"},
    ),
)
