"""When only the group is wanted, no costly stage takes more than a fixed share of the work, counted in steps."""

import sys
from pathlib import Path

import oracle
import pytest

from spectral_gi import families, read_graphs
from spectral_gi.engine import solve
from spectral_gi.engine.answers import group_of
from spectral_gi.engine.search import handover
from spectral_gi.engine.search.first_path import LEAST_WORK
from spectral_gi.engine.search.signatures import PREFIX_SHARE, SPLIT_SHARE

sys.path.insert(0, str(Path(__file__).parent.parent))
from benchmarks import applied  # noqa: E402
from benchmarks.compositions import composition  # noqa: E402
from benchmarks.workloads import RACE  # noqa: E402

SMALL = {
    "formula": lambda: applied.ordering(9),
    "program": lambda: applied.timetable(5, 6, 7),
    "table": lambda: applied.symmetric_group_table(4),
    "code": lambda: applied.extended_hamming_code(16),
    "crystal": lambda: applied.pyrochlore(7),
    "network": lambda: applied.cube_connected_cycles(6),
    "Latin square": lambda: families.latin_square(15, seed=1),
    "cubic": lambda: families.random_regular(3, 2000, seed=1),
}

GIVEN_UP = {"Latin square", "cubic"}  # by the first path
MARGIN = 2  # on the limit of a stage that goes by an estimate of its cost


def signature_share(signatures):
    "The most work that signatures and trace prefixes may have taken, in multiples of the search's."
    if signatures.uses_prefixes:
        return MARGIN * PREFIX_SHARE
    return MARGIN * SPLIT_SHARE if signatures.cost else 1


def check_shares(graph, monkeypatch):
    "Returns the order, the costly stages that were run, and the searches."
    searches, stages, settle_levels, started = [], [], handover.settle_levels, solve.started

    def checked_first_path(first):
        settle_levels(first)
        if first.has_leaf:
            costs = first.costs
            wasted, succeeded = first.prober.refiner.work - costs.useful, costs.useful - costs.path
            assert wasted <= 5 * (costs.path + LEAST_WORK) + succeeded + first.limits.searched, "probes that fail"

    def noted_search(*arguments):
        searches.append(started(*arguments))
        return searches[-1]

    def noted(stage):
        def run(*arguments):
            stages.append(stage.__name__)
            return stage(*arguments)

        return run

    monkeypatch.setattr(handover, "settle_levels", checked_first_path)
    monkeypatch.setattr(solve, "started", noted_search)
    monkeypatch.setattr(solve, "solve_linear", noted(solve.solve_linear))
    monkeypatch.setattr(solve, "REDUCTIONS", [*solve.REDUCTIONS[:-1], noted(solve.fold_hanging)])
    order = group_of(graph.shuffled()).order
    for search in searches:
        if not search.canonical:
            work = search.tree.refiner.work + search.tree.sample.work
            assert search.signatures.work <= signature_share(search.signatures) * work, "signatures"
    return order, stages, searches


@pytest.mark.parametrize("name", SMALL)
def test_small_graphs(name, monkeypatch):
    graph = SMALL[name]()
    order, stages, _ = check_shares(graph, monkeypatch)
    assert order == oracle.bliss_order(graph)
    assert bool(stages) == (name in GIVEN_UP), "they run only if probes give up"


def test_a_table_that_is_split_by_trace_prefixes(monkeypatch):
    graph = applied.twisted_table(4)
    _, stages, searches = check_shares(graph, monkeypatch)
    assert stages and searches[0].signatures.uses_prefixes


@pytest.mark.parametrize("name", ["Hall plane", "look-alike pieces"])
def test_rivals_get_a_third_each(name, monkeypatch):
    "In the plane they are of no use, and soon see that."
    works, by_stages = [], solve.by_stages

    def counted(*arguments):
        works.append(own := [])
        turns = by_stages(*arguments)
        try:
            while True:
                own.append(next(turns))
                yield own[-1]
        except StopIteration as finished:
            return finished.value

    monkeypatch.setattr(solve, "by_stages", counted)
    group_of((families.hall_plane(16) if name == "Hall plane" else composition(653)[1]).shuffled())
    stages, *rivals = works
    assert len(rivals) == 2 and all(3 * sum(own[:-1]) <= sum(stages) for own in rivals)
    turns = [len(own) for own in rivals]
    assert turns == [2, 1] if name == "Hall plane" else min(turns) > 10


@pytest.mark.slow
@pytest.mark.parametrize("name", applied.APPLIED | RACE)
def test_the_graphs_of_the_benchmark(name, monkeypatch):
    check_shares((applied.APPLIED | RACE)[name](0), monkeypatch)


@pytest.mark.slow
def test_the_standard_library(shared, monkeypatch):
    for path in sorted((shared / "library").glob("*.s6.gz")):
        with monkeypatch.context() as patch:
            check_shares(next(iter(read_graphs(path))), patch)
