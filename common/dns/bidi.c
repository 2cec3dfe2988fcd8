#include "common/dns/bidi.h"

#include "common/base/list.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"

#include <unictype.h>

/* A set of Unicode's bidirectional classes has a bit for each. */
#define CLASS(name) (1U << UC_BIDI_##name)
#define RIGHT_TO_LEFT (CLASS(R) | CLASS(AL))
#define IN_ANY_LABEL                                                                               \
    (CLASS(EN) | CLASS(ES) | CLASS(CS) | CLASS(ET) | CLASS(ON) | CLASS(BN) | CLASS(NSM))

struct classes {
    unsigned first, last, all; /* `last` passes over combining marks */
};

static struct classes classify(const char *text)
{
    struct classes classes = {0};
    while (*text) {
        unsigned class = 1U << uc_bidi_class(unicode_next(&text));
        if (!classes.all)
            classes.first = class;
        if (class != CLASS(NSM))
            classes.last = class;
        classes.all |= class;
    }
    return classes;
}

/* The six conditions of RFC 5893 section 2. */
static const char *label_fault(const char *label)
{
    struct classes classes = classify(label);
    if (!(classes.first & (RIGHT_TO_LEFT | CLASS(L))))
        return "each label must start with a letter";
    unsigned own = classes.first == CLASS(L) ? CLASS(L) : RIGHT_TO_LEFT | CLASS(AN);
    if (classes.all & ~(own | IN_ANY_LABEL))
        return "a label may not mix left-to-right with right-to-left";
    if (!(classes.last & (own | CLASS(EN))))
        return "each label must end with a letter or a digit";
    if ((classes.all & CLASS(EN)) && (classes.all & CLASS(AN)))
        return "a label may not mix European with Arabic digits";
    return NULL;
}

const char *bidi_fault(struct arena *arena, const char *name)
{
    const char *unicode = name_to_unicode(arena, name);
    if (!unicode || !(classify(unicode).all & (RIGHT_TO_LEFT | CLASS(AN))))
        return NULL;
    struct list labels = list_split(arena, unicode, ".");
    for (size_t i = 0; i < labels.count; i++) {
        const char *fault = label_fault(labels.items[i]);
        if (fault)
            return text_join(arena, "breaks IDNA's bidi rule: with right-to-left characters, ",
                             fault);
    }
    return NULL;
}
