#include "srrpd/srs/document.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "srrpd/srs/actions/catalog.h"
#include "srrpd/srs/grammar.h"

#include <string.h>

#define ROOT_BYTES 256 /* more than a reply has besides its Responses */

static const struct xml_limits limits = {.depth = 16, .elements = 20000, .attributes = 32};

static struct error parse_error(const char *description)
{
    return (struct error){.id = "XML_PARSE_ERROR", .description = description};
}

static struct error read_version(struct arena *arena, const struct xml_element *root,
                                 struct document *document)
{
    const char *major = xml_attribute(root, "VerMajor"), *minor = xml_attribute(root, "VerMinor");
    int64_t version = SRS_DRAFT_VERSION;
    if (major && !text_parse_number(major, 1, INT64_MAX, &version))
        return parse_error("VerMajor must be a whole number from 1");
    if (version > SRS_LATEST_VERSION)
        return (struct error){
            .id = "VERMAJOR_TOO_HIGH",
            .description =
                arena_format(arena, "this registry serves VerMajor 1 to %d", SRS_LATEST_VERSION)};
    if (version > SRS_DRAFT_VERSION) {
        document->version = version;
        if (!minor || !text_parse_number(minor, 0, INT32_MAX, &document->minor_version))
            document->minor_version = 0;
    }
    const char *fault = grammar_check_request(arena, root, version);
    if (fault && !grammar_check_request(arena, root, SRS_LATEST_VERSION))
        fault = text_join(arena, fault, "; only VerMajor 3 and later have that");
    return fault ? parse_error(fault) : (struct error){0};
}

static struct error list_actions(struct arena *arena, const struct xml_element *root,
                                 struct document *document)
{
    size_t count = 0;
    for (const struct xml_element *child = root->first_child; child; child = child->next)
        count++;
    if (count > DOCUMENT_ACTION_LIMIT)
        return (struct error){
            .id = "REQUEST_TOO_LONG",
            .description = arena_format(arena, "the request has %zu actions, and the limit is %d",
                                        count, DOCUMENT_ACTION_LIMIT)};
    if (count > 1 && xml_child(root, "GetMessages"))
        return parse_error("GetMessages must be the only action of its request");

    document->actions = arena_allocate(arena, (count + 1) * sizeof *document->actions);
    for (const struct xml_element *child = root->first_child; child; child = child->next) {
        const struct action_kind *kind = catalog_find(child->name);
        document->actions[document->action_count++] =
            (struct action){.kind = kind,
                            .element = child,
                            .version = document->version,
                            .arena = arena,
                            .state = arena_allocate(arena, kind->state_size + 1)};
    }
    return (struct error){0};
}

static struct error check_privacy(const struct document *document)
{
    for (size_t i = 0; i < document->action_count; i++)
        if (!text_equal(document->actions[i].kind->name, "Whois"))
            return (struct error){.id = "INSECURE_UPDATE",
                                  .description = "only Whois is served without TLS; use https"};
    return (struct error){0};
}

struct error document_read(struct arena *arena, const char *bytes, size_t length, bool has_tls,
                           struct document *document)
{
    const char *fault = "r is not in UTF-8";
    bool is_utf8 = strlen(bytes) == length && unicode_from_unknown(arena, bytes) == bytes;
    const struct xml_element *root =
        is_utf8 ? xml_read(arena, bytes, length, limits, &fault) : NULL;
    if (!root)
        return parse_error(fault);
    document->acts_for = xml_attribute(root, "RegistrarId");
    struct error error = read_version(arena, root, document);
    if (!error.id)
        error = list_actions(arena, root, document);
    return error.id || has_tls ? error : check_privacy(document);
}

const char *document_write_reply(struct arena *arena, const struct document *document,
                                 int64_t recipient, const struct error *error,
                                 const struct list *responses)
{
    struct buffer text = {.arena = arena};
    struct xml_writer xml = {.out = &text};
    size_t length = ROOT_BYTES;
    for (size_t i = 0; i < responses->count; i++)
        length += strlen(responses->items[i]);
    buffer_reserve(&text, length);
    buffer_add(&text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml_open(&xml, "NZSRSResponse");
    xml_set_number(&xml, "VerMajor", document->version);
    xml_set_number(&xml, "VerMinor", document->minor_version);
    if (recipient)
        xml_set_number(&xml, "RegistrarId", recipient);
    if (error->id)
        error_write(&xml, error);
    for (size_t i = 0; i < responses->count; i++)
        xml_add_written(&xml, responses->items[i]);
    xml_close(&xml, "NZSRSResponse");
    return text.data;
}
