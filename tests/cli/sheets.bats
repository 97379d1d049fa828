#!/usr/bin/env bats
# What a workbook adds to the judging of rows: several sheets, formulas, errors and merged amounts.

load book
load rows

setup() {
    nowhere
    cp -a "$BATS_FILE_TMPDIR"/{ex,acme} .
    /usr/bin/python3 -B "$BATS_TEST_DIRNAME/sheets.py" # the one that sees Debian's modules
}

@test "--all-sheets adds up the sheets, and without it the others draw a warning" {
    local north='1001=100 1002=250' all='1001=105 1002=250 1003=80'
    stops '--sheet*--all-sheets' branches.xlsx
    reads "$all" branches.xlsx --all-sheets
    enrols 3 branches.xlsx --all-sheets
    warns '"South" seems to hold loans' "$north" branches.xlsx --sheet North
    for file in hidden headless renamed series; do warns 'seems to hold loans' "$north" $file.xlsx; done
    warns 'is hidden' "$all" hidden.xlsx --all-sheets
    warns 'has no header' "$all" headless.xlsx --all-sheets
    warns 'was not read' "$north" renamed.xlsx --all-sheets
    reads "$north" others.xlsx
    reads "$north" others.xlsx --all-sheets
    stops 'line 2 of sheet @2, column 3' faulty.xlsx --all-sheets
}

@test "a formula proves a sum, an error clears no debt, and a fault names its own column" {
    sums '1001=350 1002=89' formula.xlsx
    stops 'line 4, column 3*#N/A' error.xlsx
    stops 'line 2, column 4 "late"*no saved value' stale.xlsx --arrears-column late
    warns 'line 2*"late"*percentage' '1001=100' percent.xlsx --arrears-column late
    warns 'line 3*each' '1001=100 1002=100' joint.xlsx
}

@test "sheets that are two months, or loans and their summary, warn" {
    warns 'another month or a summary' '1001=190 1002=490' months.xlsx --all-sheets
    warns 'another month or a summary' '1001=200 1002=500' summary.xlsx --all-sheets
    warns 'line 2 of sheet @2*line 4 of sheet @1' '1001=100 1002=490' renumbered.xlsx --all-sheets
    reads '1001=101 1002=252' products.xlsx --all-sheets
}

@test "a sheet's name may give another period" {
    warns '"Weekly loans"*--instalment-every' '1001=900' weekly.xlsx --instalment-column due
    reads '1001=900' weekly.xlsx --instalment-column due --instalment-every week
    reads '1001=900' week.xlsx --instalment-column due
}
