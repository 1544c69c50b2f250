"""Every change of a record: its guard, the change and its log, in one transaction."""
