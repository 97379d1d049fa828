/* Leaves out the cases whose names match $SKIPPED_CASES, which take long in WebAssembly. */
#include "support/unit.h"

#include <stdlib.h>

__attribute__((constructor)) static void skip_cases(void)
{
    cmocka_set_skip_filter(getenv("SKIPPED_CASES"));
}
