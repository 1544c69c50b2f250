"""`files` is enough to reduce and print a sheet; `site` adds the database and the web."""
