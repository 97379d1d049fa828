/* Asserting a bound that a comment states.
 *
 * A check branches on secrets and is slow, so it compiles to nothing unless OCTO_CHECKED is
 * defined. The tests define it for their copies of an engine; a release never does. */
#ifndef OCTO_ARITH_CHECKED_H
#define OCTO_ARITH_CHECKED_H

#ifdef OCTO_CHECKED
#undef NDEBUG
#include <assert.h>
#define CHECK_BOUND(condition) assert(condition)
#else
#define CHECK_BOUND(condition) ((void)(0 && (condition)))
#endif

#endif
