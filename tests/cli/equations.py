"""Checks a table of equations in octo-internals(7) against a protocol's page and the code.

    equations.py PROTOCOL INTERNALS TABLE LIBCORE

TABLE is the section that holds it. A heading in the table is one of the protocol's.
A row is indented, and reads

    QUOTATION[, as WORD]  FILE NAME

The quotation is from that section. It stands for the equations whose left side it is, or, if there
are none, for those that contain it. NAME is a function, macro or constant that FILE defines.
Its code, not counting comments, must use each variable of the quotation, or else WORD.
"""

import re
import sys
from pathlib import Path

# Their blocks are lists of values and of fields.
WITHOUT_EQUATIONS = {"Check values", "The record"}
NOT_VARIABLES = {"sum", "product", "of", "from", "xor", "div", "mod"}
ROW = r"  (\S.*?)(?:, as (\w+))?  +(\S+\.[ch]) (\w+)"
BLOCK = r"^\.Bd -literal.*?\n(.*?)^\.Ed$"


def sections(page):
    """The text under each heading."""
    parts = re.split(r"^\.S[hs] (.*)\n", Path(page).read_text(), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2]))


def squeezed(text):
    return " ".join(text.split())


def quotes(quotation, text):
    return re.search(rf"(?<!\w){re.escape(quotation)}(?!\w)", squeezed(text))


def equations(block):
    """Each equation of a block, less any label before it. A line may hold several."""
    block = re.sub(r"for \w+ = \w+|^.*?:  +|^where |^ *> |^\d\. Let ", "", block, flags=re.M)
    pieces = re.split(r"\n|  +", re.sub(r" +=", " =", block))
    return [piece.strip() for piece in pieces if re.search(r" =( |$)", piece)]


def definition(source, name):
    """The code that defines a function, macro or constant, without comments."""
    code = re.sub(r"/\*.*?\*/", "", source, flags=re.S)
    function = rf"^\w[^\n;{{=(]*\b{name}\([^;{{]*\)\n\{{$.*?^\}}"
    macro = rf"^#define {name}\(.*?[^\\]$"
    constant = rf"^\w[^\n;{{=(]*\b{name} =.*?;$"
    found = re.search(f"{function}|{macro}|{constant}", code, re.S | re.M)
    return found and found[0]


def variables(quotation):
    """The names in a quotation, other than those of functions."""
    quotation = re.sub(r'"[^"]*"|_\([^)]*\)|\^\w\b', "", quotation)
    return [name for name in re.findall(r"\b[A-Za-z]\w*\b(?!\()", quotation)
            if name not in NOT_VARIABLES]


def check_row(libcore, quotation, word, file, name):
    path = Path(libcore, file)
    source = path.read_text() if path.is_file() else ""
    code = definition(source, name)
    if not code:
        yield f"{file} does not define {name}"
    elif word:
        if not re.search(rf"(?<![^\W_]){word}(?![^\W_])", code):
            yield f"{word} does not occur in {name}, in {file}"
    else:
        for variable in variables(quotation):
            # The code may hold all the x_j in a vector x, if a search for x_j still finds the file.
            vector = re.sub(r"_(i|j|k|n|b|jb|kj)$", "", variable)
            used = quotes(variable, code) or quotes(vector, code) or name.endswith(f"_{variable}")
            if not used or variable not in source:
                yield f"{variable} does not occur in {name}, in {file}"


def check_section(heading, text, quotations):
    for quotation in quotations:
        if not quotes(quotation, text):
            yield f'"{quotation}" is not in the section "{heading}"'
    blocks = re.findall(BLOCK, text, re.S | re.M)
    every = [equation for block in blocks for equation in equations(block)]
    covered = set()
    for quotation in quotations:
        covered.update([e for e in every if e.startswith(f"{quotation} =")] or
                       [e for e in every if quotes(quotation, e)])
    for block in blocks:
        missing = [equation for equation in equations(block) if equation not in covered]
        if not missing and not any(quotes(quotation, block) for quotation in quotations):
            missing = block.splitlines()[:1]
        for equation in missing:
            yield f'"{equation}", in the section "{heading}", has no row'


def check(protocol, internals, title, libcore):
    manual, quoted, heading = sections(protocol), {}, None
    table = "".join(re.findall(BLOCK, sections(internals)[title], re.S | re.M))
    for line in filter(None, table.splitlines()):
        row = re.fullmatch(ROW, line)
        if row:
            quoted.setdefault(heading, []).append(row[1])
            yield from check_row(libcore, *row.groups())
        elif line in manual:
            heading = line
        else:
            yield f'"{line}" is neither a row nor a heading of the protocol'
    for heading, text in manual.items():
        if heading not in WITHOUT_EQUATIONS:
            yield from check_section(heading, text, quoted.get(heading, []))


if __name__ == "__main__":
    sys.exit("\n".join(check(*sys.argv[1:])) or 0)
