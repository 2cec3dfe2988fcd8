#include "common/config/settings.h"

#include "common/base/text.h"

static const char *const expiry_words[] = {"keep", "renew", "lapse", NULL};
static const char *const contacts_words[] = {"optional", "required", "none", NULL};
static const char *const host_form_words[] = {"objects", "attributes", NULL};
static const char *const dnssec_form_words[] = {"ds", "keys", NULL};
static const char *const signature_words[] = {"binary", "armoured", NULL};
static const char *const switch_words[] = {"no", "yes", NULL};

#define PLAIN(type, offset) type, offset, 0, 0, NULL
#define NUMBER(offset, minimum, maximum) SETTING_NUMBER, offset, minimum, maximum, NULL
#define CHOICE(offset, words) SETTING_CHOICE, offset, 0, 0, words
#define CHOICES(offset, words) SETTING_CHOICES, offset, 0, 0, words
#define AT(member) offsetof(struct config, member)
#define ZONE(member) offsetof(struct config_zone, member)
#define DAYS(member) NUMBER(AT(member), 0, 3650)
#define SECONDS(member) NUMBER(ZONE(member), 0, INT32_MAX)

const struct setting settings[] = {
    {"registry", "database", PLAIN(SETTING_DATABASE, AT(database)), "db",
     "The store: a folder, or a postgresql:// URI."},
    {"registry", "name", PLAIN(SETTING_TEXT, AT(name)), "srrpd",
     "The registry's name, as STATUS SERVER and the RRP banner give it."},
    {"registry", "contact", PLAIN(SETTING_TEXT, AT(contact)), "the registry's operator",
     "Whom a registrar should tell of a server error."},
    {"registry", "repository-id", PLAIN(SETTING_REPOSITORY_ID, AT(repository_id)), "SRRPD",
     "What ends each repository id (ROID). Choose it before others have seen any."},
    {"registry", "currency", PLAIN(SETTING_CURRENCY, AT(currency)), "USD",
     "The currency of all prices and balances, as EPP names it to registrars."},
    {"registry", "credit-warning", PLAIN(SETTING_OPTIONAL_MONEY, AT(credit_warning)), "",
     "A registrar gets a message when its available credit falls below this. If empty, never."},
    {"registry", "terms-of-use", PLAIN(SETTING_PARAGRAPHS, AT(terms_of_use)), "",
     "The terms of use that WHOIS and RDAP print. Repeat it for each paragraph, on one line each."},
    {"registry", "terms-url", PLAIN(SETTING_URL, AT(terms_url)), "",
     "The address of a page with those terms in full."},
    {"registry", "log", PLAIN(SETTING_LOG, AT(log)), "syslog",
     "Where each request's line goes: syslog, or a file."},
    {"registry", "regions", PLAIN(SETTING_PATH, AT(regions)), "",
     "A folder for the shared cache, best on tmpfs. If empty, the database folder."},
    {"registry", "snapshots", PLAIN(SETTING_PATH, AT(snapshots)), "",
     "A folder for the passing copy that long reads make. If empty, the database folder."},
    {"registry", "idn-cache", PLAIN(SETTING_PATH, AT(idn_cache)), "",
     "A folder for the compiled form of large IDN tables. If empty, the database folder, or with "
     "PostgreSQL this file's."},
    {"registry", "cache-size", NUMBER(AT(cache_size), 1, 65536), "64",
     "MiB of cache, shared by all processes."},
    {"registry", "store-timeout", NUMBER(AT(store_timeout), 1, 3600), "10",
     "Seconds to wait for the store before giving up."},

    {"policy", "default-status", CHOICE(AT(default_inactive), config_status_words), "active",
     "A new domain's status: active or inactive."},
    {"policy", "default-period", NUMBER(AT(default_period), 1, 1200), "12",
     "Months of a registration or renewal that names no date."},
    {"policy", "maximum-period", NUMBER(AT(maximum_period), 0, 1200), "120",
     "Months from today to the latest expiry date. 0 is no limit."},
    {"policy", "minimum-ns", NUMBER(AT(minimum_ns), 0, 100), "1",
     "The fewest name servers in a cluster."},
    {"policy", "maximum-ns", NUMBER(AT(maximum_ns), 0, 100), "13",
     "The most name servers in a cluster. 0 is no limit."},
    {"policy", "ds-algorithms", SETTING_NUMBERS, AT(ds_algorithms), 1, 255, NULL,
     "3 5 6 7 8 10 12 13 14 15 16 17 18 23 253 254",
     "The algorithms that a new DS record may have. By default, IANA's for signing zones."},
    {"policy", "transfer-default", CHOICE(AT(transfer_default), config_transfer_words), "no",
     "The answer to an RRP transfer that times out: yes, no, or unset to keep waiting."},
    {"policy", "transfer-timeout", DAYS(transfer_timeout), "5",
     "Days that an RRP or EPP transfer waits for an answer. 0 is for ever."},
    {"policy", "on-expiry", CHOICE(AT(on_expiry), expiry_words), "keep",
     "What maintain does with an expired domain: keep, renew or lapse."},
    {"policy", "lapse-period", DAYS(lapse_period), "30",
     "Days that a lapsed domain is out of the zone but can still be renewed."},
    {"policy", "redemption-period", DAYS(redemption_period), "0",
     "Days that a deleted or lapsed domain can be restored before it is released."},
    {"policy", "add-grace", DAYS(add_grace), "0",
     "Days after a registration in which a deletion refunds it and frees the name."},
    {"policy", "renew-grace", DAYS(renew_grace), "0",
     "Days after a renewal in which a deletion refunds it."},
    {"policy", "auto-renew-grace", DAYS(auto_renew_grace), "0",
     "Days after an automatic renewal in which a deletion refunds it, and a transfer moves it."},
    {"policy", "transfer-grace", DAYS(transfer_grace), "0",
     "Days after a transfer in which a deletion refunds the period that it added."},
    {"policy", "minimum-auth-bits", NUMBER(AT(minimum_auth_bits), 0, 256), "80",
     "The strength that a changed transfer secret needs, from an EPP client that uses RFC 9154."},
    {"policy", "guess-limit", NUMBER(AT(guess_limit), 1, 1000), "5",
     "Wrong domain-auth values that a registrar may try in an hour, for one domain."},
    {"policy", "total-guess-limit", NUMBER(AT(total_guess_limit), 1, 1000), "50",
     "The same, for all domains together."},
    {"policy", "request-id-retention", NUMBER(AT(request_id_retention), 1, 365), "1",
     "Days that a request-id is remembered."},
    {"policy", "message-retention", NUMBER(AT(message_retention), 1, 3650), "90",
     "Days that messages to registrars, and the SRS's replies and run log, are kept at least."},
    {"policy", "contact-retention", DAYS(contact_retention), "90",
     "Days that a contact which no domain uses is kept. 0 is for ever."},
    {"policy", "public-contacts", CHOICES(AT(public_contacts), contact_role_words),
     "registrant admin tech",
     "The roles in which a contact's public fields are shown: registrant, admin, tech, billing."},
    {"policy", "public-contact-fields", CHOICES(AT(public_contact_fields), contact_field_words), "",
     "The fields that are public unless a contact withholds them, such as: organization country"},

    {"policy", "documentation-addresses", CHOICE(AT(documentation_addresses), switch_words), "no",
     "With yes, as for a test registry, EPP and the SRS take glue such as 192.0.2.1."},

    {"server", "request-timeout", NUMBER(AT(request_timeout), 1, 3600), "30",
     "Seconds that a client has to send a request, and again to take the reply."},
    {"server", "require-end-character", CHOICE(AT(require_end_character), switch_words), "no",
     "With yes, an SRRP request must end with NUL, Ctrl-D or Ctrl-Z."},
    {"server", "idle-timeout", NUMBER(AT(idle_timeout), 1, 86400), "600",
     "Seconds that an RRP or EPP connection may be silent."},
    {"server", "session-limit", NUMBER(AT(session_limit), 1, 1000), "10",
     "RRP and EPP connections that one registrar may have to this machine."},
    {"server", "connection-limit", NUMBER(AT(connection_limit), 1, 1000000), "10000",
     "Connections that a resident server holds at once."},
    {"server", "rate-limit", NUMBER(AT(rate_limit), 0, 1000000), "0",
     "Requests a second that a resident server takes from one registrar. 0 is no limit."},
    {"server", "peer-rate-limit", NUMBER(AT(peer_rate_limit), 0, 1000000), "0",
     "Public requests a minute, and failed logins a minute, that a resident server takes from one "
     "address. 0 is no limit."},
    {"server", "proxy-from", PLAIN(SETTING_RANGES, AT(proxy_from)), "",
     "Addresses or ranges whose connections start with a PROXY header, which a resident server "
     "believes."},

    {"epp", "host-form", CHOICE(AT(epp_host_form), host_form_words), "objects",
     "How domains name their name servers: objects (hostObj) or attributes (hostAttr)."},
    {"epp", "dnssec-form", CHOICE(AT(epp_dnssec_form), dnssec_form_words), "ds",
     "What registrars send for DNSSEC: ds, or keys from which the registry makes DS records."},

    {"rdap", "url", PLAIN(SETTING_BASE_URL, AT(rdap_base_url)), "",
     "The base of RDAP's links, such as https://rdap.nic.example/. If empty, the request's own."},
    {"rdap", "gtld-profile", CHOICE(AT(gtld_profile), switch_words), "no",
     "With yes, answers follow ICANN's profile for generic top-level domains, and say so."},
    {"rdap", "keep-alive-timeout", NUMBER(AT(keep_alive_timeout), 0, 3600), "5",
     "Seconds that a connection stays open for a further request. 0 closes it after each."},

    {"srs", "key", PLAIN(SETTING_PATH, AT(srs_key)), "srs/registry.sec",
     "The registry's OpenPGP secret key, armoured. It signs replies, and seals the action log."},
    {"srs", "earlier-key", PLAIN(SETTING_PATH, AT(srs_earlier_key)), "",
     "After a change of key: the key before, to open what it has sealed."},
    {"srs", "output", PLAIN(SETTING_PATH, AT(srs_output)), "srs/output",
     "The folder in which jobs write zones and reports. It is made when needed."},
    {"srs", "front-end-id", NUMBER(AT(srs_front_end_id), 1, INT32_MAX), "1",
     "FeId in replies. Give each machine that serves the SRS a number of its own."},
    {"srs", "allow-sha1", CHOICE(AT(srs_allow_sha1), switch_words), "no",
     "With yes, signatures made with SHA-1 are taken, as old clients need."},

    {"escrow", "agent-key", PLAIN(SETTING_PATH, AT(escrow_agent_key)), "",
     "The escrow agent's public OpenPGP key, to which srrpadm escrow --pack encrypts."},
    {"escrow", "signing-key", PLAIN(SETTING_PATH, AT(escrow_signing_key)), "escrow-key.asc",
     "The secret key that signs packed deposits. srrpadm escrow-key create makes one."},
    {"escrow", "signature", CHOICE(AT(escrow_signature), signature_words), "binary",
     "The form of a packed deposit's .sig files: binary or armoured."},
    {"escrow", "part-size", NUMBER(AT(escrow_part_size), 0, 1048576), "0",
     "MiB in each part of a packed deposit, at most. 0 never splits one."},
    {"escrow", "idn-tables-url", PLAIN(SETTING_BASE_URL, AT(escrow_idn_tables_url)), "",
     "Where the zones' IDN tables are published under their files' names. With it, deposits name "
     "each IDN's table."},
    {"escrow", "idn-policy-url", PLAIN(SETTING_URL, AT(escrow_idn_policy_url)), "",
     "The registry's IDN policy, for deposits. If empty, idn-tables-url."},

    {"zone", "labels", SETTING_SPAN, ZONE(labels), 1, 126, NULL, "1",
     "Labels that a domain has below the zone. 1-2 also allows john.doe.ZONE."},
    {"zone", "minimum-length", NUMBER(ZONE(minimum_length), 1, 63), "1",
     "The fewest characters in a label of a new domain. An IDN is counted in Unicode."},
    {"zone", "maximum-length", NUMBER(ZONE(maximum_length), 1, 63), "63",
     "The most characters in a label of a new domain."},
    {"zone", "allow-idn", CHOICE(ZONE(allow_idn), switch_words), "yes",
     "With no, a new domain cannot be an internationalized name (IDN)."},
    {"zone", "idn-tables", PLAIN(SETTING_PATHS, ZONE(idn_tables)), "",
     "Files of IDN tables, one of which an IDN's label must fit. If empty, IDNA2008 alone "
     "decides."},
    {"zone", "price", PLAIN(SETTING_MONEY, ZONE(price)), "0.00", "The price of a year."},
    {"zone", "renewal-price", PLAIN(SETTING_OPTIONAL_MONEY, ZONE(renewal_price)), "",
     "The price of a year of renewal. If empty, price."},
    {"zone", "transfer-price", PLAIN(SETTING_OPTIONAL_MONEY, ZONE(transfer_price)), "",
     "The price of a year that a transfer adds. If empty, renewal-price."},
    {"zone", "restore-price", PLAIN(SETTING_MONEY, ZONE(restore_price)), "0.00",
     "The price of RESTORE DOMAIN."},
    {"zone", "contacts", CHOICE(ZONE(contacts), contacts_words), "optional",
     "Whether domains have contacts: optional, required (a registrant, at least) or none."},
    {"zone", "name-servers", PLAIN(SETTING_NAMES, ZONE(name_servers)), "localhost",
     "The zone's own name servers. The first is named in the SOA."},
    {"zone", "hostmaster", PLAIN(SETTING_MAILBOX, ZONE(hostmaster)), "",
     "The SOA's e-mail address. If empty, hostmaster at the zone."},
    {"zone", "records", PLAIN(SETTING_PATH, ZONE(records)), "",
     "A file of the operator's own records, to go into the zone."},
    {"zone", "ttl", SECONDS(ttl), "3600", "The TTL of the zone's records, in seconds."},
    {"zone", "minimum-ttl", SECONDS(minimum_ttl), "300",
     "The lowest TTL that a registrar may choose by EPP. A lower ttl is allowed too."},
    {"zone", "maximum-ttl", SECONDS(maximum_ttl), "172800",
     "The highest TTL that a registrar may choose by EPP. A higher ttl is allowed too."},
    {"zone", "refresh", SECONDS(refresh), "3600", "The SOA's refresh time, in seconds."},
    {"zone", "retry", SECONDS(retry), "900", "The SOA's retry time, in seconds."},
    {"zone", "expire", SECONDS(expire), "1209600", "The SOA's expire time, in seconds."},
    {"zone", "negative-ttl", SECONDS(negative_ttl), "300", "The SOA's minimum, in seconds."},
    {"zone", "shrink-limit", NUMBER(ZONE(shrink_limit), 0, 100), "10",
     "Percent of its delegations that the zone may lose in one run without --force."},
    {0},
};

const struct setting *setting_find(const char *name)
{
    const struct setting *setting = settings;
    while (setting->name && !text_equal(setting->name, name))
        setting++;
    return setting->name ? setting : NULL;
}

bool setting_is_of_zone(const struct setting *setting)
{
    return text_equal(setting->section, "zone");
}
