"""A consortium in a folder, and inquiries that run through it one timed process at a time."""

import json
import os
import platform
import random
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterable, NamedTuple

ENGINES = ["ifma", "avx512", "avx2", "portable"]
SLOTS = 10_000
BORROWER = 0  # her serial, which is also her id
BALANCE = "1250.00"


class Cost(NamedTuple):
    """Of one process. Costs compare by elapsed time."""

    ms: float
    cpu_ms: float
    megabytes: float


Costs = dict[str, Cost]


def shell(command: str, folder: Path = Path()) -> str:
    done = subprocess.run(["bash", "-o", "pipefail", "-ec", command], cwd=folder, text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit(f"failed with status {done.returncode}: {command}")
    return done.stdout


def engine_in_use(wish: str = "$OCTO_ARITH") -> str:
    return shell(f"OCTO_ARITH={wish} octo-pir --version").split()[-1].rstrip(")")


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
            f"{engine_in_use()} engine, load {os.getloadavg()[0]:.1f} at the start")


def best(runs: list[Costs]) -> Costs:
    return {step: min(run[step] for run in runs) for step in runs[0]}


def mark(met: bool) -> str:
    return " " if met else "!"


def row(label: str, width: int, cells: Iterable[object], each: int) -> None:
    print((f"{label:{width}}" + "".join(f"{cell!s:>{each}}" for cell in cells)).rstrip())


def borrowers(count: int) -> list[int]:
    """The borrower and others of the first group, scattered the same way in every run."""
    return [BORROWER, *random.Random(count).sample(range(BORROWER + 1, SLOTS), count - 1)]


class Rig:
    """An exchanger, an originator, a borrower, and the lenders that are added.

    Each step of the latest inquiry leaves its output in the file of its own name.
    """

    def __init__(self, folder: Path, charter: str = "", users: int = SLOTS) -> None:
        self.folder = folder
        self.lenders: list[str] = []
        self.crowd = 0
        self.engine = engine_in_use()
        self.threads = 1
        folder.mkdir(exist_ok=True)
        self.run(f"""
            octo-keygen exchanger -H ex --name bench {charter} > charter
            octo-keygen originator -H bank --name bank < charter |
                octo-enroll member -H ex | octo-keygen accept -H bank > bank.cert
            (echo id; seq 0 {users - 1}) | octo-enroll users -H ex
            octo-enroll kit -H ex {BORROWER} | octo-keygen borrower -H alice""")

    def run(self, command: str) -> str:
        return shell(command, self.folder)

    def add_lender(self, name: str, serials: list[int], flags: str = "") -> None:
        """Also keeps a copy of the home as it is before any inquiry, for first_inquiry()."""
        rows = (f"{n},{BALANCE if n == BORROWER else 100 + n * 7919 % 50_000},9,0\n"
                for n in serials)
        (self.folder / "loans.csv").write_text("id,balance,m,a\n" + "".join(rows))
        self.run(f"""
            octo-keygen lender -H {name} --name {name} < charter |
                octo-enroll member -H ex | octo-keygen accept -H {name} > {name}.cert
            octo-enroll list -H ex | octo-book sync -H {name}
            octo-book import -H {name} {flags} loans.csv
            octo-book statement -H {name} {BORROWER} | octo-wallet add -H alice
            cp -a {name} {name}.unused""")
        self.lenders.append(name)

    def add_crowd(self, count: int) -> None:
        self.run(f"crowd {count} < charter | octo-enroll member -H ex > crowd.certs")
        self.crowd = count

    def time(self, command: str, source: str = "/dev/null", output: str = "/dev/null") -> Cost:
        self.run(f"OCTO_ARITH={self.engine} timed cost {command} -j {self.threads} "
                 f"< '{source}' > '{output}'")
        seconds, cpu, kilobytes = map(float, (self.folder / "cost").read_text().split())
        return Cost(1e3 * seconds, 1e3 * cpu, kilobytes / 1024)

    def pooled(self) -> int:
        status = json.loads(self.run("octo-enroll status -H ex --json"))
        return sum(sum(pool["pieces"]) for pool in status["pools"])

    def fill(self, inquiries: int = 1) -> None:
        self.run(f"octo-noise fill -H ex --inquiries {inquiries}")

    def timed_fill(self) -> tuple[Cost, int]:
        """Tops up the pool, and also returns how many responses that took."""
        before = self.pooled()
        return self.time("octo-noise fill -H ex --inquiries 1"), self.pooled() - before

    def pipe(self, source: str, commands: dict[str, str]) -> Costs:
        costs = {}
        for step, command in commands.items():
            costs[step] = self.time(command, source, step)
            source = step
        return costs

    def authorize(self, ask: str = "sum", limit: str = "", count: int = 1) -> Costs:
        """Takes new inquiries as far as mixing. With `limit`, flags for octo-cmp, none is asked."""
        self.run(f"""for _ in $(seq {count}); do
            octo-wallet apply -H alice --to bank.cert --allow {"limit" if limit else ask}
            done > application""")
        commands = {
            "query": "octo-query -H bank" + ("" if limit else f" --ask {ask}"),
            "cmp ask": limit and f"octo-cmp ask -H bank {limit}",
            "verify query": "octo-verify query -H ex",
            **{f"pir {name}": f"octo-pir -H {name}" for name in self.lenders},
            "prove consent": "octo-prove consent -H alice --ignore-repeats",
            "cmp answer": limit and "octo-cmp answer -H alice",
            "verify consent": "octo-verify consent -H ex",
            "prove match": "octo-prove match -H bank",
            "verify match": "octo-verify match -H ex",
        }
        return self.pipe("application", {step: text for step, text in commands.items() if text})

    def inquire(self, ask: str = "sum", limit: str = "", count: int = 1) -> Costs:
        """Runs new inquiries to the end, and checks their answers."""
        costs = self.authorize(ask, limit, count)
        self.run(f"""cp 'verify match' answered
            cat charter 'verify match' | crowd {self.crowd} >> answered""")
        costs["noise mix"] = self.time("octo-noise mix -H ex", "answered", "noise mix")
        self.run("octo-frames select --for originator 'noise mix' > delivered")
        costs["verify result"] = self.time("octo-verify result -H bank --json", "delivered", "json")

        lenders = len(self.lenders)
        right = {"status": "verified", "lenders_answered": lenders + self.crowd, "count": lenders,
                 "sum": f"{float(BALANCE) * lenders:.2f}", "within_limit": True}
        results = [json.loads(line) for line in (self.folder / "json").read_text().splitlines()]
        if len(results) != count or any(result.get(field, value) != value for result in results
                                        for field, value in right.items()):
            sys.exit(f"an answer is wrong: {results}")
        return costs

    def inquire_live(self, figures: list[str]) -> Costs:
        """Runs a live inquiry with a private limit on each figure, which she is within."""
        allowed = ",".join(f"limit:{figure}" for figure in figures).replace(":sum", "")
        self.run(f"octo-wallet apply -H alice --to bank.cert --live --allow {allowed} "
                 "> application 2> /dev/null")
        costs = self.pipe("application", {
            "query": "octo-query -H bank --live",
            "cmp ask": "octo-cmp ask -H bank" + "".join(f" --limit {f}=50000" for f in figures),
            "verify query": "octo-verify query -H ex",
            "prove match": "octo-prove match -H bank",
            "verify match": "octo-verify match -H ex",
            **{f"pir {name}": f"octo-pir -H {name}" for name in self.lenders},
            "noise mix": "octo-noise mix -H ex",
            "verify bundle": "octo-verify bundle -H bank",
            "prove claim": "octo-prove claim -H alice",
            "cmp answer": "octo-cmp answer -H alice",
            "verify result": "octo-verify result -H bank --json",
        })
        limits = json.loads((self.folder / "verify result").read_text())["limits"]
        if [limit["within"] for limit in limits] != [True] * len(figures):
            sys.exit(f"an answer is wrong: {limits}")
        return costs

    def first_inquiry(self, lender: str) -> Cost:
        """The latest inquiry, at a copy of the lender that has no commitments prepared."""
        self.run(f"rm -rf copy; cp -a {lender}.unused copy; sync copy copy/*")
        return self.time("octo-pir -H copy", "verify query", "first")

    def sizes(self) -> dict[str, int]:
        """The bytes in each type of frame of the latest inquiry."""
        lines = self.run("octo-frames list --json 'noise mix'").splitlines()
        return {frame["type"]: frame["length"] for frame in map(json.loads, lines)}

    def responses(self, bits: int = 2048, dimensions: int = 2) -> int:
        """How many the latest bundle holds. Its other fields are shorter than one of them."""
        return self.sizes()["bundle"] // (bits // 8 << dimensions)
