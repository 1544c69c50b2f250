"""Steady plane seepage by finite elements.

x runs downstream, and z upwards from the ground. Lengths and heads are in m and k is in m/s. Flows
are in m²/s, which is m³/s for each metre along the structure.
"""
