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
