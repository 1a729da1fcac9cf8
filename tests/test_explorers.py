"""Whatever the graph and the controls, an explorer shows a picture or a message, and never raises."""

import ipywidgets as widgets
import networkx as nx
import pytest

from spectral_gi import Graph, families
from spectral_gi.view import widgets as explorers

KINDS = [getattr(explorers, name) for name in explorers.__all__]
AWKWARD = {
    "one vertex": Graph(1),
    "no edges": Graph(3),
    "labels": Graph(4, [(0, 1), (1, 2), (2, 3), (3, 0)], vertex_labels="abab"),
    "markup in names": nx.relabel_nodes(nx.complete_graph(4), {0: "<img>", 1: r"$\oops$", 2: 1, 3: "1"}),
}


def extremes(explorer):
    "Move each control in turn to both of its ends."
    rows = [row for row in explorer.children if type(row) is widgets.HBox]
    for control in (control for row in rows for control in row.children):
        if isinstance(control, widgets.IntSlider):
            trait, ends = "value", (control.min, control.max)
        elif getattr(control, "options", None):
            trait, ends = "index", (len(control.options) - 1, 0)
        else:
            continue
        for end in ends:
            setattr(control, trait, end)
            yield


def check(kind, graph):
    explorer = kind(graph, graph) if kind is explorers.PairExplorer else kind(graph)
    for _ in extremes(explorer):
        is_message = 'role="alert"' in explorer.caption.value
        assert is_message != explorer.image.value.tobytes().startswith(b"\x89PNG")
        assert "<img>" not in explorer.caption.value


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_graphs(kind, name):
    check(kind, AWKWARD[name])


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_named_and_large_graphs(kind):
    for graph in [*families.named_graphs(), families.barbell(5, 30), families.random_tree(100, seed=0)]:
        check(kind, graph)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("graph", [None, "no such name", Graph(0), [[0, 1]], nx.MultiGraph([(0, 1), (0, 1)])])
def test_what_is_no_simple_graph_gets_a_message(kind, graph):
    assert "Cannot show this" in kind(graph).caption.value
