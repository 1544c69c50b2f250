"""Publication 188's Tables 6 and 10, typed on a phone at the rig."""

from playwright.sync_api import expect

from tests.samples import pdf_pages

# The meter after each five minutes. The scan's 17179 is 17197, and later readings follow from it.
TABLE_6 = (
    (16846, 16858),
    (16888, 16921),
    (16976, 17034),
    (17117, 17197),
    (17265, 17335),
    (17390, 17448),
    (17485, 17503, 17526),
)


def signed_text(visit, address):
    supervisor = visit("supervisor", width=390)
    supervisor.sign(address)
    return " ".join(pdf_pages(supervisor.download(supervisor.page.locator("a[href^='/reports/']"))))


def test_table_6_through_a_network_cut_and_a_closed_tab(visit):
    person = visit("technician", width=390)
    person.expects_refusals = True
    address = person.start_test("lugeon")
    person.add_borehole({"Borehole no.": "BH 15", "Water table": "25"})
    expect(person.box("Water table")).to_have_value("25")
    person.fill({"Top of section": "47", "Bottom of section": "52", "Hole diameter": "76"})
    person.fill({"Gauge height": "0.3"})
    stages = person.page.locator(".part")
    person.cell("readings", 0, "meter_start", stages.first).fill("16833")
    person.saving_is("saved")

    person.context.set_offline(True)
    for index, meters in enumerate(TABLE_6):
        first = person.cell("readings", 0, "meter_end", stages.nth(index))
        assert first.get_attribute("inputmode") == "decimal"
        person.type_cells(first, meters)
        advice = stages.nth(index).locator(".steadiness")
        expect(advice).to_contain_text("Not stable yet" if index == 6 else "You can move on")
    expect(advice).to_contain_text("21.7 percent")  # 18 and 23 litres
    person.saving_is("offline")
    person.sees("Not sent yet. Kept on this device.")
    person.page.close(run_before_unload=True)

    person.open_tab()
    person.context.set_offline(False)
    with person.page.expect_response(lambda reply: reply.url.endswith("/save/") and reply.ok):
        person.page.goto("/")  # any page sends what was left
    person.page.goto(address)
    person.shows_result("Dilation")
    expect(person.page.locator("[data-charts] img")).to_have_count(2)
    person.check_page()
    person.submit()
    text = signed_text(visit, address)
    for wanted in ("17503 17526 23", "1 Lu", "Dilation (group C)", "1.68 × 10"):
        assert wanted in text


def test_table_10_in_persian(visit):
    person = visit("technician", "fa", 390)
    address = person.start_test("lefranc")
    person.add_borehole({"Borehole no.": "S4", "Water table": "۰/۸"})
    person.box("Method").select_option("constant_head")
    person.box("Geometry").select_option("section")
    sizes = {"Top of section": "۱۲", "Bottom of section": "۱۳", "Casing height": "۰/۳"}
    person.fill(sizes | {"Casing diameter": "۱۱۳", "Section diameter": "۱۰۱"})
    expect(person.page.locator("[data-slot=sketch] img")).to_be_visible()
    expect(person.cell("readings", 0, "level")).to_be_hidden()
    for row, minutes in ((1, "۱"), (5, "۵"), (6, "۱۰"), (11, "۴۰")):
        expect(person.cell("readings", row, "time")).to_have_value(minutes)
    # The table was read at 0, 5, 10, 15, 25 and 35 minutes: rows are skipped, and one is retimed.
    for row, meter in ((0, 4505), (5, 4550), (6, 4591), (7, 4635), (9, 4725)):
        person.cell("readings", row, "meter").fill(person.digits(meter))
    person.type_cells(person.cell("readings", 10, "time"), [35, 4815])
    expect(person.page.locator(".steadiness")).to_have_attribute("data-state", "steady")
    person.shows_result("6.54")
    person.check_page()
    person.submit()
    assert "6.54 × 10" in signed_text(visit, address)


def test_the_meter_its_unit_and_the_duration_follow_through_the_stages(visit):
    person = visit("technician")
    person.start_test("lugeon")
    first, second = (person.page.locator(".part").nth(index) for index in (0, 1))
    person.type_cells(person.cell("readings", 0, "duration", first), [2, 1960, 1999])
    person.type_cells(person.cell("readings", 0, "meter_end", second), [2030])
    expect(person.cell("readings", 0, "duration", second)).to_have_value("2")
    person.cell("readings", 0, "meter_end", first).focus()
    for key in ("End", *["Backspace"] * 4, *"2000"):
        person.page.keyboard.press(key)
    expect(person.cell("readings", 0, "meter_start", second)).to_have_value("2000")
    first.locator("[data-unit$=meter_start]").select_option("m3")
    expect(second.locator("[data-unit$=meter_end]")).to_have_value("m3")
    stray = person.cell("readings", 1, "meter_end", second)
    stray.press("7")
    stray.press("Backspace")
    expect(person.cell("readings", 1, "meter_start", second)).to_have_class("suggested")


def test_a_rig_is_saved_once_and_reused(visit):
    person = visit("technician")
    person.start_test("lugeon")
    person.page.get_by_text("Rods and friction").click()
    person.type_cells(person.cell("friction_loss", 0, "flow"), [40, 0.25])
    person.press("Save as new")
    person.fill({"Name or number": "Rig 7"}, person.page.locator("dialog"))
    person.press("Add", person.page.locator("dialog"))
    expect(person.box("Rig").locator("option:checked")).to_have_text("Rig 7")
    person.saving_is("saved")

    person.page.goto("/instruments/")
    person.press("Rig 7")
    person.press("Edit")
    person.cell("friction_loss", 0, "pressure").fill("0.3")
    person.press("Save")
    person.sees("Saved.")
    person.start_test("lugeon")
    person.box("Rig").select_option(label="Rig 7")
    expect(person.cell("friction_loss", 0, "pressure")).to_have_value("0.3")


def test_the_window_is_set_on_the_plot(visit):
    person = visit("technician")
    person.start_test("pumping")
    person.box("Method").select_option("cooper_jacob")
    person.box("Aquifer").select_option("confined")
    person.fill({"Pumping rate": "10", "Saturated thickness": "8", "Distance": "60"})
    # Theis's curve for k = 0.05 cm/s.
    curve = (1, 0.0677, 10, 0.4151, 100, 0.8601, 200, 0.9972, 1000, 1.3168)
    person.type_cells(person.cell("readings", 0, "time"), curve)
    early = person.page.locator("[data-code=early_time]")
    expect(early).to_be_visible()
    plot = person.page.locator(".window img")
    expect(person.page.locator("[data-window*='\"high\": 1300']")).to_be_visible()
    plot.scroll_into_view_if_needed()
    size = plot.bounding_box()
    ends = [{"x": size["width"] * share, "y": size["height"] / 2} for share in (0.6, 0.99)]
    plot.drag_to(plot, source_position=ends[0], target_position=ends[1])
    expect(early).to_be_hidden()
    assert 10 < float(person.box("Fit from").input_value()) < 100
    person.shows_result("5.01")
