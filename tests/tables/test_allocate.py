import io
import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import stochfair as sf

BEST = sf.MaxWelfare()
LONG = "who,what,value\nx,a,1\nx,b,2\ny,a,3\ny,b,4"


def csv(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


def test_every_form_of_a_table_gives_one_report():
    rows = {
        "north": {"a": 3, "b": 1, "c": 5},
        "south": {"c": 4, "b": 2, "a": 1},
    }
    frame = pd.DataFrame.from_dict(rows, orient="index")
    kinds = ["Int64", "Float64", "uint8", "float32", object, "category"]
    for table in (rows, frame, *map(frame.astype, kinds)):
        report = sf.allocate(table, BEST)
        assert report.bundles == {"north": ["a", "c"], "south": ["b"]}
        assert report.envy.to_numpy().tolist() == [["south", "north", 3]]
        assert report.utilities.loc["south", "north"] == 5
        assert (report.envy_free, report.ef1, report.proportional) == (
            False,
            True,
            False,
        )
        assert (report.welfare, report.best_welfare) == (10, 10)
    assert sf.allocate(frame.to_numpy(), BEST).bundles == {0: [0, 2], 1: [1]}


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (csv("name,a,b\nx,1,2\ny,3,4"), "'x' for item 'name'.*read_values"),
        (csv(",a,b\n0,1,2\n1,3,4"), "Unnamed: 0.*read_values"),
        (csv("name;a;b\nx;1;2\ny;3;4"), "semicolons.*read_values"),
        (
            csv("name;a;b\nx;1;2\ny;3;4", index_col=0),
            "semicolons.*read_values",
        ),
        (csv("name;a;b\nx;1,5;2\ny;3;4,5"), "semicolons.*read_values"),
        (csv("name\ta\tb\nx\t1\t2"), "tabs.*read_values"),
        (
            csv("name;a;b\nx;1;2\ny;3;4,5", sep=";", index_col=0),
            "'y' has '4,5' for item 'b'.*decimal commas.*read_values",
        ),
        (
            csv("name,a,b\nx,1,2\ny,,4", index_col=0),
            "'y' has a blank for item 'a'.*missing=0",
        ),
        (
            csv("name,a,b\nx,1,-2\ny,3,4", index_col=0),
            "'x' has a negative value for item 'b'.*shift",
        ),
        (csv("name,a,b\nx,1,inf\ny,3,4", index_col=0), "'x' has an infinite"),
        (
            csv("name,a,b\nx,1,2\nx,3,4", index_col=0),
            "agent 'x' appears more than once",
        ),
        (csv("name,a,a\nx,1,2\ny,3,4", index_col=0), "'a' and 'a.1'"),
        (csv("name,a,b\nx,1,2\n,3,4", index_col=0), "blank label"),
        (csv("name,a,b\nx,1,2\n,,\n,,", index_col=0), "blank label"),
        (
            csv("name,a,b\nx,1,2\ny,3,4\nTotal,4,6", index_col=0),
            "agent 'Total' is the sum of the others",
        ),
        (
            csv("name,a,b,sum\nx,1,2,3\ny,3,4,7", index_col=0),
            "item 'sum' is the sum of the others",
        ),
        (
            csv("name,a,b\nx,1,lots\ny,3,4", index_col=0),
            "'x' has 'lots' for item 'b'",
        ),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "item 'a' appears more"),
        (
            pd.DataFrame({"a": [1, None]}, dtype="Int64"),
            "1 has a blank for item 'a'",
        ),
        (
            {"x": {"a": 1, "b": 2}, "y": {"a": 1}},
            "'y' has a blank for item 'b'.*missing=0",
        ),
        ({"x": [1, 2]}, "give each agent a dict"),
        ({}, "no agents"),
        (pd.DataFrame(columns=["a"]), "no agents"),
        ({"x": {}}, "no items"),
        ([[1, 2], [3]], "rectangular"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), "1 has a blank for item 0"),
        ([1, 2], "path, a DataFrame"),
        (csv('name,a\nx,"1,200"', index_col=0), "thousands.*read_values"),
        (csv(LONG), "set_index.*read_values"),
        (csv(LONG, index_col=0), "pivot the table if it is long.*read_values"),
        (csv("name,Total,a,b\nx,3,1,2\ny,7,3,4", index_col=0), "read_values"),
        (csv("Title,,\nname,a,b\nx,1,2", index_col=0), "Unnamed.*read_values"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_a_doubtful_table_is_refused_with_its_mend(table, reason):
    with pytest.raises(ValueError, match=reason):
        sf.allocate(table, BEST)


@pytest.mark.parametrize(
    ("text", "index", "cause"),
    [
        ("name,Total points,a,b\nx,3,1,2\ny,7,3,4", 0, "'Total points'"),
        ("name,a,b\nx,1,2\ny,3,4\nGrand Total,4,6", 0, "'Grand Total'"),
        ("name,a,b\nAll,4,6\nx,1,2\ny,3,4", 0, "'All'"),
        ("name,ID,a\nx,1,5\ny,2,4", 0, "'ID' looks like no item"),
        ("name,a,b\nx,1,2,\ny,3,4,", 0, "shift"),
        ("name,a,b\nx,1,2,\ny,3,4,", None, "shift"),
        ("u,i,r\n1,7,5\n1,8,2\n2,7,3\n2,8,4", None, "long"),
        ("x,1,2\ny,3,4", 0, "heading"),
        ("1,2\n3,4", None, "heading"),
        ("1,2\n3,4", 0, "heading"),
        ("item,x,y\na,1,2\nb,3,4", 0, "items seem to be in the rows"),
    ],
)
def test_a_sign_of_a_misread_file_gets_a_warning(text, index, cause):
    with pytest.warns(UserWarning, match=f"{cause}.*read_values") as caught:
        sf.allocate(csv(text, index_col=index), BEST, missing=0)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_a_path_and_a_polars_frame_keep_their_labels(tmp_path):
    (path := tmp_path / "values.csv").write_text("who,a,b\nNA,3,1\n007,1,2")
    for table in (path, str(path), pl.read_csv(path)):
        assert sf.allocate(table, BEST).bundles == {"NA": ["a"], "007": ["b"]}
    unnamed = pl.DataFrame({"a": [3, 1], "b": [None, 2]})
    assert sf.allocate(unnamed, BEST, missing=0).bundles == {
        0: ["a"],
        1: ["b"],
    }


def test_nullable_labels_become_plain_python():
    agents, items = (pd.Index(x, dtype="Int64") for x in ([5, 7], [10, 30]))
    table = pd.DataFrame([[1, 5], [4, 3]], agents, items)
    bundles = sf.allocate(table, sf.MaxWelfare()).bundles
    assert json.dumps(bundles) == '{"5": [30], "7": [10]}'
    with pytest.raises(ValueError, match="agent 7 has 'x' for item 30,"):
        sf.allocate(pd.DataFrame([[1, 5], [4, "x"]], agents, items))
    with pytest.raises(ValueError, match="the agent 5 appears more"):
        sf.allocate(table.iloc[[0, 0]])


def test_a_table_changed_after_reading_is_checked_again(tmp_path):
    (path := tmp_path / "values.csv").write_text("who,a,b\nx,3,1\ny,1,2")
    table = sf.read_values(path)
    with pytest.warns(UserWarning, match="'All' looks like a total"):
        sf.allocate(table.assign(All=table.sum(axis=1)), BEST)


@pytest.mark.parametrize("missing", [-1, np.nan, np.inf, "0"])
def test_a_blank_stands_for_a_value(missing):
    with pytest.raises(ValueError, match="^missing "):
        sf.allocate([[1, 5], [5, 1]], missing=missing)


def test_the_caller_says_what_a_blank_stands_for():
    frame = csv("name,a,b\nx,1,2\ny,,1", index_col=0)
    for table in (frame, {"x": {"a": 1, "b": 2}, "y": {"b": 1}}):
        assert sf.allocate(table, BEST, missing=5).bundles["y"] == ["a"]
        assert sf.allocate(table, BEST, missing=0).bundles["y"] == []
    assert frame.isna().sum().sum() == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "rule", [sf.Ranking(), sf.RoundRobin(), BEST], ids=repr
)
@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame([[0, 0, 0], [1, 2, 3]]),
        pd.DataFrame(np.zeros((2, 2))),
        pd.DataFrame(np.ones((3, 7), dtype=np.int16)),
        pd.DataFrame([[1, 5], [5, 1]], ["東", "Ωμέγα"], ["שולחן", 7]),
        pd.DataFrame([[1, 5], [5, 1]], [10, 5], [2020, 2021]),
        pd.DataFrame([[1, 2, 4]]),
        pd.DataFrame([[1], [2], [3], [4]]),
        pd.DataFrame(np.arange(900).reshape(30, 30)),
    ],
    ids=[
        "one zero",
        "all zero",
        "equal",
        "scripts",
        "integers",
        "one agent",
        "one item",
        "long",
    ],
)
def test_odd_tables_simply_work(table, rule):
    report = sf.allocate(table, rule, rng=0)
    assert list(report.bundles) == list(table.index)
    given = [item for bundle in report.bundles.values() for item in bundle]
    assert sorted(given, key=str) == sorted(table.columns, key=str)
    assert 0 <= report.welfare_ratio <= 1
    assert str(table.index[0]) in repr(report)
    assert "nan" not in report._repr_html_()


def test_labels_stay_text_in_html():
    table = {
        "<b>x</b>": {"<script>": 1, "a&b": 1},
        "<i>": {"<script>": 2, "a&b": 2},
    }
    html = sf.allocate(table, BEST)._repr_html_()
    assert "&lt;b&gt;x&lt;/b&gt; envies &lt;i&gt;" in html
    assert "&lt;script&gt;, a&amp;b" in html
    assert not any(tag in html for tag in ("<b>", "<i>", "<script>"))


def test_a_seed_gives_one_allocation_in_any_process():
    program = """
import stochfair as sf
table = {agent: dict.fromkeys("abcdefghijkl", 1) for agent in "xyz"}
print(sf.allocate(table, sf.Ranking(), rng=3).bundles)
print(sf.allocate(table, sf.Ranking(), rng=4).bundles)
"""
    one, other = (
        subprocess.check_output(
            [sys.executable, "-c", program],
            env={**os.environ, "PYTHONHASHSEED": x},
        ).splitlines()
        for x in ("1", "2")
    )
    assert one == other
    assert one[0] != one[1]
