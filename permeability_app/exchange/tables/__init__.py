"""Reading CSV, TSV and XLSX files into the rows of a sheet. Nothing here needs a database."""
