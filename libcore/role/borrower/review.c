/* Listing her items by lender. This is for her own screen, so it does not hide them from the clock:
 * what the originator sees next comes only when she chooses. */
#include "role/borrower/review.h"

struct review review_of(struct arena *arena, const struct roster *roster,
                        const struct examined_item *examined, uint64_t opened)
{
    struct review review = {arena_new(arena, roster->total, sizeof *review.lenders), roster->total,
                            .opened = opened};
    for (size_t i = 0; i < roster->total; i++) {
        struct reviewed_lender *row = &review.lenders[i];
        *row = (struct reviewed_lender){&roster->entries[i], REPORT_SILENT};
        if (!row->lender->covered)
            continue;
        row->debt = examined->debt;
        row->state = !examined->readable                                   ? REPORT_UNREADABLE
                     : row->lender->figures || figures_nonzero(&row->debt) ? REPORT_READ
                                                                           : REPORT_NO_BOOK;
        FOR_EACH_FIGURE (figure, AMOUNT_FIGURES)
            review.totals.of[figure] += row->debt.of[figure];
        review.totals.of[FIGURE_COUNT] += row->debt.of[FIGURE_SUM] > 0;
        examined++;
    }
    return review;
}
