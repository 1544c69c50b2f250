"""Kinds of sheet that use k, where those in `kinds` measure it."""
