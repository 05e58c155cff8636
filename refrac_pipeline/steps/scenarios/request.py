"""What each price model is given, and what it gives back."""

from dataclasses import dataclass, field

from refrac_models.arrays import Ints
from refrac_models.prices.models import FixedPrices, RevertingPrices
from refrac_models.prices.outlook import Product
from refrac_pipeline.base.months import month_text
from refrac_pipeline.base.wording import counted
from refrac_pipeline.steps.scenarios.quotes import Commodity, Issues, Quotes, issue
from refrac_pipeline.steps.settings.sections import Settings
from refrac_pipeline.steps.step import STALE_MONTHS


@dataclass(frozen=True)
class Request:
    """The quotes of each product, and the window to price. A model adds its repairs and its lines of `assumptions`."""

    quotes: dict[Product, Quotes]
    window: Ints
    settings: Settings
    issues: Issues = field(default_factory=list)
    notes: list[dict[str, object]] = field(default_factory=list)

    @property
    def start(self) -> int:
        """The first month of the window."""
        return int(self.window[0])

    def say(self, text: str, *, topic: str = "Prices", warning: bool = False) -> None:
        """Add a line to the plan's assumptions."""
        self.notes.append({"topic": topic, "text": text, "warning": warning})

    def months_since(self, month: int, commodity: Commodity, *, is_deck: bool, effect: str) -> int:
        """The months between the newest knowledge of a price and the window. Any gap is reported with its `effect`."""
        gap = self.start - int(month) - 1
        if gap > 0:
            what = f"{commodity.product} deck was issued in" if is_deck else f"newest {commodity.product} price is of"
            found = f"The {what} {month_text(month)}, which leaves {counted(gap, 'month')} before the plan begins."
            self.issues.append(issue(commodity.deck_folder if is_deck else commodity.history_folder, found, effect))
            if gap > 1:  # A plan that is made in December cannot yet have that month's price.
                self.say(f"{found} {effect}", topic="Data", warning=gap > STALE_MONTHS)
        return max(gap, 0)


Model = FixedPrices | RevertingPrices
