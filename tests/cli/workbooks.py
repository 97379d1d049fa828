"""Writes the workbooks that workbook.bats reads into the current folder."""

import datetime
import zipfile

import openpyxl
import xlsxwriter

LONG = "110101199001010028"
ROWS = [
    ["Loan book"],
    [],
    ["id", "name", "as of", "balance"],
    [LONG, "Zoë <&> _x000D_", datetime.date(2026, 11, 30), 1250.5],
    [110101199001, "李", datetime.date(2026, 11, 30), 1.234],
    ["000110101199001", "李", datetime.date(2026, 10, 31), "1.000,50"],
]
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def with_openpyxl(name, *sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Sheet {number + 1}")
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(f"{name}.xlsx")


def with_xlsxwriter(name, rows, change=lambda sheet: None, **options):
    options["default_date_format"] = "d mmm yy"
    with xlsxwriter.Workbook(f"{name}.xlsx", options) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        change(sheet)


def with_sheet(name, xml):
    with zipfile.ZipFile("openpyxl.xlsx") as model:
        with zipfile.ZipFile(f"{name}.xlsx", "w", zipfile.ZIP_DEFLATED) as out:
            for part in model.namelist():
                out.writestr(part, xml if part.endswith("sheet1.xml") else model.read(part))


def merge_and_hide(book):
    book.active = 0
    for cells in "A1:A2", "A3:A4", "C5:C6":
        book.active.merge_cells(cells)
    book.active.row_dimensions[4].hidden = True


def calculate(sheet):
    sheet.write_formula("B2", "=50*2", None, 100)
    sheet.write_formula("A3", '="B"&2', None, "B2")
    sheet.write_formula("B4", "=SUM(B2:B3)", None, 107)


with_openpyxl("openpyxl", ROWS)
with_xlsxwriter("shared", ROWS)
with_xlsxwriter("inline", ROWS, constant_memory=True, date_1904=True)

TWO = [["id", "balance"], ["A1", 100], ["B2", 7]]
with_openpyxl("cover", [["Made on Monday"]], TWO)
with_openpyxl("sheets", TWO, [["id", "balance"], ["C3", 9]])
with_openpyxl("merged", [["id", "Closing", None], [None, "loan", "balance"], ["A1", "L1", 100],
                         [None, "L2", 100], ["B2", "L3", 7], ["B2", "L4"]], change=merge_and_hide)
with_xlsxwriter("formulas", TWO + [["Total"]], calculate)
FORMULA = [["id", "balance"], ["A1", "=50*2"]]
with_openpyxl("no-value", FORMULA)
with_xlsxwriter("zero-value", FORMULA)
with_xlsxwriter("rounded", [["id", "balance"], [int(LONG), 5]])

with_sheet("prefixed", f"""<x:worksheet xmlns:x="{MAIN}"><x:sheetData>
<x:row><x:c t="inlineStr"><x:is><x:r><x:t>i</x:t></x:r><x:r><x:t>d</x:t></x:r>
<x:rPh><x:t>aidi</x:t></x:rPh></x:is></x:c><x:c t="str"><x:v>balance</x:v></x:c></x:row>
<x:row><x:c><x:v>1.2345E4</x:v></x:c><x:c><x:v>2.6749999999999998</x:v></x:c></x:row>
<x:row><x:c><x:v>7</x:v></x:c><x:c><x:v>9.9999999999999995E-1</x:v></x:c></x:row>
</x:sheetData></x:worksheet>""")
with_sheet("entity", '<!DOCTYPE w [<!ENTITY a "id">]><worksheet>&a;</worksheet>')
with_sheet("filler", "<worksheet>" + " " * 17_000_000 + "</worksheet>")
with zipfile.ZipFile("other.zip", "w") as archive:
    archive.writestr("loans.csv", "id,balance\n")

for name, title, formats in [
    ("scaled", "USD '000", ["General", "General"]),
    ("priced", "Loans", ['"USD" #,##0.00', "#,##0.00 [$€-407]"]),
    ("sided", "Loans", ['"USD" 0.00" Dr"', '"USD" 0.00" Cr"']),
    ("signed", "Loans", ['0.00" Dr";0.00" Cr"', '"$"#,##0.00']),
]:
    formatted = openpyxl.Workbook()
    formatted.active.title = title
    for cells in [("id", "balance"), ("A1", 100), ("B2", 7)]:
        formatted.active.append(cells)
    for line, code in enumerate(formats, 2):
        formatted.active.cell(line, 2).number_format = code
    formatted.save(f"{name}.xlsx")
