"""Causes for which veraPDF has refused reports as PDF/A, tested without it."""

import io

import pytest
from PIL import Image
from pyhanko.pdf_utils.reader import PdfFileReader

from permeability_app.reports.heading import Heading
from permeability_app.reports.rendering import render_pdf, typeset
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import constant_head, pdf_pages


@pytest.mark.parametrize("mode", ["RGB", "RGBA"])
def test_neither_a_logo_nor_its_mask_is_interpolated(mode):
    logo, sheet = io.BytesIO(), constant_head()
    Image.new(mode, (40, 40)).save(logo, "PNG")
    pdf = render_pdf(sheet, reduce_sheet(sheet), Heading("en", number="R-1"), logo.getvalue())
    drawn = PdfFileReader(io.BytesIO(pdf)).root["/Pages"]["/Kids"][0]["/Resources"]["/XObject"]
    (picture,) = [drawn[name] for name in drawn if drawn[name]["/Subtype"] == "/Image"]
    assert not picture["/Interpolate"]
    if mode == "RGBA":
        assert not picture["/SMask"]["/Interpolate"]


def test_a_letter_that_no_font_has_becomes_a_real_box():
    unassigned = "\u0378"
    assert pdf_pages(typeset(f"Silt {unassigned} clay", {"sheet.json": {}})) == ["Silt □ clay"]
