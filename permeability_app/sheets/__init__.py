"""Sheets: what was typed for a test, and the one path that reduces it to a result."""
