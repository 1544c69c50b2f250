"""Rounding for the eye. Halves round up, as on a calculator; digits here are Latin."""

from decimal import ROUND_HALF_UP, Context, Decimal


def _rounded(value: float, figures: int) -> Decimal:
    # Twelve figures first, so that binary noise cannot turn 2.5 into 2.4999….
    return Context(prec=figures, rounding=ROUND_HALF_UP).create_decimal(f"{value + 0.0:.11e}")


def significant(value: float, figures: int = 3) -> str:
    """Exactly this many figures: 0.250."""
    return f"{_rounded(value, figures):f}".replace("-", "−") if value else "0"


def trimmed(value: float, figures: int = 5) -> str:
    """At most this many figures: 0.25. Whole numbers keep every digit."""
    whole_digits = len(str(int(abs(value))))
    return f"{_rounded(value, max(figures, whole_digits)).normalize():f}".replace("-", "−")


def fixed(value: float, places: int) -> str:
    exact = Decimal(f"{value:.11e}")
    rounded = exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, Context(prec=400))
    return f"{rounded + 0:f}".replace("-", "−")


def scientific(value: float, figures: int = 3) -> tuple[str, int]:
    """The mantissa and the power of ten: ("1.42", -3)."""
    mantissa, power = f"{_rounded(value, figures):.{figures - 1}e}".split("e")
    return mantissa.replace("-", "−"), int(power)
