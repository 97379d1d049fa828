/* Recording failures, and looking up faults. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    enum status status;
    const char *code, *reason;
} faults[] = {
    {STATUS_OK, "", ""},
#define FAULT(name, status, code, reason) {STATUS_##status, code, reason},
#include "base/faults.def"
#undef FAULT
};

void error_set(struct error *err, bool shareable, enum fault fault, const char *format, ...)
{
    char message[ERROR_TEXT_SIZE] = ""; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    err->fault = fault;
    err->shareable = shareable;
    memcpy(err->message, message, sizeof message);
}

void error_prefix(struct error *err, const char *format, ...)
{
    char prefix[ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);
    error_set(err, false, err->fault, "%s: %s", prefix, err->message);
}

const char *error_public_reason(const struct error *err)
{
    return err->shareable ? err->message : fault_reason(err->fault);
}

static void (*fatal_listener)(const char *message);

void error_listen_for_fatal(void (*listener)(const char *message))
{
    fatal_listener = listener;
}

_Noreturn void error_fatal(const char *message)
{
    if (fatal_listener)
        fatal_listener(message);
    abort();
}

enum fault fault_find(const char *code)
{
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        if (strcmp(faults[i].code, code) == 0)
            return (enum fault)i;
    return FAULT_NONE;
}

enum fault fault_with_status(enum status status)
{
    switch (status) {
    case STATUS_USAGE:
        return FAULT_USAGE;
    case STATUS_REJECTED:
        return FAULT_REFUSED;
    case STATUS_UNREADABLE:
        return FAULT_INPUT;
    case STATUS_NOT_YET:
        return FAULT_BUSY;
    default:
        return FAULT_SYSTEM;
    }
}

enum status fault_status(enum fault fault)
{
    return faults[fault].status;
}

const char *fault_code(enum fault fault)
{
    return faults[fault].code;
}

const char *fault_reason(enum fault fault)
{
    return faults[fault].reason;
}
