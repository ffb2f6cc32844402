import contextlib
import json

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from numexplorer.cli import main
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import completed
from numexplorer.model.tables.table import read_table

POINTS = [[0.25, 1], [1.5, -3.5], [2, 1200.75], [3, 4]]
NIST_LIKE = """Dataset Name:  Made up
Data:          1 Response Variable (y)
               4 Observations
     Parameter      Estimate      Deviation
        B0          -0.26         0.23
        B1           1.00         0.42E-03
Regression    1     4255.1   4255.1   5436.5

Data:      t        v
"""


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0.25,1\n1.5,-3.5\n2,1200.75\n3,4", ["", ""]),
        ("t, v\r\n0.25, 1\r\n1.5, -3.5\r\n2, 1200.75\r\n3, 4\r\n,\r\n", ["t", "v"]),
        ("Run 3;\nt;v\ns;m/s\n0,25;1\n1,5;−3,5\n2;1.200,75\n3;4", ["t", "v"]),
        ('sep=,\nt,v\n"0,25",1\n"1,5","-3,5"\n2,"1200,75"\n3,4', ["t", "v"]),
        ('t\tv\n0.25\t1\n1.5\t-3.5\n2\t"1,200.75"\n3\t4', ["t", "v"]),
        ("# t (s)  v\n 2.5D-01  1\n\n 1.5  -3.5\n# pause\n 2  1200.75\n 3  4", ["t (s)", "v"]),
        ("0,25 1\n1,5 -3,5\n2 1200,75\n3 4", ["", ""]),
        ("0.25\t\t1\n1.5\t-3.5\n2\t\t1200.75\n3\t4", ["", ""]),
        ("| t | v |\n|---|---|\n| 1/4 | 1 |\n| 1.5 | -3.5 |\n| 2 | 1200.75 |\n| ３ | 4 |", ["t", "v"]),
        (NIST_LIKE + "  .25  1\n 1.5  -3.5\n 2  1200.75\n 3  4\n", ["t", "v"]),
        ("d = [0.25 1; 1.5 -3.5; 2 1200.75; 3 4];", ["", ""]),
        ("0.25 1; 1.5 -3.5; 2 1200.75; 3 4", ["", ""]),
        ("t = [0.25 1.5 2 3]; v = [1, -3.5, 1200.75, 4];", ["t", "v"]),
        ("t 0.25 1.5 2 3\nv 1 -3.5 1200.75 4", ["t", "v"]),
        ("# name: t\n# rows: 1\n 0.25 1.5 2 3\n\n# name: v\n# rows: 4\n 1\n -3.5\n 1200.75\n 4\n", ["t", "v"]),
    ],
)
def test_ordinary_files_read_like_a_clean_one(solve, text, names):
    out = solve("interpolate", "lagrange", data=text, at="0.25; 1.5; 2; 3")
    assert (out["result"]["values"], out["warnings"]) == ([y for _, y in POINTS], [])
    assert completed(read_table(text)).layout.names == names


@pytest.mark.parametrize(
    ("text", "lines", "said"),
    [
        ("x,y\n0,5..0\n1,1\n2,2\n3,3", [2], "5..0"),
        ("x,y\noops,7\n1,1\n2,2\n3,3", [2], "oops"),
        ("x,y\n1,1\n2,2\n2.5,#N/A\n3,3\n4,\nTotal,6", [4, 6, 7], "y is missing"),
        ("id,x,y\nA,1,1\nB,2,2\n,4,NA\n,3,3\n,5,5", [4], "NA"),
        ("x,y\n1,1\n1,5,9\n2,2\n3,3", [3], "3 cells"),
        ("1 1\n1.5\n2 2\n3 3", [2], "1 cell"),
        ("x     y     z\n1     1     5\n1.5         9\n2     2\n3     3     5", [3], "y is missing"),
    ],
)
def test_no_row_is_dropped_in_silence(solve, text, lines, said):
    out = solve("fit", "qr", data=text)
    assert out["result"]["coefficients"] == pytest.approx([0, 1], abs=1e-12)
    assert [each["line"] for each in out["result"]["skipped"]] == lines
    assert out["warnings"] == ["rows-skipped"] and said in out["message"]


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"data": "1\t1,234\n2\t2,345\n3\t3,456"}, "thousands"),
        ({"data": "x,y\n0,5,1,5\n1,5,2,5\n2,5,3,5"}, "decimal"),
        ({"data": "a,b\nc,d"}, "no numbers"),
        ({"data": "1\n2\n3"}, "only one"),
        ({"data": "t,v\n1,2\n3,4\n5,6", "x": "w"}, "t, v"),
        ({"data": "1 2\n" * 2_002_000}, "limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_cannot_be_decided_is_named(solve, inputs, said):
    out = solve("fit", "qr", **inputs)
    assert out["outcome"] == "invalid" and said in out["message"]


def test_labels_dates_and_unequal_columns(solve):
    text = "site,day,level,t 2,x 2\nA 1,2026-01-01,0,0,0\nB 2,2026-01-02,86400,1,2\n,,,2,4"
    assert solve("fit", "qr", data=text, x="day", y="level")["result"]["coefficients"][1] == pytest.approx(1)
    out = solve("fit", "qr", data=text, y="x 2", basis="t_2")
    assert (out["result"]["points"], out["result"]["coefficients"], out["warnings"]) == (3, pytest.approx([2]), [])


def test_editing_a_cell_keeps_everything_else():
    table = completed(read_table("Run 3;\nt;v;note\n0,5;1;fine\n1,5;2;odd"))
    assert table.edited(1, {1: "2.25"}) == "Run 3;\nt;v;note\n0,5;1;fine\n1,5;2,25;odd"


def test_a_workbook(tmp_path, capsys):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Results")
    for row in [["Spring test"], [], [None, "load", "length"], [None, 0, 0.5], [None, 1, 2.5], [None, 2, 4.5]]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    (tmp_path / "b.xlsx").write_bytes((tmp_path / "a.xlsx").read_bytes()[:900])
    assert main(["solve", "fit", "qr", f"data=@{tmp_path / 'a.xlsx'}", "x=load", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["result"]["coefficients"] == pytest.approx([0.5, 2])
    assert main(["solve", "fit", "qr", f"data=@{tmp_path / 'b.xlsx'}"]) == 2
    assert "damaged" in capsys.readouterr().err


SCRAPS = st.lists(
    st.sampled_from([*'0129.,;\t \n\n"[]-e#%/|=x', "NA", "sep=", "# name: a\n", "2026-01-01", "pi"]), max_size=40
)


@settings(max_examples=400)
@given(st.text() | SCRAPS.map("".join))
def test_any_text_is_a_table_a_matrix_or_a_message(solve, text):
    for out in (
        solve("fit", "qr", data=text),
        solve("linear", "partial", A=text),
        solve("linear", "partial", A="1", b=text),
    ):
        assert out["message"]
    with contextlib.suppress(InputError):
        assert completed(read_table(text)).description()
