"""What a file is taken for, and in which encoding."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.exchange.jobs import Upload
from permeability_app.exchange.records_in import COLUMNS, blank_table
from permeability_app.exchange.spreadsheets import Worksheet, xlsx_bytes
from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.exchange.text import decode
from permeability_app.language.script import writing_in
from permeability_app.models import Job, Sample
from tests.exchange.ags_files import FILES

CYRILLIC = FILES / "cp1251.ags"
SCHEDULE = b"Borehole,Sample,Depth (m),Test\nA,1,2,Falling head"
TEXTS = {
    "cp1252": [
        *("20 °C", "63 µm; 5 m²", "Ø 100", "Müller", "Größe", "argile à silex, très altérée"),
        *(
            "Areia média, aluvião",
            "½” – “soft”",
            "Þórsá, móberg",
            "Blåleire på fjell",
            "ÉTÉ",
            "2×3",
        ),
    ],
    "cp1256": [
        "رس",
        "ساخت",
        "گمانه",
        "سد کرخه",
        "ماسه سيلتي",
        "شن و ماسه، 20 °C",
        "عمق (m)",
        "بار آبي",
    ],
    "cp1251": [
        "Глина",
        "ГЛИНА",
        "песок мелкий",
        "Скв-1",
        "Суглинок, 20 °C",
        "ил",
        "Пісок",
        "СУПЕСЬ ПЫЛЕВАТАЯ",
    ],
    "cp1254": ["çakıl", "Yumuşak kil", "İzmir", "küçüğü", "Ayrışmış şist, 20 °C", "BAĞLAYICI"],
}


@pytest.mark.parametrize("encoding", TEXTS)
def test_a_few_words_show_the_encoding(encoding):
    lines = [f'"DATA","BH1","{text}"' for text in TEXTS[encoding]]
    assert [decode(line.encode(encoding)) for line in lines] == [(line, encoding) for line in lines]


@pytest.mark.parametrize(
    ("table", "what"),
    [
        ("Borehole,Depth (m)\nA,30", "boreholes"),
        ("No,BH,X (m),Y (m)\n1,A,5,6", "boreholes"),
        ("Borehole,Sample,Depth (m),Remarks\nA,1,2,Wet", "samples"),
        ("Borehole,No,Depth (m)\nA,1,2", "samples"),
        ("Site list\n\nگمانه;نمونه;عمق (m)\nA;1;2", "samples"),
        ("Hole,Depth (m),Lugeon\nA,2,x", "schedule"),
        ("GROUP,HOLE,Depth (m)\n**Note\nx,A,2", "boreholes"),
    ],
)
def test_a_table_is_known_by_its_headings(table, what, lab):
    assert Upload("", table.encode(), Corrections()).what == what


@pytest.mark.parametrize("language", ["en", "fa"])
@pytest.mark.parametrize("what", COLUMNS)
def test_our_own_tables_are_known_once_they_are_filled_in(what, language, lab):
    with writing_in(language):
        (grid,) = read_grids(blank_table(what))
    rows = [grid.rows[0], ["1"] * len(grid.rows[0])]
    assert Upload("", xlsx_bytes([Worksheet("A", rows)]), Corrections()).what == what


@pytest.mark.parametrize("name", ["rejected.ags", "k-times-ten.ags"])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-16"),
        lambda text: f"Sent by the contractor\n\n{text}".encode("utf-8-sig"),
        lambda text: text.replace('"', "").encode(),
        lambda text: text.replace('"', "").replace(",", ";").encode(),
        lambda text: text.replace('"', "").replace(",", "\t").replace("\n", "\r").encode(),
    ],
    ids=["utf-16", "title", "no quotes", "semicolons", "tabs"],
)
def test_an_ags_file_is_one_however_it_was_saved_or_announced(name, save):
    def rows(groups):
        return [row.values for group in groups.values() for row in group.rows]

    text = (FILES / name).read_text()
    upload = Upload("boreholes", save(text), Corrections())
    assert rows(upload.groups) == rows(read_ags(text.encode())) != []


def sent(data, **more):
    return {"file": SimpleUploadedFile("file", data), **more}


def test_the_page_says_what_it_took_a_file_for_and_can_be_corrected(site, browser_of, work):
    browser, url = browser_of("technician"), f"/projects/{site.project.pk}/import/"

    def preview(data, **more):
        return browser.post(url, sent(data, **more)).context

    assert "testrequest" in preview(SCHEDULE)["plan"].counts()
    assert set(preview(SCHEDULE, what="samples_only")["plan"].counts()) == {"borehole", "sample"}
    unknown = preview(b"Item,Price\nSieve,30")
    assert "could not tell" in unknown["problems"][0].message and len(unknown["contents"]) == 3
    data = CYRILLIC.read_bytes()
    guessed = preview(data)
    assert (guessed["what"], guessed["encoding"]) == ("ags", "cp1251")
    assert guessed["excerpts"] == [word := read_ags(data)["SAMP"].rows[0]["SAMP_DESC"]]
    assert 'name="encoding"' in browser.post(url, sent(data, encoding="utf-8")).json()["html"]
    browser.post(url, sent(data, encoding="cp1252", do="import"))
    work()
    assert Sample.objects.get(depth=1.5).description == word.encode("cp1251").decode("cp1252")


def test_the_api_recognises_a_file_and_names_its_encoding(site, api_of, work):
    api, url = api_of("technician"), f"/api/v1/projects/{site.project.pk}/imports/"
    for said in ({}, {"what": "ags"}, {"what": "samples"}):
        assert api.post(f"{url}preview/", sent(SCHEDULE, **said)).json()["what"] == "schedule"
        plan = api.post(f"{url}preview/", sent(CYRILLIC.read_bytes(), **said)).json()
        assert (plan["what"], plan["encoding"]) == ("ags", "cp1251")
    plan = api.post(f"{url}preview/", sent(CYRILLIC.read_bytes(), encoding="cp1254")).json()
    assert (plan["encoding"], plan["notes"]) == ("cp1254", [])
    assert api.post(url, sent(CYRILLIC.read_bytes())).status_code == 202
    work()
    assert "Windows-1251" in Job.objects.get(state="done").message


def test_the_command_names_a_guess_and_says_where_a_table_goes(lab, tmp_path):
    for flags, is_guessed in (([], True), (["--encoding", "cp1251"], False)):
        call_command("import_ags", CYRILLIC, *flags, project="C", stdout=(said := io.StringIO()))
        assert ("Windows-1251" in said.getvalue()) == is_guessed
    (table := tmp_path / "schedule.csv").write_bytes(SCHEDULE)
    with pytest.raises(CommandError, match="press Import on the project's page"):
        call_command("import_ags", table, project="C")
