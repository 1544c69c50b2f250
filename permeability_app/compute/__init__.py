"""The calculations, as plain functions that know nothing of sheets or of Django.

Values are in SI units unless a docstring says otherwise. Temperatures are in °C and angles in
degrees. "Publication 188" is the *Instructions for laboratory and field permeability testings* of
Iran's Plan and Budget Organization (1999). The pages in docs/methods describe each method.
"""
