#include "tools/srrpadm/commands/table.h"

#include "tools/srrpadm/backup/backup.h"
#include "tools/srrpadm/backup/dump.h"
#include "tools/srrpadm/backup/load.h"
#include "tools/srrpadm/backup/upgrade.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/commands/daily_work.h"
#include "tools/srrpadm/commands/labels.h"
#include "tools/srrpadm/commands/name_prices.h"
#include "tools/srrpadm/commands/own_keys.h"
#include "tools/srrpadm/escrow/escrow.h"
#include "tools/srrpadm/import/deposit/command.h"
#include "tools/srrpadm/import/sheet/command.h"
#include "tools/srrpadm/statistics/metrics.h"
#include "tools/srrpadm/statistics/period_report.h"

#define ADDRESS OPTION_STREET, OPTION_CITY, OPTION_PROVINCE, OPTION_POSTAL_CODE, OPTION_COUNTRY
#define DETAILS                                                                                    \
    OPTION_NAME, OPTION_NUMBER, OPTION_IANA_ID, OPTION_URL, OPTION_RDAP_URL, ADDRESS,              \
        OPTION_PHONE, OPTION_EMAIL, OPTION_ABUSE_EMAIL, OPTION_ABUSE_PHONE, OPTION_CONTACT_NAME,   \
        OPTION_FAX
#define PROFILE                                                                                    \
    OPTION_ROLE, OPTION_OPENPGP_KEY, OPTION_ALLOW_ZONE, OPTION_ACCOUNT_REF, OPTION_SRS_CONTACT,    \
        OPTION_TECH_CONTACT
#define TERMS                                                                                      \
    DETAILS, PROFILE, OPTION_CREDIT_LIMIT, OPTION_CREDIT_WARNING, OPTION_ALLOW_FROM,               \
        OPTION_CERTIFICATE_SUBJECT
#define FORMATS OPTION_CSV, OPTION_JSON

#define NONE "", .most_arguments = 0
#define ONE(name) name, .least_arguments = 1, .most_arguments = 1
#define MANY(name) name "...", .least_arguments = 1, .most_arguments = SIZE_MAX
#define READS(function) .work = (function), .mode = STORE_READ
#define WRITES(function) .work = (function), .mode = STORE_WRITE
#define JOB(function) .run = (function), .store_flags = STORE_KEEP_OPEN
#define JOB_ON_ANY_FORMAT(function)                                                                \
    .run = (function), .store_flags = STORE_KEEP_OPEN | STORE_ANY_FORMAT
#define WITH_REASON(function) WRITES(function), .required = OPTIONS(OPTION_REASON)

const struct command commands[] = {
    {"init", NONE, .run = command_init, .optional = OPTIONS(OPTION_ZONE),
     .summary = "Write a configuration if there is none, and create the store."},
    {"settings", NONE, JOB(command_settings), .optional = OPTIONS(FORMATS),
     .summary = "Print each setting in force, and where it comes from."},

    {"registrar add", ONE("ID"), .run = command_registrar_add,
     .optional = OPTIONS(TERMS, OPTION_AUTH_STDIN, OPTION_SHORT_AUTH),
     .summary = "Add a registrar, and print its secret once."},
    {"registrar list", NONE, JOB(command_registrar_list), .optional = OPTIONS(FORMATS),
     .summary = "List the registrars."},
    {"registrar show", ONE("ID"), .run = command_registrar_show, .summary = "Show a registrar."},
    {"registrar set", ONE("ID"), .run = command_registrar_set,
     .optional = OPTIONS(TERMS, OPTION_DROP_OLD_AUTH, OPTION_DROP_NEW_AUTH),
     .summary = "Change a registrar's terms or public details."},
    {"registrar reset-auth", ONE("ID"), .run = command_registrar_reset_auth,
     .optional = OPTIONS(OPTION_AUTH_STDIN, OPTION_SHORT_AUTH, OPTION_KEEP_OLD_AUTH),
     .summary = "Give a registrar a new secret."},
    {"registrar suspend", ONE("ID"), WRITES(command_registrar_suspend),
     .summary = "Refuse all of a registrar's requests."},
    {"registrar resume", ONE("ID"), WRITES(command_registrar_resume),
     .summary = "End a suspension."},
    {"registrar move-domains", "FROM-ID TO-ID", .least_arguments = 2, .most_arguments = 2,
     JOB(command_registrar_move_domains), .required = OPTIONS(OPTION_REASON),
     .optional = OPTIONS(OPTION_DRY_RUN),
     .summary = "Give all of a registrar's domains, hosts and contacts to another."},
    {"registrar remove", ONE("ID"), JOB(command_registrar_remove),
     .required = OPTIONS(OPTION_REASON), .optional = OPTIONS(OPTION_FORCE, OPTION_DRY_RUN),
     .summary = "Remove a registrar that has no domains and no balance."},
    {"registrar credit", "ID AMOUNT", .least_arguments = 2, .most_arguments = 2,
     WRITES(command_registrar_credit), .optional = OPTIONS(OPTION_REASON, OPTION_CORRECTION),
     .summary = "Book a payment, or a correction either way."},
    {"registrar statement", ONE("ID"), JOB(command_registrar_statement),
     .optional = OPTIONS(FORMATS, OPTION_FROM, OPTION_TO),
     .summary = "Print a registrar's ledger."},

    {"price list", NONE, JOB(command_price_list), .optional = OPTIONS(FORMATS),
     .summary = "List the zones' own prices, the dated ones, and those of single names."},
    {"price show", ONE("NAME"), READS(command_price_show), .summary = "Show what a name costs."},
    {"price set", "NAME AMOUNT", .least_arguments = 2, .most_arguments = 2,
     WRITES(command_price_set),
     .optional = OPTIONS(OPTION_RENEWAL_PRICE, OPTION_TRANSFER_PRICE, OPTION_RESTORE_PRICE),
     .summary = "Give a name its own price for a year."},
    {"price remove", MANY("NAME"), WRITES(command_price_remove),
     .summary = "Give names their zone's prices again."},
    {"price import", ONE("FILE"), JOB(command_price_import),
     .optional = OPTIONS(OPTION_ZONE, OPTION_COLUMN, OPTION_DRY_RUN),
     .summary = "Set the prices of the names in a table, one a row."},
    {"deferred-income", "BASE-MONTH INCOME-MONTH", .least_arguments = 2, .most_arguments = 2,
     JOB(command_deferred_income), .optional = OPTIONS(FORMATS),
     .summary = "List the ledger entries that are earned in a month, with their shares."},

    {"block add", MANY("NAME"), JOB(command_block_add),
     .summary = "Keep names from being registered."},
    {"block remove", MANY("NAME"), JOB(command_block_remove),
     .summary = "Take names off the block list."},
    {"block import", ONE("FILE"), JOB(command_block_import),
     .summary = "Block the names in a file: one a line, or a table's column."},
    {"block list", NONE, JOB(command_block_list), .summary = "Print the block list."},

    {"label check", MANY("NAME"), JOB(command_label_check), .optional = OPTIONS(OPTION_REGISTRAR),
     .summary = "Say whether each name could be registered, and if not, why."},
    {"label compile", NONE, .run = command_label_compile,
     .summary = "Check the zones' IDN tables, and compile the large ones."},

    {"domain show", ONE("NAME"), READS(command_domain_show), .summary = "Show a domain."},
    {"domain list", NONE, JOB(command_domain_list),
     .optional = OPTIONS(FORMATS, OPTION_REGISTRAR, OPTION_ZONE, OPTION_MATCH, OPTION_STATUS,
                         OPTION_EXPIRES_FROM, OPTION_EXPIRES_TO),
     .summary = "List all domains, or those that fit the options."},
    {"domain history", ONE("NAME"), JOB(command_domain_history), .optional = OPTIONS(FORMATS),
     .summary = "Print all that has happened to a name."},
    {"domain contacts", ONE("NAME"), JOB(command_domain_contacts), .optional = OPTIONS(FORMATS),
     .summary = "List a domain's contacts."},
    {"domain create", ONE("NAME"), WRITES(command_domain_create),
     .required = OPTIONS(OPTION_REGISTRAR, OPTION_REASON),
     .optional = OPTIONS(OPTION_CHARGE, OPTION_YEARS, OPTION_EXPIRES, OPTION_NAME_SERVER,
                         OPTION_REGISTRANT),
     .summary = "Register a name for a registrar, also a reserved one."},
    {"domain renew", ONE("NAME"), WITH_REASON(command_domain_renew),
     .optional = OPTIONS(OPTION_CHARGE, OPTION_YEARS),
     .summary = "Renew a domain for its registrar."},
    {"domain redate", "NAME DATE", .least_arguments = 2, .most_arguments = 2,
     WITH_REASON(command_domain_redate), .optional = OPTIONS(OPTION_CHARGE, OPTION_FORCE),
     .summary = "Correct a domain's expiry date."},
    {"domain restore", ONE("NAME"), WITH_REASON(command_domain_restore),
     .optional = OPTIONS(OPTION_CHARGE),
     .summary = "Take a domain out of redemption for its registrar."},
    {"domain lock", ONE("NAME"), WITH_REASON(command_domain_lock),
     .summary = "Keep the registrar from changing a domain."},
    {"domain unlock", ONE("NAME"), WITH_REASON(command_domain_unlock), .summary = "End the lock."},
    {"domain hold", ONE("NAME"), WITH_REASON(command_domain_hold),
     .summary = "Lock a domain, and take it out of the zone."},
    {"domain unhold", ONE("NAME"), WITH_REASON(command_domain_unhold), .summary = "End the hold."},
    {"domain transfer", ONE("NAME"), WRITES(command_domain_transfer),
     .required = OPTIONS(OPTION_REASON, OPTION_REGISTRAR),
     .summary = "Give a domain to another registrar."},
    {"domain delete", ONE("NAME"), WITH_REASON(command_domain_delete),
     .optional = OPTIONS(OPTION_FORCE), .summary = "Delete a domain, and free its name at once."},

    {"host show", ONE("NAME"), READS(command_host_show), .summary = "Show a name server."},
    {"host list", NONE, JOB(command_host_list),
     .optional = OPTIONS(FORMATS, OPTION_REGISTRAR, OPTION_ZONE, OPTION_MATCH),
     .summary = "List all name servers, or those that fit the options."},
    {"host lock", ONE("NAME"), WITH_REASON(command_host_lock),
     .summary = "Keep the registrar from changing a name server."},
    {"host unlock", ONE("NAME"), WITH_REASON(command_host_unlock), .summary = "End the lock."},

    {"contact list", NONE, JOB(command_contact_list),
     .optional = OPTIONS(FORMATS, OPTION_REGISTRAR),
     .summary = "List all contacts, or one registrar's."},
    {"contact find", ONE("TEXT"), JOB(command_contact_find), .optional = OPTIONS(FORMATS),
     .summary = "Search all contacts, also their earlier versions and deleted ones."},
    {"contact show", ONE("ID"), READS(command_contact_show),
     .summary = "Show a contact, and the domains that use it."},
    {"contact unlock", ONE("ID"), WITH_REASON(command_contact_unlock),
     .summary = "Lift the registry's bans that an import has set on a contact."},
    {"contact erase", ONE("ID"), WITH_REASON(command_contact_erase),
     .optional = OPTIONS(OPTION_EMAIL, OPTION_DRY_RUN),
     .summary = "Remove a person's data from a contact, its earlier versions and its copies."},

    {"zone", ONE("NAME"), JOB(command_zone),
     .optional = OPTIONS(OPTION_OUTPUT, OPTION_LAST_SERIAL, OPTION_FORCE),
     .summary = "Write a zone file."},
    {"import-csv", ONE("FILE"), JOB(command_import_csv),
     .optional = OPTIONS(OPTION_ZONE, OPTION_REGISTRAR, OPTION_COLUMN, OPTION_DATE_ORDER,
                         OPTION_KEEP_OLD_NAMES, OPTION_UPDATE, OPTION_DRY_RUN),
     .summary = "Register the domains of a spreadsheet, one a row."},
    {"import-zone", ONE("FILE"), JOB(command_import_zone),
     .required = OPTIONS(OPTION_ZONE, OPTION_REGISTRAR),
     .optional = OPTIONS(OPTION_UPDATE, OPTION_DRY_RUN, OPTION_KEEP_OLD_NAMES),
     .summary = "Register the delegations of an existing zone file."},
    {"import-escrow", MANY("FILE"), JOB(command_import_escrow),
     .optional = OPTIONS(OPTION_ZONE, OPTION_UPDATE, OPTION_DRY_RUN, OPTION_KEEP_OLD_NAMES),
     .summary = "Take in another registry's escrow deposits."},
    {"maintain", NONE, JOB(command_maintain), .optional = OPTIONS(OPTION_DRY_RUN),
     .summary = "Do what is due: expiries, releases, and transfers that timed out."},
    {"report", NONE, JOB(command_report),
     .optional = OPTIONS(OPTION_FROM, OPTION_TO, OPTION_ZONE, OPTION_REGISTRAR, FORMATS,
                         OPTION_HTML, OPTION_OUTPUT),
     .summary = "Print each zone's and registrar's business in a period, and what expires next."},
    {"metrics", NONE, .run = command_metrics, .optional = OPTIONS(OPTION_OUTPUT),
     .summary = "Print counts and the times of the last jobs, for Prometheus."},

    {"escrow", ONE("ZONE"), JOB(command_escrow), .required = OPTIONS(OPTION_OUTPUT),
     .optional = OPTIONS(OPTION_SINCE, OPTION_RESEND, OPTION_PACK, OPTION_AGENT_KEY,
                         OPTION_SIGNING_KEY, OPTION_FORCE),
     .summary = "Write a full or a differential escrow deposit, and its report."},
    {"escrow-key create", NONE, .run = command_escrow_key_create,
     .summary = "Make the OpenPGP key that signs packed deposits, and print its public half."},
    {"escrow-key show", NONE, .run = command_escrow_key_show,
     .summary = "Print the public half of that key, for the escrow agent."},
    {"srs-key create", NONE, .run = command_srs_key_create,
     .summary = "Make the registry's OpenPGP key for the SRS, and print its public half."},
    {"srs-key show", NONE, .run = command_srs_key_show,
     .summary = "Print the public half of that key, for registrars."},
    {"schedule list", NONE, JOB(command_schedule_list), .optional = OPTIONS(FORMATS),
     .summary = "List the schedules of the SRS's jobs."},
    {"schedule run", "[NUMBER]", .most_arguments = 1, JOB(command_schedule_run),
     .summary = "Run the schedules that are due, or one of them."},
    {"run-log", NONE, JOB(command_run_log), .optional = OPTIONS(FORMATS, OPTION_FROM, OPTION_TO),
     .summary = "Print how the jobs' runs came out."},
    {"check", NONE, JOB(command_check),
     .summary = "Verify the whole registry, and name each fault."},
    {"backup", ONE("DIR"), JOB_ON_ANY_FORMAT(command_backup),
     .summary = "Write a verified backup into a new or empty folder."},
    {"restore", ONE("DIR"), .run = command_restore, .store_flags = STORE_ANY_FORMAT,
     .optional = OPTIONS(OPTION_FORCE), .summary = "Make a backup the registry."},
    {"dump", NONE, JOB(command_dump), .summary = "Print the whole registry as text."},
    {"load", NONE, .run = command_load,
     .store_flags = STORE_KEEP_OPEN | STORE_FOR_LOAD | STORE_ANY_FORMAT,
     .optional = OPTIONS(OPTION_EDITED),
     .summary = "Read a dump from standard input into an empty registry."},
    {"upgrade", NONE, JOB_ON_ANY_FORMAT(command_upgrade), .optional = OPTIONS(OPTION_BACKUP),
     .summary = "Convert the store of an earlier release to this one's format."},
    {0},
};
