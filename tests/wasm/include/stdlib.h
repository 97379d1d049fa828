/* WASI's header, and two functions that it lacks, which lacking.c supplies. */
#include_next <stdlib.h>

char *mkdtemp(char *path);
void qsort_r(void *items, size_t count, size_t size,
             int (*order)(const void *, const void *, void *), void *context);
