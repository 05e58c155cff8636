"""Numbers as people read them."""


def usd(amount: float) -> str:
    """Money to about three figures: $950, $180k, -$1.65M."""
    size, sign = abs(amount), "-" if amount <= -0.5 else ""
    if size >= 999.5e6:
        return f"{sign}${size / 1e9:,.2f}B"
    if size >= 999.5e3:
        return f"{sign}${size / 1e6:.{2 if size < 1e7 else 1}f}M"
    return f"{sign}${size / 1e3:.0f}k" if size >= 999.5 else f"{sign}${size:.0f}"


def usd_to_the_cent(amount: float) -> str:
    """A price: $3.10, -$0.24."""
    return f"{'-' if amount <= -0.005 else ''}${abs(amount):,.2f}"


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 well, 2,000 wells."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    """Users' text with nothing in it that could steer a terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
