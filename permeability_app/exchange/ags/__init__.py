"""AGS files: versions 3 and 4.0 to 4.2 in, and 4.1.1 out."""
