/* SRRP's header and attribute=value lines. */
#include "tests/unit/unit.h"

#include "common/wire/wire.h"

TEST(a_header_is_three_fields)
{
    static const char *const bad[] = {
        "",           "A SRRP/1.0", "A B C SRRP/1.0", "A B SRRP/1.", "A B SRRP/.0", "A B SRRP/1.0x",
        "A B RRP/1.0"};
    struct wire_header header;
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_false(wire_parse_header(arena, bad[i], &header));
    assert_true(wire_parse_header(arena, " create\t Domain srrp/1.0 ", &header));
    assert_text(header.command, "CREATE DOMAIN");
    assert_true(header.supported);
    assert_true(wire_parse_header(arena, "A B SRRP/4294967297.0", &header));
    assert_false(header.supported);
}

TEST(values_are_trimmed_but_secrets_are_not)
{
    struct wire_message message = {0};
    size_t line = 1;
    char *body = unit_copy(" Status = a=b \r\n\r\nDomain-Auth = x= \nstatus=\ntext=last");
    assert_int_equal(wire_parse_body(arena, body, &message, &line), WIRE_VALID);
    assert_true(message.count == 4 && line == 6);
    assert_text(wire_get(&message, "status"), "a=b");
    assert_text(wire_get(&message, "domain-auth"), " x= ");
    assert_text(message.pairs[2].value, "");
    assert_text(wire_get(&message, "text"), "last");
    assert_null(wire_get(&message, "stat"));
}

TEST(a_fault_has_its_kind_and_line)
{
    static const struct {
        const char *body;
        enum wire_fault fault;
    } cases[] = {{"a=1\n\nword\nb=2\n", WIRE_NOT_A_PAIR},
                 {"a=1\n\n=value\n", WIRE_NOT_A_PAIR},
                 {"a=1\n\ntwo words=1\n", WIRE_NOT_A_PAIR},
                 {"a=1\n\nb=\x1b[0m\n", WIRE_CONTROL_CHARACTER},
                 {"a=1\n\nb=1\rc=2\n", WIRE_CONTROL_CHARACTER}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct wire_message message = {0};
        size_t line = 0;
        assert_int_equal(wire_parse_body(arena, unit_copy(cases[i].body), &message, &line),
                         cases[i].fault);
        assert_int_equal(line, 3);
    }
}

TEST(a_value_cannot_add_a_line_to_a_reply)
{
    struct buffer out = {.arena = arena};
    wire_write_reply_line(&out, "text", "ü\r\nstatus=active\x04");
    assert_text(buffer_text(&out), "text=\\u00fc\\u000d\\u000astatus=active\\u0004\r\n");
}

TEST(three_bytes_end_a_message)
{
    for (int byte = 0; byte < 256; byte++)
        assert_int_equal(wire_is_end((char)byte), byte == 0 || byte == 4 || byte == 26);
}

TEST(writes_and_secrets_are_known)
{
    assert_true(wire_is_write("SET EXPIRE") && wire_is_write("TRANSFER DOMAIN"));
    assert_false(wire_is_write("QUERY DOMAIN") || wire_is_write("STATUS SERVER"));
    assert_true(wire_is_secret("registrar-auth") && !wire_is_secret("registrar-id"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_header_is_three_fields),
        cmocka_unit_test(values_are_trimmed_but_secrets_are_not),
        cmocka_unit_test(a_fault_has_its_kind_and_line),
        cmocka_unit_test(a_value_cannot_add_a_line_to_a_reply),
        cmocka_unit_test(three_bytes_end_a_message),
        cmocka_unit_test(writes_and_secrets_are_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
