"""`make bench`: spectral_gi beside Traces, nauty, bliss and networkx, where they are installed."""

import argparse
import math
import statistics

import spectral_gi as sg
from benchmarks.commands import command_rows
from benchmarks.measure import Run, agree, is_installed, measure
from benchmarks.report import milliseconds, plot, replace_section, table
from benchmarks.workloads import RACE, SCALING, TECHNIQUES

Results = dict[str, dict[str, Run]]
PEERS = list(filter(is_installed, ["Traces", "nauty", "bliss"]))
MAPPERS = ["certificate", "map", *filter(is_installed, ["networkx"])]


def race(names: list[str], seed: int) -> Results:
    results = {}
    for name in names:
        graph = RACE[name](seed).shuffled(seed)
        switched_off = [setting for setting, shown_by in TECHNIQUES.values() if name in shown_by]
        runs = results[name] = {
            solver: measure(solver, graph) for solver in ["group", *PEERS, *switched_off, *MAPPERS]
        }
        print(name, *(f"{solver} {milliseconds(run)}" for solver, run in runs.items()), sep="  ", flush=True)
        if (
            not agree([runs[solver] for solver in ["group", *PEERS, *switched_off]])
            or runs["map"].answer == 0
        ):
            raise SystemExit(f"{name}: the solvers disagree")
    return results


def group_table(results: Results) -> str:
    rows, ratios = [], []
    for name, runs in results.items():
        finished = [runs[peer].seconds for peer in PEERS if runs[peer].answer is not None]
        agreeing = sum(agree([runs["group"], runs[peer]]) for peer in PEERS if runs[peer].answer)
        ratios += [runs["group"].seconds / min(finished)] if finished else []
        times = [milliseconds(runs[solver]) for solver in ["group", *PEERS]]
        memory = " / ".join(
            f"{runs[solver].megabytes:.0f}" if runs[solver].answer else "–" for solver in ["group", *PEERS]
        )
        rows.append(
            [
                name,
                *times,
                f"{ratios[-1]:.2f}" if finished else "",
                memory,
                f"{agreeing} of {len(finished)}" if finished else "",
            ]
        )
    text = table(
        ["workload", "spectral_gi", *PEERS, "ours / best", "peak MB, in that order", "peers that agree"], rows
    )
    if ratios:
        text += (
            f"\n\nOver the {len(ratios)} workloads that a peer finishes, the geometric mean of our time over "
            f"the best peer's is **{statistics.geometric_mean(ratios):.2f}**. "
            f"We are slower on {sum(r > 1 for r in ratios)}, at worst by a factor of {max(ratios):.1f}."
        )
    return text


def map_table(results: Results) -> str:
    rows = [[name, *(milliseconds(runs[solver]) for solver in MAPPERS)] for name, runs in results.items()]
    return table(
        ["workload", "`certificate`", "`find_isomorphism`", "networkx VF2++"][: 1 + len(MAPPERS)], rows
    )


def technique_table(results: Results) -> str:
    rows = []
    for technique, (setting, names) in TECHNIQUES.items():
        for name in filter(results.__contains__, names):
            on, off = results[name]["group"], results[name][setting]
            gain = "" if math.isinf(off.seconds) else f"{off.seconds / on.seconds:,.1f}"
            rows.append([technique, name, milliseconds(on), milliseconds(off), gain])
    return table(["technique", "workload", "with", "without", "gain"], rows)


def scaling_table() -> str:
    rows = []
    for name, make in SCALING.items():
        graphs = [make(n).shuffled() for n in (10**5, 10**6)]
        for job in ("group", "certificate"):
            small, large = (measure(job, graph) for graph in graphs)
            peer = milliseconds(measure("Traces", graphs[1])) if job == "group" and "Traces" in PEERS else ""
            growth = f"{large.seconds / small.seconds:.1f}"
            rows.append(
                [
                    f"{name}, {job}",
                    milliseconds(small),
                    milliseconds(large),
                    growth,
                    f"{large.megabytes:.0f}",
                    peer,
                ]
            )
    return table(["graph and job", "100,000", "1,000,000", "growth", "peak MB", "Traces, 1,000,000"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "workloads", nargs="*", metavar="WORKLOAD", help=f"race only these, of: {', '.join(RACE)}"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--write", action="store_true", help="put the results of a full run into docs/")
    arguments = parser.parse_args()
    if not set(arguments.workloads) <= set(RACE) or (arguments.workloads and arguments.write):
        parser.error("name workloads from the list in --help, or use --write, but not both")
    sg.certificate("A_")  # the one-off compile must not count against the first workload
    results = race(arguments.workloads or list(RACE), arguments.seed)
    sections = {
        "groups": group_table(results),
        "maps": map_table(results),
        "techniques": technique_table(results),
    }
    if not arguments.workloads:
        sections |= {
            "scaling": scaling_table(),
            "commands": table(["command", "seconds", "peer"], command_rows()),
        }
    print("", *sections.values(), sep="\n\n")
    if arguments.write:
        plot(results, ["group", *PEERS])
        for name, text in sections.items():
            replace_section(name, text)


main()
