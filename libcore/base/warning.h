/* Something that the user should know, and that stops nothing. The program decides how to show it.
 * A warning never leaves this machine in a frame. */
#ifndef OCTO_BASE_WARNING_H
#define OCTO_BASE_WARNING_H

typedef void warning_listener(const char *message);

void warning_listen(warning_listener *listener);
void warn_user(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
