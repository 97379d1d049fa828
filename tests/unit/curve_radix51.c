/* The field of the curve's IFMA engine, with its instructions in plain C. */
#include "support/unit.h"

#define LANES 1
#include "crypto/ristretto/vector.h"

static unsigned __int128 product_52(vector a, vector b)
{
    assert_int_equal((a[0] | b[0]) >> 52, 0);
    return (unsigned __int128)a[0] * b[0];
}

static vector add_low_product(vector sum, vector a, vector b)
{
    return sum + (uint64_t)(product_52(a, b) % (UINT64_C(1) << 52));
}

static vector add_high_product(vector sum, vector a, vector b)
{
    return sum + (uint64_t)(product_52(a, b) >> 52);
}

#include "crypto/ristretto/radix51.h"

#include "support/field_checks.h"

int main(void)
{
    return run_field_checks();
}
