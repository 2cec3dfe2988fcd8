#include "srrpd/srs/response.h"

#include "common/base/text.h"
#include "srrpd/srs/grammar.h"
#include "srrpd/srs/stamp.h"

#include <string.h>
#include <time.h>
#include <unistd.h>

#define START_OF_2020 INT64_C(1577836800)
#define PROCESS_SLOTS 4096

void response_open(struct xml_writer *xml, const struct response_head *head,
                   const struct action_progress *progress)
{
    xml_open(xml, "Response");
    xml_set(xml, "Action", head->action);
    xml_set_number(xml, "FeId", head->front_end);
    xml_set_number(xml, "FeSeq", head->sequence);
    xml_set_number(xml, "OrigRegistrarId", head->author);
    xml_set(xml, "TransId", head->transaction_id);
    if (progress && progress->count_only) {
        xml_set_number(xml, "Count", progress->matches);
    } else if (progress) {
        xml_set_number(xml, "Rows", progress->rows);
        if (progress->paged)
            xml_set_number(xml, "MoreRowsAvailable", progress->more);
    }
    xml_set_number(xml, "RecipientRegistrarId", head->recipient);
    stamp_add(xml, "FeTimeStamp", head->time);
}

void response_close(struct xml_writer *xml)
{
    xml_close(xml, "Response");
}

/*
 * The microsecond, and then part of the process id. A counter in the store would make a write of
 * every query, and would go back with a restore. The number fits 63 bits until 2091.
 */
int64_t response_next_sequence(void)
{
    static int64_t latest;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    int64_t microsecond = ((now.tv_sec - START_OF_2020) * 1000000 + now.tv_nsec / 1000) %
                          (INT64_MAX / PROCESS_SLOTS - INT32_MAX);
    latest = microsecond > latest ? microsecond : latest + 1;
    return latest * PROCESS_SLOTS + getpid() % PROCESS_SLOTS;
}

/* Puts `replacement` in the place of each stretch from `start` to the next `end`. */
static const char *replace_all(struct arena *arena, const char *text, const char *start,
                               const char *end, const char *replacement)
{
    struct buffer result = {.arena = arena};
    for (const char *found, *last;
         (found = strstr(text, start)) && (last = strstr(found + strlen(start), end));
         text = last + strlen(end)) {
        buffer_append(&result, text, (size_t)(found - text));
        buffer_add(&result, replacement);
    }
    buffer_add(&result, text);
    return buffer_text(&result);
}

/* The writer escapes every < and " in people's text, so only markup can match here. */
const char *response_fit_version(struct arena *arena, const char *response, int64_t version)
{
    if (version > SRS_DRAFT_VERSION)
        return response;
    response = replace_all(arena, response, "<DNSSEC>", "</DNSSEC>", "");
    response = replace_all(arena, response, " DomainNameUnicode=\"", "\"", "");
    return replace_all(arena, response, "<Response Action=\"BillingAmountUpdate", "\"",
                       "<Response Action=\"SetBillingAmount\"");
}
