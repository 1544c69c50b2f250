"""What the kinds share in noticing a test that went wrong, and in offering to mend it."""
