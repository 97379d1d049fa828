/* What each column's own amounts show: its decimal mark, its currency and its sign. */
#ifndef OCTO_LEDGER_JUDGE_MEANING_H
#define OCTO_LEDGER_JUDGE_MEANING_H

#include "ledger/judge/journal.h"

/* This comes before the rows are judged, since their sums depend on it. */
bool meaning_settle_marks(struct journal *journal, struct error *err);

/* And this after, when the scales are known. It completes the summary's columns. */
bool meaning_settle(struct journal *journal, struct error *err);

#endif
