"""A table gives the graph that was written, or says why not; a frame agrees with its file; and advice works."""

import io
import itertools
import random
import re
import warnings
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import spectral_gi as sg
from spectral_gi import Graph
from spectral_gi.convert import matrices
from spectral_gi.convert.edge_tables import end_columns

pytestmark = pytest.mark.filterwarnings("error::spectral_gi.InputWarning", "error::spectral_gi.FormatWarning")

POOLS = {
    "letters": list("abcdefgh"),
    "series": [f"node{i}" for i in range(1, 9)],
    "ids": [f"id{i}" for i in range(1, 9)],
    "ends": ["source", "target", "head", "tail", "from", "to", "weight", "type"],
    "mixed": [1, 2, "x", 10, "node1", "node2", 7, "head"],
    "from 0": list(range(8)),
    "numbers": [3, 17, 5, 40, 12, 9, 21, 8],
}
HEADERS = [("source", "target"), ("node1", "node2"), ("origin", "destination"), ("tail", "head"), ("p", "q")]


def read(text, format=None, **options):
    return sg.read_graph(io.StringIO(text), format, **options)


def frame_of(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


def outcome(job):
    "The graph or None, and all that was said."
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            return job(), " ".join(str(warning.message) for warning in caught)
        except sg.InputError as error:
            return None, str(error)


def spelled(graph):
    "All that a graph is, with its names as text and in no order."
    names = [f"{name[0]} {name[1]}" if isinstance(name, tuple) else str(name) for name in graph.vertices]
    order = tuple if graph.directed else sorted
    ends = (tuple(order([names[u], names[v]])) for u, v in graph.edges.tolist())
    return sorted(names), graph.directed, Counter(zip(ends, graph.edge_labels or [None] * graph.m))


def drawn_names(rng, count):
    pool = rng.choice(list(POOLS.values()))
    return pool[:count] if rng.random() < 0.6 else rng.sample(pool, count)


def drawn_numbers(rng, height, width):
    values = rng.choice([[1], [1], [1, 2, 3], [0.5, 2.5]])
    return np.array(
        [[rng.choice(values) * (rng.random() < 0.6) for _ in range(width)] for _ in range(height)]
    )


def blanked(frame, hidden):
    return frame.astype(object).mask(hidden)


def as_matrix(rng):
    "A frame, how to save it, the keywords to read it with, and its graph."
    n, has_index = rng.randint(3, 8), rng.random() < 0.6
    names, numbers = drawn_names(rng, n), drawn_numbers(rng, n, n)
    np.fill_diagonal(numbers[1:], 1)  # so that no row or column is empty
    numbers[0, 1] = 1
    if is_undirected := rng.random() < 0.6:
        numbers = np.tril(numbers) + np.tril(numbers, -1).T
    if rng.random() < 0.8 or n == 3:  # else a header of numbers makes it four weighted edges
        np.fill_diagonal(numbers, 0)
    directed, labelled = bool((numbers != numbers.T).any()), not np.isin(numbers, (0, 1)).all()
    places = np.argwhere(numbers if directed else np.triu(numbers))
    labels = [numbers[u, v].item() for u, v in places] if labelled else None
    graph = Graph(names, [(names[u], names[v]) for u, v in places], directed, edge_labels=labels)
    frame, style = pd.DataFrame(numbers, names, names), rng.choice(["full", "full", "blanks", "triangle"])
    if style == "blanks":
        frame = blanked(frame, numbers == 0)
    if style == "triangle" and is_undirected:
        upper = np.triu(np.ones((n, n), bool), 1)
        frame = blanked(frame, rng.choice([upper, upper.T]))
    if has_index:
        frame = frame.iloc[:, rng.sample(range(n), n)].rename_axis(rng.choice([None, None, "id", "source"]))
    return frame, has_index, {}, graph


def as_edges(rng):
    names = drawn_names(rng, rng.randint(3, 8))
    pairs = list(itertools.combinations(names, 2))
    edges = [tuple(rng.sample(pair, 2)) for pair in rng.sample(pairs, rng.randint(2, min(len(pairs), 9)))]
    frame, keywords, labels = pd.DataFrame(edges, columns=list(rng.choice(HEADERS))), {}, None
    if rng.random() < 0.5:
        labels, keywords = [rng.choice([1, 2, 7, None]) for _ in edges[1:]] + [3], {"edge_label": "weight"}
        frame.insert(rng.choice([0, 2]), "weight", pd.array(labels, "Int64"))
    graph = Graph(dict.fromkeys(itertools.chain(*edges)), edges, edge_labels=labels)
    return frame, rng.random() < 0.5, keywords, graph


def as_two_mode(rng):
    height, width = rng.randint(2, 4), rng.randint(2, 4)
    names, numbers = drawn_names(rng, height + width), drawn_numbers(rng, height, width)
    frame = pd.DataFrame(numbers, names[:height], names[height:])
    are_numbers = not any(isinstance(name, str) for name in names[:height])
    is_counted = names[:height] in (list(range(height)), list(range(1, height + 1)))
    if (are_numbers and end_columns(names[height:])) or (is_counted and (height == width or names[0] == 0)):
        return as_two_mode(rng)  # this is, cell for cell, an edge list or a matrix saved with its row numbers
    graph = Graph.from_biadjacency(frame)
    return blanked(frame, numbers == 0) if rng.random() < 0.3 else frame, True, {}, graph


@pytest.mark.parametrize("rounds", [250, pytest.param(1500, marks=pytest.mark.slow)])
@pytest.mark.parametrize("write, least", [(as_matrix, 0.85), (as_edges, 0.9), (as_two_mode, 0.5)])
def test_a_table_gives_its_graph_or_says_why_not(write, least, rounds):
    rng, right = random.Random(rounds), 0
    for _ in range(rounds):
        frame, has_index, keywords, graph = write(rng)
        text = frame.to_csv(index=has_index)
        jobs = [lambda: read(text, **keywords), lambda: sg.as_graph(frame_of(text), **keywords)]  # noqa: B023
        if has_index:
            jobs.append(lambda: sg.as_graph(frame, **keywords))  # noqa: B023
            jobs.append(lambda: sg.as_graph(frame_of(text, index_col=0), **keywords))  # noqa: B023
        verdicts = []
        for way, (found, said) in enumerate(map(outcome, jobs)):
            verdicts.append(found is not None and spelled(found) == spelled(graph))
            # A remark on something else is no excuse for a wrong graph.
            excused = found is None or re.search(
                "more than one reading|the (ends|rows) are taken|read as (an edge|names)|'p q' is skipped",
                said,
            )
            assert verdicts[-1] or excused, (way, text, said)
        right += all(verdicts)
    assert right > least * rounds


PATH = ["ab", "bc"]
NODES = ["node1", "node2", "node3", "node4"]
IDS = [name.replace("node", "id") for name in NODES]
CLUBS = Graph.from_biadjacency(pd.DataFrame([[1, 1, 0], [0, 1, 1]], ["Ada", "Bo"], ["x", "y", "z"]))
ROWS = ["0,1,0,0", "1,0,1,0", "0,1,0,1", "0,0,1,0"]
TABLES = [
    (
        "\n".join([",".join(["", *NODES]), *map(",".join, zip(NODES, ROWS))]),
        Graph(NODES, zip(NODES, NODES[1:])),
        "",
    ),
    ("EU,NA\n0,1\n1,0", Graph(["EU", "NA"], [("EU", "NA")]), "more than one reading"),
    ("\n".join([",".join(IDS), *ROWS]), Graph(IDS, zip(IDS, IDS[1:])), ""),
    (",a,b,c\na,,1,\nb,1,,1\nc,,1,", Graph("abc", PATH), "an empty cell is read as no edge"),
    (",a,b,c\na,0,,\nb,2,0,\nc,0,3,0", Graph("abc", PATH, edge_labels=[2, 3]), "one triangle is empty"),
    (",x,y,z\nAda,1,1,0\nBo,0,1,1", CLUBS, ""),
    ("pre,post,kind,count\na,b,chem,1\nb,c,chem,2", Graph("abc", PATH), ".*"),
    ("year,origin,destination\n1,a,b\n1,b,c", Graph("abc", PATH), ".*"),
    (",x,y\n0,a,b\n1,b,c", Graph("abc", PATH), "no heading"),
    ("source,target\n1,2\n2,x", Graph("12x", ["12", "2x"]), ".*"),
    ("Friends,,\nsource,target,\na,b,\n,,\nb,c,", Graph("abc", PATH), "title"),
    (
        "ego,alter,tie\na,b,1\na,c,0\nb,c,1",
        Graph("abc", ["ab", "ac", "bc"]),
        "0 in the column 'tie' are edges too",
    ),
    ("source,target\na,b\nb,a\nb,c\nc,b", Graph("abc", PATH), "counts once"),
    ("source,target\nnode1,node2\nnode2,node3", Graph(NODES[:3], zip(NODES, NODES[1:3])), ""),
    ("a,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", Graph("abc", PATH), ""),
    (",X5,a.b,c\n5,0,1,0\na b,1,0,1\nc,0,1,0", Graph(["5", "a b", "c"], [("5", "a b"), ("a b", "c")]), ""),
    (
        ",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,0",
        Graph(["a", "b", "All"], [("a", "b"), ("a", "All"), ("b", "All")]),
        "totals",
    ),
    (
        "no,name,a,b,c,d\n1,a,0,1,0,0\n2,b,1,0,1,0\n3,c,0,1,0,0\n4,d,0,0,0,0",
        Graph("abcd", PATH),
        "beside the matrix",
    ),
    (
        "source,target,from,to\na,b,p,q\nb,c,q,p",
        Graph("abc", PATH),
        "the ends are taken from 'source', 'target'",
    ),
]


def by_polars(text):
    return sg.as_graph(pytest.importorskip("polars").read_csv(io.StringIO(text)))


def by_workbook(text):
    book = pytest.importorskip("openpyxl").Workbook()
    for line in text.split("\n"):
        book.active.append([int(cell) if cell.isdigit() else cell or None for cell in line.split(",")])
    book.save(stream := io.BytesIO())
    return sg.read_graph(io.BytesIO(stream.getvalue()))


def by_parquet(text):
    pytest.importorskip("pyarrow")
    return sg.read_graph(io.BytesIO(frame_of(text).to_parquet()))


@pytest.mark.parametrize("text, graph, note", TABLES)
@pytest.mark.parametrize(
    "way", [read, lambda text: sg.as_graph(frame_of(text)), by_polars, by_workbook, by_parquet]
)
def test_every_supplier_of_cells_gives_the_same_graph(way, text, graph, note):
    found, said = outcome(lambda: way(text))
    assert found is not None and spelled(found) == spelled(graph), said
    assert re.search(note, said) if note else not said


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_an_empty_frame_is_the_empty_graph(library):
    assert sg.as_graph(pytest.importorskip(library).DataFrame()) == sg.Graph(0)


def test_xarray_goes_by_its_coordinates():
    xarray = pytest.importorskip("xarray")
    path = Graph("abc", PATH)
    matrix = path.adjacency_matrix()
    assert sg.as_graph(xarray.DataArray(matrix[:, [1, 0, 2]], {"i": [*"abc"], "j": [*"bac"]})) == path
    assert sg.as_graph(xarray.DataArray(matrix)) == sg.as_graph(matrix)


def test_ends_may_stand_in_the_index_and_cells_may_be_anything():
    frame = pd.DataFrame({"from": [(0, 0), (0, 1)], "to": [(0, 1), (1, 1)], "x": [np.ones(2), np.zeros(2)]})
    graph = Graph([(0, 0), (0, 1), (1, 1)], zip(frame["from"], frame["to"]))
    for form in (frame, frame.set_index("from"), frame.set_index(["from", "to"]), frame.set_axis(["p", "q"])):
        assert sg.as_graph(form) == graph
    assert sg.as_graph(frame, edge_label=lambda data: data["x"].sum()).edge_labels == (2, 0)


@pytest.mark.parametrize("text", ["a,b\nb,c\nc,a", "5,7\n1,2\n2,3\n3,4", "a,b\nb,c\nhead,tail\nc,d"])
def test_an_edge_that_read_csv_took_for_the_header_is_missed_aloud(text):
    with pytest.warns(sg.InputWarning, match="header=None"):
        sg.as_graph(frame_of(text))
    assert spelled(sg.as_graph(frame_of(text, header=None))) == spelled(read(text))


@pytest.mark.parametrize("text", ["\n".join(ROWS), "\n".join(map(",".join, zip("abcd", ROWS)))])
def test_a_matrix_that_lost_its_first_row_to_read_csv_is_refused(text):
    with pytest.raises(sg.InputError, match="header=None"):
        sg.as_graph(frame_of(text))
    assert sg.as_graph(frame_of(text, header=None)) == read(text)
    assert (read(text).n, read(text).m) == (4, 3)


@pytest.mark.parametrize(
    "job, remark",
    [
        (
            lambda: sg.as_graph(pd.DataFrame({"source": [1.0, 2.0, 3.0], "target": [2.0, 3.0, np.nan]})),
            "lacks an end",
        ),
        (lambda: sg.as_graph(pd.DataFrame({"p": [1, 2, 3], "q": [np.ones(2)] * 3})), "hashable"),
        (lambda: read("a,b,c\n,1,\n1,,\n,,"), "expected 3 fields"),
        (lambda: read("6 5\n1 2\n2 3\n3 4\n4 5\n5 1\n1 3"), "if it gives the sizes"),
        (lambda: read(',a,b\na,0,"1,200"\nb,"1,200",0'), "not '1,200'"),
        (lambda: read("name,w,x,y,z\nAda,n/a,1,0,0\nBo,0,1,1,0\nCy,0,0,1,1"), "not 'n/a'"),
        (lambda: read(",from,to\na,3,0\nb,1,0\nc,3,1"), "more than one reading"),
    ],
)
def test_what_could_be_lost_is_mentioned(job, remark):
    assert remark in outcome(job)[1]


@pytest.mark.parametrize("rows", [[[0, 4], [1, 0]], [[3, 1], [1, 2]], [[0, 1, 5], [1, 2, 7], [2, 0, 9]]])
@pytest.mark.parametrize("start", [0, 1])
def test_a_numbered_square_is_a_matrix_first(rows, start):
    names = range(start, start + len(rows))
    frame, expected = pd.DataFrame(rows, names, names), sg.as_graph(np.array(rows, float))
    for job in (
        lambda: sg.as_graph(frame),
        lambda: sg.as_graph(frame_of(frame.to_csv(), index_col=0)),
        lambda: read(frame.to_csv()),
        lambda: read(frame.to_csv(sep=" ", index_label=False)),
    ):
        found, said = outcome(job)
        assert sg.is_isomorphic(found, expected) and "more than one reading" in said


@pytest.mark.parametrize("mark", ["NA", "NaN", "nan"])
@pytest.mark.parametrize("separator", ", ")
@pytest.mark.parametrize("has_names", [False, True])
@pytest.mark.parametrize("hidden", [np.eye(4), np.tri(4), np.tri(4).T])
def test_na_in_a_matrix_is_an_empty_cell(mark, separator, has_names, hidden):
    names, path = ["EU", "NA", "SA", "AS"], sg.families.path(4)
    frame = blanked(pd.DataFrame(path.adjacency_matrix().astype(int), names, names), hidden > 0)
    text = frame.to_csv(sep=separator, na_rep=mark, index=has_names, header=has_names, index_label=False)
    found, said = outcome(lambda: read(text))
    assert sg.is_isomorphic(found, path) and "empty" in said


@pytest.mark.parametrize(
    "edges",
    [
        [("node1", "node2")],
        [("node1", "node2"), ("node2", "node3")],
        [("node1", "node2"), ("node3", "node4")],
        [("tail", "head"), ("head", "ear")],
        [(1, 2, 1, 2), (7, "x", 2, 5), ("y", 1, 5, 5), ("z", 7, 5, 1)],
    ],
)
def test_a_frame_of_tuples_keeps_all_its_edges(edges):
    pairs = [edge[:2] for edge in edges]
    expected = Graph(dict.fromkeys(itertools.chain(*pairs)), pairs)
    assert outcome(lambda: sg.as_graph(pd.DataFrame(edges)))[0] == expected


@pytest.mark.parametrize(
    "text, remark, mended, size",
    [
        ("a b 1,5\nb c 2,5", "put tabs", "a\tb\t1,5\nb\tc\t2,5", (3, 2)),
        ("p q\n1 a b\n2 b c\n3 c a", "numbers the rows", "source target\n1 a b\n2 b c\n3 c a", (3, 3)),
        ("0,a,b\n1,b,c\n2,c,a", "numbers the rows", ",source,target\n0,a,b\n1,b,c\n2,c,a", (3, 3)),
        ("from,to\na,b\nb,NA\nc,NA", "missing end", "from,to\na,b", (2, 1)),
        ("node1,node2\nnode3,node4", "could be an edge", "source,target\nnode1,node2\nnode3,node4", (4, 2)),
        ("1\n2 3\n4 5 6", "read as loops", "0\n1 0\n2 3 0\n4 5 6 0", (4, 6)),
        ("a\nb,2\nc,3,4\nd,1,1,1", "not a square", "a,0\nb,2,0\nc,3,4,0\nd,1,1,1,0", (4, 6)),
        ("1,2,3,4\n2,3,4\n3,4\n4", "is missing", None, None),
        ("1,2,1,2\n5,2,5,5\n3,5,2,2\n9,3,2,1", "more than one reading", None, None),
        (",age,height\nAda,30,1.7\nBo,41,1.8\nCy,22,1.6", "mere attributes", None, None),
        ("to,a,b,c\nfrom,,,\na,0,1,0\nb,1,0,1\nc,0,1,0", "the row 'from'", None, None),
    ],
)
def test_a_likely_misreading_is_named_and_can_be_mended(text, remark, mended, size):
    assert remark in outcome(lambda: read(text))[1]
    if mended:
        graph = outcome(lambda: read(mended))[0]
        assert (graph.n, graph.m) == size


def test_blanks_that_read_csv_keeps_are_mentioned():
    frame = frame_of(text := "source, target\na, b\nb, c")
    with pytest.warns(sg.InputWarning, match="str.strip"):
        sg.as_graph(frame)
    assert sg.as_graph(frame.map(str.strip)) == read(text) == Graph("abc", PATH)


def test_weights_beside_an_empty_diagonal_can_look_like_names():
    text = ",5,7\n5,,9\n7,9,"
    assert "write 0 in the corner" in outcome(lambda: read(text))[1]
    assert outcome(lambda: read("0" + text))[0] == Graph(3, [(0, 1), (0, 2), (1, 2)], edge_labels=[5, 7, 9])


def test_an_edge_may_be_spelled_like_a_header():
    assert outcome(lambda: read("node1,node2,1\nnode2,node3,2"))[0].m == 2


@pytest.mark.parametrize(
    "text",
    [
        "0 1 5\n1 2 7\n2 0 9",
        "source,target,sink\n0,1,0\n1,0,1\n0,1,0",
        ",x,y\na,1,1\nb,0,1",
        ",a,b,c\na,0,1,1\nb,1,0,1",
        "1,1,0,0\n0,1,1,0",
        "u1,u2,u3,u4\n1,1,0,0\n0,1,1,0",
        "p q year month\n1 2 2020 5\n2 3 2021 6",
        "a b 1 2\nb c 1 2\nc d 5 5",
    ],
)
def test_each_format_that_a_message_advises_works(text):
    advised = re.findall(r"say --format (\w+)", outcome(lambda: read(text))[1])
    graphs = [outcome(lambda: read(text, format)) for format in advised]  # noqa: B023
    assert graphs and all(
        graph is not None and "--format" not in said.replace("--format sif", "") for graph, said in graphs
    )
    assert len({graph for graph, _ in graphs}) == len(advised)


def test_advice_on_frames_works():
    triangle = pd.DataFrame([(0, 1, 5), (1, 2, 7), (2, 0, 9)])
    with pytest.warns(sg.InputWarning, match="source and target.*as a numpy array"):
        assert sg.as_graph(triangle).m == 7
    assert sg.as_graph(triangle.to_numpy()).m == 7
    assert sg.as_graph(triangle.rename(columns={0: "source", 1: "target"}), edge_label=2).edge_labels == (
        5,
        9,
        7,
    )
    with pytest.raises(sg.InputError, match="from_biadjacency"):
        sg.as_graph(oblong := pd.DataFrame(np.eye(3, 5)))
    assert Graph.from_biadjacency(oblong).m == 3
    with pytest.raises(sg.InputError, match=re.escape("fillna(0)")):
        sg.as_graph(pivoted := pd.DataFrame([[1, None], [None, 2]], [*"ab"], [*"bc"]))
    assert Graph.from_biadjacency(pivoted.fillna(0)).m == 2
    shuffled = pd.DataFrame([[1, 0, 0], [0, 1, 1], [1, 0, 0]], columns=["1", "0", "2"])
    with pytest.warns(sg.InputWarning, match=re.escape("rename(columns=int)")):
        sg.as_graph(shuffled)
    assert sg.as_graph(shuffled.rename(columns=int)) == Graph(3, [(0, 1), (1, 2)])


def test_advice_on_triangles_and_zeros_works():
    for matrix in (np.triu(np.ones((3, 3)), 1), np.triu(np.ones((3, 3)))):
        advice = re.search("pass (.*?);", outcome(lambda: sg.as_graph(matrix))[1])[1]  # noqa: B023
        assert sg.as_graph(eval(advice, {"np": np, "matrix": matrix})) == sg.as_graph(
            np.maximum(matrix, matrix.T)
        )
    assert outcome(lambda: read(",a,b\na,0,\nb,2,0", directed=True))[0] == Graph(
        "ab", ["ba"], True, None, [2]
    )
    assert sg.automorphism_group(read("ego,alter,tie\na,b,1\na,c,0\nb,c,1", edge_label="tie")).order == 2


def check_data(make):
    "`make` builds something like PyTorch Geometric's Data from lists."
    both_ways, x, bonds = (
        [[0, 1, 1, 2], [1, 0, 2, 1]],
        [[1.0, 0.0], [8.0, 0.0], [1.0, 0.0]],
        [[1], [1], [2], [2]],
    )
    water = make(edge_index=both_ways, x=x, edge_attr=bonds)
    assert sg.as_graph(water) == Graph(3, [(0, 1), (1, 2)])
    assert sg.as_graph(water, "x", "edge_attr") == Graph(
        3, [(0, 1), (1, 2)], False, map(tuple, x), [(1,), (2,)]
    )
    assert sg.automorphism_group(water, node_label=lambda data: data["x"][0]).order == 2
    assert sg.as_graph(water, directed=True).m == 4
    assert sg.classify([water, make(edge_index=[[0, 0, 1, 2], [1, 2, 0, 0]], x=x)], node_label="x") == [0, 1]
    assert sg.as_graph(make(edge_index=[[0, 1], [1, 2]], x=x + x)) == Graph(6, [(0, 1), (1, 2)], True)
    assert sg.as_graph(
        make(edge_index=both_ways, x=x, edge_attr=[1, 2, 3, 3]), edge_label="edge_attr"
    ).directed
    for keywords, cause in [
        ({"node_label": "z"}, "no vertex has"),
        ({"edge_label": "x"}, "each of the 4 arcs"),
    ]:
        with pytest.raises(sg.InputError, match=cause):
            sg.as_graph(water, **keywords)
    for wrong, cause in [
        ([[0, 1], [1, 2], [2, 0]], "two rows"),
        ([[0], [7]], "out of range"),
        ([[0.5], [1]], "whole"),
    ]:
        with pytest.raises(sg.InputError, match=cause):
            sg.as_graph(make(edge_index=wrong, x=x))
    with pytest.raises(sg.InputError, match="the Data that holds it"):
        sg.as_graph(water.edge_index)


def test_anything_with_an_edge_index_is_a_graph():
    check_data(lambda **parts: SimpleNamespace(**{name: np.array(part) for name, part in parts.items()}))
    assert sg.as_graph(SimpleNamespace(edge_index=[[], []], num_nodes=2)) == Graph(2)


@pytest.mark.slow
def test_the_real_data_of_pytorch_geometric():
    data, torch = pytest.importorskip("torch_geometric.data"), pytest.importorskip("torch")
    check_data(lambda **parts: data.Data(**{name: torch.tensor(part) for name, part in parts.items()}))
    karate = pytest.importorskip("torch_geometric.datasets").KarateClub()[0]
    assert (sg.as_graph(karate).m, sg.automorphism_group(karate).order) == (78, 480)


@pytest.mark.parametrize(
    "form",
    [np.asarray, lambda matrix: matrix.view(np.memmap), lambda matrix: pd.DataFrame(matrix, copy=False)],
)
def test_a_full_matrix_past_the_limit_is_refused_before_its_entries_are_listed(form):
    with pytest.raises(sg.InputError, match="544,500,000 edges is past the limit"):
        sg.certificate(form(np.broadcast_to(np.ones(33_000, bool), (33_000, 33_000))))


def test_the_limit_counts_an_undirected_edge_once(monkeypatch):
    monkeypatch.setattr(matrices, "MAX_EDGES", 8)
    monkeypatch.setattr("spectral_gi.core.checks.MAX_EDGES", 8)
    assert len(matrices.dense_entries(1 - np.eye(4)).rows) == 12
    with pytest.raises(sg.InputError, match="10 edges is past the limit"):
        matrices.dense_entries(np.triu(np.ones((4, 4))))


@pytest.mark.parametrize("form", [np.asarray, pd.DataFrame])
def test_a_large_matrix_is_read_in_bands_between_checkpoints(monkeypatch, form):
    matrix, passed = np.random.default_rng(0).integers(0, 3, (70, 70)), []
    expected = Graph(70, np.argwhere(matrix), True, edge_labels=matrix[matrix > 0])
    monkeypatch.setattr(matrices, "_BAND", 700)
    monkeypatch.setattr(matrices, "checkpoint", lambda: passed.append(1))
    assert sg.as_graph(form(matrix)) == sg.as_graph(form(np.asfortranarray(matrix))) == expected
    assert len(passed) >= 2 * 7
