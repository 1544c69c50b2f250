"""One table saved in each form of docs/input.md must give the clean table's result."""

import io
import json
import zipfile
from datetime import datetime, time

import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st

from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.workbooks import read_workbook, workbook_bytes
from permeability_app.language.script import writing_in
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import kind_of, read_part, reduce_sheet
from permeability_app.sheets.registry import KINDS
from tests.exchange.table_files import table_of, xlsx
from tests.samples import EXAMPLES, constant_head, trial

HEADINGS = "Head (cm),Volume (mL),Time (s),Temperature (°C)"
ROWS = "\n59.5,1250,90,21.5\n60,510.5,61,22\n"
CLEAN = HEADINGS + ROWS
PERSIAN = "بار آبي (cm),حجم (mL),زمان (s),دما (°C)" + ROWS
TYPED = [
    trial(head="59.5 cm", volume="1250 mL", time="90 s", temperature="21.5 degC"),
    trial(head="60 cm", volume="510.5 mL", time="61 s", temperature="22 degC"),
]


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


def times_in(data, path="wells.0.readings", **corrections):
    table = table_of(data, "pumping", path, **corrections)
    return [row["time"] for row in table.rows] if not table.problems else table.problems[0].path


def test_a_loggers_stamps_count_from_the_pumps_start_across_midnight():
    data = "Serial 41\nDate,Time,Drawdown (m),Battery (V)\n2025-03-04,23:59:00,0,3.6\n"
    data += ",23:59:30,0.1,3.6\n2025-03-05,00:00:30,0.2,3.6"
    assert times_in(data) == ["0 s", "30 s", "90 s"]
    late = data.replace(":00,0,", ":00,0.05,")
    assert times_in(late) == "start"
    assert times_in(late, start="23:58") == ["60 s", "90 s", "150 s"]


def test_minutes_that_excel_took_for_hours_stay_minutes():
    data = "Time (mm:ss),Drawdown (m)\n23:30,1\n25:30:00,2"
    assert times_in(data) == ["23:30 min", "25:30 min"]


def test_each_well_gets_its_own_rows_of_a_shared_table():
    data = "Piezometer,Time (s),Drawdown (m)\nOW-A,1,1\n,2,1\nOW-B,3,1\nOW-A,4,1"
    assert times_in(data) == ["1 s", "2 s", "4 s"]
    table = table_of(data, "pumping", "wells.1.readings")
    assert table.numbers == [4] and "OW-B" in table.notes[0]


@pytest.mark.parametrize(
    ("data", "kind", "path"),
    [
        ("Time (min),Volume (L)\n5,10\n10,11", "lugeon", "stages.0.readings"),
        ("Cumulative volume (L),Duration (min)\n10,5\n21,5", "lugeon", "stages.0.readings"),
        ("Clock time,Head (cm)\n10:01:00,5", "constant_head", "trials"),
    ],
)
def test_a_running_total_is_never_taken_for_an_interval(data, kind, path):
    (problem,) = table_of(data, kind, path).problems
    assert problem.path == "A" and "running total" in problem.message


def test_an_average_is_not_a_trial():
    table = table_of(f"Trial,{HEADINGS}\n1,50,200,60,20\nAverage,50,200,60,20")
    assert len(table.rows) == 1 and "averages" in table.notes[0]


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


def values_in(part):
    """Everything that a result is reduced from."""
    found = {}
    for name, value in part:
        if isinstance(value, list):
            for index, row in enumerate(value):
                found |= {f"{name}.{index}.{key}": each for key, each in values_in(row).items()}
        elif name in type(part).model_fields:
            found[name] = float(f"{value:.10g}") if isinstance(value, float) else value
    return found


@pytest.mark.parametrize("language", ["en", "fa"])
def test_every_example_comes_back_from_its_workbook(language):
    compared = set()
    for case in EXAMPLES:
        if "refused" in case:
            continue
        with writing_in(language):
            data = workbook_bytes(case["sheet"] | {"remarks": '=1+1 6"'})
        sheet = read_workbook(read_grids(data))
        found, wanted = (
            values_in(read_part(kind_of(each).model, each | {"remarks": None}))
            for each in (sheet, case["sheet"])
        )
        assert found == wanted, case["name"]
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
