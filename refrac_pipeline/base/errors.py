"""The failures that the command line prints with no traceback."""


class InputError(Exception):
    """A file or setting cannot be used. The message reads "<where>: <cause>" and then the remedy."""

    def __init__(self, where: str, cause: str, remedy: str) -> None:
        super().__init__(where, cause, remedy)
        self.where, self.cause, self.remedy = where, cause, remedy

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}\n{self.remedy}"


class RunError(Exception):
    """A run failed through no fault of its inputs: a check did not pass, or the results could not be stored."""


def raise_faults(faults: list[str]) -> None:
    """Stop a run whose checks found something."""
    if faults:
        raise RunError(
            f"A check failed, so nothing was stored: {faults[0]}\n"
            "Earlier results are kept. This is a fault in refrac: please report it with this message."
        )
