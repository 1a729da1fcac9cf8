"""The graphs of the benchmark, all from the package's own families."""

from collections.abc import Callable

from spectral_gi import Graph, families
from spectral_gi.core.operations import cartesian_product, disjoint_union


def latin_union(copies: int) -> Graph:
    "Fifteen strongly regular graphs with equal parameters, from random Latin squares of order 6, each several times."
    return disjoint_union(*[families.latin_square(6, seed) for seed in range(15)] * copies)


def hubs(base: Graph) -> Graph:
    "Each vertex of `base` is joined to all of one Shrikhande graph and one rook's graph."
    union = disjoint_union(base, *[families.shrikhande(), families.rook(4)] * base.n)
    return Graph(union.n, union.edges.tolist() + [((v - base.n) // 32, v) for v in range(base.n, union.n)])


def miyazaki(beads: int) -> Graph:
    "The twisted CFI graph over a ring of diamonds."
    diamond = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)]
    ring = Graph(
        4 * beads, [(4 * i + u, (4 * i + v) % (4 * beads)) for i in range(beads) for u, v in diamond]
    )
    return families.cfi(ring, twisted=True)


RACE: dict[str, Callable[[int], Graph]] = {
    "cubic-10k": lambda seed: families.random_regular(3, 10_000, seed),
    "dense-1k": lambda seed: families.random_graph(1_000, 0.5, seed),
    "tree-100k": lambda seed: families.random_tree(100_000, seed),
    "torus-100": lambda seed: families.torus(100, 100),
    "hypercube-13": lambda seed: families.hypercube(13),
    "complete-300": lambda seed: families.complete(300),
    "paley-461": lambda seed: families.paley(461),
    "latin-24": lambda seed: families.latin_square(24, seed),
    "steiner-61": lambda seed: families.steiner_triples(61, seed),
    "plane-23": lambda seed: families.projective_plane(23),
    "hadamard-108": lambda seed: families.hadamard(108),
    "johnson-14-5": lambda seed: families.johnson(14, 5),
    "triangular-60": lambda seed: families.triangular(60),
    "cfi-400": lambda seed: families.cfi(families.random_regular(3, 400, seed)),
    "miyazaki-50": lambda seed: miyazaki(50),
    "hubs-32": lambda seed: hubs(families.hypercube(5)),
    "srg-union-60": lambda seed: latin_union(4),
    "multipede-2k": lambda seed: families.multipede(200, seed),
    "multipede-50k": lambda seed: families.multipede(5_000, seed),
    "multipede-prism": lambda seed: cartesian_product(families.multipede(500, seed), families.cycle(3)),
}

# For each technique: the setting that turns it off, and the workloads that show its gain.
TECHNIQUES = {
    "spectral splitting": ("no-spectral", ["latin-24", "steiner-61"]),
    "decomposition": ("no-decomposition", ["srg-union-60", "tree-100k"]),
    "linear algebra": ("no-linear", ["multipede-2k", "multipede-50k"]),
}

SCALING: dict[str, Callable[[int], Graph]] = {
    "random tree": lambda n: families.random_tree(n, 0),
    "random graph, mean degree 3": lambda n: families.random_graph(n, 3 / n, 0),
    "random graph, mean degree 6": lambda n: families.random_graph(n, 6 / n, 0),
    "random cubic graph": lambda n: families.random_regular(3, n, 0),
}
