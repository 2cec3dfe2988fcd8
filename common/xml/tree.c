#include "common/xml/tree.h"

#include "common/base/list.h"

#include <string.h>

const char *xml_collapse(struct arena *arena, const char *text)
{
    if (!strpbrk(text, XML_WHITE_SPACE))
        return text;
    struct list words = list_split(arena, text, XML_WHITE_SPACE);
    return list_join(arena, &words, " ");
}

const char *xml_attribute(const struct xml_element *element, const char *name)
{
    for (size_t i = 0; element && i < element->attribute_count; i++)
        if (strcmp(element->attributes[i].name, name) == 0)
            return element->attributes[i].value;
    return NULL;
}

static const struct xml_element *first_of_name(const struct xml_element *element, const char *name)
{
    while (element && strcmp(element->name, name) != 0)
        element = element->next;
    return element;
}

const struct xml_element *xml_child(const struct xml_element *element, const char *name)
{
    return element ? first_of_name(element->first_child, name) : NULL;
}

const struct xml_element *xml_next_of_name(const struct xml_element *element)
{
    return element ? first_of_name(element->next, element->name) : NULL;
}
