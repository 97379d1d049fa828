/* Packing the module's home into the bytes that the host keeps, and unpacking it. */
#include "wasm/system/saved.h"

#define MAGIC SPAN("\x89OCW\r\n\x1a\n", 8)

enum {
    SAVED_VERSION = 1
};

struct saved_home saved_home;
static void (*keeper)(struct span bytes);

static struct digest hash_of(struct span bytes)
{
    struct digest hash;
    HASH(&hash, "wallet/saved", bytes);
    return hash;
}

static bool read_file(struct span *rest, struct span *file)
{
    uint64_t size;
    return read_uint(rest, 4, &size) && read_bytes(rest, size, file);
}

static bool read_files(struct span rest, struct span *state)
{
    uint64_t count;
    TRY(read_uint(&rest, 2, &count) && count > 0 && count <= MAX_KEY_FILES);
    for (size_t i = 0; i < count; i++)
        TRY(read_file(&rest, &saved_home.key_files[i]));
    TRY(read_file(&rest, state) && rest.size == 0);
    saved_home.key_count = (size_t)count;
    return true;
}

static bool damaged(struct error *err)
{
    return fail_privately(err, FAULT_DAMAGED,
                          "the saved wallet is damaged; erase it, and open your kit again");
}

bool saved_load(struct span bytes, struct error *err)
{
    struct span body, magic, state;
    uint64_t version;
    saved_forget();
    if (!bytes.size)
        return true;
    if (bytes.size < DIGEST_SIZE || !read_bytes(&bytes, bytes.size - DIGEST_SIZE, &body))
        return damaged(err);
    struct digest hash = hash_of(body);
    if (!read_bytes(&body, MAGIC.size, &magic) || !span_equal_var(magic, MAGIC) ||
        !read_uint(&body, 2, &version))
        return damaged(err);
    if (version > SAVED_VERSION)
        return fail_privately(err, FAULT_VERSION,
                              "a later release saved this wallet; reload the page to get it");
    if (!span_equal_var(SPAN_OF(hash), bytes) || !read_files(body, &state))
        return damaged(err);
    write_bytes(&saved_home.state, state);
    return true;
}

void saved_forget(void)
{
    writer_release(&saved_home.state);
    saved_home = (struct saved_home){0};
}

void saved_listen(void (*listener)(struct span bytes))
{
    keeper = listener;
}

static void write_file(struct writer *out, struct span file)
{
    write_uint(out, 4, file.size);
    write_bytes(out, file);
}

void saved_checkpoint(void)
{
    WRITER(bytes);
    if (!keeper || !saved_home.key_count)
        return;
    write_bytes(&bytes, MAGIC);
    write_uint(&bytes, 2, SAVED_VERSION);
    write_uint(&bytes, 2, saved_home.key_count);
    for (size_t i = 0; i < saved_home.key_count; i++)
        write_file(&bytes, saved_home.key_files[i]);
    write_file(&bytes, writer_span(&saved_home.state));
    struct digest hash = hash_of(writer_span(&bytes));
    write_bytes(&bytes, SPAN_OF(hash));
    keeper(writer_span(&bytes));
}
