"""Digits, dates and numbers as English and Persian readers write them."""
