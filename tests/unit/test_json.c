/* The writer of JSON. */
#include "tests/unit/unit.h"

#include "common/base/json.h"

TEST(values_of_each_kind_get_their_commas)
{
    struct buffer out = {.arena = arena};
    struct json json = {.out = &out};
    struct list none = {0}, two = list_split(arena, "a \"é", " ");
    json_begin_array(&json);
    json_boolean(&json, true);
    json_boolean(&json, false);
    json_strings(&json, &none);
    json_strings(&json, &two);
    json_number(&json, -1);
    json_string(&json, NULL);
    json_end_array(&json);
    assert_text(out.data, "[true,false,[],[\"a\",\"\\\"\\u00e9\"],-1,null]");
}

static const char *nested_members(bool spaced)
{
    struct buffer out = {.arena = arena};
    struct json json = {.out = &out, .spaced = spaced};
    json_begin_object(&json);
    json_begin_array_member(&json, "a");
    json_end_array(&json);
    json_begin_object_member(&json, "b");
    json_begin_array_member(&json, "c");
    json_boolean(&json, true);
    json_end_array(&json);
    json_begin_object_member(&json, "d");
    json_end_object(&json);
    json_end_object(&json);
    json_name(&json, "e");
    json_boolean(&json, false);
    json_end_object(&json);
    return out.data;
}

TEST(members_nest)
{
    assert_text(nested_members(false), "{\"a\":[],\"b\":{\"c\":[true],\"d\":{}},\"e\":false}");
    assert_text(nested_members(true),
                "{\"a\": [], \"b\": {\"c\": [true], \"d\": {}}, \"e\": false}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_of_each_kind_get_their_commas),
        cmocka_unit_test(members_nest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
