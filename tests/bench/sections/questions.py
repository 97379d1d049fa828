"""Each side's time and bytes for each kind of question."""

from pathlib import Path

from .rig import Rig, best, borrowers, mark, row

ROUNDS = 3
LIMIT = "--limit 50000"
MOST_KILOBYTES = {"question": 8, "answer": 900}

# What to ask, or the flags of octo-cmp ask; and the paper's Table 3: the borrower's ms, the
# originator's ms, the originator's KB and the borrower's KB.
QUESTIONS: dict[str, tuple[str, str, list[float]]] = {
    "sum": ("sum", "", []),
    "count": ("count", "", []),
    "variance": ("variance", "", [1.8, 2, 0, 0.75]),
    "all three": ("sum,count,variance", "", []),
    "public limit": ("", f"{LIMIT} --public", [9, 11, 0, 2.69]),
    "private limit": ("", LIMIT, [143, 258, 18.4, 1120]),
}


def report(folder: Path) -> None:
    # With next to no noise to decrypt, the result's time is the question's own.
    rig = Rig(folder, "--epsilon 1000")
    rig.add_lender("acme", borrowers(10))
    row("", 17, ["ask", "consent", "answer", "result", "ask ", "answer "], 9)
    row("", 17, ["ms"] * 4 + ["KB "] * 2, 9)
    for name, (ask, limit, paper) in QUESTIONS.items():
        for rig.threads in (1, 2) if limit == LIMIT else (1,):
            costs = best([rig.inquire(ask, limit) for _ in range(ROUNDS)])
            sizes = {frame: size / 1000 for frame, size in rig.sizes().items()}
            times = [f"{costs[step].ms:.0f}" if step in costs else "-"
                     for step in ("cmp ask", "prove consent", "cmp answer", "verify result")]
            row(name if rig.threads == 1 else "  two threads", 17,
                times + [f"{sizes[frame]:.2f}{mark(sizes[frame] < most)}"
                         for frame, most in MOST_KILOBYTES.items()], 9)
        if paper:
            row("  the paper", 17, ["", "", *paper[:2], *(f"{size} " for size in paper[2:])], 9)


def report_limits(folder: Path) -> None:
    """One private limit against four, in a live inquiry."""
    rig = Rig(folder)
    rig.add_lender("acme", borrowers(10), "--instalment-column m --arrears-column a")
    figures = ["sum", "count", "instalment", "arrears"]
    steps = ("cmp ask", "cmp answer", "verify result")
    row("ms", 24, ["ask", "answer", "result", "in all", "ratio "], 9)
    for rig.threads in (1, 2):
        totals = []
        for count in (1, len(figures)):
            costs = best([rig.inquire_live(figures[:count]) for _ in range(ROUNDS)])
            totals.append(sum(costs[step].ms for step in steps))
            ratio = totals[-1] / totals[0]
            row(f"{count} private, {rig.threads} thread{'s' * (rig.threads > 1)}", 24,
                [*(f"{costs[step].ms:.0f}" for step in steps), f"{totals[-1]:.0f}",
                 f"{ratio:.2f}{mark(ratio <= count)}"], 9)
