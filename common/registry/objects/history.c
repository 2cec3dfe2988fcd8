#include "common/registry/objects/history.h"

#include "common/base/text.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

/* One object's events, newest first. */
struct reader {
    struct range range;
    struct page page;
    size_t place;
};

static struct reader open_reader(struct call *call, enum object_type type, const char *name,
                                 int64_t before, size_t page_rows)
{
    struct reader reader = {.range = events_of(call->arena, type, name)};
    const char *key = before ? range_key_of_number(call->arena, reader.range, before) : NULL;
    reader.page = page_read_backwards(call, reader.range, key, page_rows);
    return reader;
}

static struct reader open_cluster(struct call *call, const struct history *history,
                                  size_t page_rows)
{
    if (!history->cluster)
        return (struct reader){0};
    return open_reader(call, OBJECT_CLUSTER, text_number(call->arena, history->cluster, 1),
                       history->before, page_rows);
}

/* The number of the reader's next event, or 0 at its end. */
static int64_t peek(struct call *call, struct reader *reader)
{
    if (reader->place == reader->page.count && reader->page.next) {
        reader->page =
            page_read_backwards(call, reader->range, reader->page.next, reader->page.count);
        reader->place = 0;
    }
    if (reader->place == reader->page.count)
        return 0;
    return key_last_number(reader->page.rows[reader->place].key);
}

/* The reader's next event, or NULL at its end. */
static struct event *take(struct call *call, struct reader *reader)
{
    if (!reader->page.rows || reader->place == reader->page.count)
        return NULL;
    return record_of_row(call, &event_table, reader->page.rows[reader->place++]);
}

bool history_starts_with(const struct event *event)
{
    return event->type == OBJECT_DOMAIN &&
           (event->operation == EVENT_CREATE || event->operation == EVENT_IMPORT);
}

bool history_takes_in(int64_t operation)
{
    return operation == EVENT_SET_NAME_SERVERS || operation == EVENT_RENAME_HOST ||
           operation == EVENT_DELETE_CLUSTER;
}

static bool is_shown(const struct event *event)
{
    if (event->type == OBJECT_CLUSTER)
        return history_takes_in(event->operation);
    return event->operation != EVENT_KEEP_NAME_SERVERS;
}

struct history history_start(const char *name, const struct domain *domain, bool one_registration)
{
    return (struct history){.name = name,
                            .one_registration = one_registration,
                            .cluster = domain ? domain->stored_cluster : 0};
}

size_t history_read(struct call *call, struct history *history, struct event **events, size_t limit)
{
    struct reader own = open_reader(call, OBJECT_DOMAIN, history->name, history->before, limit);
    struct reader cluster = open_cluster(call, history, limit);
    size_t count = 0;
    while (count < limit && !history->ended) {
        int64_t own_number = peek(call, &own);
        struct reader *newer = peek(call, &cluster) > own_number ? &cluster : &own;
        struct event *event = own_number ? take(call, newer) : NULL;
        if (!event) {
            history->ended = true;
            break;
        }
        if (is_shown(event))
            events[count++] = event;
        history->before = event->number;
        history->ended = history->one_registration && history_starts_with(event);
        if (newer == &own && event_number_before(event, "cluster-id") != history->cluster) {
            history->cluster = event_number_before(event, "cluster-id");
            cluster = open_cluster(call, history, limit);
        }
    }
    return count;
}
