"""Each way of carrying an inquiry: its servers, and one timed inquiry."""

import getpass
import os
import resource
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from carrying.family import Census, Family, Server, adopt_orphans, await_line
from carrying.world import World

# Hundreds of lenders on one machine's cores take far longer than any of them would alone.
PATIENT = "--timeout 3000 --deadline 3000 --time-limit 3600"
APPLY = "--to bank.cert --live --max-hold 100"
ASK = "--live --id U1 --hold 100"

ports = count(21000)


def free_port() -> int:
    """Below the range that the kernel gives to outgoing connections."""
    while True:
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", port := next(ports)))
            return port


class Sample(NamedTuple):
    wall: float
    exchanger: float
    lenders: float
    others: float


class Carrier:
    route = ""

    def __init__(self, world: World) -> None:
        adopt_orphans()
        self.world, self.loans = world, count()
        self.families: list[Family] = []

    def stop(self) -> None:
        for family in self.families:
            family.stop()

    def check(self, result: bytes) -> None:
        lenders = len(self.world.lenders)
        if f"{lenders} of {lenders} answered".encode() not in result:
            raise SystemExit(f"not every lender answered:\n{result.decode()}")

    def inquire(self, waiting: bool) -> None:
        run, loan = self.world.run, f"loan{next(self.loans)}"
        her = f"octo-inquire borrower {APPLY} {loan}"
        bank = f"octo-inquire originator {self.route} {ASK} --limit 50000 --timeout 3600 {loan}"
        if waiting:
            with ThreadPoolExecutor() as pool:
                side = pool.submit(run, "alice", f"{her} --wait 3600")
                self.check(run("bank", f"{bank} --wait 3600"))
                side.result()
            return
        run("alice", her, status=75)
        run("bank", bank, status=75)
        run("alice", her)
        self.check(run("bank", bank))

    def spent(self) -> list[float]:
        """After a moment, so that no process is ending while they are counted."""
        time.sleep(0.2)
        census = Census()
        return [*(census.seconds(family.keeper) for family in self.families),
                census.seconds(os.getpid(), Family.keepers)]

    def sample(self, waiting: bool) -> Sample:
        before, began = self.spent(), time.monotonic()
        self.inquire(waiting)
        wall = time.monotonic() - began
        return Sample(wall, *(after - earlier for after, earlier in zip(self.spent(), before)))


class Ssh(Carrier):
    route = "--exchanger exchanger"

    def __init__(self, world: World, example: Path) -> None:
        super().__init__(world)
        folder = world.folder
        for key in ("host_key", "ex/octo/ssh_key", "bank/octo/ssh_key"):
            subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key],
                           check=True)
        if not os.geteuid():
            os.makedirs("/run/sshd", exist_ok=True)
        port = {party: free_port() for party in ["ex", *world.lenders]}
        user, host_key = getpass.getuser(), (folder / "host_key.pub").read_text()
        (folder / "ex/octo/lenders").write_text("".join(
            f"{name} ssh ssh://{user}@127.0.0.1:{port[name]}\n" for name in world.lenders))
        for party, callees in (("ex", world.lenders), ("bank", ["ex"])):
            (folder / party / "octo/known_hosts").write_text(
                "".join(f"[127.0.0.1]:{port[name]} {host_key}" for name in callees))
            (folder / party / "octo/ssh_config").write_text(
                f"Host exchanger\nHostName 127.0.0.1\nPort {port['ex']}\nUser {user}\n"
                + example.read_text().replace("ControlPersist 10m", "ControlPersist yes"))
        servers = [self.sshd("ex", port["ex"], "bank", f"member --name bank {PATIENT}")] + [
            self.sshd(name, port[name], "ex", "exchanger --max-age 36h") for name in world.lenders]
        lenders = Family(servers[1:])
        self.families = [lenders]
        for server in servers[1:]:
            await_line(server.log, "Server listening")
        # The health check opens every connection, and leaves their masters in its family.
        health = Server("octo-health exchanger --timeout 600 --jobs 4".split(),
                        world.environment("ex"), folder / "health.log")
        self.families = [Family([servers[0], health]), lenders]
        await_line(servers[0].log, "Server listening")
        await_line(health.log, "disk")
        world.run("bank", "ssh -F bank/octo/ssh_config exchanger vitals")

    def sshd(self, party: str, port: int, caller: str, command: str) -> Server:
        folder, environment = self.world.folder, self.world.environment(party)
        key = (folder / caller / "octo/ssh_key.pub").read_text()
        (folder / party / "keys").write_text(f'restrict,command="octo-shell {command}" {key}')
        (folder / party / "sshd_config").write_text(
            f"ListenAddress 127.0.0.1:{port}\nHostKey {folder}/host_key\nPidFile none\n"
            f"AuthorizedKeysFile {folder}/{party}/keys\nAuthenticationMethods publickey\n"
            "StrictModes no\nUsePAM no\nPermitRootLogin forced-commands-only\nLoginGraceTime 0\n"
            "SetEnv " + " ".join(f"{name}={value}" for name, value in environment.items()) + "\n")
        return Server(["/usr/sbin/sshd", "-D", "-e", "-f", f"{folder}/{party}/sshd_config"],
                      environment, folder / party / "sshd.log")

    def stop(self) -> None:
        for control in self.world.folder.glob("bank/octo/ssh-*"):
            self.world.run("bank", f"ssh -q -F none -S {control} -O exit any")
        super().stop()


class Bus(Carrier):
    route = "--bus"

    def __init__(self, world: World) -> None:
        super().__init__(world)
        notice = world.run("ex", f"octo-bus setup --node 127.0.0.1:{free_port()}")
        world.run("ex", "octo-bus config broker")
        for lender in world.lenders:
            world.run(lender, "octo-bus join", notice)
        broker = self.server("broker", f"nats-server -c {world.folder}/broker/node1.conf")
        services = [self.server(name, "octo-bus serve --max-age 36h") for name in world.lenders]
        own = self.server("ex", f"octo-bus serve {PATIENT}")
        self.families = [Family([broker, own])]
        await_line(own.log, "connected to")
        self.families.append(Family(services))
        for service in services:
            await_line(service.log, "connected to")

    def server(self, party: str, command: str) -> Server:
        return Server(command.split(), self.world.environment(party),
                      self.world.folder / f"{party}.log")


class Steps(Carrier):
    """Each filter gets only the frames that it would be carried, and runs alone."""

    def step(self, family: str, party: str, command: str, *given: bytes) -> bytes:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        made = self.world.run(party, command, b"".join(given))
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        self.times[family] += after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return made

    def inquire(self, waiting: bool) -> None:
        self.times = {"exchanger": 0.0, "lenders": 0.0, "others": 0.0}
        step, run = self.step, self.world.run
        query = step("others", "alice", f"octo-wallet apply {APPLY}")
        query = step("others", "bank", f"octo-query {ASK}", query)
        query = step("others", "bank", "octo-cmp ask --limit 50000", query)
        opened = query + step("exchanger", "ex", "octo-verify query --new", query)
        opened += step("others", "bank", "octo-prove match --new", opened)
        opened += step("exchanger", "ex", "octo-verify match --new", opened)
        asked = run("ex", "octo-frames select --for lender", opened)
        responses = [step("lenders", name, "octo-pir --new --max-age 36h", asked)
                     for name in self.world.lenders]
        stream = opened + step("exchanger", "ex", "octo-noise mix --new", opened, *responses)
        stream += step("others", "bank", "octo-verify bundle --new", stream)
        hers = run("bank", "octo-frames select --for borrower", stream)
        hers = step("others", "alice", "octo-prove claim", hers)
        hers = step("others", "alice", "octo-cmp answer", hers)
        self.check(step("others", "bank", "octo-verify result --id U1", stream, hers))

    def sample(self, waiting: bool) -> Sample:
        began = time.monotonic()
        self.inquire(waiting)
        return Sample(time.monotonic() - began, *self.times.values())
