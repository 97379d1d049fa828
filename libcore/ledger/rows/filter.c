/* Matching rows against the user's conditions and patterns. */
#include "ledger/rows/filter.h"

#include <string.h>

static bool add_condition(struct filter *filter, const struct ledger_options *options,
                          const struct header *header, const char *text, bool negated,
                          struct error *err)
{
    const char *flag = negated ? "where-not" : "where", *equals = strchr(text, '=');
    char value[MAX_FOLDED_SIZE];
    if (!equals || equals == text || !text_fold(value, span_of_text(equals + 1)))
        return fail_privately(err, FAULT_USAGE,
                              "--%s takes COLUMN=VALUE, like status=active, not %s", flag,
                              text_quote(span_of_text(text)).text);
    bool unequal = equals[-1] == '!';
    WRITER(name);
    write_bytes(&name, SPAN(text, (size_t)(equals - text) - unequal));
    struct condition *condition = &filter->conditions[filter->condition_count++];
    condition->negated = negated != unequal;
    condition->value = arena_copy(&filter->arena, SPAN(value, strlen(value) + 1));
    return columns_find_one(&condition->column, &header->row, writer_text(&name), flag, options,
                            err);
}

/* POSIX has no \d, which is what most people write. */
static bool compile(regex_t *regex, const char *pattern, const char *flag, struct error *err)
{
    WRITER(posix);
    bool in_set = false;
    for (const char *at = pattern; *at; at++) {
        size_t size = at[0] == '\\' && at[1] ? 2 : 1;
        in_set = *at == '[' || (in_set && *at != ']');
        if (size == 2 && at[1] == 'd')
            write_format(&posix, "%s", in_set ? "0-9" : "[0-9]");
        else
            write_bytes(&posix, SPAN(at, size));
        at += size - 1;
    }
    return (*pattern && regcomp(regex, writer_text(&posix), REG_EXTENDED) == 0) ||
           fail_privately(err, FAULT_USAGE,
                          "%s takes an extended regular expression, like 'C[0-9]{4}', not %s", flag,
                          text_quote(span_of_text(pattern)).text);
}

bool filter_start(struct filter *filter, const struct ledger_options *options,
                  const struct header *header, struct error *err)
{
    for (size_t i = 0; i < options->where.count; i++)
        TRY(add_condition(filter, options, header, options->where.values[i], false, err));
    for (size_t i = 0; i < options->where_not.count; i++)
        TRY(add_condition(filter, options, header, options->where_not.values[i], true, err));
    for (; filter->skip_count < options->skip.count; filter->skip_count++)
        TRY(compile(&filter->skips[filter->skip_count], options->skip.values[filter->skip_count],
                    "--skip", err));
    TRY(!options->id_pattern ||
        compile(&filter->id_pattern, options->id_pattern, "--id-pattern", err));
    filter->has_id_pattern = options->id_pattern != NULL;
    return true;
}

void filter_release(struct filter *filter)
{
    for (size_t i = 0; i < filter->skip_count; i++)
        regfree(&filter->skips[i]);
    if (filter->has_id_pattern)
        regfree(&filter->id_pattern);
    arena_release(&filter->arena);
}

static bool has_value(const struct record *record, const struct condition *condition)
{
    char folded[MAX_FOLDED_SIZE];
    return text_fold(folded, record_cell(record, condition->column)) &&
           strcmp(text_unwrap(folded), condition->value) == 0;
}

bool filter_keeps(const struct filter *filter, const struct record *record)
{
    const struct condition *all = filter->conditions, *end = all + filter->condition_count;
    for (const struct condition *condition = all; condition < end; condition++) {
        bool met = condition->negated && !has_value(record, condition);
        for (const struct condition *other = all; !condition->negated && other < end; other++)
            met |=
                !other->negated && other->column == condition->column && has_value(record, other);
        TRY(met);
    }
    return true;
}

/* How many bytes match at the start of the cell, or -1. */
static long match_start(const regex_t *regex, struct span cell)
{
    char text[MAX_FOLDED_SIZE];
    regmatch_t match;
    *(char *)mempcpy(text, cell.data, cell.size < sizeof text ? cell.size : sizeof text - 1) = 0;
    return regexec(regex, text, 1, &match, 0) == 0 && match.rm_so == 0 ? match.rm_eo : -1;
}

bool filter_skips(const struct filter *filter, const struct record *record)
{
    for (size_t i = 0; i < filter->skip_count; i++)
        if (match_start(&filter->skips[i], record_first(record)) > 0)
            return true;
    return false;
}

bool filter_fits_id(const struct filter *filter, struct span id)
{
    return filter->has_id_pattern && match_start(&filter->id_pattern, id) == (long)id.size;
}
