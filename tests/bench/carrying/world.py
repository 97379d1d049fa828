"""A consortium of the default shape, in which each party has a folder that stands for its HOME."""

import os
import random
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

USERS, BOOK = 10000, 1000


class World:
    """She is U1, and owes three lenders. The first lender is the bank that asks."""

    def __init__(self, folder: Path, tools: Path, lenders: int) -> None:
        self.folder, self.tools = folder, tools
        self.lenders = ["bank"] + [f"l{number}" for number in range(2, lenders + 1)]

    def environment(self, party: str) -> dict[str, str]:
        engine = {name: value for name, value in os.environ.items() if name == "OCTO_ARITH"}
        return {"HOME": str(self.folder / party), "OCTO_HOME": str(self.folder / party / "octo"),
                "PATH": f"{self.tools}:/usr/bin:/bin:/usr/sbin", "LANG": "C.UTF-8",
                "TMPDIR": str(self.folder), **engine}

    def run(self, party: str, command: str, given: bytes = b"", status: int = 0) -> bytes:
        done = subprocess.run(command.split(), input=given, capture_output=True, cwd=self.folder,
                              env=self.environment(party), check=False)
        if done.returncode != status:
            raise SystemExit(f"{party}: {command}: exit {done.returncode}\n{done.stderr.decode()}")
        return done.stdout

    def join(self, name: str) -> None:
        role = "originator --lender" if name == "bank" else "lender"
        request = self.run(name, f"octo-keygen {role} --name {name} charter.octo")
        certificate = self.run(name, "octo-keygen accept", self.run("ex", "octo-enroll member",
                                                                    request))
        (self.folder / f"{name}.cert").write_bytes(certificate)
        self.run(name, "octo-book sync directory.octo")
        owes = name in self.lenders[1:4]
        rows = [f"U{user},{100 + user}" for user in random.sample(range(2, USERS + 1), BOOK)]
        ledger = "\n".join(["id,balance", *rows, "U1,1000" * owes])
        self.run(name, "octo-book import", ledger.encode())
        self.run(name, "octo-book prepare")
        if owes:
            self.run("alice", "octo-wallet add", self.run(name, "octo-book statement U1"))

    def found(self) -> None:
        self.folder.mkdir()
        (self.folder / "charter.octo").write_bytes(self.run("ex", "octo-keygen exchanger --name b"))
        self.run("ex", "octo-enroll users",
                 "\n".join(["id", *(f"U{user}" for user in range(1, USERS + 1))]).encode())
        (self.folder / "directory.octo").write_bytes(self.run("ex", "octo-enroll list"))
        self.run("alice", "octo-keygen borrower", self.run("ex", "octo-enroll kit U1"))
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(self.join, self.lenders))

    def copy(self, folder: Path, tools: Path) -> "World":
        """Each home is used once, so that any migration is over before the timing."""
        shutil.copytree(self.folder, folder)
        world = World(folder, tools, len(self.lenders))
        world.run("ex", "octo-enroll status --serial")
        world.run("alice", "octo-wallet prune")
        for lender in world.lenders:
            world.run(lender, "octo-book status --serial")
        return world
