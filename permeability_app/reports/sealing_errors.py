"""Why a seal could not be made. Callers can catch this without loading pyHanko."""


class NoTimestamp(Exception):
    """The time-stamping service did not answer, or not with a sound time-stamp."""
