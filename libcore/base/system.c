/* Preparing a Linux process to hold secrets. */
#include "base/system.h"

#include <gmp.h>
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#pragma weak __gmp_set_memory_functions

enum {
    HUGE_PAGE = 2 << 20,
    HUGE_HEAP = 24 << 20,
};

/* In a virtual machine, the faults on a few megabytes of 4 KB pages can be a fifth of a step. So
 * this grows the heap, asks for huge pages there, and hands it back to malloc from the first whole
 * page on. Pages that are never used take no memory, and if any call fails it is only slower. */
static void prefer_huge_pages(void)
{
#ifdef __GLIBC__
    static uint8_t *volatile skipped;
    if (skipped || !mallopt(M_MMAP_THRESHOLD, HUGE_HEAP + HUGE_PAGE) ||
        !mallopt(M_TRIM_THRESHOLD, 2 * HUGE_HEAP) || !(skipped = malloc(HUGE_HEAP)))
        return;
    size_t gap = HUGE_PAGE - (uintptr_t)skipped % HUGE_PAGE;
    (void)madvise(skipped + gap, HUGE_HEAP - gap, MADV_HUGEPAGE);
    skipped = realloc(skipped, gap);
#endif
}

bool system_prepare(void)
{
    if (mp_set_memory_functions) /* a tool with no arithmetic would only pay for clearing them */
        prefer_huge_pages();
    /* The kernel ignores the limit where it pipes cores to a program, but not the flag. The limit
     * is for the tools that do not look at the flag, like Valgrind. */
    return prctl(PR_SET_DUMPABLE, 0, 0, 0, 0) == 0 &&
           setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) == 0;
}
