/* Makes the responses that serve as noise. noise_count.c says how many. */
#include "crypto/noise.h"

#include <string.h>

#include "base/progress.h"

void noise_make(uint8_t *out, const struct paillier_public *key, const struct shape *shape,
                size_t type, const uint8_t *values, size_t count)
{
    for (size_t done = 0, batch; done < count; done += batch) {
        ARENA(scratch);
        batch = retrieval_batch(shape, count - done);
        struct retrieved *contents = arena_new(&scratch, batch, sizeof *contents);
        for (size_t i = 0; i < batch; i++) {
            contents[i].type = (uint8_t)type;
            if (type == 0)
                memcpy(contents[i].value, values + (done + i) * RETRIEVAL_VALUE_SIZE,
                       RETRIEVAL_VALUE_SIZE);
        }
        progress_report("making noise", done, count);
        struct nums randomness =
            paillier_random(&scratch, key, batch * retrieval_tree_length(shape));
        struct nums trees = retrieval_wrap_var(&scratch, key, &(struct retrieval){*shape}, contents,
                                               batch, randomness);
        nums_store(out + done * retrieval_response_size(key->size, shape), 2 * key->size,
                   retrieval_gather(&scratch, shape, trees, shape->dimensions));
    }
}
