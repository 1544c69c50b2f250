"""The science: plain functions on SI floats, with temperatures in °C."""
