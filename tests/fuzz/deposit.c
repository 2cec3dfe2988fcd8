/*
 * Escrow deposits, with form feeds between them. The stage's functions here take the place of the
 * real ones, and require that each value which the reader hands over is in its stored form.
 */
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/dnskey.h"
#include "common/dns/ds.h"
#include "common/registry/call/value.h"
#include "common/registry/schema/cluster_table.h"
#include "common/registry/schema/fields.h"
#include "tests/fuzz/fuzz.h"
#include "tools/srrpadm/import/deposit/chain.h"
#include "tools/srrpadm/import/deposit/contents.h"

#include <stdlib.h>
#include <string.h>

#define PATH "deposit"
#define FILE_LIMIT 4

static struct arena *arena;

static void check_text(const char *text, size_t limit)
{
    REQUIRE(!text || (*text && unicode_length(text) <= limit && !unicode_has_control(text)));
}

static void check_time(int64_t time)
{
    REQUIRE(time >= 0 && time < DATE_LAST + DATE_DAY);
}

static void check_addresses(const struct list *addresses)
{
    for (size_t i = 0; i < addresses->count; i++)
        REQUIRE(field_is_address(arena, addresses->items[i]));
}

static void check_fields(const struct list *fields, size_t count)
{
    for (enum contact_field field = 0; field < count; field++) {
        REQUIRE(fields[field].count <= (field == CONTACT_STREET ? CONTACT_STREET_LINES : 1));
        for (size_t i = 0; i < fields[field].count; i++)
            check_text(fields[field].items[i], contact_value_limit(field));
    }
}

static void check_origin(const char *roid, const char *registrar, int64_t created, int64_t updated)
{
    REQUIRE(registrar && (!roid || field_is_word(arena, roid)));
    check_time(created);
    check_time(updated);
}

static void check_dnssec(const struct domain *domain)
{
    const char *fault;
    for (size_t i = 0; i < domain->ds.count; i++)
        REQUIRE(text_equal(ds_parse(arena, domain->ds.items[i], &fault), domain->ds.items[i]));
    for (size_t i = 0; i < domain->keys.count; i++) {
        REQUIRE(dnskey_is_valid(arena, domain->keys.items[i]));
        REQUIRE(list_has(&domain->ds, dnskey_make_ds(arena, domain->name, domain->keys.items[i])));
    }
}

void stage_add_domain(struct import_stage *stage, size_t line, const struct import_domain *object)
{
    (void)stage;
    const struct domain *domain = &object->values;
    REQUIRE(line > 0 && field_is_name(arena, domain->name));
    check_origin(domain->roid, domain->registrar, domain->created, domain->updated);
    check_time(domain_expiry_time(domain));
    REQUIRE(domain->transfer_terms.months >= 0);
    check_text(domain->registry_hold, VALUE_TEXT_LIMIT);
    check_text(domain->registry_lock, VALUE_TEXT_LIMIT);
    check_dnssec(domain);
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        for (size_t i = 0; i < domain->contacts[role].count; i++)
            REQUIRE(field_is_contact_id(arena, domain->contacts[role].items[i]));
    for (size_t i = 0; i < object->name_servers.count; i++) {
        struct name_server server = cluster_parse_entry(arena, object->name_servers.items[i]);
        REQUIRE(field_is_name(arena, server.name) && strchr(server.name, '.'));
        check_addresses(&server.addresses);
    }
}

void stage_add_host(struct import_stage *stage, size_t line, const struct import_host *object)
{
    (void)stage;
    const struct host *host = &object->values;
    REQUIRE(line > 0 && field_is_name(arena, host->name));
    check_origin(host->roid, host->registrar, host->created, host->updated);
    check_addresses(&host->addresses);
    check_text(host->lock, VALUE_TEXT_LIMIT);
}

void stage_add_contact(struct import_stage *stage, size_t line, const struct import_contact *object)
{
    (void)stage;
    const struct contact *contact = &object->values;
    REQUIRE(line > 0 && field_is_contact_id(arena, contact->id));
    check_origin(contact->roid, contact->registrar, contact->created, contact->updated);
    check_fields(contact->person.fields, CONTACT_FIELDS);
    check_fields(contact->person.international, CONTACT_POSTAL_FIELDS);
    const struct list *international = person_form(&contact->person, POSTAL_INTERNATIONAL);
    for (size_t field = 0; international && field < CONTACT_POSTAL_FIELDS; field++)
        REQUIRE(contact_value_is_ascii(&international[field]));
}

void stage_add_registrar(struct import_stage *stage, size_t line,
                         const struct import_registrar *object)
{
    (void)stage;
    REQUIRE(line > 0 && field_is_registrar_id(arena, object->values.id));
    check_text(object->values.details.name, VALUE_TEXT_LIMIT);
    check_text(object->values.details.url, VALUE_TEXT_LIMIT);
    check_fields(object->values.details.contact, CONTACT_FIELDS);
}

void stage_add_block(struct import_stage *stage, size_t line, const char *name)
{
    (void)stage;
    REQUIRE(line > 0 && field_is_name(arena, name));
}

void stage_add_deletion(struct import_stage *stage, size_t line, enum import_kind kind,
                        const char *name)
{
    (void)stage;
    REQUIRE(line > 0 && kind < IMPORT_KINDS && *name);
}

void stage_add_host_deletion_by_roid(struct import_stage *stage, size_t line, const char *roid)
{
    stage_add_deletion(stage, line, IMPORT_HOST, roid);
}

void stage_start_file(struct import_stage *stage, const char *path, enum import_form form)
{
    (void)stage;
    REQUIRE(text_equal(path, PATH) && form != IMPORT_FORM_TABLE);
}

void stage_set_zone(struct import_stage *stage, const char *zone)
{
    (void)stage;
    REQUIRE(!*zone || field_is_name(arena, zone));
}

/* Takes the next file off the input, and reads it. Returns whether it is a deposit. */
static bool read_file(struct deposit_import *import, struct fuzz_input *rest,
                      struct deposit_file *file)
{
    const char *end = memchr(rest->bytes, '\f', rest->length);
    size_t length = end ? (size_t)(end - rest->bytes) : rest->length;
    *file = (struct deposit_file){.path = PATH, .size = length};
    file->stream = fmemopen(arena_copy(arena, rest->bytes, length), length, "r");
    REQUIRE(file->stream);
    rest->bytes += length + (end != NULL);
    rest->length -= length + (end != NULL);

    size_t faults = import->findings->faults;
    struct deposit_count domains;
    bool is_deposit = deposit_file_identify(arena, file, import->findings);
    REQUIRE(is_deposit == (import->findings->faults == faults));
    if (!file->zone)
        file->zone = "";
    if (is_deposit && !deposit_read_contents(import, file, &domains))
        REQUIRE(import->findings->faults > faults);
    fclose(file->stream);
    return is_deposit;
}

static void check_chain(struct deposit_chain *chain, struct findings *findings)
{
    if (chain->count == 0 || !deposit_chain_order(arena, chain, false, findings))
        return;
    REQUIRE(chain->files[0].type == DEPOSIT_FULL);
    for (size_t i = 1; i < chain->count; i++)
        REQUIRE(chain->files[i].type == DEPOSIT_INCREMENTAL ||
                text_equal(chain->files[i].previous_id, chain->files[i - 1].id));
    REQUIRE(text_equal(chain->last.id, chain->files[chain->count - 1].id));
}

void fuzz_one(struct fuzz_input input)
{
    arena = input.arena;
    char *said = NULL;
    size_t length = 0;
    struct findings findings = {.out = open_memstream(&said, &length)};
    struct deposit_import import = {.arena = arena, .findings = &findings};
    struct deposit_file files[FILE_LIMIT];
    struct deposit_chain chain = {.zone = "", .files = files};
    while (input.length > 0 && chain.count < FILE_LIMIT)
        chain.count += read_file(&import, &input, &files[chain.count]);
    check_chain(&chain, &findings);

    fclose(findings.out);
    char *cursor = said;
    for (const char *line; (line = text_next_line(&cursor));)
        REQUIRE(text_starts(line, PATH ":") && !unicode_has_control(line));
    free(said);
}
