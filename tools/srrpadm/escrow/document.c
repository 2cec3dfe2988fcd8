#include "tools/srrpadm/escrow/document.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/epp/service_writer.h"
#include "common/epp/value_writer.h"
#include "tools/srrpadm/deposit/namespaces.h"
#include "tools/srrpadm/deposit/words.h"

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

static const enum deposit_namespace namespace_of_kind[] = {
    [ESCROW_DOMAIN] = DEPOSIT_DOMAIN,     [ESCROW_HOST] = DEPOSIT_HOST,
    [ESCROW_CONTACT] = DEPOSIT_CONTACT,   [ESCROW_REGISTRAR] = DEPOSIT_REGISTRAR,
    [ESCROW_BLOCKED_NAME] = DEPOSIT_NNDN, [ESCROW_IDN_TABLE] = DEPOSIT_IDN,
};

/* Those in which a deposit may have an element. */
static const enum deposit_namespace declared[] = {
    DEPOSIT_RDE,        DEPOSIT_HEADER,    DEPOSIT_DOMAIN,     DEPOSIT_HOST,
    DEPOSIT_CONTACT,    DEPOSIT_REGISTRAR, DEPOSIT_NNDN,       DEPOSIT_IDN,
    DEPOSIT_EPP_PARAMS, DEPOSIT_EPP_CORE,  DEPOSIT_EPP_DOMAIN, DEPOSIT_EPP_CONTACT,
    DEPOSIT_EPP_SECDNS,
};

const char *document_type(const struct document *document)
{
    return deposit_type_words[document->deposit->previous_id ? DEPOSIT_DIFFERENTIAL : DEPOSIT_FULL];
}

static void end_line(struct xml_writer *xml)
{
    xml_add_text(xml, "\n");
}

static void write_line(struct xml_writer *xml, const char *name, const char *text)
{
    xml_add_element(xml, name, text);
    end_line(xml);
}

static void declare(struct xml_writer *xml, enum deposit_namespace which)
{
    const struct xml_namespace *row = &deposit_namespaces[which];
    xml_set(xml, text_join(xml->out->arena, "xmlns", *row->prefix ? ":" : "", row->prefix),
            row->uri);
}

/* Whether the menu and the header name the kind. Those of a thin registry do not name contacts. */
static bool lists_kind(const struct document *document, enum escrow_kind kind)
{
    if (document->counts[kind] || document->deleted[kind])
        return true;
    if (kind == ESCROW_CONTACT)
        return document->zone->contacts != CONFIG_CONTACTS_NONE;
    return kind != ESCROW_IDN_TABLE;
}

/* ICANN wants the same URIs as the header counts, so that of the header is not among them. */
static void write_menu(struct xml_writer *xml, const struct document *document)
{
    xml_open(xml, "rde:rdeMenu");
    end_line(xml);
    write_line(xml, "rde:version", "1.0");
    for (enum escrow_kind kind = 0; kind < ESCROW_KINDS; kind++)
        if (lists_kind(document, kind))
            write_line(xml, "rde:objURI", deposit_namespaces[namespace_of_kind[kind]].uri);
    write_line(xml, "rde:objURI", deposit_namespaces[DEPOSIT_EPP_PARAMS].uri);
    xml_close(xml, "rde:rdeMenu");
    end_line(xml);
}

static void write_count(struct xml_writer *xml, enum deposit_namespace which, int64_t count)
{
    xml_open(xml, "rdeHeader:count");
    xml_set(xml, "uri", deposit_namespaces[which].uri);
    xml_add_text(xml, text_number(xml->out->arena, count, 1));
    xml_close(xml, "rdeHeader:count");
    end_line(xml);
}

static void write_header(struct xml_writer *xml, const struct document *document)
{
    xml_open(xml, "rdeHeader:header");
    end_line(xml);
    write_line(xml, "rdeHeader:tld", document->deposit->zone);
    for (enum escrow_kind kind = 0; kind < ESCROW_KINDS; kind++)
        if (lists_kind(document, kind))
            write_count(xml, namespace_of_kind[kind], document->counts[kind]);
    write_count(xml, DEPOSIT_EPP_PARAMS, 1);
    xml_close(xml, "rdeHeader:header");
    end_line(xml);
}

static struct xml_writer start_text(struct arena *arena, const char *beginning)
{
    struct buffer *out = arena_allocate(arena, sizeof *out);
    out->arena = arena;
    buffer_add(out, beginning);
    return (struct xml_writer){.out = out};
}

static const char *opening(struct arena *arena, const struct document *document)
{
    struct xml_writer xml = start_text(arena, DECLARATION);
    xml_open(&xml, "rde:deposit");
    xml_set(&xml, "type", document_type(document));
    xml_set(&xml, "id", document->deposit->id);
    xml_set(&xml, "prevId", document->deposit->previous_id);
    if (document->resend)
        xml_set_number(&xml, "resend", document->resend);
    for (size_t i = 0; i < COUNT(declared); i++)
        declare(&xml, declared[i]);
    end_line(&xml);
    epp_write_time(&xml, "rde:watermark", document->deposit->watermark);
    end_line(&xml);
    write_menu(&xml, document);
    return buffer_text(xml.out);
}

static const char *start_of_contents(struct arena *arena, const struct document *document)
{
    struct xml_writer xml = start_text(arena, "<rde:contents>\n");
    write_header(&xml, document);
    return buffer_text(xml.out);
}

static const char *ending(struct arena *arena, const struct document *document)
{
    struct xml_writer xml = start_text(arena, "");
    xml_open(&xml, "rdeEppParams:eppParams");
    epp_write_services(&xml, "rdeEppParams:", document->config);
    epp_write_data_policy(&xml, "rdeEppParams:dcp");
    xml_close(&xml, "rdeEppParams:eppParams");
    buffer_add(xml.out, "\n</rde:contents>\n</rde:deposit>\n");
    return buffer_text(xml.out);
}

struct stream document_stream(struct arena *arena, const struct document *document)
{
    struct stream stream = {.arena = arena};
    stream_add_text(&stream, opening(arena, document));
    if (sealed_file_size(document->deletes) > 0) {
        stream_add_text(&stream, "<rde:deletes>\n");
        stream_add_file(&stream, document->deletes);
        stream_add_text(&stream, "</rde:deletes>\n");
    }
    stream_add_text(&stream, start_of_contents(arena, document));
    stream_add_file(&stream, document->contents);
    stream_add_text(&stream, ending(arena, document));
    return stream;
}

const char *document_report(struct arena *arena, const struct document *document, int64_t now)
{
    struct xml_writer xml = start_text(arena, DECLARATION);
    xml_open(&xml, "rdeReport:report");
    declare(&xml, DEPOSIT_REPORT);
    declare(&xml, DEPOSIT_HEADER);
    end_line(&xml);
    write_line(&xml, "rdeReport:id", document->deposit->id);
    write_line(&xml, "rdeReport:version", "1");
    write_line(&xml, "rdeReport:rydeSpecEscrow", "RFC8909");
    write_line(&xml, "rdeReport:rydeSpecMapping", "RFC9022");
    write_line(&xml, "rdeReport:resend", text_number(arena, document->resend, 1));
    write_line(&xml, "rdeReport:crDate", date_format_time(arena, now));
    write_line(&xml, "rdeReport:kind", document_type(document));
    write_line(&xml, "rdeReport:watermark", date_format_time(arena, document->deposit->watermark));
    write_header(&xml, document);
    xml_close(&xml, "rdeReport:report");
    end_line(&xml);
    return buffer_text(xml.out);
}
