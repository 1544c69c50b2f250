"""Limit analysis of soil beside a wall, by finite elements and second-order cones."""
