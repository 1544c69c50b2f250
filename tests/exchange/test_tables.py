"""One table saved in each form of docs/input.md must give the clean table's result."""

import io
import json
import zipfile
from datetime import datetime, time

import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.exchange.tables.targets import read_rows
from permeability_app.exchange.workbooks import read_workbook, workbook_bytes
from permeability_app.language.script import writing_in
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import KINDS
from tests.samples import EXAMPLES, constant_head, trial

HEADINGS = "Head (cm),Volume (mL),Time (s),Temperature (°C)"
ROWS = "\n59.5,1250,90,21.5\n60,510.5,61,22\n"
CLEAN = HEADINGS + ROWS
PERSIAN = "بار آبي (cm),حجم (mL),زمان (s),دما (°C)" + ROWS
TYPED = [
    trial(head="59.5 cm", volume="1250 mL", time="90 s", temperature="21.5 degC"),
    trial(head="60 cm", volume="510.5 mL", time="61 s", temperature="22 degC"),
]


def xlsx(rows, formats=()):
    workbook = Workbook()
    worksheet = workbook.create_sheet("Readings")  # after an empty one
    for row in rows:
        worksheet.append(row)
    for cell, layout in formats:
        worksheet[cell].number_format = layout
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def table_of(data, kind="constant_head", path="trials", **corrections):
    grids = read_grids(data.encode() if isinstance(data, str) else data)
    return read_rows(grids, KINDS[kind].model, path, Corrections(**corrections))


def each_k(trials):
    return [each["k20"] for each in reduce_sheet(constant_head(trials=trials))["determinations"]]


FORMS = {
    **{
        name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    },
    "cp1256": PERSIAN.encode("cp1256"),
    "persian digits": PERSIAN.translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹/")),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n"),
    "grouped": CLEAN.replace("1250", '"1,250"'),
    "titles and gaps": "Dam 4,,\n\n" + "\n\n".join(f",{line}," for line in CLEAN.split("\n")),
    "row of units": "HEAD,volume,Time,temp\ncm,mL,s,°C" + ROWS,
    "reordered": "Time (min),Temperature (°F),Head (m),Volume (L)\n"
    "1:30,70.7,0.595,1.25\n1:01,71.6,0.6,0.5105",
    "xlsx": xlsx([HEADINGS.split(","), [59.5, 1250, 90, 21.5], [60, 510.5, "61", 22]]),
    "xlsx times": xlsx(
        [
            HEADINGS.replace(" (s)", "").split(","),
            [59.5, 1250, time(0, 1, 30), 21.5],
            [60, 510.5, time(0, 1, 1), 22],
        ]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_result(form):
    table = table_of(FORMS[form])
    assert not table.problems
    assert each_k(table.rows) == pytest.approx(each_k(TYPED), rel=1e-9)


@pytest.mark.parametrize(
    ("data", "place", "cause"),
    [
        (CLEAN.replace(" (mL)", ""), "B", "unit is not stated"),
        (CLEAN.replace("510.5", "5..1"), "B3", "row 3"),
        (CLEAN.replace("Volume", "Volumme"), "B", "Say what this holds"),
        (HEADINGS + '\n60,"1,250",90,21', "B2", "1,250"),
        (HEADINGS, "file", "No rows"),
        (xlsx([HEADINGS.split(","), [datetime(2025, 6, 8), 500, 90, 21]]), "A2", "row 2"),
    ],
)
def test_a_doubtful_table_gets_a_message_that_names_the_place(data, place, cause):
    (problem,) = table_of(data).problems
    assert problem.path == place and cause in problem.message


def test_columns_and_units_can_be_corrected():
    fields = dict(enumerate(("head", "volume", "time", "temperature")))
    table = table_of(
        ROWS, header_row=0, fields=fields, units=dict(enumerate(("cm", "mL", "s", "degC")))
    )
    assert each_k(table.rows) == pytest.approx(each_k(TYPED))


def test_a_loggers_stamps_become_elapsed_time_across_midnight():
    data = "Serial 41\nDate,Time,Drawdown (m),Battery (V)\n"
    data += "2025-03-04,23:59:30,0.1,3.6\n2025-03-05,00:00:30,0.2,3.6"
    table = table_of(data, "pumping", "wells.0.readings")
    assert table.rows == [
        {"time": "0 s", "drawdown": "0.1 m"},
        {"time": "60 s", "drawdown": "0.2 m"},
    ]


def packed_tightly():
    with (
        zipfile.ZipFile(
            buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as file,
    ):
        for _megabyte in range(201):
            file.write(bytes(1 << 20))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: bytes(50 * 2**20 + 1), "50 MB"),
        (packed_tightly, "200 MB"),
        (lambda: HEADINGS + "\n1,2,3,4" * 100_001, "100"),
    ],
)
def test_a_file_past_a_limit_is_refused_by_name(make, limit):
    with pytest.raises(SheetRefused, match=limit):
        table_of(make())


@pytest.mark.parametrize("language", ["en", "fa"])
def test_every_example_comes_back_from_its_workbook(language):
    compared = set()
    for case in EXAMPLES:
        try:
            wanted = reduce_sheet(case["sheet"])
        except SheetRefused:
            continue
        with writing_in(language):
            data = workbook_bytes(case["sheet"] | {"remarks": '=1+1 6"'})
        sheet = read_workbook(read_grids(data))
        found = reduce_sheet(sheet)
        for name in ("k", "k20", "lugeon"):
            assert (found.get(name) or 0) == pytest.approx(
                wanted.get(name) or 0, rel=1e-9, abs=0
            ), case["name"]
        assert sheet["remarks"] == '=1+1 6"'
        compared.add(sheet["kind"])
    assert compared == set(KINDS)


def test_the_command_prints_the_sheet_with_the_rows(tmp_path, capsys):
    (tmp_path / "sheet.json").write_text(json.dumps(constant_head()))
    (tmp_path / "table.csv").write_text(CLEAN, "utf-8")
    call_command("table", tmp_path / "table.csv", sheet=tmp_path / "sheet.json", into="trials")
    assert each_k(json.loads(capsys.readouterr().out)["trials"]) == pytest.approx(each_k(TYPED))


PIECES = st.sampled_from(
    [
        *HEADINGS.split(","),
        *',,,;\t\n\n"۱٫/: -',
        "1",
        "2.5",
        "1e9",
        "date",
        "2025-02-30 25:61",
        "\r",
    ]
)
A_WORKBOOK = FORMS["xlsx"]


@given(
    st.lists(PIECES, max_size=40).map("".join)
    | st.lists(PIECES, max_size=12).map(lambda more: CLEAN + "".join(more))
    | st.binary(max_size=60)
    | st.builds(
        lambda at, byte: A_WORKBOOK[:at] + byte + A_WORKBOOK[at + 1 :],
        st.integers(0, len(A_WORKBOOK)),
        st.binary(max_size=1),
    )
)
def test_any_file_is_read_or_refused_in_words(data):
    try:
        table = table_of(data)
    except SheetRefused as refused:
        assert refused.problems[0].message
    else:
        assert table.problems or table.rows
