"""Steady plane seepage by finite elements. x runs downstream, z upwards from the ground."""
