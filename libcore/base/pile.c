/* Growing an array a chunk at a time. */
#include "base/pile.h"

void *pile_add(struct pile *pile)
{
    if (pile->count % PILE_CHUNK == 0) {
        void *chunk = arena_new(&pile->arena, PILE_CHUNK, pile->item_size);
        write_bytes(&pile->chunks, SPAN_OF(chunk));
    }
    return pile_at(pile, pile->count++);
}

void pile_release(struct pile *pile)
{
    writer_release(&pile->chunks);
    arena_release(&pile->arena);
    pile->count = 0;
}
