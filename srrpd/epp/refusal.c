#include "srrpd/epp/refusal.h"

#include "common/base/text.h"
#include "srrpd/epp/codes.h"

#include <string.h>

/* An element that a refusal may be about. */
struct suspect {
    const struct xml_element *element;
    const char *value, *role; /* as a reader has noted them; or NULL */
    const struct epp_refusal *row;
};

struct suspects {
    struct suspect *items;
    size_t count;
};

static void add_suspect(struct arena *arena, struct suspects *suspects, struct suspect suspect)
{
    suspects->items = arena_grow(arena, suspects->items, suspects->count, sizeof suspect);
    suspects->items[suspects->count++] = suspect;
}

/* The first row for the result, from `row` on; or NULL. */
static const struct epp_refusal *find_row(const struct epp_refusal *row, enum result result)
{
    for (; row && row->result != RESULT_OK; row++)
        if (row->result == result)
            return row;
    return NULL;
}

/* The rows of an extension that the request uses come before the command's own. */
static const struct epp_refusal *find_first_row(const struct epp_request *request)
{
    enum result result = request->call->result;
    for (size_t i = 0; i < request->extension_count; i++) {
        const struct epp_extension_use *use = &request->extensions[i];
        const struct epp_refusal *row = use->element ? find_row(use->row->refusals, result) : NULL;
        if (row)
            return row;
    }
    return find_row(request->command->refusals, result);
}

static struct suspect new_suspect(const struct epp_request *request,
                                  const struct xml_element *element, const struct epp_refusal *row)
{
    for (size_t i = 0; i < request->value_count; i++) {
        const struct epp_value *noted = &request->values[i];
        if (noted->element == element)
            return (struct suspect){element, noted->stored, noted->role, row};
    }
    return (struct suspect){.element = element, .row = row};
}

/* Adds each element below `parent`, which may be NULL, that has the row's name. */
static void collect_suspects(const struct epp_request *request, const struct xml_element *parent,
                             const struct epp_refusal *row, struct suspects *suspects)
{
    for (const struct xml_element *at = parent ? parent->first_child : NULL; at; at = at->next) {
        if (text_equal(at->name, row->element))
            add_suspect(request->call->arena, suspects, new_suspect(request, at, row));
        else
            collect_suspects(request, at, row, suspects);
    }
}

/* The elements of `row`, and of each later row for the same result, in the order of the rows. */
static struct suspects suspects_of_rows(const struct epp_request *request,
                                        const struct epp_refusal *row)
{
    struct suspects suspects = {0};
    for (; row; row = find_row(row + 1, row->result)) {
        collect_suspects(request, request->element, row, &suspects);
        collect_suspects(request, request->extension, row, &suspects);
    }
    return suspects;
}

/* Returns whether the value is a whole word of the reason, which one punctuation mark may follow.
 */
static bool is_quoted(const struct list *words, const char *value)
{
    for (size_t i = 0; value && i < words->count; i++) {
        if (!text_starts(words->items[i], value))
            continue;
        const char *rest = words->items[i] + strlen(value);
        if (!*rest || text_made_of(rest, ",:;", 1))
            return true;
    }
    return false;
}

/* Those whose values or roles the reason quotes; or, if there are none, those of the first row. */
static struct suspects narrow_down(const struct call *call, struct suspects all)
{
    struct list words = list_split(call->arena, call->reason, " ");
    struct suspects quoted = {0}, of_first_row = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (is_quoted(&words, all.items[i].value) || is_quoted(&words, all.items[i].role))
            add_suspect(call->arena, &quoted, all.items[i]);
        if (all.items[i].row == all.items[0].row)
            add_suspect(call->arena, &of_first_row, all.items[i]);
    }
    return quoted.count > 0 ? quoted : of_first_row;
}

static const struct xml_element *empty_element(struct arena *arena, const char *name)
{
    struct xml_element *element = arena_allocate(arena, sizeof *element);
    *element = (struct xml_element){.name = name, .text = ""};
    return element;
}

/* The element that stands for the suspects, and shows no value that may be a valid one. */
static const struct xml_element *element_for(const struct epp_request *request,
                                             struct suspects suspects)
{
    if (suspects.count == 0)
        return request->element;
    const struct suspect *first = &suspects.items[0];
    bool have_one_value = true, have_one_name = true;
    for (size_t i = 1; i < suspects.count; i++) {
        const struct suspect *other = &suspects.items[i];
        if (!first->value || !text_equal(other->value, first->value))
            have_one_value = false;
        if (!text_equal(other->element->name, first->element->name))
            have_one_name = false;
    }
    if (have_one_value)
        return first->element;
    return have_one_name ? empty_element(request->call->arena, first->element->name)
                         : request->element;
}

/* An object's first child is its name or its id. A renaming has a second element of that name. */
static const struct xml_element *blame_object(const struct epp_request *request)
{
    const struct xml_element *name = request->element->first_child;
    const struct epp_refusal row = {.element = name ? name->name : NULL};
    struct suspects suspects = {0};
    collect_suspects(request, request->element, &row, &suspects);
    return element_for(request, narrow_down(request->call, suspects));
}

/* The code and the element for a refusal that the registry has made. */
static struct epp_result translate_refusal(const struct epp_request *request, const char *reason)
{
    const struct call *call = request->call;
    const struct epp_refusal *row = find_first_row(request);
    struct suspects suspects = narrow_down(call, suspects_of_rows(request, row));
    if (suspects.count > 0)
        row = suspects.items[0].row;
    int code = row && row->code ? row->code : epp_code_of_result(call->result);
    if (request->blamed)
        return (struct epp_result){code, request->blamed, reason};
    if (suspects.count > 0)
        return (struct epp_result){code, element_for(request, suspects), reason};
    /* A value that is missing has no element to show, but the reason can name it. */
    if (code == 2003 && row && row->element)
        return (struct epp_result){code, NULL, text_join(call->arena, row->element, ": ", reason)};
    return (struct epp_result){code, blame_object(request), reason};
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
    if (!result.code)
        result = translate_refusal(request, result.reason);
    if (result.element && !text_starts(result.reason, result.element->name))
        result.reason = text_join(call->arena, result.element->name, ": ", result.reason);
    return result;
}
