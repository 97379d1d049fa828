/* Naming a site's files by their hashes, and writing them. */
#include "wallet/site_files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <libgen.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum {
    NAME_HASH_SIZE = 8,
    MAX_DEPTH = 32 /* of files that name others; only a circle is deeper */
};

static const char reference[] = "\"./";

static const char *kept_text(struct site *site, struct writer *text)
{
    write_uint(text, 1, 0);
    return arena_copy(site->arena, writer_span(text));
}

static void write_sha256(struct writer *out, struct span bytes, size_t size)
{
    uint8_t hash[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(hash, bytes.data, bytes.size);
    write_hex(out, SPAN(hash, size));
}

bool site_open(struct site *site, struct arena *arena, struct error *err)
{
    char program[PATH_MAX] = "", module[PATH_MAX];
    *site = (struct site){arena};
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0)
        return fail_privately(err, FAULT_SYSTEM, "cannot find this program: %s; mount /proc",
                              strerror(errno));
    TRY(path_join(site->templates, dirname(program), "../share/octopus/wallet", err) &&
        path_join(module, site->templates, "octopus.wasm", err));
    return access(module, F_OK) == 0 ||
           fail_privately(err, FAULT_SYSTEM,
                          "these tools came without the wallet's page; run make wallet, before "
                          "any make install");
}

static bool keep(struct site *site, struct site_file file, struct error *err)
{
    if (site->count == MAX_SITE_FILES)
        return fail_privately(err, FAULT_TOO_LARGE,
                              "a site has at most %d files; give it fewer translations",
                              MAX_SITE_FILES);
    file.bytes = span_copy(site->arena, file.bytes);
    site->files[site->count++] = file;
    return true;
}

bool site_add(struct site *site, const char *source, struct span bytes,
              const struct site_file **file, struct error *err)
{
    WRITER(name);
    size_t stem = strcspn(source, ".");
    write_format(&name, "%.*s.", (int)stem, source);
    write_sha256(&name, bytes, NAME_HASH_SIZE);
    write_format(&name, "%s", source + stem);
    *file = &site->files[site->count];
    source = arena_copy(site->arena, SPAN(source, strlen(source) + 1));
    return keep(site, (struct site_file){source, kept_text(site, &name), bytes}, err);
}

static bool read_template(struct site *site, const char *source, struct writer *out,
                          struct error *err)
{
    char path[PATH_MAX], buffer[1 << 14];
    TRY(path_join(path, site->templates, source, err));
    SCOPED(descriptor_close) int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t got = descriptor < 0 ? -1 : 1;
    while (got > 0 && (got = descriptor_read(descriptor, buffer, sizeof buffer)) > 0)
        write_bytes(out, SPAN(buffer, (size_t)got));
    return got == 0 || fail_privately(err, FAULT_SYSTEM, "cannot read %s: %s; install it again",
                                      path, strerror(errno));
}

static bool take(struct site *site, const char *source, unsigned depth,
                 const struct site_file **file, struct error *err);

/* NOLINTNEXTLINE(misc-no-recursion): `depth` bounds it */
static bool fill_in(struct site *site, const char *source, unsigned depth, struct writer *out,
                    struct error *err)
{
    WRITER(text);
    const char *type = source + strcspn(source, ".");
    if (strcmp(type, ".html") != 0 && strcmp(type, ".js") != 0 && strcmp(type, ".css") != 0)
        return read_template(site, source, out, err);
    TRY(read_template(site, source, &text, err));
    const char *rest = writer_text(&text);
    for (const char *found; (found = strstr(rest, reference));) {
        WRITER(other);
        const struct site_file *file;
        found += strlen(reference);
        write_bytes(out, SPAN(rest, (size_t)(found - rest)));
        rest = found + strcspn(found, "\"");
        write_bytes(&other, SPAN(found, (size_t)(rest - found)));
        TRY(take(site, writer_text(&other), depth + 1, &file, err));
        write_format(out, "%s", file->name);
    }
    write_bytes(out, span_of_text(rest));
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool take(struct site *site, const char *source, unsigned depth,
                 const struct site_file **file, struct error *err)
{
    WRITER(bytes);
    for (*file = site->files; *file < site->files + site->count; ++*file)
        if (strcmp((*file)->source, source) == 0)
            return true;
    if (depth > MAX_DEPTH)
        return fail_privately(err, FAULT_SYSTEM,
                              "the wallet's files name each other in a circle, at %s; install "
                              "them again",
                              source);
    return fill_in(site, source, depth, &bytes, err) &&
           site_add(site, source, writer_span(&bytes), file, err);
}

bool site_take(struct site *site, const char *source, const struct site_file **file,
               struct error *err)
{
    return take(site, source, 0, file, err);
}

static bool take_unhashed(struct site *site, const char *source, const char *name,
                          struct error *err)
{
    WRITER(bytes);
    return fill_in(site, source, 0, &bytes, err) &&
           keep(site, (struct site_file){source, name, writer_span(&bytes)}, err);
}

/* Whatever is there gets served, so a home or the like must never be taken for a site. A run that
 * was cut short left the charter, which is written first. */
static bool open_folder(const char *folder, struct error *err)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return fail_privately(err, FAULT_SYSTEM, "cannot create %s: %s; check its parent", folder,
                              strerror(errno));
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, NULL);
    if (count < 0)
        return fail_privately(err, FAULT_USAGE, "cannot open %s: %s; name a folder", folder,
                              strerror(errno));
    bool empty = true, ours = false;
    for (int i = 0; i < count; i++) {
        empty &= entries[i]->d_name[0] == '.';
        ours |= fnmatch("charter.????????????????.octo", entries[i]->d_name, 0) == 0;
        free(entries[i]);
    }
    free(entries);
    return empty || ours ||
           fail_privately(err, FAULT_USAGE,
                          "%s holds files that are not a wallet's site; name a new folder", folder);
}

static bool write_file(const char *folder, const char *name, struct span bytes, struct error *err)
{
    DRAFT(draft);
    char path[PATH_MAX];
    return path_join(path, folder, name, err) && draft_open(&draft, path, 0666, err) &&
           draft_write(&draft, bytes, err) && draft_publish(&draft, true, err);
}

bool site_write(struct site *site, const char *folder, struct error *err)
{
    WRITER(sums);
    TRY(take_unhashed(site, "headers", "_headers", err) &&
        take_unhashed(site, "index.html", "index.html", err) && open_folder(folder, err));
    for (const struct site_file *file = site->files; file < site->files + site->count; file++) {
        TRY(write_file(folder, file->name, file->bytes, err));
        write_sha256(&sums, file->bytes, crypto_hash_sha256_BYTES);
        write_format(&sums, "  %s\n", file->name);
    }
    return write_file(folder, "SHA256SUMS", writer_span(&sums), err);
}
