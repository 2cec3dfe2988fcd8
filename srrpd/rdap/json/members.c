#include "srrpd/rdap/json/members.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"

void members_write_name(struct json *json, const char *name)
{
    const char *unicode = name_to_unicode(json->out->arena, name);
    json_member(json, "ldhName", name);
    if (unicode)
        json_member(json, "unicodeName", unicode);
}

/* RFC 8056 renames two of EPP's statuses, and turns the rest from clientHold into "client hold". */
static const char *rename_status(struct arena *arena, const char *word)
{
    if (text_equal(word, "ok"))
        return "active";
    if (text_equal(word, "linked"))
        return "associated";
    struct buffer words = {.arena = arena};
    for (; *word; word++) {
        if (*word >= 'A' && *word <= 'Z')
            buffer_add_byte(&words, ' ');
        buffer_add_byte(&words, *word);
    }
    return text_lower(words.data);
}

void members_write_statuses(struct json *json, unsigned statuses)
{
    struct arena *arena = json->out->arena;
    struct list words = status_words_for_public(arena, statuses);
    json_begin_array_member(json, "status");
    for (size_t i = 0; i < words.count; i++)
        json_string(json, rename_status(arena, words.items[i]));
    json_end_array(json);
}

void members_write_link(struct json *json, struct link link)
{
    json_begin_object(json);
    json_member(json, "value", link.context);
    json_member(json, "rel", link.relation);
    json_member(json, "href", link.target);
    json_member(json, "type", link.type);
    json_end_object(json);
}

void members_write_self_link(struct json *json, const struct query *query, enum query_kind kind,
                             const char *subject)
{
    const char *url =
        text_join(query->arena, query->base_url, query_path_of(query->arena, kind, subject));
    members_write_link(json, (struct link){url, "self", url, RDAP_MEDIA_TYPE});
}

void members_write_event(struct json *json, const char *action, int64_t time)
{
    if (!time)
        return;
    json_begin_object(json);
    json_member(json, "eventAction", action);
    json_member(json, "eventDate", date_format_time(json->out->arena, time));
    json_end_object(json);
}
