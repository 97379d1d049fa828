/* Links, and the addresses that a wallet accepts. */
#include "inquiry/invitation.h"
#include "support/unit.h"

#define TOKEN "000102030405060708090a0b0c0d0e0f"

static void only_plain_https_and_loopback_are_addresses(void **state)
{
    static const char *const good[] = {
        "https://desk.example",   "https://desk.example:8443/a/b%20c",
        "https://[2001:db8::1]/", "http://127.0.0.1:80",
        "http://localhost/x",     "http://[::1]:1"};
    static const char *const bad[] = {"",
                                      "https://",
                                      "http://desk.example",
                                      "http://localhost.desk.example",
                                      "http://127.0.0.1.desk.example",
                                      "http://127.0.0.1@desk.example",
                                      "http://localhost:80@desk.example",
                                      "https://bank.example@desk.example",
                                      "https://desk.example\\@x",
                                      "https://desk.example:/",
                                      "https://desk.example/a b",
                                      "https://desk.example/\"",
                                      "https://desk.example/<",
                                      "https://d\xc3\xa9sk.example",
                                      "javascript:alert(1)",
                                      "file:///etc/passwd",
                                      "https://[::1"};
    for (size_t i = 0; i < COUNT_OF(good); i++)
        assert_true(address_is_valid(good[i], true) && address_is_valid(good[i], false));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        if (address_is_valid(bad[i], true) || address_is_valid(bad[i], false))
            fail_msg("took %s", bad[i]);
    assert_true(address_is_valid("https://bank.example/loans?id=1&a=b#top", false));
    assert_false(address_is_valid("https://bank.example/loans?id=1", true));
}

static void a_link_gives_back_what_it_was_made_from(void **state)
{
    WRITER(text);
    struct error err;
    struct link made = {"https://[::1]:8443/a%2Fb"}, read = {0};
    assert_true(token_parse(&made.token, span_of_text(TOKEN)));
    link_write(&text, "https://wallet.example/", &made);
    assert_string_equal(writer_text(&text),
                        "https://wallet.example/#desk=https%3A%2F%2F%5B%3A%3A1%5D"
                        "%3A8443%2Fa%252Fb&token=" TOKEN);
    write_format(&text, "\r\n");
    assert_true(link_parse(&read, writer_text(&text), &err));
    assert_memory_equal(&read, &made, sizeof made);
}

static void a_link_that_is_cut_or_altered_is_refused(void **state)
{
    static const char *const bad[] = {"",
                                      "https://w/",
                                      "#desk=https://d",
                                      "#desk=&token=" TOKEN,
                                      "#desk=https://d/&token=" TOKEN,
                                      "#desk=http://d&token=" TOKEN,
                                      "#desk=https://d%00&token=" TOKEN,
                                      "#desk=https://d%4&token=" TOKEN,
                                      "#desk=https://d&token=" TOKEN "0",
                                      "#desk=https://d&token=" TOKEN " x",
                                      "#desk=https://d&token=000102030405060708090A0B0C0D0E0F",
                                      "#desk=https://d&token=000102030405060708090a0b0c0d0e"};
    struct link link;
    struct error err;
    assert_true(link_parse(&link, "#desk=https://d&token=" TOKEN, &err));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        if (link_parse(&link, bad[i], &err))
            fail_msg("took %s", bad[i]);
    WRITER(text);
    write_format(&text, "#desk=https://d/%0*d&token=" TOKEN, MAX_ADDRESS_SIZE, 0);
    assert_false(link_parse(&link, writer_text(&text), &err));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_plain_https_and_loopback_are_addresses),
        cmocka_unit_test(a_link_gives_back_what_it_was_made_from),
        cmocka_unit_test(a_link_that_is_cut_or_altered_is_refused),
    };
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
