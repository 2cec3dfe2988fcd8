#include "srrpd/srs/action.h"

#include "common/base/text.h"

#define DEFAULT_PAGE_ROWS 100
#define LARGEST_PAGE_ROWS 1000
#define FULL_PAGE_BYTES ((size_t)4 * 1024 * 1024)

bool action_refuse(struct call *call, struct action *action, const char *error_id,
                   const char *reason)
{
    if (call->result == RESULT_OK)
        action->error_id = error_id;
    return call_refuse(call, RESULT_INVALID, "%s", reason);
}

void action_blame(struct action *action, const char *field, const char *value)
{
    action->blamed_field = field;
    action->blamed_value = value;
}

static bool read_count(struct call *call, struct action *action, const char *name, int64_t *count)
{
    const char *text = xml_attribute(action->element, name);
    if (!text || text_parse_number(text_trim(arena_string(call->arena, text)), 0, INT32_MAX, count))
        return true;
    action_blame(action, name, text);
    return call_refuse(call, RESULT_INVALID, "%s must be a whole number, and not negative", name);
}

bool action_read_paging(struct call *call, struct action *action)
{
    const struct xml_element *element = action->element;
    struct action_progress *progress = &action->progress;
    action_limit_rows(action, DEFAULT_PAGE_ROWS);
    progress->count_only = text_equal(xml_attribute(element, "CountResults"), "1");
    if (progress->count_only &&
        (xml_attribute(element, "MaxResults") || xml_attribute(element, "SkipResults")))
        return action_refuse(call, action, "CONFLICTING_RESULTS_PARAMETERS",
                             "CountResults cannot stand beside MaxResults or SkipResults");
    if (!read_count(call, action, "MaxResults", &progress->limit) ||
        !read_count(call, action, "SkipResults", &progress->skip))
        return false;
    if (progress->limit > LARGEST_PAGE_ROWS)
        progress->limit = LARGEST_PAGE_ROWS;
    return true;
}

void action_limit_rows(struct action *action, int64_t limit)
{
    action->progress.paged = true;
    action->progress.limit = limit;
}

enum row_fate action_take_row(struct action *action)
{
    struct action_progress *progress = &action->progress;
    progress->matches++;
    if (progress->count_only || progress->matches <= progress->skip)
        return ROW_SKIP;
    if (progress->matches > progress->skip + progress->limit ||
        action->xml->out->length > FULL_PAGE_BYTES) {
        progress->more = true;
        return ROW_STOP;
    }
    progress->rows++;
    return ROW_WRITE;
}
