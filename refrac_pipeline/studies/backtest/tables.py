"""The table of a backtest."""

from refrac_models.backtest.trial import METHODS
from refrac_pipeline.base.schema import Column, Table

BACKTEST = Table(
    "backtest",
    "What each planning method earned, for a mean well, on prices that it had not seen.",
    (
        Column("job", "text", "refrac for producing wells, drill for prospects.", choices=("refrac", "drill")),
        Column("prices", "text", "Simulated paths, or spans of the price history.", choices=("simulated", "history")),
        Column("method", "text", "The planning method.", choices=METHODS),
        Column("wells", "integer", "Wells in the sample."),
        Column("paths", "integer", "Simulated paths, or overlapping spans of history."),
        Column("years", "integer", "Length of each path."),
        Column("gain_usd", "number", "Mean NPV over that of doing no job."),
        Column("gain_error_usd", "number", "Half the width of its 95% interval; null on history.", nullable=True),
        Column("over_multistage_usd", "number", "gain_usd less that of multistage."),
        Column("over_multistage_error_usd", "number", "The same half-width, paired by path.", nullable=True),
        Column("jobs_per_well", "number", "Mean refracs, or share drilled; null for hindsight.", nullable=True),
    ),
    key=("job", "prices", "method"),
)
