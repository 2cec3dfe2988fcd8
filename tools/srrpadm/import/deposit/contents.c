#include "tools/srrpadm/import/deposit/contents.h"

#include "common/base/text.h"
#include "tools/srrpadm/deposit/namespaces.h"
#include "tools/srrpadm/import/deposit/objects.h"
#include "tools/srrpadm/import/deposit/values.h"

#include <inttypes.h>
#include <string.h>

#define IDN_TABLE_LIMIT 200 /* that are named to the operator */

static void take_idn_table(struct deposit_object *object)
{
    struct deposit_import *import = object->import;
    const char *id = xml_attribute(object->element, "id");
    deposit_leave_out_of(object, "", object->element);
    if (id && import->idn_tables.count < IDN_TABLE_LIMIT && !list_has(&import->idn_tables, id))
        list_add(import->arena, &import->idn_tables, arena_string(import->arena, id));
}

static void leave_object_out(struct deposit_object *object)
{
    deposit_leave_out_of(object, "", object->element);
}

/* It describes the old registry's server, and holds none of its data. */
static void pass_over(struct deposit_object *object)
{
    (void)object;
}

static const struct object_type {
    enum deposit_namespace namespace;
    const char *element, *kind;
    void (*take)(struct deposit_object *object);
} object_types[] = {
    {DEPOSIT_DOMAIN, "rdeDomain:domain", "domain", deposit_take_domain},
    {DEPOSIT_HOST, "rdeHost:host", "host", deposit_take_host},
    {DEPOSIT_CONTACT, "rdeContact:contact", "contact", deposit_take_contact},
    {DEPOSIT_REGISTRAR, "rdeRegistrar:registrar", "registrar", deposit_take_registrar},
    {DEPOSIT_NNDN, "rdeNNDN:NNDN", "reserved name", deposit_take_reserved_name},
    {DEPOSIT_IDN, "rdeIDN:idnTableRef", "IDN table", take_idn_table},
    {DEPOSIT_EPP_PARAMS, "rdeEppParams:eppParams", "EPP greeting", pass_over},
    {DEPOSIT_POLICY, "rdePolicy:policy", "policy", leave_object_out},
};

static const char *read_roid(const struct deposit_object *object, const struct xml_element *element)
{
    return deposit_token(object->arena, element);
}

/* The children of each <delete>. */
static const struct deletion_type {
    const char *parent, *element;
    enum import_kind kind;
    const char *(*read_key)(const struct deposit_object *object, const struct xml_element *element);
} deletion_types[] = {
    {"rdeDomain:delete", "rdeDomain:name", IMPORT_DOMAIN, deposit_read_name},
    {"rdeHost:delete", "rdeHost:name", IMPORT_HOST, deposit_read_host_name},
    {"rdeHost:delete", "rdeHost:roid", IMPORT_HOST, read_roid},
    {"rdeContact:delete", "rdeContact:id", IMPORT_CONTACT, deposit_read_contact_id},
    {"rdeRegistrar:delete", "rdeRegistrar:id", IMPORT_REGISTRAR, deposit_read_registrar},
    {"rdeNNDN:delete", "rdeNNDN:aName", IMPORT_BLOCK, deposit_read_name},
};

struct reading {
    struct deposit_import *import;
    const struct deposit_file *file;
    /* By the rows of object_types. */
    int64_t found[COUNT(object_types)];
    struct deposit_count claimed[COUNT(object_types)];
};

static const struct object_type *find_object_type(const char *name)
{
    for (size_t i = 0; i < COUNT(object_types); i++)
        if (strcmp(object_types[i].element, name) == 0)
            return &object_types[i];
    return NULL;
}

/* With no `name`, any row of the parent. */
static const struct deletion_type *find_deletion_type(const char *parent, const char *name)
{
    for (size_t i = 0; i < COUNT(deletion_types); i++)
        if (text_equal(deletion_types[i].parent, parent) &&
            (!name || text_equal(deletion_types[i].element, name)))
            return &deletion_types[i];
    return NULL;
}

static struct place place_of(const struct reading *reading, const struct xml_element *element)
{
    return (struct place){reading->file->path, element->line};
}

static enum xml_stream_choice leave_out(const struct reading *reading,
                                        const struct xml_element *element)
{
    struct arena arena = {0};
    deposit_leave_out(reading->import, place_of(reading, element),
                      text_join(&arena, "<", element->name, ">"));
    arena_free(&arena);
    return XML_STREAM_SKIP;
}

static enum xml_stream_choice refuse_unknown(const struct reading *reading,
                                             const struct xml_element *element)
{
    if (deposit_is_news(reading->import, element->name))
        findings_fault(
            reading->import->findings, place_of(reading, element),
            "<%s> is an unknown type of object, which the XML model of RFC 9022 does not "
            "have there; if the registry can do without them, take all such elements "
            "out of the file",
            element->name);
    return XML_STREAM_SKIP;
}

static enum xml_stream_choice choose_section(const struct reading *reading,
                                             const struct xml_element *element)
{
    if (text_equal(element->name, "rde:watermark") || text_equal(element->name, "rde:rdeMenu"))
        return XML_STREAM_SKIP;
    if (text_equal(element->name, "rde:contents"))
        return XML_STREAM_ENTER;
    if (!text_equal(element->name, "rde:deletes"))
        return refuse_unknown(reading, element);
    if (reading->file->type != DEPOSIT_FULL)
        return XML_STREAM_ENTER;
    findings_warn(reading->import->findings, place_of(reading, element),
                  "the deletions in a full deposit are ignored, as RFC 8909 requires");
    return XML_STREAM_SKIP;
}

/* A header and a <delete> may have any number of children, so those are taken one by one. */
static enum xml_stream_choice choose(void *context, const struct xml_element *element,
                                     const struct xml_element *parent)
{
    const struct reading *reading = context;
    const char *name = element->name;
    if (!parent)
        return XML_STREAM_ENTER;
    if (text_equal(parent->name, "rde:contents")) {
        if (find_object_type(name))
            return XML_STREAM_TAKE;
        return text_equal(name, "rdeHeader:header") ? XML_STREAM_ENTER
                                                    : refuse_unknown(reading, element);
    }
    if (text_equal(parent->name, "rde:deletes")) {
        if (find_deletion_type(name, NULL))
            return XML_STREAM_ENTER;
        return text_equal(name, "rdeIDN:delete") ? leave_out(reading, element)
                                                 : refuse_unknown(reading, element);
    }
    if (text_equal(parent->name, "rde:deposit"))
        return choose_section(reading, element);
    if (text_equal(parent->name, "rdeHeader:header"))
        return text_equal(name, "rdeHeader:count") ? XML_STREAM_TAKE : XML_STREAM_SKIP;
    return find_deletion_type(parent->name, name) ? XML_STREAM_TAKE
                                                  : refuse_unknown(reading, element);
}

/* A count for only one registrar, or for one part of the zone, is passed over. */
static void take_count(struct reading *reading, const struct deposit_object *object)
{
    const struct xml_element *element = object->element;
    const char *text = xml_collapse(object->arena, element->text);
    if (xml_attribute(element, "rcdn") || xml_attribute(element, "registrarId"))
        return;
    for (size_t i = 0; i < COUNT(object_types); i++) {
        struct deposit_count count = {.line = element->line};
        if (!text_equal(xml_attribute(element, "uri"),
                        deposit_namespaces[object_types[i].namespace].uri))
            continue;
        if (text_parse_number(text + (*text == '+'), 0, INT64_MAX, &count.number))
            reading->claimed[i] = count;
        else
            deposit_warn(object, element, "%s is not a count", deposit_quote(object->arena, text));
    }
}

static void take_deletion(const struct deposit_object *object, const struct deletion_type *type)
{
    struct import_stage *stage = object->import->stage;
    size_t line = object->element->line;
    if (!deposit_token(object->arena, object->element)) {
        deposit_fault(object, object->element, "<%s> is empty", type->element);
        return;
    }
    const char *key = type->read_key(object, object->element);
    if (key && type->read_key == read_roid)
        stage_add_host_deletion_by_roid(stage, line, key);
    else if (key)
        stage_add_deletion(stage, line, type->kind, key);
}

static bool take(void *context, struct arena *arena, const struct xml_element *element,
                 const struct xml_element *parent)
{
    struct reading *reading = context;
    struct call call = {.arena = arena};
    struct deposit_object object = {.import = reading->import,
                                    .arena = arena,
                                    .call = &call,
                                    .path = reading->file->path,
                                    .zone = reading->file->zone,
                                    .element = element};
    const struct object_type *type = find_object_type(element->name);
    if (type) {
        object.kind = type->kind;
        reading->found[type - object_types]++;
        type->take(&object);
    } else if (text_equal(element->name, "rdeHeader:count")) {
        object.kind = "header";
        take_count(reading, &object);
    } else {
        object.kind = "deletion";
        take_deletion(&object, find_deletion_type(parent->name, element->name));
    }
    return true;
}

static void check_counts(const struct reading *reading)
{
    for (size_t i = 0; i < COUNT(object_types); i++) {
        struct deposit_count count = reading->claimed[i];
        if (count.line && count.number != reading->found[i])
            findings_warn(reading->import->findings,
                          (struct place){reading->file->path, count.line},
                          "the header's count of <%s> is %" PRId64 ", but the deposit has %" PRId64,
                          object_types[i].element, count.number, reading->found[i]);
    }
}

bool deposit_read_contents(struct deposit_import *import, const struct deposit_file *file,
                           struct deposit_count *domains)
{
    struct reading reading = {.import = import, .file = file};
    bool is_full = file->type == DEPOSIT_FULL;
    stage_start_file(import->stage, file->path,
                     is_full ? IMPORT_FORM_FULL_DEPOSIT : IMPORT_FORM_DIFFERENTIAL_DEPOSIT);
    stage_set_zone(import->stage, file->zone);
    if (!deposit_file_read(
            file, import->findings, "reading the deposit",
            (struct xml_stream){.choose = choose, .take = take, .context = &reading}))
        return false;
    if (is_full)
        check_counts(&reading);
    *domains = reading.claimed[find_object_type("rdeDomain:domain") - object_types];
    return true;
}
