/* What every unit test includes: cmocka, and randomness that a seed fixes. */
#ifndef OCTO_TESTS_UNIT_H
#define OCTO_TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* The group set-up for cmocka_run_group_tests. It starts libcore with seeded randomness: the seed
 * is $OCTO_TEST_SEED, or else 1. */
int unit_setup(void **state);

/* Starts the random stream again from `seed`. */
void unit_reseed(uint64_t seed);

#endif
