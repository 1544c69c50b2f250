"""The shapes that the solver is proved for. This module does not load the solver."""

DEEPEST_IN_WIDTHS = 20  # a pile's depth over the width of its pit
