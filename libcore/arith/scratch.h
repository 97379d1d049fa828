/* An arena for large tables, which asks the kernel for huge pages.
 *
 * A table is new memory that is used for milliseconds. In a virtual machine, the fault on each 4 KB
 * page can cost more than computing the six residues that fill it. */
#ifndef OCTO_ARITH_SCRATCH_H
#define OCTO_ARITH_SCRATCH_H

#include "arith/nums.h"

/* Zero-initialise it. One thread at a time may use it. */
struct scratch {
    struct arena arena; /* for what is small */
    struct mapping *mappings;
};

/* Declares one that is wiped and released at the end of the scope. */
#define SCRATCH(name) SCOPED(scratch_release) struct scratch name = {0}

/* Zeroed and 64-byte aligned. */
void *scratch_new(struct scratch *scratch, size_t count, size_t size)
    __attribute__((returns_nonnull));
struct nums scratch_nums(struct scratch *scratch, size_t count, size_t width);

void scratch_release(struct scratch *scratch);

#endif
