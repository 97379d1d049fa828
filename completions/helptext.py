"""Reads the tools' subcommands and flags from their --help, which all lay out the same way."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Flag:
    letter: str
    name: str
    value: str  # empty for a switch
    help: str


@dataclass
class Command:
    summary: str
    flags: list[Flag]


@dataclass
class Tool:
    name: str
    main: Command
    subcommands: dict[str, Command]


def section(text: str, title: str) -> list[str]:
    found = re.search(rf"^{title}:\n((?:  .*\n)+)", text, re.MULTILINE)
    return found[1].splitlines() if found else []


def read_flag(line: str) -> Flag:
    found = re.fullmatch(r"  (?:-(\w),|   ) --([\w-]+)(?: ([A-Z][A-Z:@]*)(?= ))? +(.+)", line)
    if not found:
        raise ValueError(f"not a flag: {line!r}")
    return Flag(found[1] or "", found[2], found[3] or "", found[4])


def read_help(path: Path, *words: str) -> str:
    return subprocess.run([path, *words, "--help"], check=True, text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE).stdout


def read_command(text: str, summary: str) -> Command:
    return Command(summary, [read_flag(line) for line in section(text, "Flags")])


def read_tools(directory: Path) -> list[Tool]:
    tools = []
    for path in sorted(directory.glob("octo-*")):
        text = read_help(path)
        listed = (line.split(maxsplit=1) for line in section(text, "Subcommands"))
        tools.append(Tool(path.name, read_command(text, ""), {
            name: read_command(read_help(path, name), summary) for name, summary in listed}))
    return tools
