"""Graphs as applications encode them."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator

import numpy as np

from benchmarks.workloads import Makers
from spectral_gi import Graph

Literal = tuple[Hashable, bool]


def colored(edges: Iterable[tuple[tuple, tuple]]) -> Graph:
    "Each vertex is a tuple that starts with its color."
    index: dict[tuple, int] = {}
    pairs = {tuple(sorted(index.setdefault(end, len(index)) for end in edge)) for edge in edges}
    colors = [name[0] for name in index]
    return Graph(len(index), sorted(pairs), vertex_labels=colors if len(set(colors)) > 1 else None)


def formula(clauses: Iterable[Iterable[Literal]]) -> Graph:
    "A clause is joined to its literals, and a literal to its negation."
    members = [(i, *literal) for i, clause in enumerate(clauses) for literal in clause]
    negations = [((0, name, False), (0, name, True)) for _, name, _ in members]
    return colored([((1, i), (0, name, sign)) for i, name, sign in members] + negations)


def set_system(sets: Iterable[Iterable[Hashable]]) -> Graph:
    "The constraints and variables of a 0-1 program, or the words and coordinates of a code."
    return colored(((1, i), (0, member)) for i, members in enumerate(sets) for member in members)


def ordering(n: int) -> Graph:
    "The claim that a strict order on n points has no least point."
    points = range(n)
    chains = [
        [((a, b), False), ((b, c), False), ((a, c), True)] for a, b, c in itertools.permutations(points, 3)
    ]
    strict = [[((a, b), False), ((b, a), False)] for a, b in itertools.combinations(points, 2)]
    return formula(chains + strict + [[((a, b), True) for a in points if a != b] for b in points])


def sudoku() -> Graph:
    "The rules alone: each place has one digit, and each row, column and box has each digit once."
    units: dict[tuple, list[tuple]] = {}
    for row, column, digit in itertools.product(range(9), repeat=3):
        box = row // 3, column // 3
        for unit in [(0, row, column), (1, row, digit), (2, column, digit), (3, box, digit)]:
            units.setdefault(unit, []).append((row, column, digit))
    clashes = sorted({pair for unit in units.values() for pair in itertools.combinations(unit, 2)})
    return formula(
        [[(x, True) for x in unit] for unit in units.values()]
        + [[(x, False), (y, False)] for x, y in clashes]
    )


def van_der_waerden(n: int, colors: int) -> Graph:
    "Color 1..n with no arithmetic progression of three in one color."
    progressions = [(a, a + step, a + 2 * step) for a in range(n) for step in range(1, (n - a + 1) // 2)]
    avoided = [[((x, color), False) for x in terms] for terms in progressions for color in range(colors)]
    return formula(avoided + [[((x, color), True) for color in range(colors)] for x in range(n)])


def affine_lines(dimension: int) -> Graph:
    "Meet every line of the affine space over GF(3): the Steiner triple covering problem."
    pairs = itertools.combinations(itertools.product(range(3), repeat=dimension), 2)
    lines = [(p, q, tuple(-(x + y) % 3 for x, y in zip(p, q))) for p, q in pairs]
    return set_system(line for line in lines if line[2] > line[1])


def timetable(teachers: int, classes: int, periods: int) -> Graph:
    "A variable for each teacher, class and period, and a constraint on each line of that box."
    box = itertools.product(range(teachers), range(classes), range(periods))
    return colored(((0, x), (1 + axis, x[:axis] + x[axis + 1 :])) for x in box for axis in range(3))


def table(elements: list[tuple], times: Callable[[tuple, tuple], tuple]) -> Graph:
    "Each product is joined to its left factor, its right factor and its value, and each of those to its element."
    products = [(g, h, times(g, h)) for g in elements for h in elements]
    roles = [((1 + role, g), (0, g)) for g in elements for role in range(3)]
    return colored(roles + [((4, terms), (1 + role, terms[role])) for terms in products for role in range(3)])


def twisted_table(entries: int) -> Graph:
    "A group of order 128: a product adds two vectors, and a random bilinear map of their first `entries`."
    twist = np.random.default_rng(0).integers(2, size=(7, 7, 7))
    twist[:entries] = twist[:, entries:] = twist[:, :, entries:] = 0
    elements = list(itertools.product(range(2), repeat=7))
    return table(elements, lambda g, h: tuple(((twist @ h @ g + g + h) % 2).tolist()))


def symmetric_group_table(degree: int) -> Graph:
    return table(list(itertools.permutations(range(degree))), lambda g, h: tuple(g[i] for i in h))


def extended_hamming_code(length: int) -> Graph:
    "Its words of weight 4."
    triples = itertools.combinations(range(length), 3)
    return set_system((a, b, c, a ^ b ^ c) for a, b, c in triples if a ^ b ^ c > c)


def pyrochlore(size: int) -> Graph:
    "A periodic crystal of tetrahedra that share their corners."
    corners, edges = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], []
    for cell, sign in itertools.product(itertools.product(range(0, 2 * size, 2), repeat=3), (1, -1)):
        sites = [
            (0, *((x + sign * step) % (2 * size) for x, step in zip(cell, corner))) for corner in corners
        ]
        edges += itertools.combinations(sites, 2)
    return colored(edges)


def permutahedron(n: int) -> Graph:
    "The polytope's vertices and facets, joined where they meet."
    return colored(
        ((0, p), (1, frozenset(p[:k]))) for p in itertools.permutations(range(n)) for k in range(1, n)
    )


def cube_connected_cycles(dimension: int) -> Graph:
    "A network for parallel computers: each corner of a cube is a ring of processors."
    nodes = itertools.product(range(1 << dimension), range(dimension))
    return colored(
        ((0, x, i), end) for x, i in nodes for end in [(0, x, (i + 1) % dimension), (0, x ^ 1 << i, i)]
    )


def schur(n: int, colors: int) -> Graph:
    "Color 1..n with no a + b = c in one color."
    sums = [{a, b, a + b} for a in range(1, n) for b in range(a, n - a + 1)]
    avoided = [[((x, color), False) for x in terms] for terms in sums for color in range(colors)]
    return formula(avoided + [[((x, color), True) for color in range(colors)] for x in range(1, n + 1)])


def gray_code(bits: int) -> Graph:
    "A Hamiltonian cycle in a cube, with a variable for each corner and step."
    corners = range(size := 1 << bits)
    lines = [[(x, t) for t in corners] for x in corners] + [[(x, t) for x in corners] for t in corners]
    moves = [
        [((x, t), False), *(((x ^ 1 << i, (t + 1) % size), True) for i in range(bits))]
        for x, t in itertools.product(corners, repeat=2)
    ]
    clashes = [[(a, False), (b, False)] for line in lines for a, b in itertools.combinations(line, 2)]
    return formula([[(a, True) for a in line] for line in lines] + moves + clashes)


def pebbling(height: int) -> Graph:
    "Truth spreads up a pyramid to a false top. Each place is the disjunction of two variables."

    def place(row: int, i: int, sign: bool) -> list[Literal]:
        return [((row, i, half), sign) for half in (0, 1)]

    steps = [
        [left, right, *place(row, i, True)]
        for row in range(height)
        for i in range(row + 1)
        for left, right in itertools.product(place(row + 1, i, False), place(row + 1, i + 1, False))
    ]
    sources = [place(height, i, True) for i in range(height + 1)]
    return formula(steps + sources + [[literal] for literal in place(0, 0, False)])


def machine_schedule(jobs: int, machines: int, slots: int) -> Graph:
    "Jobs of three lengths start once, on one of several equal machines, and do not overlap."
    starts = [(j, m, t) for j in range(jobs) for m in range(machines) for t in range(slots - j % 3)]
    busy = [((0, j, m, t), (2, m, t + step)) for j, m, t in starts for step in range(1 + j % 3)]
    return colored([((0, *start), (1, start[0])) for start in starts] + busy)


def turan_program(n: int) -> Graph:
    "Choose triples so that every five points hold one."
    return set_system(itertools.combinations(five, 3) for five in itertools.combinations(range(n), 5))


def special_linear_table(prime: int) -> Graph:
    "The 2 x 2 matrices of determinant 1."

    def times(g: tuple, h: tuple) -> tuple:
        return tuple((g[i] * h[j] + g[i + 1] * h[j + 2]) % prime for i in (0, 2) for j in (0, 1))

    matrices = itertools.product(range(prime), repeat=4)
    return table([(a, b, c, d) for a, b, c, d in matrices if (a * d - b * c) % prime == 1], times)


def array_code(prime: int, rows: int) -> Graph:
    "The Tanner graph of a low-density code whose checks are lines of a few slopes."
    field = range(prime)
    return set_system([(x, (slope * x + y) % prime) for x in field] for slope in range(rows) for y in field)


def fluorite(size: int) -> Graph:
    "A periodic crystal: each cation of a face-centered lattice lies in a cube of anions."
    cations = [p for p in itertools.product(range(0, 4 * size, 2), repeat=3) if sum(p) % 4 == 0]
    return colored(
        ((0, *p), (1, *((x + step) % (4 * size) for x, step in zip(p, steps))))
        for p in cations
        for steps in itertools.product((1, -1), repeat=3)
    )


def associahedron(corners: int) -> Graph:
    "The triangulations of a polygon, each joined to its diagonals."

    def triangulations(first: int, last: int) -> Iterator[list[tuple[int, int]]]:
        if last == first + 1:
            yield []
        for apex in range(first + 1, last):
            for left, right in itertools.product(triangulations(first, apex), triangulations(apex, last)):
                yield [*left, *right, *[(first, last)] * (last - first < corners - 1)]

    return set_system(triangulations(0, corners - 1))


def slim_fly(prime: int) -> Graph:
    "A network of diameter 2, on McKay, Miller and Širáň's graph. The prime is 1 modulo 4."
    triples, squares = list(itertools.product(range(prime), repeat=3)), {x * x % prime for x in range(prime)}
    within = [
        ((0, side := (y - z) % prime in squares, x, y), (0, side, x, z)) for x, y, z in triples if y < z
    ]
    return colored(within + [((0, True, x, (m * x + c) % prime), (0, False, m, c)) for x, m, c in triples])


APPLIED: Makers = {
    "sat-ordering-24": lambda seed: ordering(24),
    "sat-sudoku": lambda seed: sudoku(),
    "sat-waerden-100": lambda seed: van_der_waerden(100, 4),
    "mip-triples-243": lambda seed: affine_lines(5),
    "mip-timetable": lambda seed: timetable(15, 20, 30),
    "table-s5": lambda seed: symmetric_group_table(5),
    "code-hamming-64": lambda seed: extended_hamming_code(64),
    "crystal-pyrochlore-14": lambda seed: pyrochlore(14),
    "polytope-permutahedron-7": lambda seed: permutahedron(7),
    "network-ccc-10": lambda seed: cube_connected_cycles(10),
    # The engine was tuned on none of those from here on.
    "sat-schur-120": lambda seed: schur(120, 5),
    "sat-gray-5": lambda seed: gray_code(5),
    "sat-pebbling-60": lambda seed: pebbling(60),
    "mip-machines": lambda seed: machine_schedule(60, 8, 30),
    "mip-turan-16": lambda seed: turan_program(16),
    "table-sl2-5": lambda seed: special_linear_table(5),
    "code-array-61": lambda seed: array_code(61, 4),
    "crystal-fluorite-10": lambda seed: fluorite(10),
    "polytope-associahedron-12": lambda seed: associahedron(12),
    "network-slim-fly-29": lambda seed: slim_fly(29),
}
