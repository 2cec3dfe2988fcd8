#include "common/config/setting_text.h"

#include "common/base/money.h"
#include "common/base/text.h"

#include <string.h>

static const char *format_choices(struct arena *arena, const struct setting *setting, int64_t bits)
{
    struct list words = {0};
    for (size_t place = 0; setting->choices[place]; place++)
        if (bits & INT64_C(1) << place)
            list_add(arena, &words, setting->choices[place]);
    return list_join(arena, &words, " ");
}

static const char *format_span(struct arena *arena, const struct config_span *span)
{
    const char *least = text_number(arena, span->least, 1);
    if (span->least == span->most)
        return least;
    return text_join(arena, least, "-", text_number(arena, span->most, 1));
}

static const char *format_paths(struct arena *arena, const struct list *paths)
{
    struct list words = {0};
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        const char *quote = strchr(path, '"') ? "'" : "\"";
        list_add(arena, &words,
                 strpbrk(path, TEXT_BLANKS ",") ? text_join(arena, quote, path, quote) : path);
    }
    return list_join(arena, &words, " ");
}

/* From the form that an SOA holds, in which the first dot that is not escaped is the @. */
static const char *format_mailbox(struct arena *arena, const char *mailbox)
{
    struct buffer address = {.arena = arena};
    for (; *mailbox && *mailbox != '.'; mailbox++) {
        if (*mailbox == '\\')
            mailbox++;
        buffer_append(&address, mailbox, 1);
    }
    if (*mailbox)
        buffer_join(&address, "@", mailbox + 1);
    return buffer_text(&address);
}

const char *setting_format(struct arena *arena, const struct setting *setting, const void *source)
{
    const void *member = (const char *)source + setting->offset;
    const char *const *string = member;
    const int64_t *number = member;
    switch (setting->type) {
    case SETTING_TEXT:
    case SETTING_URL:
    case SETTING_BASE_URL:
    case SETTING_PATH:
    case SETTING_REPOSITORY_ID:
    case SETTING_CURRENCY:
        return *string ? *string : "";
    case SETTING_LOG:
        return *string ? *string : "syslog";
    case SETTING_DATABASE:
        return config_is_uri(*string) ? "postgresql://..." : *string;
    case SETTING_NUMBER:
        return text_number(arena, *number, 1);
    case SETTING_MONEY:
        return money_format(arena, *number);
    case SETTING_OPTIONAL_MONEY:
        return *number == CONFIG_NO_AMOUNT ? "" : money_format(arena, *number);
    case SETTING_CHOICE:
        return setting->choices[*number];
    case SETTING_CHOICES:
        return format_choices(arena, setting, *number);
    case SETTING_PARAGRAPHS:
    case SETTING_NUMBERS:
    case SETTING_NAMES:
    case SETTING_RANGES:
        return list_join(arena, member, " ");
    case SETTING_PATHS:
        return format_paths(arena, member);
    case SETTING_SPAN:
        return format_span(arena, member);
    case SETTING_MAILBOX:
        return format_mailbox(arena, *string ? *string : "");
    }
    return "";
}
