/* The configuration, once config_file.h has read it. */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "common/base/buffer.h"
#include "common/base/list.h"
#include "common/config/contact_words.h"

#define CONFIG_DEFAULT_PATH "/etc/srrpd/srrpd.conf"
#define CONFIG_NO_AMOUNT (-1) /* an amount that is left empty */

/* The values of the choices, in the order of their words in settings.c. */
enum {
    CONFIG_TRANSFER_NO,
    CONFIG_TRANSFER_YES,
    CONFIG_TRANSFER_UNSET,
};
enum {
    CONFIG_EXPIRY_KEEP,
    CONFIG_EXPIRY_RENEW,
    CONFIG_EXPIRY_LAPSE,
};
enum {
    CONFIG_CONTACTS_OPTIONAL,
    CONFIG_CONTACTS_REQUIRED,
    CONFIG_CONTACTS_NONE,
};
enum {
    CONFIG_HOST_OBJECTS,
    CONFIG_HOST_ATTRIBUTES,
};
enum {
    CONFIG_DNSSEC_DS,
    CONFIG_DNSSEC_KEYS,
};
enum {
    CONFIG_SIGNATURE_BINARY,
    CONFIG_SIGNATURE_ARMOURED,
};
extern const char *const config_status_words[];
extern const char *const config_transfer_words[];

struct config_span {
    int64_t least, most;
};

struct config_zone {
    const char *name;
    const int *set_on; /* as in struct config, for the settings of a zone */
    struct config_span labels;
    int64_t minimum_length, maximum_length, allow_idn;
    struct list idn_tables; /* paths */
    bool has_price;         /* its section has a price, even if that is 0 */
    int64_t price, restore_price, contacts;
    int64_t renewal_price, transfer_price; /* each may be CONFIG_NO_AMOUNT */
    struct list name_servers;
    const char *hostmaster, *records;
    int64_t ttl, minimum_ttl, maximum_ttl;
    int64_t refresh, retry, expire, negative_ttl, shrink_limit;
};

/*
 * Paths are absolute. Text and paths that are not set are NULL. Periods are in settings.c's units.
 */
struct config {
    struct arena arena;
    const char *path;
    const int *set_on; /* for each row of settings.c: the file's line that sets it, or 0 */
    /* In a copy that has the store's [policy] values too: the file's own. Otherwise NULL. */
    const struct config *file;

    const char *database, *regions, *snapshots, *log, *name, *contact, *repository_id, *currency;
    struct list terms_of_use; /* its paragraphs */
    const char *terms_url;
    const char *idn_cache;
    int64_t cache_size, store_timeout;
    int64_t credit_warning; /* or CONFIG_NO_AMOUNT */

    int64_t default_inactive, default_period, maximum_period, minimum_ns, maximum_ns;
    int64_t transfer_default, transfer_timeout;
    int64_t on_expiry, lapse_period, redemption_period, add_grace, renew_grace, auto_renew_grace;
    int64_t transfer_grace, minimum_auth_bits;
    int64_t guess_limit, total_guess_limit, request_id_retention, message_retention;
    struct list ds_algorithms;
    int64_t contact_retention, documentation_addresses;
    int64_t public_contacts, public_contact_fields; /* a bit for each role, and for each field */

    int64_t request_timeout, require_end_character, idle_timeout, session_limit;
    int64_t connection_limit, rate_limit, peer_rate_limit;
    struct list proxy_from;

    int64_t epp_host_form, epp_dnssec_form;

    const char *rdap_base_url; /* it ends with a slash */
    int64_t gtld_profile, keep_alive_timeout;

    const char *srs_key, *srs_earlier_key, *srs_output;
    int64_t srs_front_end_id, srs_allow_sha1;

    const char *escrow_agent_key, *escrow_signing_key;
    const char *escrow_idn_tables_url, *escrow_idn_policy_url;
    int64_t escrow_signature, escrow_part_size;

    struct config_zone *zones;
    size_t zone_count;
};

void config_free(struct config *config);

/* Returns whether a value of `database` names a PostgreSQL server, and not a folder. */
bool config_is_uri(const char *database);

/* The zone with exactly this name, or NULL. */
const struct config_zone *config_find_zone(const struct config *config, const char *name);

/* The longest zone that `name` is within, or NULL. */
const struct config_zone *config_zone_of(const struct config *config, const char *name);

#endif
