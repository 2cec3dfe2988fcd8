#include "tools/srrpadm/zone_file/name.h"

#include "common/base/buffer.h"
#include "common/base/text.h"
#include "common/dns/name.h"

#include <ldns/ldns.h>

/* A label that IDNA2008 refuses keeps its bytes, which is how name servers read it. */
static const char *with_a_labels(struct arena *arena, const char *text)
{
    struct buffer name = {.arena = arena};
    while (*text) {
        const char *label = arena_copy(arena, text, strcspn(text, "."));
        struct name_fault fault;
        const char *converted = text_is_ascii(label) ? NULL : name_parse(arena, label, &fault);
        text += strlen(label);
        buffer_join(&name, converted ? converted : label, *text ? "." : "");
        if (*text == '.')
            text++;
    }
    return buffer_text(&name);
}

/* ldns does not escape $, @ and ", and a name server would take them for syntax. */
static const char *escape_syntax(struct arena *arena, const char *name)
{
    if (!strpbrk(name, "$@\""))
        return arena_string(arena, name);
    struct buffer escaped = {.arena = arena};
    for (; *name; name++) {
        if (strchr("$@\"", *name))
            buffer_format(&escaped, "\\%03d", *name);
        else
            buffer_append(&escaped, name, 1);
    }
    return buffer_text(&escaped);
}

const char *zone_name_read(struct arena *arena, const char *text, const char *origin)
{
    if (text_equal(text, "@"))
        return origin;
    if (!*text)
        return NULL;
    if (!text_is_ascii(text))
        text = with_a_labels(arena, text);
    if (!ldns_dname_str_absolute(text))
        text = text_join(arena, text, ".", text_equal(origin, ".") ? "" : origin);
    ldns_rdf *parsed = ldns_dname_new_frm_str(text);
    if (!parsed)
        return NULL;
    const char *name = text;
    /* Printing is slow, and changes only a name that has more than these characters. */
    if (!text_is_word(text, "-._*", SIZE_MAX)) {
        char *printed = ldns_rdf2str(parsed);
        name = printed ? escape_syntax(arena, printed) : NULL;
        free(printed);
    }
    ldns_rdf_deep_free(parsed);
    return name;
}
