/* srrpadm contact, and domain contacts. */
#include "common/base/text.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/objects/contact.h"
#include "common/registry/operations/erasure.h"
#include "common/registry/operations/lookup.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

#define DOMAINS_SHOWN 100

static const char *read_id(struct call *call, const struct admin *admin)
{
    return contact_value_parse_id(call, "a contact's id", admin->arguments.items[0]);
}

/* The columns that both reports end with, and their values. */
#define FIELD_COLUMNS                                                                              \
    {"name", 24, false}, {"organization", 24, false}, {"street", 24, false}, {"city", 14, false},  \
        {"province", 8, false}, {"postal-code", 11, false}, {"country", 7, false},                 \
        {"phone", 17, false}, {"fax", 17, false},                                                  \
    {                                                                                              \
        "email", 0, false                                                                          \
    }

/* `first` and `second` are the values that come before the contact's fields. */
static void add_row(struct call *call, struct report *report, const char *first, const char *second,
                    const struct contact_view *contact)
{
    const char *values[2 + CONTACT_FIELDS] = {first, second};
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        if (contact->fields[field].count)
            values[2 + field] = list_join(call->arena, &contact->fields[field], ", ");
    report_add_row(report, values);
}

/* The row is a contact's, or an index entry that ends with its id. */
static void add_contact(struct call *call, struct store_row row, void *report)
{
    struct contact_view contact;
    if (lookup_own_contact(call, key_last_word(row.key), &contact))
        add_row(call, report, contact.id, contact.registrar, &contact);
}

bool command_contact_list(struct admin *admin)
{
    static const struct column columns[] = {
        {"contact-id", 16, false}, {"registrar-id", 12, false}, FIELD_COLUMNS, {0}};
    struct report report = {.admin = admin, .columns = columns};
    const char *registrar = admin_option(admin, OPTION_REGISTRAR);
    if (!registrar)
        return report_print(&report, range_whole(&contact_table.store), add_contact);
    return admin_has_registrar(admin, registrar) &&
           report_print(&report, contacts_of_registrar(&admin->arena, registrar), add_contact);
}

static void add_contacts_of_domain(struct call *call, void *argument)
{
    struct report *report = argument;
    const char *name = admin_name(call, report->admin);
    const struct domain_view *domain = name ? lookup_own_domain(call, name, VIEW_CONTACTS) : NULL;
    for (size_t i = 0; domain && i < domain->contact_count; i++) {
        const struct contact_view *contact = &domain->contacts[i];
        add_row(call, report, contact_role_words[contact->role], contact->id, contact);
    }
}

bool command_domain_contacts(struct admin *admin)
{
    static const struct column columns[] = {
        {"role", 10, false}, {"contact-id", 16, false}, FIELD_COLUMNS, {0}};
    struct report report = {.admin = admin, .columns = columns};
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

void command_contact_erase(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const char *id = read_id(call, admin);
    struct erasure outcome;
    if (!id || !erasure_erase_contact(call, id, &outcome))
        return;
    for (size_t i = 0; i < outcome.erased.count; i++)
        admin_print(admin, "erased", outcome.erased.items[i]);
    for (size_t i = 0; i < outcome.kept.count; i++)
        admin_warn(admin,
                   "%s was once the same contact, but has another name and e-mail address now, and "
                   "is kept; look at it",
                   outcome.kept.items[i]);
}
