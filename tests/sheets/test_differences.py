from hypothesis import given
from hypothesis import strategies as st

from permeability_app.sheets.differences import combine, differences

ROWS = st.lists(st.fixed_dictionaries({"t": st.integers(0, 4)}), max_size=5)
SHEETS = st.fixed_dictionaries({"rows": ROWS}, optional={"length": st.integers(0, 2)})


def rows(*times):
    return {"rows": [{"t": time} for time in times]}


def test_a_row_put_in_above_a_long_record_is_one_change():
    found = list(differences(rows(*range(1, 1000)), rows(*range(1000))))
    assert found == [{"path": "rows.0", "before": None, "after": {"t": 0}}]


def test_edits_of_different_cells_and_new_rows_are_all_kept():
    mine, theirs = rows(10, 2, 3) | {"length": 1}, rows(1, 20)
    assert combine(rows(1, 2), mine, theirs) == (rows(10, 20, 3) | {"length": 1}, [])


def test_one_cell_changed_twice_is_a_clash():
    assert combine(rows(1), rows(2), rows(3))[1] == ["rows.0.t"]
    assert combine(rows(1), rows(1, 205), rows(1, 250))[1] == ["rows.1.t"]


def test_cells_are_not_paired_once_rows_have_moved():
    edited = {"rows": [{"t": 1}, {"t": 2, "v": 9}]}
    assert combine(rows(1, 2), edited, rows(0, 1, 2))[1] == ["rows"]
    assert combine(rows(1, 2), edited, rows(2))[1] == ["rows"]


@given(SHEETS, SHEETS)
def test_differences_are_empty_only_for_equals(before, after):
    assert (list(differences(before, after)) == []) == (before == after)


@given(SHEETS, SHEETS, SHEETS)
def test_without_a_clash_no_new_row_is_lost(base, mine, theirs):
    combined, clashes = combine(base, mine, theirs)
    new = [row for row in mine["rows"] + theirs["rows"] if row not in base["rows"]]
    assert clashes or all(row in combined["rows"] for row in new)
