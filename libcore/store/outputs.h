/* What once-only steps wrote, so that a second run can write the same bytes. */
#ifndef OCTO_STORE_OUTPUTS_H
#define OCTO_STORE_OUTPUTS_H

#include "store/db.h"
#include "wire/frame.h"

extern const struct db_table outputs_tables[];

struct stored_output {
    struct digest cause; /* the hash of the input that the step acted on */
    struct span frames;
};

/* A step is known by the type of its main frame. */
bool outputs_exist(struct db *db, const struct digest *inquiry, enum frame_type type);
bool outputs_find(struct db *db, struct arena *arena, const struct digest *inquiry,
                  enum frame_type type, struct stored_output *output);
void outputs_keep(struct db *db, const struct digest *inquiry, enum frame_type type,
                  const struct stored_output *output, uint64_t expires);

void outputs_forget(struct db *db, const struct digest *inquiry, enum frame_type type);

/* Forgets what has expired. Whoever must refuse a repeat for ever keeps a record of its own. */
void outputs_prune(struct db *db, uint64_t now);

#endif
