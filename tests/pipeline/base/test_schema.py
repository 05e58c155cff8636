import numpy as np
import pytest

from refrac_pipeline.base.schema import WELL_ID, Column, Table, optional_number

TABLE = Table(
    "jobs",
    "",
    (WELL_ID, Column("stage", "text", "", nullable=True, choices=("firm",)), optional_number("npv_usd", "")),
    key=("well_id",),
)
SOUND = TABLE.frame({"well_id": ["A", "B"], "stage": ["firm", None], "npv_usd": [1.0, None]})


def test_a_sound_frame_has_no_fault():
    assert TABLE.faults(SOUND) == []


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"well_id": ["A", None]}, "null"),
        ({"well_id": ["A", "A"]}, "unique"),
        ({"stage": ["firm", "soft"]}, "soft"),
        ({"npv_usd": [1.0, -np.inf]}, "finite"),
        ({"other": 1}, "columns"),
    ],
)
def test_each_kind_of_fault_is_found(cells, words):
    (fault,) = TABLE.faults(SOUND.assign(**cells))
    assert fault.startswith("jobs: ") and words in fault
