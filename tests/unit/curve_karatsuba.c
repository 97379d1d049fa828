/* The field of the curve's WebAssembly engine, with its instructions in plain C. */
#include "support/unit.h"

#define LANES 2
#include "crypto/ristretto/vector.h"

typedef uint32_t quad __attribute__((vector_size(16)));

static quad narrowed(vector low, vector high)
{
    assert_int_equal((low[0] | low[1] | high[0] | high[1]) >> 32, 0);
    return (quad){(uint32_t)low[0], (uint32_t)low[1], (uint32_t)high[0], (uint32_t)high[1]};
}

static quad halves_swapped(quad a)
{
    return (quad){a[2], a[3], a[0], a[1]};
}

static vector low_products(quad a, quad b)
{
    return (vector){(uint64_t)a[0] * b[0], (uint64_t)a[1] * b[1]};
}

static vector high_products(quad a, quad b)
{
    return (vector){(uint64_t)a[2] * b[2], (uint64_t)a[3] * b[3]};
}

#include "crypto/ristretto/karatsuba.h"

#include "support/field_checks.h"

int main(void)
{
    return run_field_checks();
}
