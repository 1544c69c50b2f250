"""Data in and out: spreadsheets, AGS and the client's package."""
