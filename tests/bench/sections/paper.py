"""The evaluation of Li, Gao, Duan and Xu, repeated. Theirs ran on eight cores, with 1024 bits."""

from pathlib import Path

from .rig import Rig, borrowers, row, shell

ROUNDS = 3
SHAPES = ["100x100", "10x10x10x10"]
BITS = [1024, 2048]

# Their Tables 1 and 2, by shape. They give no time for the noise.
PAPER_MS: dict[str, list[object]] = {
    "query": [306, 83],
    "verify query": [239, 67],
    "pir": [620, 1800],
    "noise fill, each": ["-", "-"],
    "verify result, each": [6, 41],
    "verify consent": [1050, 2110],
    "prove match": [1200, 4450],
    "verify match": [118, 2280],
}
PAPER_KB: dict[str, list[object]] = {
    "query": [51.5, 10.4],
    "validity": [259, 54.1],
    "response": [0.771, 3.86],
    "bundle": [250.6, 1191.5],
    "table": [1370, 1370],
    "match": [104, 2061],
}

Figures = dict[str, float]


def measure(folder: Path, shape: str, bits: int) -> tuple[Figures, Figures]:
    """Returns the best time of each step, and the mean size of each frame."""
    rig = Rig(folder, f"--shape {shape} --bits {bits} --insecure")
    rig.add_lender("acme", borrowers(1000))
    rig.threads = 2
    fill, made = rig.timed_fill()
    runs, sizes = [], []
    for _ in range(ROUNDS):
        run = {step: cost.ms for step, cost in rig.inquire().items()}
        responses = rig.responses(bits, len(shape.split("x")))
        runs.append(run | {"pir": run["pir acme"], "noise fill, each": fill.ms / made,
                           "verify result, each": run["verify result"] / responses})
        sizes.append(rig.sizes())
    return ({step: min(run[step] for run in runs) for step in PAPER_MS},
            {frame: sum(size[frame] for size in sizes) / ROUNDS / 1000 for frame in PAPER_KB})


def brief(figure: float) -> str:
    return f"{figure:.0f}" if figure >= 100 else f"{figure:.3g}"


def report_tables(folder: Path) -> None:
    ours = {(shape, bits): measure(folder / f"{shape}-{bits}", shape, bits)
            for shape in SHAPES for bits in BITS}
    for part, (title, theirs) in enumerate([("ms, two threads", PAPER_MS), ("KB", PAPER_KB)]):
        print("\n" * part, end="")
        row("", 20, SHAPES, 24)
        row(title, 20, ["paper", *BITS] * len(SHAPES), 8)
        for name, figures in theirs.items():
            row(name, 20, [cell for shape, figure in zip(SHAPES, figures) for cell in
                           (figure, *(brief(ours[shape, bits][part][name]) for bits in BITS))], 8)


def report_figures(folder: Path) -> None:
    for bits in BITS:
        print(shell(f"OMP_NUM_THREADS=1 figures retrieval {bits}", folder), flush=True)
    print(shell("figures noise", folder), end="")
