/* The one home that a module has. It lives in memory, and the host keeps it as one string of bytes:
 *
 *     magic       8   89 4f 43 57 0d 0a 1a 0a
 *     version     2   1
 *     key files   2   how many
 *     each of those, and then state.db, as 4 bytes of length and the file's own bytes
 *     hash       32   of all the above
 *
 * Phones keep these bytes from release to release, so this is a stored format.
 * tests/vectors/wallet/saved.tar.xz has a frozen one. */
#ifndef OCTO_WASM_SYSTEM_SAVED_H
#define OCTO_WASM_SYSTEM_SAVED_H

#include "store/home.h"

struct saved_home {
    struct span key_files[MAX_KEY_FILES]; /* which must outlive it */
    size_t key_count;                     /* 0 if there is no home */
    struct writer state;
};

extern struct saved_home saved_home;

/* Takes the host's bytes, which must outlive the home. None at all mean that there is no home. */
bool saved_load(struct span bytes, struct error *err);
void saved_forget(void);

/* The listener gets the bytes after each change that a disk would have made durable. So it holds
 * the last checkpoint, even if the module then traps. */
void saved_listen(void (*listener)(struct span bytes));
void saved_checkpoint(void);

#endif
