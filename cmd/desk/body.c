/* The bank's JSON, read with Jansson. */
#include "desk/body.h"

#include <jansson.h>
#include <string.h>

#define BAD_FIELD(desk, ...) desk_refuse_with(desk, PROBLEM_BAD_REQUEST, __VA_ARGS__)

/* Jansson's own message would quote the body, which has an id and limits. */
static bool parse(struct desk *desk, struct span body, json_t **object)
{
    json_error_t error;
    *object = json_loadb(body.size ? (const char *)body.data : "", body.size,
                         JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &error);
    if (!*object)
        return desk_refuse_with(desk, PROBLEM_BAD_JSON,
                                "the body is not JSON in UTF-8, or has a field twice or a NUL; see "
                                "line %d, column %d",
                                error.line, error.column);
    return json_is_object(*object) || desk_refuse(desk, PROBLEM_BAD_JSON);
}

static const char *keep(struct desk *desk, const char *text)
{
    return arena_copy(&desk->arena, SPAN(text, strlen(text) + 1));
}

static bool read_text(struct desk *desk, const char *name, const json_t *value, const char **text)
{
    if (!json_is_string(value))
        return BAD_FIELD(desk, "%s must be a string, in quotes; amounts are strings too", name);
    *text = keep(desk, json_string_value(value));
    return true;
}

/* Only for a count or a share. Money never passes through a double. */
static bool read_text_or_number(struct desk *desk, const char *name, const json_t *value,
                                const char **text)
{
    WRITER(digits);
    if (json_is_integer(value))
        write_format(&digits, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        write_format(&digits, "%.15g", json_real_value(value));
    else
        return read_text(desk, name, value, text);
    *text = keep(desk, writer_text(&digits));
    return true;
}

static bool read_figure(struct desk *desk, const char *field, const char *name, enum figure *figure)
{
    *figure = name ? figure_find(span_of_text(name)) : FIGURES;
    return *figure != FIGURES || BAD_FIELD(desk, "%s may name only %s", field,
                                           figures_join(ALL_FIGURES, "", ", ", " and ").text);
}

static bool read_figures(struct desk *desk, const char *field, const json_t *list, uint64_t *set)
{
    enum figure figure;
    if (!json_is_array(list))
        return BAD_FIELD(desk, "%s must be a list of figures, like [\"count\"]", field);
    for (size_t i = 0; i < json_array_size(list); i++) {
        TRY(read_figure(desk, field, json_string_value(json_array_get(list, i)), &figure));
        *set |= FIGURE_BIT(figure);
    }
    return true;
}

/* A null here is an error, or a slip in the bank's software would drop a limit unnoticed. */
static bool read_limits(struct desk *desk, json_t *limits, struct case_request *request)
{
    enum figure figure;
    if (!json_is_object(limits))
        return BAD_FIELD(desk, "limits must be an object, like {\"count\": \"3\"}");
    for (void *at = json_object_iter(limits); at; at = json_object_iter_next(limits, at)) {
        TRY(read_figure(desk, "limits", json_object_iter_key(at), &figure));
        TRY((figure_is_money(figure) ? read_text : read_text_or_number)(
            desk, figure_name(figure), json_object_iter_value(at), &request->limits[figure]));
    }
    return true;
}

static bool unknown_field(struct desk *desk, const char *name)
{
    return BAD_FIELD(desk, "there is no field \"%.64s\"; octo-desk(1) lists them", name);
}

static bool read_field(struct desk *desk, const char *name, json_t *value,
                       struct case_request *request)
{
    const struct {
        const char *name, **text;
    } texts[] = {{"id", &request->id},           {"reference", &request->reference},
                 {"hold", &request->hold},       {"hold_instalment", &request->hold_instalment},
                 {"purpose", &request->purpose}, {"return_url", &request->return_url}};
    bool absent = json_is_null(value);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (strcmp(name, texts[i].name) == 0)
            return absent || read_text(desk, name, value, texts[i].text);
    if (strcmp(name, "min_coverage") == 0)
        return absent || read_text_or_number(desk, name, value, &request->min_coverage);
    if (strcmp(name, "limits") == 0)
        return absent || read_limits(desk, value, request);
    if (strcmp(name, "public") == 0)
        return absent || read_figures(desk, name, value, &request->public_limits);
    if (strcmp(name, "ask") == 0)
        return absent || read_figures(desk, name, value, &request->opened);
    if (strcmp(name, "look") != 0)
        return unknown_field(desk, name);
    request->look = json_is_true(value);
    return absent || json_is_boolean(value) || BAD_FIELD(desk, "look must be true or false");
}

bool body_read_case(struct desk *desk, struct span body, struct case_request *request)
{
    json_auto_t *object = NULL;
    *request = (struct case_request){0};
    TRY(parse(desk, body, &object));
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        TRY(read_field(desk, json_object_iter_key(at), json_object_iter_value(at), request));
    return true;
}

bool body_read_payout(struct desk *desk, struct span body, const char **payout)
{
    json_auto_t *object = NULL;
    *payout = NULL;
    TRY(parse(desk, body, &object));
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *name = json_object_iter_key(at);
        TRY(strcmp(name, "payout") == 0 ? read_text(desk, name, json_object_iter_value(at), payout)
                                        : unknown_field(desk, name));
    }
    return true;
}
