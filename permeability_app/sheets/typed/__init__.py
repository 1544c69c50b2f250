"""The one reader of typed numbers, quantities and dates. It refuses rather than guesses."""


class Unreadable(ValueError):
    """Carries a translated message that says what to type instead."""
