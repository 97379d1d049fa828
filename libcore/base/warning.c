/* Passing warnings to the program's listener. */
#include "base/warning.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"

static warning_listener *current;

void warning_listen(warning_listener *listener)
{
    current = listener;
}

void warn_user(const char *format, ...)
{
    char message[2 * ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (current)
        current(message);
}
