/* srrpadm contact, and domain contacts. */
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/objects/contact.h"
#include "common/registry/operations/erasure.h"
#include "common/registry/operations/lookup.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

#include <stdlib.h>
#include <string.h>
#include <unicase.h>

#define DOMAINS_SHOWN 100

static const char *read_id(struct call *call, const struct admin *admin)
{
    return contact_value_parse_id(call, "a contact's id", admin->arguments.items[0]);
}

static const struct column id_column = {"contact-id", 16, false};

/* The columns that every report here ends with, in the order of enum contact_field. */
static const struct column field_columns[CONTACT_FIELDS] = {
    {"name", 24, false},
    {"organization", 24, false},
    {"street", REPORT_NOT_IN_TEXT, false},
    {"city", REPORT_NOT_IN_TEXT, false},
    {"province", REPORT_NOT_IN_TEXT, false},
    {"postal-code", REPORT_NOT_IN_TEXT, false},
    {"country", 7, false},
    {"phone", REPORT_NOT_IN_TEXT, false},
    {"fax", REPORT_NOT_IN_TEXT, false},
    {"email", 0, false},
};

/* A report with two columns of its own, and then a contact's fields. */
static struct report start_report(struct admin *admin, struct column first, struct column second)
{
    struct column *columns = arena_allocate(&admin->arena, (CONTACT_FIELDS + 3) * sizeof *columns);
    columns[0] = first;
    columns[1] = second;
    memcpy(columns + 2, field_columns, sizeof field_columns);
    return (struct report){.admin = admin, .columns = columns};
}

static void add_row(struct call *call, struct report *report, const char *first, const char *second,
                    const struct list fields[CONTACT_FIELDS])
{
    const char *values[2 + CONTACT_FIELDS] = {first, second};
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        if (fields[field].count)
            values[2 + field] = list_join(call->arena, &fields[field], ", ");
    report_add_row(report, values);
}

/* The row is a contact's, or an index entry that ends with its id. */
static void add_contact(struct call *call, struct store_row row, void *report)
{
    struct contact_view contact;
    if (lookup_own_contact(call, key_last_word(row.key), &contact))
        add_row(call, report, contact.id, contact.registrar, contact.fields);
}

bool command_contact_list(struct admin *admin)
{
    struct report report =
        start_report(admin, id_column, (struct column){"registrar-id", 12, false});
    const char *registrar = admin_option(admin, OPTION_REGISTRAR);
    if (!registrar)
        return report_print(&report, range_whole(&contact_table.store), add_contact);
    return admin_has_registrar(admin, registrar) &&
           report_print(&report, contacts_of_registrar(&admin->arena, registrar), add_contact);
}

/* The text without letter case, and with each accent in one form. */
static const char *fold(struct arena *arena, const char *text)
{
    size_t length;
    uint8_t *folded =
        u8_casefold((const uint8_t *)text, strlen(text), NULL, UNINORM_NFC, NULL, &length);
    const char *copy = folded ? arena_copy(arena, (const char *)folded, length) : text;
    free(folded);
    return copy;
}

/* `until` is when the version was replaced or deleted, or NULL for the present one. */
static void add_if_found(struct call *call, struct report *report, const struct contact *contact,
                         const char *until)
{
    struct arena *arena = call->arena;
    const char *wanted =
        fold(arena, unicode_from_unknown(arena, report->admin->arguments.items[0]));
    for (size_t field = 0; contact && field < CONTACT_FIELDS; field++) {
        const struct list *values = &contact->person.fields[field];
        if (values->count > 0 && strstr(fold(arena, list_join(arena, values, ", ")), wanted)) {
            add_row(call, report, contact->id, until, contact->person.fields);
            return;
        }
    }
}

static void search_present_version(struct call *call, struct store_row row, void *report)
{
    add_if_found(call, report, record_of_row(call, &contact_table, row), NULL);
}

static void search_earlier_version(struct call *call, struct store_row row, void *report)
{
    const struct event *event = record_of_row(call, &event_table, row);
    if (event)
        add_if_found(call, report, contact_before(call, event),
                     date_format(call->arena, event->time));
}

bool command_contact_find(struct admin *admin)
{
    struct report report = start_report(admin, id_column, (struct column){"until", 10, false});
    return admin_each(admin, range_whole(&contact_table.store), search_present_version, &report) &&
           report_print(&report, events_of_type(&admin->arena, OBJECT_CONTACT),
                        search_earlier_version);
}

static void add_contacts_of_domain(struct call *call, void *argument)
{
    struct report *report = argument;
    const char *name = admin_name(call, report->admin);
    const struct domain_view *domain = name ? lookup_own_domain(call, name, VIEW_CONTACTS) : NULL;
    for (size_t i = 0; domain && i < domain->contact_count; i++) {
        const struct contact_view *contact = &domain->contacts[i];
        add_row(call, report, contact_role_words[contact->role], contact->id, contact->fields);
    }
}

bool command_domain_contacts(struct admin *admin)
{
    struct report report = start_report(admin, (struct column){"role", 10, false}, id_column);
    if (!admin_call(admin, STORE_READ, add_contacts_of_domain, &report))
        return false;
    report_finish(&report);
    return true;
}

void command_contact_show(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const char *id = read_id(call, admin);
    struct contact *contact = id ? contact_find(call, id) : NULL;
    if (!contact)
        return;
    struct contact_view view = view_contact(call, contact);
    contact->roid = view.roid;
    admin_print_record(admin, &contact_table, contact);
    struct list statuses = status_words(call->arena, view.statuses);
    admin_print(admin, "statuses", list_join(call->arena, &statuses, " "));
    struct page users = page_read(call, domains_of_contact(call->arena, id), NULL, DOMAINS_SHOWN);
    for (size_t i = 0; i < users.count; i++)
        admin_print(admin, "domain", key_last_name(call->arena, users.rows[i].key));
    if (users.next)
        admin_warn(admin, "more domains use it than the %d that are shown", DOMAINS_SHOWN);
}

static void print_ids(struct admin *admin, const char *name, const struct list *ids)
{
    for (size_t i = 0; i < ids->count; i++)
        admin_print(admin, name, ids->items[i]);
}

void command_contact_erase(struct call *call, void *argument)
{
    struct admin *admin = argument;
    struct erasure_request request = {.id = read_id(call, admin),
                                      .email = admin_option(admin, OPTION_EMAIL),
                                      .dry_run = admin_option(admin, OPTION_DRY_RUN)};
    struct erasure outcome;
    if (!request.id || !erasure_erase_contact(call, &request, &outcome))
        return;
    print_ids(admin, "erased", &outcome.erased);
    print_ids(admin, "erased-versions", &outcome.erased_versions);
    for (size_t i = 0; i < outcome.kept.count; i++) {
        const char *id = outcome.kept.items[i], *fields = strchr(id, ' ');
        admin_warn(admin,
                   "%.*s is kept, since it may be someone else, but it has this person's%s; erase "
                   "it too, or have its registrar change that",
                   (int)(fields - id), id, fields);
    }
    if (request.dry_run)
        admin_warn(admin, "this was a dry run, and nothing has been erased");
}
