#include "srrpd/epp/refusal.h"

#include "common/base/text.h"
#include "srrpd/epp/codes.h"
#include "srrpd/epp/values.h"

#include <string.h>
#include <strings.h>

static const struct epp_refusal *find_row(const struct epp_refusal *row, enum result result)
{
    for (; row && row->result != RESULT_OK; row++)
        if (row->result == result)
            return row;
    return NULL;
}

/* The search for the element that a reason is about. */
struct search {
    struct epp_request *request;
    const char *name;
    struct list words; /* of the reason */
    const struct xml_element *first, *named;
};

static bool is_named_in_reason(const struct search *search, const struct xml_element *element)
{
    const char *status = xml_attribute(element, "s");
    const char *value = status ? status : epp_token(search->request, element);
    for (size_t i = 0; i < search->words.count; i++)
        if (strcasecmp(search->words.items[i], value) == 0)
            return true;
    return false;
}

static void search_below(struct search *search, const struct xml_element *parent)
{
    for (const struct xml_element *element = parent ? parent->first_child : NULL;
         element && !search->named; element = element->next) {
        if (!text_equal(element->name, search->name)) {
            search_below(search, element);
            continue;
        }
        if (!search->first)
            search->first = element;
        if (is_named_in_reason(search, element))
            search->named = element;
    }
}

/*
 * The first row for the result whose element is in the reason, or else the first whose element is
 * in the request at all. So a command may have several rows for one result.
 */
static const struct epp_refusal *choose_row(struct epp_request *request,
                                            const struct epp_refusal *rows,
                                            const struct xml_element **element)
{
    const struct call *call = request->call;
    struct list words = list_split(call->arena, call->reason, " ,;\"()");
    const struct epp_refusal *chosen = NULL;
    for (const struct epp_refusal *row = find_row(rows, call->result); row;
         row = find_row(row + 1, call->result)) {
        struct search search = {.request = request, .name = row->element, .words = words};
        search_below(&search, request->element);
        search_below(&search, request->extension);
        if (search.named) {
            *element = search.named;
            return row;
        }
        if (!chosen || (!*element && search.first)) {
            *element = search.first;
            chosen = row;
        }
    }
    return chosen;
}

static const struct epp_refusal *find_refusal(struct epp_request *request,
                                              const struct xml_element **element)
{
    for (size_t i = 0; i < request->extension_count; i++) {
        const struct epp_extension_use *use = &request->extensions[i];
        const struct epp_refusal *row =
            use->element ? choose_row(request, use->row->refusals, element) : NULL;
        if (row)
            return row;
    }
    return choose_row(request, request->command->refusals, element);
}

/* An object's first child is its name or its id. */
static const struct xml_element *subject_of(const struct epp_request *request)
{
    const struct xml_element *element = request->element;
    return element && element->first_child ? element->first_child : element;
}

static struct epp_result result_of_failure(const struct call *call)
{
    if (call->result == RESULT_TOO_FAST)
        return (struct epp_result){2400, NULL, call->reason};
    return (struct epp_result){
        2400, NULL,
        text_join(call->arena, "the registry cannot answer now; try again later, or tell ",
                  call->config->contact)};
}

/* The registry's reason says who has locked an object, and this adds with which status. */
static const char *reason_with_status(const struct call *call)
{
    if (!(call->refusing_status & (BANS_OF_CLIENT | BANS_OF_SERVER_LOCK | BAN_SERVER_RENEW)))
        return call->reason;
    struct list words = status_words(call->arena, call->refusing_status);
    return text_join(call->arena, call->reason, " (", words.items[0], ")");
}

struct epp_result epp_result_of_refusal(struct epp_request *request)
{
    const struct call *call = request->call;
    if (call_is_temporary(call->result))
        return result_of_failure(call);
    struct epp_result result = {request->code, request->blamed, reason_with_status(call)};
    if (!result.code) {
        const struct xml_element *element = NULL;
        const struct epp_refusal *row = find_refusal(request, &element);
        result.code = row && row->code ? row->code : epp_code_of_result(call->result);
        /* A value that is missing has no element to show, but the reason can name it. */
        if (!result.element && !element && row && row->element && result.code == 2003)
            return (struct epp_result){result.code, NULL,
                                       text_join(call->arena, row->element, ": ", call->reason)};
        if (!result.element)
            result.element = element ? element : subject_of(request);
    }
    if (result.element && !text_starts(result.reason, result.element->name))
        result.reason = text_join(call->arena, result.element->name, ": ", result.reason);
    return result;
}
