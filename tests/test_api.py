"""The public functions against brute force and bliss, and on what users of other libraries trip on."""

import enum
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import networkx as nx
import numpy as np
import oracle
import pytest
from structured import hung, near_copy, simple

import spectral_gi as sg
from spectral_gi import Graph, families
from spectral_gi.core.operations import (
    cartesian_product,
    complement,
    disjoint_union,
    lexicographic_product,
    line_graph,
)


def random_multigraph(rng, most):
    n = int(rng.integers(most + 1))
    edges = rng.integers(max(n, 1), size=(rng.integers(2 * n + 1), 2))
    palette = [None, 1, "1", (1,)][: rng.integers(1, 5)]
    labels = [[palette[i] for i in rng.integers(len(palette), size=count)] for count in (n, len(edges))]
    return Graph(n, edges, bool(rng.integers(2)), *(given if rng.integers(2) else None for given in labels))


def image_of(mapping, n):
    return [mapping.get(v, v) for v in range(n)]


@pytest.mark.parametrize("seed", range(0, 600, 100))
def test_against_brute_force(seed):
    for rng in map(np.random.default_rng, range(seed, seed + 100)):
        g = random_multigraph(rng, 5)
        h, group, automorphisms = near_copy(g, rng), sg.automorphism_group(g), oracle.all_isomorphisms(g, g)
        assert group.order == len(automorphisms) and all(image in group for image in automorphisms)
        assert (tuple(image := rng.permutation(g.n).tolist()) in automorphisms) == (image in group)
        assert g.n == 0 or group.stabilizer(0).order == sum(image[0] == 0 for image in automorphisms)
        isomorphisms, found = oracle.all_isomorphisms(g, h), sg.find_isomorphism(g, h)
        assert tuple(image_of(found, g.n)) in isomorphisms if isomorphisms else found is None
        assert (
            (sg.certificate(g) == sg.certificate(h))
            == (sg.canonical_form(g) == sg.canonical_form(h))
            == bool(isomorphisms)
        )


@pytest.mark.parametrize("seed", range(0, 300, 100))
def test_against_bliss(seed):
    for rng in map(np.random.default_rng, range(seed, seed + 100)):
        piece = random_multigraph(rng, 40)
        g = disjoint_union(*[piece] * int(rng.integers(1, 4))).shuffled(seed)
        assert sg.automorphism_group(g).order == oracle.bliss_order(g)
        assert oracle.is_isomorphism(g, g.shuffled(), image_of(sg.find_isomorphism(g, g.shuffled()), g.n))
        assert sg.is_isomorphic(g, h := near_copy(g, rng)) == oracle.bliss_isomorphic(g, h)
        form = Graph.from_certificate(sg.certificate(g.shuffled(1)))
        assert form == sg.canonical_form(g) == g.permuted(list(sg.canonical_labeling(g).values()))


def test_graphs_on_no_and_one_vertex():
    assert sg.find_isomorphism(Graph(0), nx.Graph()) == {} and sg.is_isomorphic(Graph(0), Graph(0))
    assert sg.find_isomorphism(Graph(["a"]), Graph(1)) == {"a": 0}
    assert [sg.automorphism_group(Graph(n)).orbits for n in (0, 1)] == [[], [{0}]]
    kinds = [
        Graph(0),
        Graph(0, directed=True),
        Graph(1),
        Graph(1, [(0, 0)]),
        Graph(1, [(0, 0)] * 2),
        Graph(1, [], False, "x"),
    ]
    assert len(set(map(sg.certificate, kinds))) == len(kinds)
    assert not any(sg.is_isomorphic(g, h) for g in kinds for h in kinds if g is not h)


def test_mixed_vertex_names():
    names = [1, "1", (1,), 2.5, frozenset({1}), b"1"]
    cycle, group = nx.cycle_graph(names), sg.automorphism_group(nx.path_graph(names))
    assert group.generators == [dict(zip(names, names[::-1]))] and {1, b"1"} in group.orbits
    assert sg.automorphism_group(cycle).stabilizer((1,)).order == 2
    assert (
        set(sg.find_isomorphism(cycle, families.cycle(6))) == set(sg.canonical_labeling(cycle)) == set(names)
    )


def test_multidigraphs_that_differ_in_one_direction():
    arcs = [(0, 1), (0, 1), (1, 2), (1, 2), (2, 0)]
    assert not sg.is_isomorphic(nx.MultiDiGraph([*arcs, (2, 0)]), nx.MultiDiGraph([*arcs, (0, 2)]))
    assert [sg.automorphism_group(nx.MultiDiGraph([*arcs, last])).order for last in [(2, 0), (0, 2)]] == [
        3,
        1,
    ]


def test_colors_count_by_value():
    def path(colors):
        return Graph(4, [(0, 1), (1, 2), (2, 3)], vertex_labels=colors)

    assert sg.certificate(path("rrgb")) == sg.certificate(path("bgrr"))
    assert sg.canonical_form(path("rrgb")) == sg.canonical_form(path("bgrr"))
    assert sg.certificate(path([1, 2, 2, 0])) == sg.certificate(path([False, 2.0, np.int8(2), True]))
    different = ["rrgb", "ggrb", "rrrb", "rrbb", "rrrr", "bbbb", "xxyz", [0, 0, 0, 0], None]
    assert len({sg.certificate(path(colors)) for colors in different}) == len(different)
    assert not sg.is_isomorphic(path("rrgb"), path("xxyz"))


def test_labels_of_other_types_compare_but_have_no_certificate():
    Atom = enum.Enum("Atom", "C N O")
    g, h, other = (
        Graph(3, [(0, 1), (1, 2)], vertex_labels=[Atom[x] for x in word]) for word in ("CNO", "ONC", "NCO")
    )
    assert sg.find_isomorphism(g, h) == {0: 2, 1: 1, 2: 0} and not sg.is_isomorphic(g, other)
    assert sg.automorphism_group(g).order == 1
    with pytest.raises(sg.InputError, match="type Atom has no canonical form"):
        sg.certificate(g)


def test_forests_of_similar_trees():
    def spider(*legs):
        return sg.as_graph(
            nx.Graph((i and (k, i), (k, i + 1)) for k, leg in enumerate(legs) for i in range(leg))
        )

    forest, other = (
        disjoint_union(*[spider(3, 3, 3, 3)] * 7, last) for last in (spider(3, 3, 3, 3), spider(2, 3, 3, 4))
    )
    assert sg.is_isomorphic(forest, forest.shuffled()) and not sg.is_isomorphic(forest, other)
    assert sg.automorphism_group(forest).order == 24**8 * math.factorial(8)


def test_an_order_of_any_size_is_exact_and_prints():
    group = sg.automorphism_group(families.complete(2000))
    assert group.order == math.factorial(2000) and Decimal(f"{group.order}") == Decimal(math.factorial(2000))
    assert len(repr(group.order)) == 5736 and "3.316e+5735" in repr(group)
    assert group.stabilizer(3, 5, 3).order == math.factorial(1998) and len(group.base) == 1999


def test_no_recursion_limit():
    comb = Graph(60_000, [(v, v + 1) for v in range(19_999)] + [(v // 2, 20_000 + v) for v in range(40_000)])
    assert sg.automorphism_group(comb.shuffled()).order == 2**20_001
    crown = complement(families.rook(2, 1100))  # a search path of 1,099 levels
    assert sg.automorphism_group(crown).order == 2 * math.factorial(1100)


def test_large_sparse_graphs():
    tree = families.random_tree(70_000, seed=1)
    assert (
        sg.certificate(tree)
        == sg.certificate(tree.shuffled())
        != sg.certificate(families.random_tree(70_000, seed=2))
    )
    assert sg.automorphism_group(families.grid(260, 260).shuffled()).order == 8


def necklace(beads):
    "Rings of diamonds; a CFI graph over one is Miyazaki's trap for search."
    diamond = np.array([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)])
    return simple(4 * beads, np.vstack([(diamond + 4 * i) % (4 * beads) for i in range(beads)]).tolist())


STRONGLY_REGULAR = [families.shrikhande(), families.rook(4)]
KNOWN_ORDERS = {
    "hypercube": (lambda: families.hypercube(9), 2**9 * math.factorial(9)),
    "triangular": (lambda: families.triangular(30), math.factorial(30)),
    "plane": (lambda: families.projective_plane(9), 2 * 2 * 9**3 * (9**3 - 1) * (9**2 - 1)),
    "Sylvester": (lambda: families.hadamard(32), 2 * 2**11 * math.prod(32 - 2**i for i in range(5))),
    "CFI of a torus": (lambda: families.cfi(families.torus(6, 7), twisted=True), 2**43 * 12 * 14),
    "ring of pieces": (lambda: lexicographic_product(families.cycle(12), families.shrikhande()), 24 * 192**12),
    "Doob": (lambda: cartesian_product(families.shrikhande(), families.shrikhande()), 2 * 192**2),
}
JUDGED_BY_BLISS = {
    "Miyazaki": lambda: families.cfi(necklace(15), twisted=True),
    "Latin square": lambda: families.latin_square(12, seed=1),
    "Steiner system": lambda: families.steiner_triples(21),
    "hubs": lambda: hung(families.petersen(), STRONGLY_REGULAR, np.random.default_rng(0)),
    "multipede prism": lambda: cartesian_product(families.multipede(45, seed=1), families.cycle(3)),
    "multipede lines": lambda: line_graph(families.multipede(30, seed=2)),
}


@pytest.mark.parametrize("name", KNOWN_ORDERS | JUDGED_BY_BLISS)
def test_families(name):
    make, order = KNOWN_ORDERS.get(name) or (JUDGED_BY_BLISS[name], None)
    graph = make().shuffled()
    group = sg.automorphism_group(graph)
    assert group.order == (order or oracle.bliss_order(graph))
    assert group.stabilizer(*group.base).order == 1
    assert len({sg.certificate(graph.shuffled(seed)) for seed in range(3)}) == 1


def test_twists_are_seen_where_search_is_hopeless():
    base = families.random_regular(3, 300, seed=1)
    for make in (
        lambda twisted: families.cfi(base, twisted),
        lambda twisted: families.multipede(1000, 1, twisted),
    ):
        assert sg.is_isomorphic(make(True), make(True).shuffled(), timeout=300)
        assert not sg.is_isomorphic(make(False), make(True).shuffled(), timeout=300)


def test_threads_do_not_disturb_each_other():
    graphs = [families.latin_square(5 + seed % 4, seed) for seed in range(60)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(sg.certificate, graphs)) == list(map(sg.certificate, graphs))


def test_a_group_survives_pickling():
    group = pickle.loads(pickle.dumps(sg.automorphism_group(families.petersen())))
    assert group.order == 120 and group.stabilizer(0).order == 12 and group.generators[0] in group


def test_bad_arguments_are_named():
    with pytest.raises(sg.InputError, match='"auto" or "paper"'):
        sg.is_isomorphic("A_", "A_", method="nauty")
    with pytest.raises(sg.InputError, match="number of seconds"):
        sg.certificate("A_", timeout="soon")
    with pytest.raises(sg.InputError, match="'x' is not a vertex"):
        sg.automorphism_group("A_").stabilizer("x")
