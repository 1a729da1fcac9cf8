"""graph6, sparse6 and digraph6, against networkx and nauty."""

import io
import random
import shutil
import subprocess

import networkx as nx
import pytest

from spectral_gi.core import families
from spectral_gi.core.errors import InputError
from spectral_gi.core.graph import Graph
from spectral_gi.formats.adapters import as_graph
from spectral_gi.formats.files import read_graphs
from spectral_gi.formats.graph6 import graph6_matrices, parse_graph6, to_digraph6, to_graph6, to_sparse6

needs_nauty = pytest.mark.skipif(not shutil.which("nauty-genrang"), reason="nauty is not installed")


def nauty(command, text=""):
    program, *arguments = command.split()
    return subprocess.check_output([f"nauty-{program}", *arguments], input=text, text=True)


def graphs_of(text):
    return list(read_graphs(io.StringIO(text)))


@pytest.mark.parametrize("n", [0, 1, 2, 3, 4, 7, 8, 16, 17, 62, 63, 130])
def test_lines_match_networkx(n):
    for seed in range(12):
        network = nx.gnp_random_graph(n, (seed + 1) / 13 / (1 + n // 8), seed)
        graph = as_graph(network)
        line = nx.to_graph6_bytes(network, header=False).decode().strip()
        assert to_graph6(graph) == line and parse_graph6(line) == graph
        assert (graph6_matrices([line, line])[1] == graph.adjacency_matrix()).all()
        assert parse_graph6(nx.to_sparse6_bytes(network)) == graph


@pytest.mark.parametrize("n", [2, 3, 4, 5, 8, 16, 32, 33])
def test_sparse6_padding_never_adds_or_loses_a_loop(n):
    rng = random.Random(n)
    for _ in range(100):
        reach = rng.choice([n - 1, n])
        graph = Graph(n, [rng.choices(range(reach), k=2) for _ in range(rng.randrange(7))])
        line = to_sparse6(graph)
        assert parse_graph6(line) == graph == as_graph(nx.from_sparse6_bytes(line.encode()))


def test_the_longest_form_of_the_size():
    tree = families.random_tree(260_000)
    assert (line := to_sparse6(tree)).startswith(":~~") and parse_graph6(line) == tree
    with pytest.raises(InputError, match="up to 50,000 vertices"):
        to_graph6(tree)


@needs_nauty
@pytest.mark.parametrize("n", [1, 2, 4, 8, 16, 70])
@pytest.mark.parametrize(
    "options, write", [("-g", to_graph6), ("-s -l1", to_sparse6), ("-z -l1", to_digraph6)]
)
def test_lines_match_nauty(n, options, write):
    text = nauty(f"genrang {options} -P1/5 -S1 {n} 30")
    assert [write(graph) for graph in graphs_of(text)] == text.split()


@needs_nauty
@pytest.mark.parametrize(
    "command", ["copyg -i", "copyg -s -h", "copyg -g -h", "listg -d", "listg -d -o1", "listg -b"]
)
def test_what_nauty_converts_reads_the_same(command):
    text = nauty("geng 6")
    converted = graphs_of(nauty(command, text))
    assert [to_graph6(graph) for graph in converted] == text.split()


def test_an_incremental_line_finds_its_predecessor_across_blocks():
    graphs = graphs_of(":Fa@x^\n" * 9362 + ";b\n" * 3 + ":Fa@x^\n;b\n")
    assert [graph.m for graph in graphs[-6:]] == [4, 3, 4, 3, 4, 3]


def test_a_graph6_line_of_the_wrong_length_is_always_refused():
    for line in (to_graph6(families.random_graph(64, 0.5)), "&DI?AO?"):
        for damaged in [line[:end] for end in range(len(line))] + [line + "?"]:
            with pytest.raises(InputError, match="cut short|too long"):
                parse_graph6(damaged)


@pytest.mark.parametrize("n", [2, 3, 4, 8, 9, 16, 33, 62])
def test_sparse6_in_bulk_agrees_with_line_by_line(n):
    rng = random.Random(n)
    for seed in range(150):
        line = to_sparse6(families.random_graph(n, rng.random() * min(1, 5 / n), seed))
        assert (graph6_matrices([line, line])[1] == parse_graph6(line).adjacency_matrix()).all()
        place = rng.randrange(1, len(line))
        damaged = line[:place] + chr(rng.randrange(63, 127)) + line[place + 1 :]
        if (matrices := graph6_matrices([line, damaged])) is not None:
            graph = parse_graph6(damaged)
            assert graph.is_simple and (matrices[1] == graph.adjacency_matrix()).all()


def test_lines_are_written_from_any_kind_of_graph():
    assert to_graph6(nx.path_graph(4)) == to_graph6(to_sparse6(nx.path_graph(4))) == "Ch"
    assert to_digraph6([[0, 1], [0, 0]]) == "&AO"
