/* What a sound configuration means. tests/test_configuration.py has the errors. */
#include "tests/unit/unit.h"

#include "common/config/config.h"
#include "common/config/config_file.h"

#define PATH "/etc/srrpd/srrpd.conf"

static struct config parse(const char *text)
{
    struct config config = {0};
    assert_text(config_parse(&config, PATH, unit_copy(text)), NULL);
    return config;
}

TEST(values_comments_and_relative_paths)
{
    struct config config = parse("# a comment\n[registry]\n  log = /var/log/srrpd.log\n"
                                 "  name = \"The Registry\" ; a comment\n"
                                 "[zone Example.]\nprice = 7.5\u00a0\u00a0; a year\nlabels = 1-2\n"
                                 "name-servers = A.example.net, b.example.net.\n");
    assert_text(config.database, "/etc/srrpd/db");
    assert_text(config.log, "/var/log/srrpd.log");
    assert_text(config.name, "The Registry");
    const struct config_zone *zone = config.zones;
    assert_text(zone->name, "example");
    assert_true(zone->price == 750 && zone->labels.least == 1 && zone->labels.most == 2);
    assert_text(list_join(arena, &zone->name_servers, " "), "a.example.net b.example.net");
    config_free(&config);
}

TEST(a_no_break_space_in_a_path_is_read_as_the_first_release_read_it)
{
    struct config config = parse("[registry]\ndatabase = my\u00a0store\n[zone example]\n");
    assert_text(config.database, "/etc/srrpd/my  store");
    config_free(&config);
}

TEST(the_longest_zone_wins_in_any_order)
{
    struct config config = parse("[zone example]\n[zone .]\n[zone co.example]\n");
    assert_text(config_zone_of(&config, "shop.co.example")->name, "co.example");
    assert_text(config_zone_of(&config, "taco.example")->name, "example");
    assert_text(config_zone_of(&config, "test")->name, "");
    assert_null(config_find_zone(&config, "shop.co.example"));
    config_free(&config);
}

TEST(the_template_gives_the_defaults)
{
    struct buffer template = {.arena = arena};
    struct list zones = list_split(arena, "example test", " ");
    config_write_template(&template, &zones);
    struct config config = parse(buffer_text(&template));
    assert_int_equal(config.zone_count, 2);
    assert_true(config.default_period == 12 && config.request_timeout == 30);
    assert_null(config.log);
    config_free(&config);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_comments_and_relative_paths),
        cmocka_unit_test(a_no_break_space_in_a_path_is_read_as_the_first_release_read_it),
        cmocka_unit_test(the_longest_zone_wins_in_any_order),
        cmocka_unit_test(the_template_gives_the_defaults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
