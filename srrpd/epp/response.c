#include "srrpd/epp/response.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/epp/service_writer.h"
#include "srrpd/epp/codes.h"
#include "srrpd/epp/frame.h"
#include "srrpd/epp/values.h"

#include <string.h>
#include <time.h>

#define LONGEST_ECHO 255
#define USUAL_REPLY_BYTES 1500

/* The limits of <svID>. */
#define SERVER_NAME_LEAST 3
#define SERVER_NAME_MOST 64

static struct xml_writer begin_frame(struct buffer *out)
{
    struct xml_writer writer = {.out = out};
    buffer_reserve(out, USUAL_REPLY_BYTES);
    epp_frame_begin(out);
    buffer_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
    xml_open(&writer, "epp");
    xml_set(&writer, "xmlns", epp_namespaces[EPP_CORE].uri);
    return writer;
}

static void end_frame(struct xml_writer *writer)
{
    xml_close(writer, "epp");
    epp_frame_end(writer->out);
}

static bool holds_secret(const struct xml_element *element)
{
    const char *colon = strchr(element->name, ':');
    const char *name = colon ? colon + 1 : element->name;
    return text_equal(name, "pw") || text_equal(name, "newPW") || text_equal(name, "authInfo");
}

/* Repeats the element without its children. The schema wants one, so <undef/> stands for none. */
static void write_echo(struct xml_writer *writer, const struct xml_element *element)
{
    if (!element || epp_namespace_of_name(element->name) == EPP_NAMESPACES) {
        xml_add_element(writer, "undef", "");
        return;
    }
    epp_open_declared(writer, element->name);
    for (size_t i = 0; i < element->attribute_count; i++) {
        const struct xml_attribute *attribute = &element->attributes[i];
        bool is_in_namespace = *attribute->name == '{';
        if (!is_in_namespace && strlen(attribute->value) <= LONGEST_ECHO)
            xml_set(writer, attribute->name, attribute->value);
    }
    if (!element->first_child && !holds_secret(element) && strlen(element->text) <= LONGEST_ECHO)
        xml_add_text(writer, element->text);
    xml_close(writer, element->name);
}

static void write_reason(struct xml_writer *writer, struct epp_result result)
{
    xml_open(writer, "extValue");
    xml_open(writer, "value");
    write_echo(writer, result.element);
    xml_close(writer, "value");
    xml_add_element(writer, "reason", result.reason);
    xml_close(writer, "extValue");
}

enum place {
    PLACE_DATA,
    PLACE_EXTENSION,
    PLACE_UNHANDLED,
    PLACE_NOWHERE,
};

/* RFC 9038: a poll message loses nothing, and another reply only if the client has not asked. */
static enum place place_of(const struct epp_request *request, const struct epp_part *part)
{
    enum epp_namespace which = epp_namespace_of_name(part->name);
    if (epp_client_knows(request, which))
        return epp_is_object(which) ? PLACE_DATA : PLACE_EXTENSION;
    if (request->queue.id || epp_client_knows(request, EPP_UNHANDLED))
        return PLACE_UNHANDLED;
    return PLACE_NOWHERE;
}

static void write_unhandled(struct xml_writer *writer, const struct epp_part *part)
{
    const char *uri = epp_namespaces[epp_namespace_of_name(part->name)].uri;
    xml_open(writer, "extValue");
    xml_open(writer, "value");
    xml_add_written(writer, buffer_text(&part->xml));
    xml_close(writer, "value");
    xml_add_element(writer, "reason", text_join(writer->out->arena, uri, " not in login services"));
    xml_close(writer, "extValue");
}

static void write_result(struct xml_writer *writer, const struct epp_request *request,
                         struct epp_result result)
{
    xml_open(writer, "result");
    xml_set_number(writer, "code", result.code);
    xml_add_element(writer, "msg", epp_code_text(result.code));
    if (result.reason)
        write_reason(writer, result);
    for (const struct epp_part *part = request->parts; part; part = part->next)
        if (place_of(request, part) == PLACE_UNHANDLED)
            write_unhandled(writer, part);
    xml_close(writer, "result");
}

static void write_queue(struct xml_writer *writer, const struct epp_queue *queue)
{
    xml_open(writer, "msgQ");
    xml_set_number(writer, "count", queue->count);
    xml_set(writer, "id", queue->id);
    epp_write_time(writer, "qDate", queue->date);
    xml_add_element(writer, "msg", queue->text);
    xml_close(writer, "msgQ");
}

static void write_parts(struct xml_writer *writer, const struct epp_request *request,
                        enum place place, const char *name)
{
    size_t count = 0;
    for (const struct epp_part *part = request->parts; part; part = part->next) {
        if (place_of(request, part) != place)
            continue;
        if (count++ == 0)
            xml_open(writer, name);
        xml_add_written(writer, buffer_text(&part->xml));
    }
    if (count > 0)
        xml_close(writer, name);
}

void epp_write_response(struct buffer *out, struct epp_request *request, struct epp_result result)
{
    for (struct epp_part *part = request->parts; part; part = part->next)
        xml_close(&part->writer, part->name);
    struct xml_writer writer = begin_frame(out);
    xml_open(&writer, "response");
    write_result(&writer, request, result);
    if (request->queue.id && !result.reason)
        write_queue(&writer, &request->queue);
    write_parts(&writer, request, PLACE_DATA, "resData");
    write_parts(&writer, request, PLACE_EXTENSION, "extension");
    xml_open(&writer, "trID");
    xml_add_element(&writer, "clTRID", request->call->client_transaction);
    xml_add_element(&writer, "svTRID", request->call->server_transaction);
    xml_close(&writer, "trID");
    xml_close(&writer, "response");
    end_frame(&writer);
}

static const char *server_name(struct arena *arena, const char *name)
{
    if (unicode_length(name) < SERVER_NAME_LEAST)
        return text_join(arena, name, " EPP server");
    return unicode_cut(arena, name, SERVER_NAME_MOST);
}

void epp_write_greeting(struct buffer *out, const struct config *config)
{
    struct xml_writer writer = begin_frame(out);
    xml_open(&writer, "greeting");
    xml_add_element(&writer, "svID", server_name(out->arena, config->name ? config->name : ""));
    epp_write_time(&writer, "svDate", time(NULL));
    xml_open(&writer, "svcMenu");
    epp_write_services(&writer, "", config);
    xml_close(&writer, "svcMenu");
    epp_write_data_policy(&writer, "dcp");
    xml_close(&writer, "greeting");
    end_frame(&writer);
}
