#include "common/epp/domain_writer.h"

#include "common/base/text.h"
#include "common/dns/dnskey.h"
#include "common/epp/value_writer.h"

#define FIELDS 4 /* of a DS record, and of a key */
static const char *const ds_fields[FIELDS] = {"secDNS:keyTag", "secDNS:alg", "secDNS:digestType",
                                              "secDNS:digest"};
static const char *const key_fields[FIELDS] = {"secDNS:flags", "secDNS:protocol", "secDNS:alg",
                                               "secDNS:pubKey"};

static const char *text_for(struct epp_status_texts texts, const char *status)
{
    if (text_equal(status, "serverHold"))
        return texts.hold;
    if (text_equal(status, "serverUpdateProhibited"))
        return texts.lock;
    if (text_equal(status, "pendingDelete"))
        return texts.deletion;
    return text_equal(status, "pendingTransfer") ? texts.transfer : NULL;
}

void epp_write_statuses_with_texts(struct xml_writer *writer, const char *name, unsigned statuses,
                                   struct epp_status_texts texts)
{
    struct list words = status_words(writer->out->arena, statuses & ~EPP_RGP_STATUSES);
    for (size_t i = 0; i < words.count; i++) {
        const char *text = text_for(texts, words.items[i]);
        xml_open(writer, name);
        xml_set(writer, "s", words.items[i]);
        if (text)
            xml_add_text(writer, text);
        xml_close(writer, name);
    }
}

void epp_write_rgp_statuses(struct xml_writer *writer, const char *name, unsigned statuses)
{
    struct list words = status_words(writer->out->arena, statuses & EPP_RGP_STATUSES);
    list_remove(&words, "ok");
    epp_write_statuses(writer, name, &words);
}

void epp_write_domain_contacts(struct xml_writer *writer, const char *prefix,
                               const struct domain_view *view)
{
    struct arena *arena = writer->out->arena;
    const char *name = text_join(arena, prefix, "contact");
    epp_write_each(writer, text_join(arena, prefix, "registrant"),
                   &view->contact_ids[ROLE_REGISTRANT]);
    for (size_t role = ROLE_ADMIN; role < CONTACT_ROLES; role++) {
        for (size_t i = 0; i < view->contact_ids[role].count; i++) {
            xml_open(writer, name);
            xml_set(writer, "type", contact_role_words[role]);
            xml_add_text(writer, view->contact_ids[role].items[i]);
            xml_close(writer, name);
        }
    }
}

static void write_fields(struct xml_writer *writer, const char *const names[FIELDS],
                         const char *record)
{
    struct list words = list_split(writer->out->arena, record, " ");
    for (size_t i = 0; i < FIELDS; i++)
        xml_add_element(writer, names[i], words.items[i]);
}

void epp_write_key(struct xml_writer *writer, const char *key)
{
    xml_open(writer, "secDNS:keyData");
    write_fields(writer, key_fields, key);
    xml_close(writer, "secDNS:keyData");
}

void epp_write_ds(struct xml_writer *writer, const struct domain_view *domain, const char *ds)
{
    const char *key = dnskey_find(writer->out->arena, domain->name, &domain->keys, ds);
    xml_open(writer, "secDNS:dsData");
    write_fields(writer, ds_fields, ds);
    if (key)
        epp_write_key(writer, key);
    xml_close(writer, "secDNS:dsData");
}
