/* The field of the curve's AVX-512F and AVX2 engines, with their instruction in plain C. */
#include "support/unit.h"

#define LANES 1
#include "crypto/ristretto/vector.h"

static vector product_32(vector a, vector b)
{
    assert_int_equal((a[0] | b[0]) >> 32, 0);
    return a * b;
}

#include "crypto/ristretto/radix26.h"

#include "support/field_checks.h"

int main(void)
{
    return run_field_checks();
}
