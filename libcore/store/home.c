#include "store/home.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/file.h"
#include "store/schema.h"
#include "wire/message.h"

static const char state_name[] = "state.db", unborn_state_name[] = "state.db.new";

static void close_descriptor(const int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
}

static bool key_path(char path[PATH_MAX], const char *home, size_t number, struct error *err)
{
    char name[32];
    snprintf(name, sizeof name, "key.%zu", number);
    return path_join(path, home, name, err);
}

bool home_exists(const char *path)
{
    char file[PATH_MAX];
    struct error ignored;
    return key_path(file, path, 1, &ignored) && access(file, F_OK) == 0;
}

bool home_owns_file(const char *path)
{
    char directory[PATH_MAX];
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    snprintf(directory, sizeof directory, "%s", path);
    return (!strncmp(name, "key.", 4) || !strncmp(name, state_name, strlen(state_name))) &&
           home_exists(dirname(directory));
}

static bool take_frame(struct span *rest, struct frame *frame, struct error *err)
{
    return frame_take(rest, frame) || fail(err, FAULT_DAMAGED, "a frame is cut short or altered");
}

static bool parse_kit(struct span *rest, const struct consortium *consortium, struct keys *keys,
                      struct error *err)
{
    struct frame frame;
    struct kit_message kit;
    TRY(take_frame(rest, &frame, err));
    TRY(message_read(&keys->card_frame, consortium, MESSAGE(card, &keys->card), err));
    TRY(message_read(&frame, consortium, MESSAGE(kit, &kit), err));
    keys->roles = ROLE_BORROWER;
    keys->tau_e = kit.tau_e;
    sodium_memzero(&kit, sizeof kit);
    return true;
}

static bool parse_secrets(struct arena *arena, const struct frame *frame, struct span *rest,
                          const struct consortium *consortium, struct keys *keys, struct error *err)
{
    struct request_message request;
    TRY(message_read(frame, consortium, MESSAGE(secrets, &keys->secrets), err));
    keys->roles = (unsigned)keys->secrets.roles;
    keys->identity = identity_derive(arena, &keys->secrets.seed);
    if (keys->roles == ROLE_EXCHANGER)
        return true;
    if (!keys->roles || keys->roles > ROLE_MEMBER)
        return fail(err, FAULT_DAMAGED, "it is for no known role");
    TRY(take_frame(rest, &keys->request, err));
    TRY(message_read(&keys->request, consortium, MESSAGE(request, &request), err));
    memcpy(keys->name, request.name, sizeof keys->name);
    return true;
}

bool keys_parse(struct arena *arena, struct span key_file, struct consortium *consortium,
                const struct keys **out, struct error *err)
{
    struct keys *keys = arena_new_guarded(arena, sizeof *keys);
    struct frame frame;
    TRY(take_frame(&key_file, &frame, err));
    TRY(consortium_load(consortium, &frame, err));
    TRY(take_frame(&key_file, &frame, err));
    if (frame_type(&frame) == FRAME_CARD) {
        keys->card_frame = frame;
        TRY(parse_kit(&key_file, consortium, keys, err));
    } else {
        TRY(parse_secrets(arena, &frame, &key_file, consortium, keys, err));
    }
    *out = keys;
    return key_file.size == 0 || fail(err, FAULT_DAMAGED, "something follows its last frame");
}

/* `*found` is false, and nothing is wrong, if there is no such file. */
static bool read_key_file(struct home *home, bool *found, struct error *err)
{
    char path[PATH_MAX];
    struct stat status;
    TRY(key_path(path, home->path, home->key_count + 1, err));
    SCOPED(close_descriptor) int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    *found = descriptor >= 0;
    if (!*found && (errno == ENOENT || errno == ENOTDIR))
        return true;
    if (!*found || fstat(descriptor, &status) != 0)
        return fail(err, FAULT_SYSTEM, "cannot read %s: %s; run this as the home's owner", path,
                    strerror(errno));

    size_t size = status.st_size <= MAX_KEY_FILE_SIZE ? (size_t)status.st_size : 0;
    uint8_t *bytes = arena_new_guarded(&home->arena, size + 1);
    ssize_t got = read(descriptor, bytes, size);
    if (!keys_parse(&home->arena, SPAN(bytes, got < 0 ? 0 : (size_t)got), &home->consortium,
                    &home->keys[home->key_count], err))
        return fail(err, FAULT_SYSTEM, "the key file %s is damaged (%s); restore it from a backup",
                    path, err->message);
    home->key_count++;
    return true;
}

bool home_open(struct home *home, const char *path, unsigned roles, struct error *err)
{
    home->path = path;
    for (bool found = true; found && home->key_count < MAX_KEY_FILES;)
        TRY(read_key_file(home, &found, err));
    if (!home->key_count)
        return fail(err, FAULT_HOME,
                    "there is no home at %s; name one with -H or OCTO_HOME, or make one with "
                    "octo-keygen",
                    path);
    unsigned held = home_newest_keys(home)->roles;
    if (!(held & roles))
        return fail(err, FAULT_HOME,
                    "%s is the home of %s, and this step is for %s; name that party's home with -H",
                    path, role_description(held),
                    roles == ROLE_MEMBER ? "a lender or an originator" : role_description(roles));
    return true;
}

bool home_connect(struct home *home, struct error *err)
{
    char path[PATH_MAX], unborn[PATH_MAX];
    TRY(path_join(path, home->path, state_name, err));
    TRY(path_join(unborn, home->path, unborn_state_name, err));
    /* The last step of home_create(). A state that is simply gone is never made again: an empty one
     * would let every once-only step happen twice. */
    if (access(path, F_OK) != 0 && rename(unborn, path) == 0)
        TRY(directory_sync(home->path, err));
    return db_open(&home->db, path, err) && schema_check(&home->db, home->path, err);
}

void home_close(struct home *home)
{
    db_close(&home->db);
    arena_release(&home->arena);
    home->key_count = 0;
}

const struct keys *home_newest_keys(const struct home *home)
{
    return home->keys[home->key_count - 1];
}

static bool write_new_file(const char *path, struct span bytes, struct error *err)
{
    DRAFT(draft);
    return draft_open(&draft, path, 0600, err) && draft_write(&draft, bytes, err) &&
           draft_publish(&draft, false, err);
}

static bool create_state(const char *home, unsigned roles, struct error *err)
{
    char path[PATH_MAX];
    SCOPED(db_close) struct db db = {0};
    TRY(path_join(path, home, state_name, err));
    if (access(path, F_OK) == 0)
        return fail(err, FAULT_HOME,
                    "%s holds a state.db and no key; restore its key files, or name a new home",
                    home);
    TRY(path_join(path, home, unborn_state_name, err));
    unlink(path);
    return write_new_file(path, SPAN("", 0), err) && db_open(&db, path, err) &&
           schema_create(&db, roles, err);
}

/* A directory that is in use for other things, like /tmp, is not ours to close to others. */
static bool make_private(const char *path, int directory, struct error *err)
{
    struct stat status;
    if (fstat(directory, &status) == 0 && (status.st_mode & 0777) == 0700)
        return true;
    size_t entries = 0;
    DIR *listing = opendir(path);
    while (listing && entries <= 2 && readdir(listing))
        entries++;
    if (listing)
        closedir(listing);
    if (entries > 2)
        return fail(err, FAULT_HOME,
                    "%s holds other files and is open to others; name a new directory for the home",
                    path);
    return fchmod(directory, 0700) == 0 ||
           fail(err, FAULT_SYSTEM, "cannot make %s private: %s; name a directory of your own", path,
                strerror(errno));
}

bool home_create(const char *path, unsigned roles, struct span key_file, struct error *err)
{
    char key[PATH_MAX];
    TRY(directory_create(path, err));
    SCOPED(close_descriptor) int directory = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory < 0 || flock(directory, LOCK_EX) != 0)
        return fail(err, FAULT_SYSTEM, "cannot make %s a home: %s; name a directory of your own",
                    path, strerror(errno));
    if (home_exists(path))
        return true;
    TRY(make_private(path, directory, err));
    /* The home exists from the moment that its key does, so that comes last. */
    return create_state(path, roles, err) && key_path(key, path, 1, err) &&
           write_new_file(key, key_file, err);
}

bool home_add_keys(struct home *home, struct span key_file, struct error *err)
{
    char path[PATH_MAX];
    bool found;
    if (home->key_count == MAX_KEY_FILES)
        return fail(err, FAULT_TOO_LARGE, "%s holds the limit of %d key files; start a new home",
                    home->path, MAX_KEY_FILES);
    return key_path(path, home->path, home->key_count + 1, err) &&
           write_new_file(path, key_file, err) && read_key_file(home, &found, err);
}
