/* What differs from one wallet's site to another: the charter, site.json, and the translations. */
#include "wallet/site.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <jansson.h>
#include <regex.h>
#include <string.h>

#include "base/text.h"
#include "inquiry/roster.h"
#include "ledger/amount.h"
#include "wallet/site_files.h"

enum {
    MAX_JSON_SIZE = 4 << 20,
    MAX_CONTACT_SIZE = 200
};

/* NOLINTNEXTLINE(bugprone-macro-parentheses): `name` is being declared */
#define JSON(name) SCOPED(json_decrefp) json_t *name = NULL

static bool matches(const char *text, const char *pattern)
{
    regex_t compiled;
    if (!text || regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return false;
    bool found = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return found;
}

static bool read_object(const char *path, json_t **object, struct error *err)
{
    ARENA(arena);
    const char *text;
    json_error_t why;
    TRY(file_read_text(&arena, path, MAX_JSON_SIZE, &text, err));
    if (!(*object = json_loads(text, JSON_REJECT_DUPLICATES, &why)))
        return fail_privately(err, FAULT_INPUT, "%s is not JSON: %s; mend line %d", path, why.text,
                              why.line);
    return json_is_object(*object) ||
           fail_privately(err, FAULT_INPUT, "%s must be a JSON object; see octo-phone(7)", path);
}

static int append(const char *bytes, size_t size, void *out)
{
    write_bytes(out, SPAN(bytes, size));
    return 0;
}

static bool add_json(struct site *site, const char *source, const json_t *object,
                     const struct site_file **file, struct error *err)
{
    WRITER(text);
    if (json_dump_callback(object, append, &text, JSON_COMPACT | JSON_SORT_KEYS) != 0)
        return fail_privately(err, FAULT_SYSTEM, "cannot write %s; free some memory", source);
    return site_add(site, source, writer_span(&text), file, err);
}

static bool check_contact(const char *path, const char *member, const char *way,
                          const json_t *value, struct error *err)
{
    static const struct {
        const char *way, *pattern, *rule;
    } ways[] = {
        {"phone", "^[+(0-9][0-9 ().-]*[0-9]$",
         "one number, like \"+1 (202) 555-0142\": digits, with only spaces, brackets, dots or "
         "dashes between them, and a + only at the start"},
        {"email", "^[^[:space:]@?&%]+@[^[:space:]@?&%]+$",
         "one address, like \"help@acme.example\", with no space, ?, & or %"},
        {"url", "^https://[^[:space:]/]+[^[:space:]]*$",
         "an address that begins with https:// and has no space"},
    };
    size_t i = 0;
    while (i < COUNT_OF(ways) && strcmp(way, ways[i].way) != 0)
        i++;
    if (i == COUNT_OF(ways))
        return fail_privately(err, FAULT_INPUT,
                              "%s: %s has a bad '%s'; the fields are phone, email and url", path,
                              member, way);
    if (!json_is_string(value) || json_string_length(value) > MAX_CONTACT_SIZE)
        return fail_privately(err, FAULT_INPUT,
                              "%s: %s has a bad '%s'; give it in quotes, in at most %d bytes", path,
                              member, way, MAX_CONTACT_SIZE);
    return matches(json_string_value(value), ways[i].pattern) ||
           fail_privately(err, FAULT_INPUT, "%s: %s has a bad '%s'; give %s", path, member, way,
                          ways[i].rule);
}

/* No two members' names differ only in case, so the page ignores it. */
static bool check_member(const char *path, const char *member, json_t *seen, struct error *err)
{
    char lower[MAX_NAME_SIZE + 1] = "";
    if (!name_valid(member))
        return fail_privately(err, FAULT_INPUT, "%s: '%s' must be a member's name, which is %s",
                              path, member, name_rule);
    for (size_t i = 0; member[i]; i++)
        lower[i] = (char)tolower((unsigned char)member[i]);
    if (json_object_get(seen, lower))
        return fail_privately(err, FAULT_INPUT,
                              "%s names %s twice, with other capitals; keep one of them", path,
                              member);
    json_object_set_new(seen, lower, json_true());
    return true;
}

static bool read_contacts(const char *path, json_t **contacts, struct error *err)
{
    JSON(seen);
    const char *member, *way;
    json_t *ways, *value;
    seen = json_object();
    TRY(read_object(path, contacts, err));
    json_object_foreach(*contacts, member, ways)
    {
        TRY(check_member(path, member, seen, err));
        if (!json_is_object(ways))
            return fail_privately(err, FAULT_INPUT,
                                  "%s: %s needs an object, like {\"phone\": \"202 555 0142\"}",
                                  path, member);
        json_object_foreach(ways, way, value)
        {
            TRY(check_contact(path, member, way, value, err));
        }
    }
    return true;
}

/* Whether `other` has each {blank} of `text`. One that is lost might hide an amount from her. */
static bool has_blanks_of(const char *text, const char *other)
{
    for (; (text = strchr(text, '{')); text++)
        if (!memmem(other, strlen(other), text, strcspn(text, "}") + !!strchr(text, '}')))
            return false;
    return true;
}

static bool check_words(const char *path, json_t *words, json_t *english, struct error *err)
{
    const char *key;
    json_t *value;
    json_object_foreach(english, key, value)
    {
        const char *text = json_string_value(json_object_get(words, key));
        const char *model = json_string_value(value);
        if (!text || !model || (*model && !*text) || !has_blanks_of(model, text) ||
            !has_blanks_of(text, model))
            return fail_privately(err, FAULT_INPUT,
                                  "%s needs a text for '%s', with the same {blanks} as in en.json",
                                  path, key);
    }
    return matches(json_string_value(json_object_get(words, "language.direction")),
                   "^(ltr|rtl)$") ||
           fail_privately(err, FAULT_INPUT, "%s: language.direction must be ltr or rtl", path);
}

static void close_folder(DIR **folder)
{
    if (*folder)
        closedir(*folder);
}

/* Sets each file's words in `all`, under the file's name. */
static bool read_translations(const char *folder, json_t *english, json_t *all, struct error *err)
{
    SCOPED(close_folder) DIR *listing = opendir(folder);
    if (!listing)
        return fail_privately(err, FAULT_INPUT, "cannot read %s: %s; name a folder of translations",
                              folder, strerror(errno));
    for (const struct dirent *entry; (entry = readdir(listing));) {
        JSON(words);
        char path[PATH_MAX];
        if (entry->d_name[0] == '.')
            continue;
        TRY(path_join(path, folder, entry->d_name, err));
        if (!matches(entry->d_name, "^[a-z]{2,3}(-[A-Za-z0-9]{2,8}){0,2}\\.json$"))
            return fail_privately(err, FAULT_INPUT,
                                  "%s must be named for its language, like sw.json or pt-BR.json",
                                  path);
        TRY(read_object(path, &words, err) && check_words(path, words, english, err));
        json_object_set(all, entry->d_name, words);
    }
    return true;
}

/* In the order of their names, so that the order of a folder changes nothing. */
static const char *first_key(json_t *object)
{
    const char *key, *first = NULL;
    json_t *value;
    json_object_foreach(object, key, value)
    {
        if (!first || strcmp(key, first) < 0)
            first = key;
    }
    return first;
}

static bool add_languages(struct site *site, const char *extra, json_t *languages,
                          struct error *err)
{
    JSON(english);
    JSON(all);
    char shipped[PATH_MAX], path[PATH_MAX];
    all = json_object();
    TRY(path_join(shipped, site->templates, "words", err) &&
        path_join(path, shipped, "en.json", err) && read_object(path, &english, err));
    TRY(read_translations(shipped, english, all, err) &&
        (!extra || read_translations(extra, english, all, err)));
    for (const char *name; (name = first_key(all)); json_object_del(all, name)) {
        const struct site_file *file;
        json_t *words = json_object_get(all, name);
        TRY(add_json(site, name, words, &file, err));
        json_object_setn_new(languages, name, strcspn(name, "."),
                             json_pack("{sO ss}", "name", json_object_get(words, "language.name"),
                                       "file", file->name));
    }
    return true;
}

bool site_make(const struct consortium *consortium, const struct site_options *options,
               const char *folder, struct error *err)
{
    ARENA(arena);
    WRITER(fingerprint);
    JSON(contacts);
    JSON(languages);
    JSON(settings);
    struct site *site = arena_new(&arena, 1, sizeof *site);
    const struct site_file *module, *file;
    languages = json_object();
    if (options->contacts)
        TRY(read_contacts(options->contacts, &contacts, err));
    else
        contacts = json_object();
    TRY(site_open(site, &arena, err) &&
        site_add(site, "charter.octo", consortium->frame, &file, err) &&
        site_take(site, "octopus.wasm", &module, err) &&
        add_languages(site, options->translations, languages, err));
    write_hex(&fingerprint, SPAN_OF(consortium->id));
    settings =
        json_pack("{ss ss ss sI sI sO sO}", "fingerprint", writer_text(&fingerprint), "currency",
                  consortium->charter.currency, "minCoverage",
                  amount_format(options->min_coverage, COVERAGE_DECIMALS).text, "minGroup",
                  (json_int_t)options->min_group, "moduleSize", (json_int_t)module->bytes.size,
                  "contacts", contacts, "languages", languages);
    return add_json(site, "site.json", settings, &file, err) && site_write(site, folder, err);
}
