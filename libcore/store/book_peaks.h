/* What a live response reports: the most that each borrower has owed since an inquiry was opened.
 */
#ifndef OCTO_STORE_BOOK_PEAKS_H
#define OCTO_STORE_BOOK_PEAKS_H

#include "base/figure.h"
#include "crypto/hash.h"
#include "store/db.h"

struct book_peak {
    uint64_t serial;
    struct tag tag;
    struct figure_values
        debt;    /* holds included; each amount is the largest that it has been, on its own */
    bool capped; /* an amount was more than an item can hold */
    bool held;   /* it counts a hold, and `link` is the newest one's */
    struct key link;
};

/* For each of `count` serials from `first` that has owed anything at or after `time`, in serial
 * order. Returns how many there are. */
size_t book_peaks(struct db *db, struct arena *arena, uint64_t first, uint64_t count, uint64_t time,
                  struct book_peak **peaks);

#endif
