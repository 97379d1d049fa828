"""Holds the manual to the tools.

manual.py flags BIN_DIRECTORY MAN_DIRECTORY   lists where the pages and --help disagree
manual.py blocks PAGE SECTION                 prints the literal blocks of one section
"""

import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "completions"))
from helptext import read_tools  # noqa: E402


def parts_of(page):
    """The text under each .Ss heading; under "" is the rest, less the synopsis and examples."""
    parts, current = {"": ""}, ""
    for line in page.splitlines():
        if line.startswith(".Sh "):
            current = None if line[4:] in ("SYNOPSIS", "EXAMPLES") else ""
        elif line.startswith(".Ss "):
            current = line[4:]
        elif current is not None:
            parts[current] = parts.get(current, "") + line + "\n"
    return parts


def mentioned(text):
    macros = "\n".join(re.findall(r"^\..*", text, re.M))
    return set(re.findall(r"(?:\bFl|,) -([a-z][\w-]*)", macros))


def listed(text):
    return mentioned("\n".join(re.findall(r"^\.It Fl .*", text, re.M)))


def disagreements(tool, page):
    parts = parts_of(page)
    commands = tool.subcommands or {"": tool.main}
    everywhere = {flag.name for command in commands.values() for flag in command.flags}
    for name, command in commands.items():
        flags = {flag.name for flag in command.flags}
        if name not in parts:
            yield f"no section for the subcommand {name}"
            continue
        own = parts[name] if name else "".join(parts.values())
        for flag in flags - mentioned(own + parts[""]):
            yield f"{name} --{flag} is in the help, and not in the page"
        for flag in listed(own) - flags:
            yield f"{name} --{flag} is in the page, and not in the help"
    for flag in listed(parts[""]) - everywhere:
        yield f"--{flag} is in the page, and in no help"
    for name in parts.keys() - commands.keys():
        if tool.subcommands and re.fullmatch("[a-z]+", name):
            yield f"the page has a subcommand {name}, and the help has not"
    for title in ("EXIT STATUS", "EXAMPLES"):
        if f"\n.Sh {title}\n" not in page:
            yield f"no {title}"


def check_flags(bin_directory, man_directory):
    faults = [f"{tool.name}: {fault}" for tool in read_tools(Path(bin_directory))
              for fault in disagreements(tool, Path(man_directory, f"{tool.name}.1").read_text())]
    sys.exit("\n".join(faults) or 0)


def print_blocks(page, section):
    text = Path(page).read_text().split(f"\n.Sh {section}\n")[1].split("\n.Sh ")[0]
    for block in re.findall(r"^\.Bd -literal.*?\n(.*?)^\.Ed", text, re.M | re.S):
        print(block.replace("\\&", "").replace("\\(aq", "'").replace("\\e", "\\"), end="")


if __name__ == "__main__":
    {"flags": check_flags, "blocks": print_blocks}[sys.argv[1]](*sys.argv[2:])
