"""A backup is a ZIP: `manifest.json`, and a file of JSON lines for each table.

The manifest names the migrations that had been applied. Restoring builds the tables as they were
then, fills them and migrates on, so that any later release can open it, on either database.
"""
