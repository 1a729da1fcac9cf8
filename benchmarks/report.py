"""Tables for the docs, and the plot for docs/performance.md."""

import math
import re
from pathlib import Path

from benchmarks.measure import LIMIT, Run
from spectral_gi.view.style import COLORS, FAINT, figure

DOCS = Path(__file__).resolve().parent.parent / "docs"


def table(header: list[str], rows: list[list[str]]) -> str:
    rule = ["---"] + ["---:"] * (len(header) - 1)
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, rule, *rows])


def milliseconds(run: Run) -> str:
    if math.isinf(run.seconds):
        return "–"
    value = 1000 * run.seconds
    return f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def replace_section(name: str, text: str, page: Path) -> None:
    pattern = rf"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)"
    changed, count = re.subn(pattern, lambda _: text + "\n", page.read_text(encoding="utf-8"), count=1)
    page.write_text(changed, encoding="utf-8")
    if not count:
        print(f"{page.name} has no table for the part {name!r}, so it was only printed.")


def plot(results: dict[str, dict[str, Run]], solvers: list[str]) -> None:
    picture, (panel,) = figure(1, 1, width=7.5, height=0.27 * len(results) + 1.2)
    beyond = 4000 * LIMIT
    for i, (solver, marker) in enumerate(zip(solvers, "osD^")):
        color = COLORS[(4, 0, 2, 6)[i]]
        times = [min(1000 * runs[solver].seconds, beyond * 1.45**i) for runs in results.values()]
        fill = color if solver == "spectral_gi" else "none"
        panel.scatter(
            times,
            list(results),
            s=42,
            marker=marker,
            facecolors=fill,
            edgecolors=color,
            label=solver,
            zorder=3,
        )
    panel.set(xscale="log", xlabel="time for the automorphism group", ylim=(len(results) - 0.5, -0.5))
    ticks = {
        0.1: "0.1 ms",
        1: "1 ms",
        10: "10 ms",
        100: "0.1 s",
        1000: "1 s",
        2.1 * beyond: f"over {LIMIT:.0f} s",
    }
    panel.set_xticks(list(ticks), list(ticks.values()))
    panel.minorticks_off()
    panel.axvline(1500 * LIMIT, color=FAINT, linestyle="--")
    panel.grid(axis="y", color=FAINT, linewidth=0.5)
    picture.legend(loc="outside upper center", ncols=len(solvers), frameon=False)
    (DOCS / "race.png").write_bytes(picture.to_png())
