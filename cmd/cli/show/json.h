/* One JSON object a line. */
#ifndef OCTO_CLI_SHOW_JSON_H
#define OCTO_CLI_SHOW_JSON_H

#include "base/bytes.h"

/* `bracket` is '{' or '[', and then its partner. `key` is NULL at the top and inside an array. */
void json_open(struct writer *out, const char *key, char bracket);
void json_close(struct writer *out, char bracket);

/* Closes the outer object, and ends the line. */
void json_end(struct writer *out);

void json_text(struct writer *out, const char *key, const char *text);
void json_hex(struct writer *out, const char *key, struct span bytes);
void json_number(struct writer *out, const char *key, uint64_t number);
void json_bool(struct writer *out, const char *key, bool value);

#endif
