"""The processor time of some servers and of all that they start, without needing root.

A keeper process adopts whatever they leave behind, such as the master of a shared ssh connection.
Every process of the family is then either alive below the keeper, or counted in the time of the
children that one of those has waited for.
"""

import ctypes
import os
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

PR_SET_CHILD_SUBREAPER = 36
TICKS = os.sysconf("SC_CLK_TCK")


class Server(NamedTuple):
    words: list[str]
    environment: dict[str, str]
    log: Path


def adopt_orphans() -> None:
    if ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0):
        raise SystemExit("this kernel does not let a process adopt orphans")


class Census:
    """Every process's parent, and the time of the children that it has waited for."""

    def __init__(self) -> None:
        self.children: dict[int, list[int]] = {}
        self.reaped: dict[int, float] = {}
        for pid in (int(name) for name in os.listdir("/proc") if name.isdigit()):
            with suppress(OSError):
                fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
                self.children.setdefault(int(fields[1]), []).append(pid)
                self.reaped[pid] = (int(fields[13]) + int(fields[14])) / TICKS

    def below(self, root: int, leaving_out: tuple[int, ...] = ()) -> list[int]:
        found = [root]
        for pid in found:
            found += [child for child in self.children.get(pid, []) if child not in leaving_out]
        return found[1:]

    def seconds(self, root: int, leaving_out: tuple[int, ...] = ()) -> float:
        """The root's own time does not count."""
        total = self.reaped[root]
        for pid in self.below(root, leaving_out):
            with suppress(OSError):
                total += time.clock_gettime((~pid << 3) | 2) + self.reaped[pid]
        return total


def end_all_below(root: int) -> None:
    for pid in Census().below(root):
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


class Family:
    keepers: tuple[int, ...] = ()

    def __init__(self, servers: list[Server]) -> None:
        self.keeper = os.fork()
        if self.keeper:
            Family.keepers += (self.keeper,)
            return
        try:
            adopt_orphans()
            for server in servers:
                with server.log.open("ab") as log:
                    subprocess.Popen(server.words, env=server.environment, stdout=log, stderr=log,
                                     stdin=subprocess.DEVNULL)
            while True:
                os.wait()
        finally:
            os._exit(0)

    def stop(self) -> None:
        end_all_below(self.keeper)
        os.kill(self.keeper, signal.SIGKILL)
        os.waitpid(self.keeper, 0)


def await_line(log: Path, text: str) -> None:
    end = time.monotonic() + 300
    while not (log.exists() and text in log.read_text(errors="replace")):
        if time.monotonic() > end:
            raise SystemExit(f"{log} never said '{text}':\n{log.read_text(errors='replace')}")
        time.sleep(0.02)
