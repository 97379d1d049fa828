/* A lender's spool at the exchanger. The lender writes in these folders too, so no link there is
 * followed, and no pipe is read. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/words.h"
#include "fanout/fanout.h"
#include "inquiry/carrying.h"

struct spooled {
    char path[PATH_MAX + 128];
};

static struct spooled spooled(const struct lender *lender, const char *box, const char *name)
{
    struct spooled out;
    snprintf(out.path, sizeof out.path, "%s/%s/%s", lender->route->place, box, name);
    return out;
}

static struct spooled spooled_inquiry(const struct lender *lender, const char *box,
                                      const struct asked *asked)
{
    char name[2 * DIGEST_SIZE + sizeof ".octo"];
    sodium_bin2hex(name, sizeof name, asked->id.bytes, DIGEST_SIZE);
    memcpy(name + 2 * DIGEST_SIZE, ".octo", sizeof ".octo");
    return spooled(lender, box, name);
}

/* The name sorts before any inquiry's. */
static struct spooled spooled_entries(const struct lender *lender)
{
    char name[64];
    snprintf(name, sizeof name, "00-directory-%" PRIu64 "-%" PRIu64 ".octo", lender->serial,
             lender->listing.end);
    return spooled(lender, "inbox", name);
}

/* Its first MiB. `*changed` is when it was copied, by a date that the lender could have set. */
static bool read_spooled(const char *path, struct writer *out, uint64_t *changed)
{
    struct stat status;
    SCOPED(descriptor_close) int file = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    TRY(file >= 0 && fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0);
    size_t size = (uint64_t)status.st_size < MIB ? (size_t)status.st_size : MIB;
    if (status.st_mtim.tv_sec > 0 && status.st_mtim.tv_sec < INT64_C(10000000000))
        *changed =
            (uint64_t)status.st_mtim.tv_sec * SECOND + (uint64_t)status.st_mtim.tv_nsec / 1000;
    return read(file, write_space(out, size), size) == (ssize_t)size;
}

/* The lender may be another user, so the umask decides who can read it. */
static void publish(struct lender *lender, const char *path, const struct cargo *bytes)
{
    DRAFT(draft);
    WRITER(piece);
    struct error err;
    bool ok = draft_open(&draft, path, 0666, &err);
    for (uint64_t offset = 0; ok && offset < bytes->size; offset += MIB, piece.size = 0)
        ok = cargo_copy(bytes, offset, MIB, &piece, &err) &&
             draft_write(&draft, writer_span(&piece), &err);
    if (!ok || !draft_publish(&draft, true, &err))
        reply_fail(&lender->reply, STATUS_SYSTEM, "%s", err.message);
}

static void make_folder(struct lender *lender, const char *box)
{
    struct spooled folder = spooled(lender, box, "");
    for (char *slash = folder.path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = 0;
        if (mkdir(folder.path, 0777) != 0 && errno != EEXIST && access(folder.path, F_OK) != 0) {
            reply_fail(&lender->reply, STATUS_SYSTEM, "cannot create %s; check its permissions",
                       folder.path);
            return;
        }
    }
}

uint64_t spool_serial(struct lender *lender)
{
    WRITER(bytes);
    uint64_t serial, ignored;
    make_folder(lender, "inbox");
    make_folder(lender, "outbox");
    if (!read_spooled(spooled(lender, "outbox", "serial").path, &bytes, &ignored))
        return 0;
    const char *text = writer_text(&bytes);
    return take_number(&text, &serial) && words_ended(text) ? serial : 0;
}

bool spool_has_entries(const struct lender *lender)
{
    return access(spooled_entries(lender).path, F_OK) == 0;
}

void spool_leave_entries(struct lender *lender)
{
    publish(lender, spooled_entries(lender).path, &lender->request);
    cargo_release(&lender->request);
}

/* A reply that is still being copied is left for the next look. */
static bool take_reply(struct lender *lender, const struct asked *asked, struct stream *replies)
{
    struct spooled path = spooled_inquiry(lender, "outbox", asked);
    struct error ignored;
    uint64_t changed = 0;
    WRITER(bytes);
    STREAM(whole);
    TRY(read_spooled(path.path, &bytes, &changed) &&
        stream_read_bytes(&whole, writer_span(&bytes), &ignored) &&
        stream_read_bytes(replies, writer_span(&bytes), &ignored));
    lender->arrived = changed > lender->arrived ? changed : lender->arrived;
    unlink(path.path);
    unlink(spooled_inquiry(lender, "inbox", asked).path);
    return true;
}

static void leave_inquiry(const struct fanout *fanout, struct lender *lender,
                          const struct asked *asked)
{
    struct spooled path = spooled_inquiry(lender, "inbox", asked);
    struct error err;
    CARGO(frames);
    if (access(path.path, F_OK) == 0)
        return;
    if (fanout_add_frames(fanout, lender, asked, &frames, &err))
        publish(lender, path.path, &frames);
    else
        reply_fail(&lender->reply, STATUS_SYSTEM, "%s", err.message);
}

void spool_visit(const struct fanout *fanout, struct lender *lender, bool leaving)
{
    struct reply *reply = &lender->reply;
    const struct asked *end = fanout->asked + fanout->asked_count;
    bool all = true;
    STREAM(replies);
    for (const struct asked *asked = fanout->asked; asked < end; asked++)
        if (lender_owes(lender, asked) && !take_reply(lender, asked, &replies)) {
            all = false;
            if (leaving)
                leave_inquiry(fanout, lender, asked);
        }
    if (!replies.count)
        return;
    reply_release(reply);
    for (size_t i = 0; i < replies.count && !reply->ended; i++)
        reply_add(reply, replies.frames[i]->bytes);
    carrying_reasons(&replies, &reply->trouble);
    if (!reply->trouble.size && !all)
        write_format(&reply->trouble, SPOOL_IS_SILENT, lender->name);
    reply_end(reply, reply->trouble.size ? STATUS_NOT_YET : STATUS_OK);
}
