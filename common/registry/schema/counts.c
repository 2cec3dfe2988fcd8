#include "common/registry/schema/counts.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/host_table.h"

/* A name is one of these words; for domains then the parent, and last the stage if it has one. */
static const char *const kind_words[COUNTED_KINDS + 1] = {
    [COUNTED_DOMAINS] = "domains",
    [COUNTED_SIGNED_DOMAINS] = "signed-domains",
    [COUNTED_DOMAIN_TRANSFERS] = "domain-transfers",
    [COUNTED_HOSTS] = "hosts",
    [COUNTED_CONTACTS] = "contacts",
    [COUNTED_CONTACT_TRANSFERS] = "contact-transfers",
};

static void add_counts_of_domain(struct arena *arena, const struct domain *domain,
                                 struct list *names)
{
    const char *parent = name_show(name_parent(domain->name));
    list_add(arena, names,
             key_join(arena, kind_words[COUNTED_DOMAINS], parent, stage_words[domain->stage]));
    if (domain->ds.count > 0)
        list_add(arena, names, key_join(arena, kind_words[COUNTED_SIGNED_DOMAINS], parent));
    if (domain->transfer_to)
        list_add(arena, names, key_join(arena, kind_words[COUNTED_DOMAIN_TRANSFERS], parent));
}

static void add_counts_of_contact(struct arena *arena, const struct contact *contact,
                                  struct list *names)
{
    list_add(arena, names, kind_words[COUNTED_CONTACTS]);
    if (contact->transfer_to)
        list_add(arena, names, kind_words[COUNTED_CONTACT_TRANSFERS]);
}

struct list counts_of_record(struct arena *arena, const struct table *table, const void *record)
{
    struct list names = {0};
    if (record && table == &domain_table)
        add_counts_of_domain(arena, record, &names);
    else if (record && table == &contact_table)
        add_counts_of_contact(arena, record, &names);
    else if (record && table == &host_table)
        list_add(arena, &names, kind_words[COUNTED_HOSTS]);
    return names;
}

void counts_update(struct call *call, const struct table *table, const void *before,
                   const void *after)
{
    struct list left = counts_of_record(call->arena, table, before);
    struct list joined = counts_of_record(call->arena, table, after);
    for (size_t i = 0; i < left.count; i++)
        if (!list_has(&joined, left.items[i]))
            store_add_to_count(call->store, call->arena, left.items[i], -1);
    for (size_t i = 0; i < joined.count; i++)
        if (!list_has(&left, joined.items[i]))
            store_add_to_count(call->store, call->arena, joined.items[i], 1);
}

bool counts_read_name(struct arena *arena, const char *name, struct count_subject *subject)
{
    struct list words = list_split(arena, name, " ");
    int kind = words.count > 0 ? text_choice(words.items[0], kind_words) : -1;
    int stage = words.count > 2 ? text_choice(words.items[2], stage_words) : STAGE_REGISTERED;
    if (kind < 0 || stage < 0)
        return false;
    *subject = (struct count_subject){.kind = (enum counted)kind, .stage = (enum stage)stage};
    if (words.count > 1)
        subject->parent = text_equal(words.items[1], name_show("")) ? "" : words.items[1];
    return true;
}
