"""Writes the workbooks that sheets.bats reads into the current folder."""

import xlsxwriter

HEADER = ["id", "name", "balance"]
NORTH = [HEADER, [1001, "Ana", 100], [1002, "Bo", 250]]
SOUTH = [[1003, "Cy", 80], [1001, "Ana", 5]]


def write(name, change=lambda book: None, **sheets):
    """A cell that is a pair is a formula and its saved value."""
    with xlsxwriter.Workbook(f"{name}.xlsx") as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write_formula(number, column, cell[0], None, cell[1])
                    else:
                        sheet.write(number, column, cell)
        change(book)


write("branches", Cover=[["Portfolio"], ["Branch", "Balance"], ["North", 350]],
      North=NORTH + [["Total", None, 350]],
      South=[["South branch"], ["balance", "x", "ID"], [80, "a", 1003], [5, "b", 1001],
             [85, None, "Total"]])
write("hidden", lambda book: book.worksheets()[1].hide(), North=NORTH, South=[HEADER] + SOUTH)
write("headless", North=NORTH, More=SOUTH)
write("series", North=NORTH, South=[["NK-000017", "Cy", 80]])
write("renamed", North=NORTH, South=[["Saldo", "Socio"], [80, 1003]])
write("others", North=NORTH, Summary=[["Branch", "Balance"], ["North", 350]], Empty=[],
      Members=[["id", "name", "town", "phone"], [1001, "Ana", "Embu", 711000001]])
write("faulty", North=NORTH, South=[HEADER, [1003, "Cy", "soon"]])
write("formula", Loans=[HEADER, [1001, "Ana", 100], [1001, "Ana", 250],
                        [1001, "Ana", ("=SUM(C2:C3)", 350)], [1002, "Bo", 80], [1002, "Bo", 9]])
write("error", Loans=NORTH + [[1003, "Cy", ("=VLOOKUP(A4,E:F,2,0)", "#N/A")]])
write("stale", Loans=[HEADER + ["late"], [1001, "Ana", 100, ("=C2/2", 0)]])
write("percent", lambda book: book.worksheets()[0].write(
    1, 3, 0.5, book.add_format({"num_format": "0%"})), Loans=[HEADER + ["late"], NORTH[1]])
write("joint", lambda book: book.worksheets()[0].merge_range("C2:C3", 100),
      Loans=[HEADER, [1001, "Ana"], [1002, "Bo"], ["Total", None, 100]])
write("months", Oct=NORTH, Nov=[HEADER, [1001, "Ana", 90], [1002, "Bo", 240]])
LOANS = [["id", "loan", "balance"], [1001, "L1", 40], [1001, "L2", 60], [1002, "L3", 250]]
write("renumbered", Oct=LOANS, Nov=LOANS[:1] + [[1002, "L3", 240]])
write("summary", Loans=LOANS, Summary=[["id", "balance"], [1001, 100], [1002, 250]])
write("products", Car=LOANS, Home=LOANS[:1] + [[1001, "L4", 1], [1002, "L5", 2]])
DUE = [["id", "balance", "due"], [1001, 900, 12]]
write("weekly", **{"Weekly loans": DUE})
write("week", **{"Week 48": DUE})
