/* Parsing a kind of id. */
#include "wire/id_rule.h"

#include <string.h>

bool id_rule_parse(struct id_rule *rule, const char *text)
{
    static const char phone[] = "phone:";
    *rule = (struct id_rule){strcmp(text, "plain") == 0      ? IDS_PLAIN
                             : strcmp(text, "segments") == 0 ? IDS_SEGMENTS
                             : strcmp(text, "exact") == 0    ? IDS_EXACT
                                                             : IDS_DEFAULT};
    if (strncmp(text, phone, strlen(phone)) != 0)
        return rule->kind != IDS_DEFAULT;
    const char *code = text + strlen(phone);
    size_t size = strspn(code, "0123456789");
    if (!size || size >= sizeof rule->calling_code || code[size] || code[0] == '0')
        return false;
    rule->kind = IDS_PHONE;
    memcpy(rule->calling_code, code, size);
    return true;
}
