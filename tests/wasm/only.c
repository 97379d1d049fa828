/* Narrows a unit test to the cases that $OCTO_TEST_ONLY matches, where others need OpenSSL. */
#include "support/unit.h"

#include <stdlib.h>

__attribute__((constructor)) static void narrow(void)
{
    cmocka_set_test_filter(getenv("OCTO_TEST_ONLY"));
}
