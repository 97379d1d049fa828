"""Holds the manual to the tools.

manual.py flags BIN_DIRECTORY MAN_DIRECTORY   lists where the pages and --help disagree
manual.py blocks PAGE SECTION                 prints the literal blocks of one section
manual.py macros PAGE...                      lists the words that mdoc takes for macros
"""

import re
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "completions"))
from helptext import read_tools  # noqa: E402

# The macros that the pages mean to call from within a line.
INLINE = set("Ar Cm Em Ev Fl Ic Li Nm No Ns Oo Op Pa Ql Sy Va Xr".split())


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


def section_of(page, title):
    return page.partition(f"\n.Sh {title}\n")[2].split("\n.Sh ")[0]


def flags_of(tool):
    return {flag.name for command in (tool.subcommands or {"": tool.main}).values()
            for flag in command.flags}


def disagreements(tool, page, shared):
    """`shared` are the options in octo(7), which count for a page whose OPTIONS lead there."""
    parts = parts_of(page)
    if not section_of(page, "OPTIONS").startswith(".Xr octo 7\n"):
        shared = set()
    commands = tool.subcommands or {"": tool.main}
    for name, command in commands.items():
        flags = {flag.name for flag in command.flags}
        if name not in parts:
            yield f"no section for the subcommand {name}"
            continue
        own = parts[name] if name else "".join(parts.values())
        for flag in flags - mentioned(own + parts[""]) - shared:
            yield f"{name} --{flag} is in the help, and not in the page"
        for flag in listed(own) - flags:
            yield f"{name} --{flag} is in the page, and not in the help"
    for flag in listed(parts[""]) - flags_of(tool):
        yield f"--{flag} is in the page, and in no help"
    for name in parts.keys() - commands.keys():
        if tool.subcommands and re.fullmatch("[a-z]+", name):
            yield f"the page has a subcommand {name}, and the help has not"
    for title in ("EXIT STATUS", "EXAMPLES"):
        if f"\n.Sh {title}\n" not in page:
            yield f"no {title}"


def check_flags(bin_directory, man_directory):
    tools = list(read_tools(Path(bin_directory)))
    shared = listed(section_of(Path(man_directory, "octo.7").read_text(), "OPTIONS"))
    faults = [f"octo: --{flag} is in the page, and in no help"
              for flag in shared.difference(*map(flags_of, tools))]
    for tool in tools:
        page = Path(man_directory, f"{tool.name}.1").read_text()
        faults += [f"{tool.name}: {fault}" for fault in disagreements(tool, page, shared)]
    sys.exit("\n".join(faults) or 0)


def print_blocks(page, section):
    text = section_of(Path(page).read_text(), section)
    for block in re.findall(r"^\.Bd -literal.*?\n(.*?)^\.Ed", text, re.M | re.S):
        print(block.replace("\\&", "").replace("\\(aq", "'").replace("\\e", "\\"), end="")


def swallowed_words(page):
    """mandoc's own parse says which words it called, as "An" in ".It An originator"."""
    tree = subprocess.run(["mandoc", "-Ttree", page], check=True, text=True,
                          stdout=subprocess.PIPE).stdout
    lines = Path(page).read_text().splitlines()
    for word, line, column in re.findall(r"^ *(\w+) \((?:elem|block)\) \*?(\d+):(\d+)", tree, re.M):
        before = lines[int(line) - 1][:int(column) - 1].split()
        # No ends another macro's effect, so with none before it, it is the English word.
        meant = word in INLINE and (word != "No" or any(w in INLINE for w in before[1:]))
        if before != ["."] and not meant:
            yield f"{page}:{line}: {word} is read as a macro; write \\&{word}"


def check_macros(*pages):
    sys.exit("\n".join(fault for page in pages for fault in swallowed_words(page)) or 0)


if __name__ == "__main__":
    commands = {"flags": check_flags, "blocks": print_blocks, "macros": check_macros}
    commands[sys.argv[1]](*sys.argv[2:])
