/* The currency and the side that a workbook's number format shows beside an amount. */
#ifndef OCTO_LEDGER_CELLS_FORMAT_MARKS_H
#define OCTO_LEDGER_CELLS_FORMAT_MARKS_H

#include "ledger/workbook/formats.h"

/* For workbook_open(). */
marks_reader format_marks_of;

#endif
