"""A report's verification code: 60 random bits, in letters that cannot be mistaken."""

import secrets

import segno

from ..language.letters import fold

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's base 32
LENGTH = 12


def new_code() -> str:
    return "".join(secrets.choice(ALPHABET) for _ in range(LENGTH))


def as_printed(code: str) -> str:
    return "-".join(code[start : start + 4] for start in range(0, LENGTH, 4))


def read_code(typed: str) -> str:
    letters = fold(typed).upper().translate(str.maketrans("OIL", "011"))
    return "".join(letter for letter in letters if letter.isascii() and letter.isalnum())


def qr_uri(text: str) -> str:
    return segno.make_qr(text, error="m").svg_data_uri(border=2, light="#fff", omitsize=True)
