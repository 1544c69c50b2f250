"""One module for each kind of sheet, and the parts that several kinds share."""
