"""The engine against bliss, with each technique forced on and off."""

import itertools
import math

import numpy as np
import oracle
import pytest
from structured import decorated, near_copy, structured_graph

from spectral_gi.core.chain import StabilizerChain
from spectral_gi.engine.answers import canonical_order, group_of, isomorphism
from spectral_gi.engine.solution import NEVER, Techniques


def forced(spectral, decompose, linear):
    "Each technique from the least size, or never. Probes and sweeps alternate between the settings."
    is_eager = (spectral + decompose + linear) % 2 == 0
    return Techniques(
        small=0,
        spectral_from=2 if spectral else NEVER,
        decompose=decompose,
        linear_from=0 if linear else NEVER,
        hand_over_from=0,
        apart_into=2,
        patience=0 if is_eager else 8,
        sweep_from=0 if is_eager else NEVER,
    )


SETTINGS = {"default": Techniques(), "few small": Techniques(small=6, hand_over_from=4, linear_from=8)} | {
    "+".join(itertools.compress(["spectral", "decompose", "linear"], on)) or "search": forced(*on)
    for on in itertools.product([False, True], repeat=3)
}


def check_against_bliss(graph, techniques, rng):
    group = group_of(graph, techniques)
    assert group.order == oracle.bliss_order(graph)
    assert set(map(frozenset, group.orbits)) == oracle.bliss_orbits(graph)
    if group.order < 10**12:
        assert all(oracle.is_isomorphism(graph, graph, image.tolist()) for image in group.permutations)
        chain = StabilizerChain(graph.n, group.permutations, group.base)
        sizes = [len(level.transversal) for level in chain.levels]
        assert math.prod(sizes) == group.order, "the generators generate the whole group"
        assert len(sizes) == len(group.base) and 1 not in sizes, "the base is a fastening sequence"
    copies = [graph.shuffled(seed) for seed in range(3)]
    assert len({copy.permuted(np.argsort(canonical_order(copy, {}, techniques))) for copy in copies}) == 1
    other = near_copy(graph, rng)
    assert (isomorphism(graph, other, techniques) is not None) == oracle.bliss_isomorphic(graph, other)


def sweep(techniques, seeds):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        graph = structured_graph(rng)
        graph = decorated(graph, rng) if seed % 3 == 0 else graph
        try:
            check_against_bliss(graph.shuffled(seed), techniques, rng)
        except Exception as error:
            error.add_note(f"seed {seed}: {graph}")
            raise


@pytest.mark.parametrize("setting", SETTINGS)
def test_structured_graphs(setting):
    first = 1000 * list(SETTINGS).index(setting)
    sweep(SETTINGS[setting], range(first, first + 100))


@pytest.mark.slow
@pytest.mark.parametrize("setting", SETTINGS)
def test_many_structured_graphs(setting):
    sweep(SETTINGS[setting], range(10_000, 11_500))
