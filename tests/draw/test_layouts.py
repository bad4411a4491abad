"""Each picture says what its data says."""

import re
from xml.etree import ElementTree

import pytest

from combpark import draw
from combpark.draw import limits


def places(picture):
    labels = ElementTree.fromstring(picture.svg()).findall("{*}text")
    return {label.text: (float(label.get("x")), float(label.get("y"))) for label in labels}


def test_a_run_elides_gaps_and_shows_who_left():
    picture = draw.run_picture([-1, -1, 99, 0], [-1, 0, 99, None], ["red", "blue", "red", "green"])
    assert picture.text().splitlines() == [
        "car 1    1                   red",
        "car 2    o--->2              blue",
        "car 3    :    :         3    red",
        "car 4    :    x         :    green, drove away",
        "street  [1    2]  ...  [3]",
        "spot    -1    0   ...  99",
    ]


@pytest.mark.parametrize(
    ("word", "spots", "way"),
    [
        ([4, 4], [4, 1], "->2           o--"),
        ([1, 1], [1, 4], "--o           2<-"),
        ([1, 2, 3, 1], [1, 2, 3, 4], "  o---------->4"),
    ],
)
def test_a_way_on_a_circle_stays_in_its_block(word, spots, way):
    last_car = draw.run_picture(word, spots, circle=4).text().splitlines()[len(word) - 1]
    assert last_car == f"car {len(word)}  {way}"


def test_forest_nodes_are_over_their_spots():
    at = places(draw.forest_picture([-11, -10, 10**9], [2, 0, 0], [100, 200, 300]))
    assert [at[label][0] for label in ("100", "200", "300")] == [at[s][0] for s in ("−11", "−10", "1000000000")]
    assert at["200"][1] < at["100"][1] < at["−11"][1]


def test_an_only_child_is_on_its_own_side():
    left, right = draw.binary_tree_picture([2, 0], [7, 8]), draw.binary_tree_picture([0, 1], [8, 7])
    assert places(left)["7"][0] < places(left)["8"][0]
    assert places(right)["7"][0] > places(right)["8"][0]
    assert (left.text(), right.text()) == ("  _8\n /\n7", "8_\n  \\\n   7")


def test_children_keep_their_order():
    picture = draw.rooted_tree_picture([[3, 1, 2], [], [], []], range(4))
    assert picture.text().splitlines() == ["    0", "+---+---+", "3   1   2"]
    assert places(picture)["3"] < places(picture)["1"] < places(picture)["2"]


def test_dyck_labels_follow_the_north_steps():
    at = places(draw.dyck_picture([1, 1, 3], [2, 3, 1]))
    step = at["2"][1] - at["3"][1]
    assert step > 0
    assert at["3"][0] == at["2"][0]
    assert at["1"] == (at["2"][0] + 2 * step, at["2"][1] - 2 * step)


def test_parts_go_in_a_row_until_it_is_too_wide():
    node = draw.binary_tree_picture([0], [5])
    assert draw.side_by_side([("P", node), ("Q", node)]).text() == "P      Q\n5      5"
    wide = draw.binary_tree_picture([*range(2, 41), 0])
    at = places(draw.side_by_side([("P", wide), ("Q", wide)]))
    assert at["P"][0] == at["Q"][0]
    assert at["P"][1] < at["Q"][1]


def test_bars_are_proportional_past_the_range_of_floats():
    picture = draw.bar_chart("x", [(0, 10**5000), (1, 4 * 10**5000)])
    _, low, high = (float(box.get("height")) for box in ElementTree.fromstring(picture.svg()).findall("{*}rect"))
    assert high == 4 * low
    assert [line.count("#") for line in picture.text().splitlines()] == [0, 10, 40]


def test_thousands_of_values_still_make_a_chart():
    picture = draw.bar_chart("area", [(value, value + 1) for value in range(3161)])
    assert sum(map(int, re.findall(r"\.\.\d+ +(\d+)", picture.text()))) == 3161 * 3162 // 2
    assert {"0", "1000", "3000", "area"} <= places(picture).keys()
    assert "<polygon" in picture.svg()


def test_bars_that_are_left_out_are_counted():
    picture = draw.bar_chart("shape", [(f"s{k}", 1) for k in range(limits.MAX_BAR_ROWS + 7)])
    assert all("the last 7 values" in form for form in (picture.text(), picture.svg(), picture.latex()))


def test_a_heat_map_has_x_across_and_y_upward():
    at = places(draw.heat_map("xy", [((0, 0), 11), ((0, 1), 22), ((1, 0), 33)]))
    assert at["11"][0] == at["22"][0] < at["33"][0]
    assert at["11"][1] == at["33"][1] > at["22"][1]


def test_a_wide_heat_map_adds_neighbors_up():
    text = draw.heat_map("xy", [((x, 0), 1) for x in range(-100, 100)]).text()
    assert text.splitlines()[1].split()[2:] == ["5"] * 40
    assert "x is added up in ranges of 5" in text


def test_a_table_shows_a_thumbnail_or_its_text():
    picture = draw.table_picture(["shape", "n"], [[draw.Thumbnail("(.)", [2, 0]), 12]], {(0, 1)})
    assert picture.text().splitlines() == ["shape   n", "-----  ---", "(.)    12*"]
    assert "(.)" not in picture.svg() + picture.latex()
    assert picture.latex().count("circle") == 2
    assert "*" in places(picture)
    assert "$^*$" in picture.latex()


def test_table_text_has_every_digit():
    assert draw.table_text(["n"], [[10**5000]]).endswith("\n1" + "0" * 5000)


def test_a_long_table_is_whole_only_as_text():
    rows = [[draw.Thumbnail("shape", [0]), k] for k in range(16796)]
    picture = draw.table_picture(["shape", "k"], rows, {(0, 1), (9000, 1)})
    assert len(picture.text().splitlines()) == 2 + 16796
    for form in (picture.svg(), picture.latex()):
        assert "16,781 more rows, with 1 marked cell" in form
        assert len(form) < 20_000


def test_large_objects_get_a_summary():
    nodes, cars = 100_000, 1_000_000
    comb = [*range(2, nodes + 1), 0]
    for size, picture in [
        ("100,000 nodes", draw.binary_tree_picture(comb)),
        ("100,000 nodes in 1 tree", draw.forest_picture(range(nodes), comb)),
        ("100,000 edges", draw.rooted_tree_picture([[v + 1] for v in range(nodes)] + [[]])),
        ("100,000 north steps", draw.dyck_picture([1] * nodes)),
        ("1,000,000 cars: 999,999 drove away", draw.run_picture([1] * cars, [1] + [None] * (cars - 1))),
        ("1,000 pairs", draw.heat_map("xy", [((str(k), 0), 1) for k in range(1000)])),
    ]:
        for form in (picture.text(), picture.svg(), picture.latex()):
            assert size in form
            assert "left out" in form
            assert len(form) < 2000
