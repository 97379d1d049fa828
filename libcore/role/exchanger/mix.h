/* The exchanger hides the lenders' responses among noise. */
#ifndef OCTO_ROLE_EXCHANGER_MIX_H
#define OCTO_ROLE_EXCHANGER_MIX_H

#include "inquiry/step.h"

/* Step 9: the bundle. It takes closing_options, which only a live inquiry heeds. */
extern const struct step_kind step_mix;

/* Tops up one originator's pool, or with `name` NULL every originator's, until it is likely to
 * last for that many inquiries. It holds the home's lock only to store each batch. */
bool mix_fill_pools(struct home *home, const char *name, uint64_t inquiries, struct error *err);

#endif
