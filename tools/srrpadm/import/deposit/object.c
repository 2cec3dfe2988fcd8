#include "tools/srrpadm/import/deposit/object.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#define QUOTE_LIMIT 100 /* characters */
/* Once this many different things have been said, a further one is said each time that it is met.
 */
#define SAID_ONCE_LIMIT 200

static struct place place_of(const struct deposit_object *object, const struct xml_element *element)
{
    return (struct place){object->path, element->line};
}

static PRINTF(2, 0) const
    char *describe(const struct deposit_object *object, const char *format, va_list arguments)
{
    return text_join(object->arena, object->kind, object->key ? " " : "",
                     object->key ? object->key : "", ": ",
                     arena_vformat(object->arena, format, arguments));
}

void deposit_fault(const struct deposit_object *object, const struct xml_element *element,
                   const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    findings_fault(object->import->findings, place_of(object, element), "%s",
                   describe(object, format, arguments));
    va_end(arguments);
}

void deposit_warn(const struct deposit_object *object, const struct xml_element *element,
                  const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    findings_warn(object->import->findings, place_of(object, element), "%s",
                  describe(object, format, arguments));
    va_end(arguments);
}

bool deposit_is_news(struct deposit_import *import, const char *text)
{
    if (list_has(&import->said_once, text))
        return false;
    if (import->said_once.count < SAID_ONCE_LIMIT)
        list_add(import->arena, &import->said_once, arena_string(import->arena, text));
    return true;
}

void deposit_leave_out(struct deposit_import *import, struct place place, const char *what)
{
    if (deposit_is_news(import, what))
        findings_warn(import->findings, place, "%s is not imported, here or further on", what);
}

void deposit_leave_out_of(const struct deposit_object *object, const char *part,
                          const struct xml_element *element)
{
    deposit_leave_out(object->import, place_of(object, element),
                      text_join(object->arena, part, "<", element->name, ">"));
}

const char *deposit_quote(struct arena *arena, const char *text)
{
    const char *start = unicode_cut(arena, text, QUOTE_LIMIT);
    return text_join(arena, "\"", start, text_equal(start, text) ? "" : "...", "\"");
}
