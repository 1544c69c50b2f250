"""Reports: a sheet, its result and a heading, laid out as a PDF."""
