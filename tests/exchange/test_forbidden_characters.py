"""Characters that XML forbids can be stored in a name. No file that shows the name may break."""

import io
import re
import zipfile
from xml.etree import ElementTree

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader

from permeability_app.exchange.package import Export
from permeability_app.exchange.selection import Selection
from permeability_app.exchange.spreadsheets import Worksheet, xlsx_bytes
from permeability_app.exchange.workbooks import workbook_bytes
from permeability_app.models import Borehole, Lab, Project, Sample, Stratum
from permeability_app.plots import charts_of
from permeability_app.workflow.compilations import current_log, log_printout
from tests.samples import constant_head, pdf_pages

FORBIDDEN = "".join(map(chr, [*range(1, 9), 11, 12, *range(14, 32), 0xFFFE, 0xFFFF]))
NAME = f"Left{FORBIDDEN}Bank"


@pytest.fixture
def named(site):
    for model in (Lab, Project, Borehole, Sample):
        model.objects.update(name=NAME)
    Stratum.objects.create(borehole=site.borehole, top=0, base=9, description=NAME)
    for record in vars(site).values():
        record.refresh_from_db()
    return site


def text_of_workbook(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [ElementTree.fromstring(archive.read(name)) for name in archive.namelist()]
    return " ".join(text for part in parts for text in part.itertext())


def test_exports(named, quick_pdf, make_run, people):
    make_run("signed")
    files = {form: io.BytesIO() for form in ("xlsx", "csv", "ags")}
    for form, file in files.items():
        Export(Selection(people.client, named.project), form).write(file)
    assert "LeftBank" in text_of_workbook(files["xlsx"].getvalue())
    assert "LeftBank" in files["csv"].getvalue().decode()
    assert re.fullmatch(rb"[ -~\r\n]*Left[ -~\r\n]*", files["ags"].getvalue())


def test_workbooks():
    assert "LeftBank" in text_of_workbook(workbook_bytes(constant_head(remarks=NAME)))
    unstorable = f"\x00\ud800{NAME}"
    assert "LeftBank" in text_of_workbook(xlsx_bytes([Worksheet(unstorable, [[unstorable]])]))


@pytest.mark.filterwarnings("error:Glyph")
def test_charts_and_pdfs(named, make_run, people):
    report = make_run("signed", constant_head(remarks=NAME)).report
    charts = charts_of("borehole_log", current_log(people.technician, named.borehole))
    assert [ElementTree.fromstring(chart.svg) for chart in charts]
    assert b"Left" in charts[0].svg
    assert "Left" in pdf_pages(log_printout(people.technician, named.borehole).content)[0]
    assert "Left" in pdf_pages(bytes(report.file.pdf))[0]


def test_a_signed_reports_metadata(named, make_run):
    pdf = PdfFileReader(io.BytesIO(bytes(make_run("signed").report.file.pdf)))
    assert "Left" in "".join(ElementTree.fromstring(pdf.root["/Metadata"].data).itertext())
