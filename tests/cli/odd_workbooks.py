"""Usage: odd_workbooks.py GROUP

Writes a group of workbooks by hand, each as some writer or attacker would. Beside NAME.xlsx,
NAME.cells is what tests/tools/cells must print for it, or NAME.refusal is part of the error.
"""

import pathlib
import random
import struct
import sys
import warnings
import zipfile
from xml.sax.saxutils import quoteattr

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SPACES = (f'xmlns="{MAIN}" xmlns:r="{RELATIONS}" xmlns:new="urn:new" '
          'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"')
SHEET = "xl/worksheets/s0.xml"
ONE = "<row><c><v>1</v></c></row>"
READS_ONE = ["1|1{n}"]


def relations(*pairs):
    return "<Relationships>" + "".join(
        f'<Relationship Id="r{i}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
        for i, (kind, target) in enumerate(pairs)) + "</Relationships>"


def parts(rows=ONE, after="", strings="", styles="", settings="", targets=("worksheets/s0.xml",)):
    sheets = "".join(f'<sheet name="S{i}" r:id="r{i}"/>' for i in range(len(targets)))
    return {
        "_rels/.rels": relations(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f"<workbook {SPACES}><sheets>{sheets}</sheets>{settings}</workbook>",
        "xl/_rels/workbook.xml.rels": relations(
            *(("worksheet", target) for target in targets),
            ("sharedStrings", "strings.xml"), ("styles", "styles.xml")),
        "xl/strings.xml": f"<sst {SPACES}>{strings}</sst>",
        "xl/styles.xml": f"<styleSheet {SPACES}>{styles}</styleSheet>",
        SHEET: f"<worksheet {SPACES}><sheetData>{rows}</sheetData>{after}</worksheet>",
    }


def many(count, rows, **rest):
    book = parts(rows, targets=[f"worksheets/s{i}.xml" for i in range(count)], **rest)
    return book | {f"xl/worksheets/s{i}.xml": book[SHEET] for i in range(count)}


def edited(book, *pairs):
    for old, new in pairs:
        assert any(old in xml for xml in book.values()), old
        book = {name: xml.replace(old, new) for name, xml in book.items()}
    return book


def case(name, book, result, sheet="S0", method=zipfile.ZIP_DEFLATED):
    """The result is a list of rows, or a refusal."""
    path = pathlib.Path(f"{name}.xlsx")
    with zipfile.ZipFile(path, "w", method) as archive, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for part, xml in book.items():
            archive.writestr(part, xml)
    if isinstance(result, str):
        path.with_suffix(".refusal").write_text(result)
    else:
        path.with_suffix(".cells").write_text("\n".join([sheet, *result, ""]), "utf-8")
    return path


def column(name, pairs, **rest):
    """A row for each pair of a cell and what it reads as."""
    case(name, parts("".join(f"<row>{cell}</row>" for cell, _ in pairs), **rest),
         [f"{line}|{text}" for line, (_, text) in enumerate(pairs, 1) if text is not None])


def either(choice, fallback, needs="new"):
    return (f'<mc:AlternateContent><mc:Choice Requires="{needs}">{choice}</mc:Choice>'
            + (f"<mc:Fallback>{fallback}</mc:Fallback>" if fallback else "")
            + "</mc:AlternateContent>")


def values():
    column("types", [
        ('<c t="inlineStr"><v>1200</v><is><t>1200</t></is></c>', "1200"),
        ('<c t="inlineStr"><is><t>A1</t></is><v>0</v></c>', "A1"),
        ('<c t="inlineStr"><v>0</v><is><t/></is></c>', None),
        ('<c t="inlineStr"><v>A1</v></c>', "A1"),
        ("<c><v>12</v><is><t>12.00</t></is></c>", "12{n}"),
        ('<c t="s"><v>0</v><is><t>zero</t></is></c>', "zero"),
        ('<c t="s"><is><t>A1</t></is></c>', "A1"),
        ('<c t="s">\n<v> 0\n</v>\n</c>', "zero"),
        ('<c t="s"><v/></c>', None),
        ('<c t="n"><v>\n 1.5E3 </v></c>', "1500{n}"),
        ("<c><v>-0</v></c>", "0{n}"),
        ("<c><v>1<![CDATA[2]]><!-- -->&#51;</v></c>", "123{n}"),
        ("<c><v>1200,50</v></c>", "1200,50"),
        ('<c t="b"><v>0</v></c><c t="b"><v>false</v></c><c t="b"><v>1</v></c>', "FALSE|FALSE|TRUE"),
        ('<c t="e"><v>#N/A</v></c><c t="e"/>', "#N/A{e}|#VALUE!{e}"),
        ('<c t="d"><v>2026-11-30T10:00:00Z</v></c>', "2026-11-30"),
        ('<c t="d"><v>T10:00:00</v></c>', "10:00:00"),
    ], strings="<si><t>zero</t></si>")
    texts = [
        ("<r><rPr><b/></rPr><t>A</t></r>\n<r><t xml:space='preserve'> 1</t></r>", "A 1"),
        ("<t>東</t><rPh sb='0' eb='1'><t>ヒガシ</t></rPh><phoneticPr fontId='1'/>", "東"),
        ("<t>_x0041_1_x000d_</t>", r"A1\x0d"),
        ("<t>_xD842__xDFB7_田</t>", "𠮷田"),
        ("<t>_xD842_a_xDFB7_</t>", "\ufffda\ufffd"),
        ("<t>_x005F_x0041_ _x41_ _x0041</t>", "_x0041_ _x41_ _x0041"),
        ("<r><t>_x00</t></r><r><t>41_</t></r>", "_x0041_"),
        ("<t/>", None),
        (either("<t>new</t>", "<t>old</t>"), "old"),
    ]
    column("inline", [(f'<c t="inlineStr"><is>{xml}</is></c>', text) for xml, text in texts])
    column("shared", [(f'<c t="s"><v>{i}</v></c>', text) for i, (_, text) in enumerate(texts)],
           strings="".join(f"<si>{xml}</si>" for xml, _ in texts))
    column("spilled", [('<c t="s"><v>9</v></c><c t="s"><v>0</v></c>', "last|first")],
           strings="<si><t>first</t></si>" + f"<si><t>{'a' * 2**20}</t></si>" * 8
           + "<si><t>last</t></si>")
    for i, (cell, refusal) in enumerate([
        ('<c t="s"><v>1</v></c>', "a text that it lacks"),
        ('<c t="s"><v>zero</v></c>', "a text that it lacks"),
        ("<c><v>1</v><v>2</v></c>", "two values"),
        ("<c t='inlineStr'><is><t>1</t></is><is><t>2</t></is></c>", "two values"),
    ]):
        case(f"bad-value{i}", parts(f"<row>{cell}</row>", strings="<si><t>a</t></si>"), refusal)


def formulas():
    kinds = ["", *(f't="{kind}"' for kind in "n s str inlineStr b e d".split())]
    column("unsaved", [(f"<c {kind}><f>B1</f></c>", "=?{f?}") for kind in kinds]
           + [("<c><f>B1</f><v/></c>", "=?{f?}"), ('<c><f t="shared" si="0"/></c>', "=?{f?}")])
    zeros = [(f"<c><f>B1</f><v>{zero}</v></c>", "0{nf0}")
             for zero in ["0.0", "0.00", "-0", "+0", "0E0", "0.0e+00", "00", ".0", " 0.0 "]]
    plain = ["<c><f>B1</f><v>0</v></c>", '<c t="str"><f>B1</f><v>0</v></c>',
             '<c t="str"><f>B1</f><v></v></c>']
    saved = [("<c><f>B1</f><v>0.05</v></c>", "0.05{nf}"), ("<c><v>0.0</v></c>", "0{n}"),
             ('<c t="str"><f>B1</f><v>_x0041_1</v></c>', "A1{f}"),
             ('<c t="s"><f>B1</f><v>0</v></c>', "a{f}"),
             ('<c t="e"><f>B1</f><v>#REF!</v></c>', "#REF!{fe}")]
    for name, setting, texts in [
        ("calculated", 'calcId="191029"', ["0{nf}", "0{f}", None]),
        ("on-load", 'fullCalcOnLoad="true"', ["0{nf0}", "0{f0}", "{f0}"]),
        ("unfinished", 'calcCompleted="0"', ["0{nf0}", "0{f0}", "{f0}"]),
    ]:
        column(name, zeros + saved + list(zip(plain, texts)), settings=f"<calcPr {setting}/>",
               strings="<si><t>a</t></si>")
    column("sums", [(f"<c>{xml}<v>5</v></c>", "5{nfs}" if sums else "5{nf}") for xml, sums in [
        ("<f>SUM(A20:A30)</f>", True), ("<f>=sum($A$20:$A$30, A32)</f>", True),
        ("<f>SUBTOTAL(109,A20:A30)</f>", True), ("<f>SUM(B4:C4)</f>", False),
        ("<f>SUM(A20:B30)</f>", False), ("<f>A20</f>", False), ("<f>SUM(A20:A30)*2</f>", False),
        ("<f>SUM(Fees!A20:A30)</f>", False), ("<f>SUM(1,2)</f>", False),
        ("<f>SUBTOTAL(9)</f>", False),
        ('<f t="shared" si="3">SUM(A20:A30)</f>', True), ('<f t="shared" si="3"/>', True),
        ('<f t="shared" si="0">SUM(B13:C13)</f>', False), ('<f t="shared" si="0"/>', False),
    ]])


def formats():
    date, time, plain, unit = "2026-11-30", "12:00:00", "1200.5{n}", "1200.5{nu}"
    table = [(code, "46356.5", date) for code in [
        "[$-409]d-mmm-yy;@", r"[$-F800]dddd\,\ mmmm\ dd\,\ yyyy", "[$-1010409]DD/MM/YYYY", "mmmm",
        '[$-411]ge"年"m"月"d"日"', "[Red]d/m", "yyyy-mm-dd hh:mm:ss.000", "d/m h:mm:ss.0",
        'dd/mm" 00:00"', "yyyy-mm-dd 00:00", "[$-x-sysdate]d;0",
        14, 17, 22, 27, 31, 36, 50, 58, 71, 74, 77, 81]]
    table += [(code, "0.5", time) for code in [
        "h:mm AM/PM", "[$-F400]h:mm:ss", "mm:ss.00", "[h]", "d/m/yy",
        18, 21, 32, 35, 45, 47, 75, 80]]
    table += [(code, "1200.5", plain) for code in [
        "General", "@", "", "[$-409]#,##0.00", "[Magenta]0.00", "0.00E+00", "# ?/?", "0000",
        '#,##0,"K"', '0.00,,," Cr"', "#,##0.00_M_M;(0)", "#,##0.00_€*d", "[$$-409]#,##0.00",
        '_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_);_(@_)', '#,##0"/-"', "[DBNum2]General",
        r'[>=10000000]#\.##,," Cr";[>=1000]#\.##," K";0', r'[>=1000]#\,##0" Cr";0',
        '"N"#,##0.00', "0.00 [$Br-45E]", 4, 44, 59]]
    table += [(code, "1200.5", unit) for code in [
        "0.00%", '0" days"', '#,##0" K"', r"0\.00", '0.0"%"', '"Paid"', "%0.0", 9, 10, 67]]
    table += [
        (14, "4.6356E4", date), (14, "1", "1900-01-01"), (14, "61", "1900-03-01"),
        (14, "0", "0{n}"), (14, "-5", "-5{nu}"), (14, "3000000", "3000000{nu}"),
        ("[h]:mm", "1.5", "36:00:00"),
        ("[$€-407]0", "5", "5 €{n}"), ("#,##0.00\\ [$EUR];-0", "5", "5 eur{n}"),
        (r"0.00\ \K\E\S", "5", "5 kes{n}"), ("USD #,##0", "5", "5 usd{n}"),
        ("Rs.0.00", "5", "5 rs.{n}"), ('"KES "General', "5", "5 kes{n}"),
        (r'"₹"#\,##\,##0', "5", "5 ₹{n}"), ('0.00;("£"0.00)', "-5", "-5 £{n}"),
        ('[<100]"£"0.00;"€"0.00', "5", "5 £{n}"), ('[<100]"£"0.00;"€"0.00', "100", "100 €{n}"),
        ('0.00" a;b";0" EUR"', "-5", "-5 eur{n}"), ('"€"0.00;0;"nil"', "0", "0{n}"),
        ('[$-4009]#,##0.00" Cr"', "5", "5 cr{n}"), (r"0.00\ \C\r;0.00\ \D\r", "5", "5 cr{n}"),
        ('0.00" Cr";0.00" Dr"', "-5", "5 dr{n}"), ('0.00" Dr";0.00" Cr"', "-5", "-5{n}"),
        ('0.00" Dr";-0.00" Dr"', "-5", "-5{n}"), ('0.00" Dr"', "-5", "-5{n}"),
        ('[Red][<0]0.00" Dr";[Blue]0.00" Cr"', "-5", "5 dr{n}"),
        ('[>0]0" Cr";[<0]0" Dr";0', "5", "5 cr{n}"), ('[$€-2]0.00"Cr";0', "5", "5 € cr{n}"),
        ("0000000", "1001", "0001001{n}"), ("[$-409]00000;@", "42", "00042{n}"),
        (r"000\-00\-0000", "12345678", "012345678{n}"), ('"C"0000', "42", "C0042"),
        (r"\C0000", "123456", "C123456"), ('"LN-"General', "42", "LN-42"),
        ('"C"000"/"00"X"', "1234", "C012/34X"), ('"254"#########', "700000001", "254700000001"),
    ]
    own = "".join(f'<numFmt numFmtId="{999 - i}" formatCode={quoteattr(code)}/>'
                  for i, (code, _, _) in enumerate(table) if isinstance(code, str))
    styles = "".join(f'<xf numFmtId="{999 - i if isinstance(code, str) else code}"/>'
                     for i, (code, _, _) in enumerate(table))
    column("formats", [(f'<c s="{i}"><v>{value}</v></c>', text)
                       for i, (_, value, text) in enumerate(table)],
           styles=f"<numFmts>{own}</numFmts><cellXfs>{styles}</cellXfs>")
    dated = '<xf numFmtId="14"/>'
    column("from-1904", [("<c><v>44894</v></c>", date)], styles=f"<cellXfs>{dated}</cellXfs>",
           settings='<workbookPr date1904="true"/>')
    column("other-lists", [(f'<c s="{i}"><v>5</v></c>', text)
                           for i, text in enumerate(["5{n}", "05{n}", "5{n}"])],
           styles=f'<cellStyleXfs>{dated}</cellStyleXfs><cellXfs><xf numFmtId="2"/>{dated}'
           f'</cellXfs><cellStyleXfs>{dated}</cellStyleXfs>'
           '<dxfs><dxf><numFmt numFmtId="2" formatCode="d"/></dxf></dxfs>'
           '<numFmts><numFmt numFmtId="14" formatCode="00"/></numFmts>')


def markup():
    two = ONE.replace("1", "2")
    column("either-style", [(f'<c s="{i}"><v>1</v></c>', text)
                            for i, text in enumerate(["1{n}", "1900-01-01", "1{nu}"])],
           styles="<cellXfs>" + either('<xf numFmtId="9"/>', "<xf/>")
           + '<xf numFmtId="14"/><xf numFmtId="9"/></cellXfs>')
    column("either-string", [('<c t="s"><v>1</v></c>', "b")],
           strings=either("<si><t>x</t></si>", "<si><t>a</t></si>") + "<si><t>b</t></si>")
    case("either-row", parts(either(two, either(two, ONE))), READS_ONE)
    case("either-value", parts(f"<row><c>{either('<v>2</v>', '<v>1</v>')}</c></row>"), READS_ONE)
    case("either-ours", edited(parts(either(ONE, two, "x")),
                               ("<sheetData>", f'<sheetData xmlns:x="{MAIN}">')), READS_ONE)
    case("either-sheet", parts(settings=either('<sheet name="new" r:id="r0"/>', "")), READS_ONE)
    case("no-fallback", parts(ONE + either(two, "")), "only in an extension")
    case("extensions", parts("<row><new:c><v>2</v></new:c><c new:t='s' t='n' xmlns:r='urn:r'>"
                             "<new:f>A2</new:f><v>1</v><extLst><ext><v>2</v></ext></extLst></c>"
                             "</row>", after=f"<new:rows>{two}</new:rows>"), READS_ONE)
    case("prefixes", parts(f'<a:row xmlns:a="urn:a"/><a:row xmlns:a="{MAIN}"><b:c xmlns:b="{MAIN}">'
                           "<v>1</v></b:c></a:row>"), READS_ONE)
    strict = "http://purl.oclc.org/ooxml"
    case("strict", edited(parts(f'<x:row xmlns:x="{MAIN}"><x:c><x:v>1</x:v></x:c></x:row>'),
                          (MAIN, f"{strict}/spreadsheetml/main"),
                          (RELATIONS, f"{strict}/officeDocument/relationships")), READS_ONE)
    merged = parts(ONE + '<row><c r="B2"><v>2</v></c></row>', '<mergeCell ref="a1:$A$2"/>')
    case("utf-16", {name: xml.encode("utf-16") for name, xml in merged.items()},
         ["1|1{n}", "2|1{nm}|2{n}"])
    case("places", parts(
        '<row r="2"><c r="C2"><v>3</v></c><c r="a2"><v>1</v></c><c><v>2</v></c></row><row/>'
        '<row><c/><c><v>2</v></c></row><row><c r="$B$9"><v>2</v></c></row>' + ONE),
        ["2|1{n}|2{n}|3{n}", "4||2{n}", "9||2{n}", "10|1{n}"])
    for i, (rows, refusal) in enumerate([
        ('<row r="2"/><row r="1"/>', "out of order"), ('<row/><row r="1"/>', "out of order"),
        ('<row><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row>', "two values"),
        ('<row><c r="A1"/><c r="B2"/></row>', "outside its row"), ("<c/>", "outside its row"),
        ('<row><c r="XFD1"/><c/></row>', "outside its row"), ("<row><row/></row>", "inside"),
    ]):
        case(f"bad-place{i}", parts(rows), refusal)


def names():
    for i, target in enumerate([
        "./worksheets/s0.xml", "../xl/worksheets/../worksheets//s0.xml", "worksheets\\s0.xml",
        "/xl/worksheets/s0.xml", "\\XL\\Worksheets\\S0.XML", "worksheets/%73%30.xml",
        "xl/worksheets/s0.xml", "../../../xl/worksheets/s0.xml",
    ]):
        case(f"target{i}", parts(targets=[target]), READS_ONE)
    for i, rename in enumerate([lambda name: name.replace("/", "\\"), str.upper,
                                "/{}".format, "./{}".format]):
        case(f"entry{i}", {rename(name): xml for name, xml in parts().items()}, READS_ONE)
    for i, name in enumerate(["xl/é 1.xml", "xl/%C3%A9%201.xml"]):
        case(f"escaped{i}", parts(targets=["%c3%a9%201.xml"]) | {name: parts()[SHEET]}, READS_ONE)
    case("main", edited(parts(), ('"xl/workbook.xml"', '"./xl/workbook.xml"')), READS_ONE)
    case("title", edited(parts(), ('"S0"', '"_x0041_" state="veryHidden"')), READS_ONE,
         "A (hidden)")
    case("chart", edited(parts(), ("/worksheet\"", "/chartsheet\"")), [])
    case("missing", parts(targets=["s0.xml"]), "part is missing")
    case("unrelated", edited(parts(), ('r:id="r0"', 'r:id="r9"')), "part is missing")
    case("twice", parts() | {SHEET.upper(): "<worksheet/>"}, "one name")
    case("bzip2", parts(), "does not allow", method=zipfile.ZIP_BZIP2)


def limits():
    far = '<row><c r="XFD{}"><v>1</v></c></row>'
    long = {"strings": f"<si><t>{'a' * 10**6}</t></si>"}
    uses = '<row><c t="s"><v>0</v></c></row>'
    noise = f"<!-- {random.Random(1).randbytes(150_000).hex()} -->"
    case("one-part", parts(targets=["worksheets/s0.xml"] * 256), "share one part")
    case("sheets", many(257, ONE), "256 sheets")
    case("filler", many(20, " " * 10**6), "200 times its packed size")
    case("diluted", parts("<row/>" * 10**5 + uses * 100, **long), "average row")
    case("wide", parts("".join(map(far.format, range(1, 9000)))), "500 times its packed size")
    case("long-sheets", many(256, uses * 30, **long), "500 times its packed size")
    case("elements", parts("<a/>" * 4_150_000), "500 times its packed size")
    case("blank", many(2, "<row/>" * 1_250_001), "blank rows")
    case("long-row", parts("<row>" + '<c t="s"><v>0</v></c>' * 17 + "</row>", **long), "16 MiB")
    case("long-cell", parts(f"<row><c><v>{'1' * 2**20}1</v></c></row>"), "1 MiB in a cell")
    case("long-tag", parts(f"{noise}<row a='{'a' * 2**24}'/>"), "tags and names")
    case("deep", parts("<a>" * 63), "64 levels")
    case("namespaces", parts("<a " + " ".join(f"xmlns:a{i}='a'" for i in range(64)) + "/>"),
         "namespaces")
    case("formats", parts(styles="<numFmts>" + "<numFmt/>" * 16385 + "</numFmts>"), "formats")
    case("styles", parts(styles="<cellXfs>" + "<xf/>" * (2**20 + 1) + "</cellXfs>"), "styles")
    case("relations", parts() | {"_rels/.rels": relations(*[("a", "b")] * 4097)}, "relations")
    case("entries", parts() | {f"{i:01000}": "" for i in range(2100)}, "list of its parts")

    path = case("entries64", parts(), "list of its parts")
    data = path.read_bytes()[:-22]
    path.write_bytes(data + struct.pack("<4sQ20x3Q", b"PK\6\6", 44, 4 * 10**6, 46, 0)
                     + struct.pack("<4sIQI", b"PK\6\7", 0, len(data), 1) + b"PK\5\6" + bytes(18))

    # The directory says that the second sheet starts where the first does.
    path = case("overlap", many(2, noise) | {"xl/worksheets/s1.xml": ""}, "overlap")
    data = bytearray(path.read_bytes())
    first, second = (data.rindex(f"xl/worksheets/s{i}.xml".encode()) - 46 for i in (0, 1))
    data[second:second + 46] = data[first:first + 46]
    path.write_bytes(data)


if __name__ == "__main__":
    globals()[sys.argv[1]]()
