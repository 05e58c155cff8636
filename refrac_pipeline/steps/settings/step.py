"""The record of the settings that made a plan."""

from refrac_pipeline.base.schema import Column, Table
from refrac_pipeline.steps.settings.describe import setting_rows
from refrac_pipeline.steps.settings.load import SECTIONS
from refrac_pipeline.steps.step import Step

SETTINGS = Table(
    "settings",
    "The settings that made the plan.",
    (
        Column("setting", "text", "section.key."),
        Column("value", "text", "As in refrac.toml; null if unset.", nullable=True),
        Column("given", "flag", "Whether you set it. If not, it is the default."),
    ),
    key=("setting",),
)

STEPS = (
    Step(
        name="settings",
        doing="Reading files",
        run=lambda given: {SETTINGS.name: SETTINGS.frame(setting_rows(given.settings))},
        settings=tuple(SECTIONS),
        tables=(SETTINGS,),
    ),
)
