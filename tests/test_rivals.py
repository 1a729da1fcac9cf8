"""Rivals are exact, and graphs on which one search alone stalls take little work, which is counted in steps."""

import itertools
import math
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import oracle
import pytest
from structured import decorated, near_copy, structured_graph

import spectral_gi as sg
from spectral_gi import families
from spectral_gi.core.graph import joint_colors
from spectral_gi.engine import compare, rivals, solve
from spectral_gi.engine.graph_group import AutomorphismGroup, group_problem
from spectral_gi.engine.problem import DEFAULTS, Problem, finish, product_of
from spectral_gi.engine.refinement.encoding import encode
from spectral_gi.engine.search import handover, probes
from spectral_gi.engine.search.first_path import DONE

sys.path.insert(0, str(Path(__file__).parent.parent))
from benchmarks import applied  # noqa: E402
from benchmarks import compositions as parts  # noqa: E402
from benchmarks.workloads import modular_multipede  # noqa: E402


def graph_of(matrix):
    return sg.Graph(matrix.shape[0], np.argwhere(np.triu(parts.simple(matrix).toarray())))


def small_composition(rng):
    "Pieces that are small enough for bliss, and that make probes fail and jump back."
    kinds = [
        [families.rook(4), families.shrikhande()],
        [families.cycle(6), sg.operations.disjoint_union(families.cycle(3), families.cycle(3))],
        [families.random_regular(3, 8, seed) for seed in range(4)],
    ][rng.integers(3)]
    frame = parts.matrix_of(list(parts.FRAMES.values())[rng.integers(5)](int(rng.integers(2, 4))))
    gadget = list(parts.GADGETS.values())[rng.integers(len(parts.GADGETS))]
    change = parts.CHANGES[rng.choice(["complement", "double cover", "switched double", "cone"])]

    def pieces(count):
        return [parts.matrix_of(kinds[rng.integers(len(kinds))]) for _ in range(count)]

    return [graph_of(change(parts.simple(gadget(frame, pieces)))) for _ in range(2)]


def check_rivals(seed):
    rng = np.random.default_rng(seed)
    graph, other = small_composition(rng) if seed % 2 else (structured_graph(rng), None)
    if seed % 3 == 0:
        graph, other = decorated(graph, rng), None
    graph, rule = graph.shuffled(seed), rivals.RULES[seed // 2 % 2]
    group = AutomorphismGroup(graph, finish(solve.as_rival(group_problem(graph, DEFAULTS), rule)).group)
    assert group.order == oracle.bliss_order(graph), seed
    assert set(map(frozenset, group.orbits)) == oracle.bliss_orbits(graph), seed
    for second in graph.shuffled(seed + 1), other or near_copy(graph, rng):
        if second.n == graph.n and (colors := joint_colors([graph, second])):
            pair = [Problem(*encode(*each)) for each in zip((graph, second), colors)]
            pair = [problem.with_cells(solve.refined(problem).cell_of) for problem in pair]
            if pair[0].graph.has_arc_colors == pair[1].graph.has_arc_colors:
                maps = finish(compare._by_group(*pair, rule))
                is_found = any(oracle.is_isomorphism(second, graph, source.tolist()) for source in maps)
                assert is_found == oracle.bliss_isomorphic(graph, second), seed


def test_a_rival_alone_agrees_with_bliss():
    for seed in range(120):
        check_rivals(seed)


@pytest.mark.slow
def test_a_rival_alone_agrees_with_bliss_on_many_more():
    for seed in range(120, 3000):
        check_rivals(seed)


def in_plain_python(job):
    "The words that a job of this file prints when nothing is compiled, and every index is checked."
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONPATH": str(Path(sg.__file__).parent.parent)}
    return subprocess.check_output([sys.executable, __file__, job], env=environment, text=True).split()


def test_a_rival_is_exact_if_every_hash_collides():
    "In plain Python, where the hash can be replaced."
    assert set(in_plain_python("jumps")) == {"jumped", "refused"}


def print_jumps_without_a_hash():
    digest, maps_component = probes._digest_of_step, probes.maps_component

    def noted(*arguments):
        print("jumped" if (is_mapped := maps_component(*arguments)) else "refused")
        return is_mapped

    probes._digest_of_step, probes.maps_component = lambda *arguments: 0 * digest(*arguments), noted
    for seed in range(8):
        cubic = [families.random_regular(3, 8, 4 * seed + k // 2) for k in (0, 2, 1, 3, 4)]
        graph = graph_of(
            parts.around(
                parts.eye(ring := parts.matrix_of(families.cycle(5))), [*map(parts.matrix_of, cubic)], ring
            )
        )
        solution = finish(solve.as_rival(group_problem(graph.shuffled(seed), DEFAULTS), seed % 2 == 0))
        assert product_of(solution.group.orbit_sizes) == oracle.bliss_order(graph), seed


@pytest.fixture
def most_turns(monkeypatch):
    "A race pauses at least once in a million steps or so. This fails one that pauses too often."

    def set_limit(limit):
        turns = itertools.count()

        def checkpoint():
            assert next(turns) < limit, "the search has stalled"

        monkeypatch.setattr(rivals, "checkpoint", checkpoint)

    return set_limit


def framed(gadget, frame, name, size, kinds):
    pieces = [parts.part(name, size, kind) for kind in kinds]
    return parts.simple(parts.GADGETS[gadget](parts.matrix_of(frame), lambda count: pieces[:count]))


def covered(change, *arguments):
    return lambda kinds: graph_of(parts.CHANGES[change](framed(*arguments, kinds)))


LOOK_ALIKES = {
    "double cover": covered("double cover", "hubs", families.cycle(4), "latin", 1),
    "its complement": lambda kinds: sg.operations.complement(LOOK_ALIKES["double cover"](kinds)),
    "biadjacency": lambda kinds: sg.Graph.from_biadjacency(
        framed("hubs", families.cycle(4), "chang", 0, kinds)
    ),
    "switched double": covered("switched double", "union", families.cycle(4), "chang", 0),
    "bridges": covered("closed double cover", "bridges", families.cycle(4), "steiner", 0),
    "small enough for one call": lambda kinds: graph_of(
        framed("substitution", families.path(2), "design", 1, [sum(kinds), 1])
    ),
}


@pytest.mark.parametrize("name", LOOK_ALIKES)
def test_look_alike_pieces_in_a_frame(name, most_turns):
    graph, mirrored, other = map(LOOK_ALIKES[name], [(1, 2, 0, 1), (1, 0, 2, 1), (1, 2, 0, 0)])
    most_turns(500)
    assert sg.automorphism_group(graph.shuffled()).order == oracle.bliss_order(graph)
    assert sg.is_isomorphic(graph.shuffled(), mirrored)
    assert not sg.is_isomorphic(graph.shuffled(), other)


def test_a_rival_that_expects_too_much_work_still_gets_turns(most_turns):
    "Hadamard graphs between bridges: the stages alone take 400 turns."
    graph = parts.composition(11607)[1]
    most_turns(250)
    assert sg.automorphism_group(graph).order == oracle.bliss_order(graph)


@pytest.mark.parametrize("variables, modulus, turns", [(60, 6, 16), (30, 13, 200)])
def test_equations_that_linear_algebra_does_not_take(variables, modulus, turns, most_turns):
    graph = modular_multipede(variables, modulus, 0)
    most_turns(turns)
    assert sg.automorphism_group(graph.shuffled()).order == oracle.bliss_order(graph)


@pytest.fixture
def paths(monkeypatch):
    "Every first path that the stages have walked."
    walked, settled_group = [], handover.settled_group
    monkeypatch.setattr(handover, "settled_group", lambda first: walked.append(first) or settled_group(first))
    return walked


def coloring_formula(n, edges, colors):
    clauses = [[((v, c), True) for c in range(colors)] for v in range(n)]
    return applied.formula(clauses + [[((u, c), False), ((v, c), False)] for u, v in edges for c in range(colors)])


@pytest.mark.parametrize("colors", [11, 24])
def test_a_formula_that_colors_a_graph_with_twins(colors, paths, monkeypatch):
    "With eleven colors it looks linear. With many, a path through the clauses gives dense generators."
    base = families.random_graph(30, 0.2, seed=1).edges.tolist()
    edges = base + [(30 + 3 * u + k, v) for u, v in base if u < 8 <= v for k in range(3)]
    edges = [(u, v) for u, v in edges if v >= 8]
    monkeypatch.setattr(solve, "started", None)  # no search by levels
    graph = coloring_formula(54, edges, colors)
    assert sg.automorphism_group(graph.shuffled()).order == oracle.bliss_order(graph)
    assert all(first.reason == DONE and first.prober.refiner.work < 8 * first.costs.path for first in paths)


@pytest.mark.parametrize("seed", range(3))
def test_twins_of_a_colored_graph_are_exchanged_without_going_to_a_leaf(seed, paths):
    "Twelve classes of four twins, in 16 colors. To go to a leaf for each of them takes over four paths."
    base = families.random_graph(12, 0.4, seed=1).edges.tolist()
    edges = [(4 * u + i, 4 * v + j) for u, v in base for i in range(4) for j in range(4)]
    graph = coloring_formula(48, edges, 16)
    assert sg.automorphism_group(graph.shuffled(seed)).order == oracle.bliss_order(graph)
    [first] = paths
    assert first.prober.refiner.work < 3 * first.costs.path


def subdivided(graph):
    return sg.Graph(graph.n + graph.m, np.column_stack([graph.edges.ravel(), graph.n + np.arange(2 * graph.m) // 2]))


@pytest.mark.parametrize("few, many", [(4, 500), (10, 300)])
def test_costly_levels_below_many_cheap_ones(few, many, paths):
    "Top down, the work would grow with the square of the graph."
    graph = subdivided(families.complete_bipartite(few, many))
    assert sg.automorphism_group(graph.shuffled()).order == math.factorial(few) * math.factorial(many)
    [first] = paths
    assert first.prober.refiner.work + first.sample.work < 8 * first.costs.path


def test_a_large_linear_graph_with_local_symmetries(monkeypatch):
    "Each vertex of a tree is doubled. Linear algebra and the canonical form would take quadratic time."
    tree = families.random_tree(10_000, seed=1)
    graph = subdivided(sg.operations.lexicographic_product(tree, families.path(2)))
    order = 2**tree.n * sg.automorphism_group(tree).order
    monkeypatch.setattr(solve, "solve_linear", None)
    monkeypatch.setattr(compare, "race", None)
    assert sg.automorphism_group(graph.shuffled()).order == order
    assert sg.is_isomorphic(graph, graph.shuffled())


def test_every_guess_is_a_permutation():
    "The check on the arcs takes that for granted. In plain Python, where the guesses can be seen."
    assert set(in_plain_python("guesses")) == {"open", "leaf"}


def print_guesses():
    add = probes.add_if_automorphism

    def checked(generators, refiner, sources, first, images, count):
        pairs = {(sources[i], images[i]) for i in range(count)}
        assert sorted(v for v, _ in pairs) == sorted(w for _, w in pairs) == sorted(dict(pairs))
        print("leaf" if refiner.cells.count == refiner.cells.n else "open")
        return add(generators, refiner, sources, first, images, count)

    probes.add_if_automorphism = checked
    for seed, piece in enumerate([families.complete(9), families.shrikhande(), families.cycle(9)]):
        graph = sg.operations.cartesian_product(families.complete(10), piece).shuffled(seed)
        problem = group_problem(graph, DEFAULTS)
        for turns in solve.as_rival(problem, False), solve.by_stages(problem):
            assert product_of(finish(turns).group.orbit_sizes) == oracle.bliss_order(graph)


def test_a_table_on_which_random_probes_fail(paths):
    graph = applied.twisted_table(5)
    assert sg.automorphism_group(graph.shuffled()).order == oracle.bliss_order(graph)
    assert paths[0].prober.is_thorough and paths[0].bottom < paths[0].prober.path.depth


def test_probes_that_fail_in_the_restricted_tree_get_a_second_try(paths):
    "Three copies of a CFI graph modulo 3, which share a vertex for each flow on an edge."
    base, edges = families.random_regular(3, 60, seed=1), []
    for copy, v in itertools.product(range(3), range(base.n)):
        around = [(min(v, w), max(v, w)) for w in base.neighbors(v).tolist()]
        for flows in itertools.product(range(3), repeat=3):
            if sum(flow if v == edge[0] else -flow for flow, edge in zip(flows, around)) % 3 == 0:
                edges += [(("v", copy, v, flows), ("v", copy, edge, flow)) for flow, edge in zip(flows, around)]
        edges += [(("v", copy, e, flow), ("v", e, flow)) for e in around if v == e[0] for flow in range(3)]
    graph = applied.colored(edges)
    assert sg.automorphism_group(graph.shuffled()).order == oracle.bliss_order(graph)
    assert [first.reason == DONE for first in paths] == [False, True]


def test_a_hadamard_graph_that_is_split_by_signatures(shared, paths):
    "One search shows that rows and columns differ. Recorded failures then save a second, of 40 million steps."
    graph = next(iter(sg.read_graphs(shared / "library" / "had-688.s6.gz")))
    assert sg.automorphism_group(graph.shuffled()).order == 2064
    assert paths[-1].reason == DONE and paths[-1].prober.refiner.work < 8_000_000


if __name__ == "__main__":
    {"jumps": print_jumps_without_a_hash, "guesses": print_guesses}[sys.argv[1]]()
