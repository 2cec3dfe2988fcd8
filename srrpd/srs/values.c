#include "srrpd/srs/values.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/operations/old_name.h"

#include <inttypes.h>
#include <string.h>

#define LAST_OFFSET_HOUR 14

bool values_refuse(struct reading reading, const char *field, const char *value, const char *fault)
{
    if (reading.call->result == RESULT_OK)
        action_blame(reading.action, field, value);
    return call_refuse(reading.call, RESULT_INVALID, "%s %s", field, fault);
}

bool values_blame_if_refused(struct reading reading, bool was_ok, const char *field,
                             const char *value)
{
    if (was_ok && !call_ok(reading.call))
        action_blame(reading.action, field, value);
    return call_ok(reading.call);
}

static const char *read_line(struct reading reading, const char *field, const char *text,
                             size_t limit)
{
    if (!text)
        return NULL;
    bool was_ok = call_ok(reading.call);
    const char *line = value_parse_line(reading.call, field, text, limit);
    values_blame_if_refused(reading, was_ok, field, text);
    return line;
}

const char *values_text(struct reading reading, const struct xml_element *element, const char *name,
                        size_t limit)
{
    return read_line(reading, name, xml_attribute(element, name), limit);
}

const char *values_child_text(struct reading reading, const struct xml_element *element,
                              const char *name, size_t limit)
{
    const struct xml_element *child = xml_child(element, name);
    return child ? read_line(reading, name, child->text, limit) : NULL;
}

static const char *trimmed(struct reading reading, const char *text)
{
    return unicode_trim(arena_string(reading.call->arena, text));
}

const char *values_name(struct reading reading, const struct xml_element *element, const char *name)
{
    const char *text = xml_attribute(element, name);
    if (!text)
        return NULL;
    bool was_ok = call_ok(reading.call);
    const char *stored = old_name_parse(reading.call, name, trimmed(reading, text));
    values_blame_if_refused(reading, was_ok, name, text);
    return stored;
}

const char *values_domain_name(struct reading reading)
{
    struct action *action = reading.action;
    const char *name = values_name(reading, action->element, "DomainName");
    if (!name || !call_ok(reading.call))
        return NULL;
    action->object = arena_string(action->arena, name);
    action_blame(action, "DomainName", xml_attribute(action->element, "DomainName"));
    return name;
}

const char *values_udai(struct reading reading)
{
    const char *text = xml_attribute(reading.action->element, "UDAI");
    return text ? trimmed(reading, text) : NULL;
}

bool values_number(struct reading reading, const struct xml_element *element, const char *name,
                   int64_t minimum, int64_t maximum, int64_t *number)
{
    const char *text = xml_attribute(element, name);
    int64_t value;
    if (!text)
        return false;
    if (!text_parse_number(trimmed(reading, text), minimum, maximum, &value))
        return values_refuse(reading, name, text,
                             arena_format(reading.call->arena,
                                          "must be a whole number from %" PRId64 " to %" PRId64,
                                          minimum, maximum));
    *number = value;
    return true;
}

enum choice values_choice(const struct xml_element *element, const char *name)
{
    const char *text = xml_attribute(element, name);
    if (!text)
        return CHOICE_NOT_GIVEN;
    return text_equal(text, "1") ? CHOICE_YES : CHOICE_NO;
}

/* Reads +13:00, +1300, +13 or Z. A plus sign that a form has turned into a space counts as one. */
static bool parse_offset(struct arena *arena, const char *text, int64_t *seconds)
{
    *seconds = 0;
    if (!*text || text_equal(text, "Z"))
        return true;
    int64_t sign = *text == '-' ? -1 : 1, hours, minutes = 0;
    if (*text == '-' || *text == '+')
        text++;
    size_t digits = strspn(text, TEXT_DIGITS), hour_digits = digits > 2 ? digits - 2 : digits;
    const char *rest = text + hour_digits;
    if (hour_digits > 2 ||
        !text_parse_number(arena_copy(arena, text, hour_digits), 0, LAST_OFFSET_HOUR, &hours))
        return false;
    if (*rest) {
        rest += *rest == ':';
        if (strlen(rest) != 2 || !text_parse_number(rest, 0, 59, &minutes))
            return false;
    }
    *seconds = sign * (hours * DATE_HOUR + minutes * 60);
    return true;
}

bool values_time(struct reading reading, const struct xml_element *element, const char *name,
                 int64_t *time)
{
    struct arena *arena = reading.call->arena;
    const struct xml_element *stamp = xml_child(element, name);
    int64_t year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, date, offset = 0;
    if (!values_number(reading, stamp, "Year", 1900, 9998, &year) ||
        !values_number(reading, stamp, "Month", 1, 12, &month) ||
        !values_number(reading, stamp, "Day", 1, 31, &day) ||
        !values_number(reading, stamp, "Hour", 0, 23, &hour) ||
        !values_number(reading, stamp, "Minute", 0, 59, &minute))
        return false;
    values_number(reading, stamp, "Second", 0, 59, &second);

    const char *day_text = arena_format(arena, "%04d-%02d-%02d", (int)year, (int)month, (int)day);
    if (date_parse(day_text, &date) != DATE_VALID)
        return values_refuse(reading, name, day_text, "names a day that does not exist");
    const char *zone = xml_attribute(stamp, "TimeZoneOffset");
    if (zone && !parse_offset(arena, trimmed(reading, zone), &offset))
        return values_refuse(reading, "TimeZoneOffset", zone, "must be like +13:00, +1300 or -05");
    if (!call_ok(reading.call))
        return false;
    *time = date + hour * DATE_HOUR + minute * 60 + second - offset;
    return true;
}

struct date_range values_range(struct reading reading, const struct xml_element *element,
                               const char *name)
{
    const struct xml_element *child = xml_child(element, name);
    struct date_range range = {.given = child != NULL, .to = reading.call->now};
    bool has_start = values_time(reading, child, "From", &range.from);
    if (values_time(reading, child, "To", &range.to) && has_start && range.from > range.to)
        call_refuse(reading.call, RESULT_BAD_RANGE, "%s ends before it starts", name);
    return range;
}
