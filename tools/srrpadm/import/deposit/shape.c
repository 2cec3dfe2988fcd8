#include "tools/srrpadm/import/deposit/shape.h"

#include "common/base/text.h"

#include <string.h>

static const struct deposit_part *find_part(const struct deposit_part *parts, const char *name)
{
    for (; parts && parts->name; parts++)
        if (strcmp(parts->name, name) == 0)
            return parts;
    return NULL;
}

static void check_attributes(const struct deposit_object *object, const struct xml_element *element,
                             const char *wanted)
{
    for (size_t i = 0; i < element->attribute_count; i++) {
        const char *name = element->attributes[i].name;
        if (!text_equal(name, wanted))
            deposit_leave_out_of(object, text_join(object->arena, "the attribute ", name, " of "),
                                 element);
    }
}

/* It goes no deeper than the tables of parts do. */
static void check_children(const struct deposit_object *object, const struct xml_element *parent,
                           const struct deposit_part *parts)
{
    uint64_t seen = 0; /* a bit for each row */
    for (const struct xml_element *child = parent->first_child; child; child = child->next) {
        const struct deposit_part *part = find_part(parts, child->name);
        if (!part) {
            deposit_leave_out_of(object, "", child);
            continue;
        }
        uint64_t bit = UINT64_C(1) << (part - parts);
        if ((seen & bit) && !part->repeats)
            deposit_fault(object, child, "<%s> is given more than once", child->name);
        seen |= bit;
        check_attributes(object, child, part->attribute);
        check_children(object, child, part->parts);
    }
    if (parts && parent->text[strspn(parent->text, XML_WHITE_SPACE)])
        deposit_leave_out_of(object, "the text of ", parent);
}

void deposit_check_shape(const struct deposit_object *object, const struct deposit_part *parts)
{
    check_attributes(object, object->element, NULL);
    check_children(object, object->element, parts);
}
