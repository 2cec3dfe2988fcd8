#include "tools/srrpadm/commands/table.h"

#include "tools/srrpadm/backup/backup.h"
#include "tools/srrpadm/backup/dump.h"
#include "tools/srrpadm/backup/load.h"
#include "tools/srrpadm/backup/upgrade.h"
#include "tools/srrpadm/commands/commands.h"

#define HAS(option) OPTION_BIT(OPTION_##option)
#define ADDRESS (HAS(STREET) | HAS(CITY) | HAS(PROVINCE) | HAS(POSTAL_CODE) | HAS(COUNTRY))
#define DETAILS                                                                                    \
    (HAS(NAME) | HAS(NUMBER) | HAS(IANA_ID) | HAS(URL) | HAS(RDAP_URL) | ADDRESS | HAS(PHONE) |    \
     HAS(EMAIL) | HAS(ABUSE_EMAIL) | HAS(ABUSE_PHONE) | HAS(CONTACT_NAME) | HAS(FAX))
#define PROFILE                                                                                    \
    (HAS(ROLE) | HAS(OPENPGP_KEY) | HAS(ALLOW_ZONE) | HAS(ACCOUNT_REF) | HAS(SRS_CONTACT) |        \
     HAS(TECH_CONTACT))
#define TERMS (DETAILS | PROFILE | HAS(CREDIT_LIMIT) | HAS(ALLOW_FROM) | HAS(CERTIFICATE_SUBJECT))
#define FORMATS (HAS(CSV) | HAS(JSON))

#define NONE "", .most_arguments = 0
#define ONE(name) name, .least_arguments = 1, .most_arguments = 1
#define MANY(name) name "...", .least_arguments = 1, .most_arguments = SIZE_MAX
#define READS(function) .work = (function), .mode = STORE_READ
#define WRITES(function) .work = (function), .mode = STORE_WRITE
#define JOB(function) .run = (function), .store_flags = STORE_KEEP_OPEN
#define JOB_ON_ANY_FORMAT(function)                                                                \
    .run = (function), .store_flags = STORE_KEEP_OPEN | STORE_ANY_FORMAT
#define WITH_REASON(function) WRITES(function), .required = HAS(REASON)

const struct command commands[] = {
    {"init", NONE, .run = command_init, .optional = HAS(ZONE),
     .summary = "Write a configuration if there is none, and create the store."},
    {"settings", NONE, JOB(command_settings), .optional = FORMATS,
     .summary = "Print each setting in force, and where it comes from."},

    {"registrar add", ONE("ID"), .run = command_registrar_add,
     .optional = TERMS | HAS(AUTH_STDIN) | HAS(SHORT_AUTH),
     .summary = "Add a registrar, and print its secret once."},
    {"registrar list", NONE, JOB(command_registrar_list), .optional = FORMATS,
     .summary = "List the registrars."},
    {"registrar show", ONE("ID"), .run = command_registrar_show, .summary = "Show a registrar."},
    {"registrar set", ONE("ID"), .run = command_registrar_set,
     .optional = TERMS | HAS(DROP_OLD_AUTH) | HAS(DROP_NEW_AUTH),
     .summary = "Change a registrar's terms or public details."},
    {"registrar reset-auth", ONE("ID"), .run = command_registrar_reset_auth,
     .optional = HAS(AUTH_STDIN) | HAS(SHORT_AUTH) | HAS(KEEP_OLD_AUTH),
     .summary = "Give a registrar a new secret."},
    {"registrar suspend", ONE("ID"), WRITES(command_registrar_suspend),
     .summary = "Refuse all of a registrar's requests."},
    {"registrar resume", ONE("ID"), WRITES(command_registrar_resume),
     .summary = "End a suspension."},
    {"registrar credit", "ID AMOUNT", .least_arguments = 2, .most_arguments = 2,
     WRITES(command_registrar_credit), .optional = HAS(REASON) | HAS(CORRECTION),
     .summary = "Book a payment, or a correction either way."},
    {"registrar statement", ONE("ID"), JOB(command_registrar_statement),
     .optional = FORMATS | HAS(FROM) | HAS(TO), .summary = "Print a registrar's ledger."},

    {"price list", NONE, JOB(command_price_list), .optional = FORMATS,
     .summary = "List the zones' own prices, and the dated ones."},
    {"deferred-income", "BASE-MONTH INCOME-MONTH", .least_arguments = 2, .most_arguments = 2,
     JOB(command_deferred_income), .optional = FORMATS,
     .summary = "List the ledger entries that are earned in a month, with their shares."},

    {"block add", MANY("NAME"), JOB(command_block_add),
     .summary = "Keep names from being registered."},
    {"block remove", MANY("NAME"), JOB(command_block_remove),
     .summary = "Take names off the block list."},
    {"block import", ONE("FILE"), JOB(command_block_import),
     .summary = "Block the names in a file: one a line, or a table's column."},
    {"block list", NONE, JOB(command_block_list), .summary = "Print the block list."},

    {"domain show", ONE("NAME"), READS(command_domain_show), .summary = "Show a domain."},
    {"domain list", NONE, JOB(command_domain_list), .optional = FORMATS | HAS(REGISTRAR),
     .summary = "List all domains, or one registrar's."},
    {"domain history", ONE("NAME"), JOB(command_domain_history), .optional = FORMATS,
     .summary = "Print all that has happened to a name."},
    {"domain contacts", ONE("NAME"), JOB(command_domain_contacts), .optional = FORMATS,
     .summary = "List a domain's contacts."},
    {"domain lock", ONE("NAME"), WITH_REASON(command_domain_lock),
     .summary = "Keep the registrar from changing a domain."},
    {"domain unlock", ONE("NAME"), WITH_REASON(command_domain_unlock), .summary = "End the lock."},
    {"domain hold", ONE("NAME"), WITH_REASON(command_domain_hold),
     .summary = "Lock a domain, and take it out of the zone."},
    {"domain unhold", ONE("NAME"), WITH_REASON(command_domain_unhold), .summary = "End the hold."},
    {"domain transfer", ONE("NAME"), WRITES(command_domain_transfer),
     .required = HAS(REASON) | HAS(REGISTRAR), .summary = "Give a domain to another registrar."},
    {"domain delete", ONE("NAME"), WITH_REASON(command_domain_delete), .optional = HAS(FORCE),
     .summary = "Delete a domain, and free its name at once."},

    {"host show", ONE("NAME"), READS(command_host_show), .summary = "Show a name server."},
    {"host lock", ONE("NAME"), WITH_REASON(command_host_lock),
     .summary = "Keep the registrar from changing a name server."},
    {"host unlock", ONE("NAME"), WITH_REASON(command_host_unlock), .summary = "End the lock."},

    {"contact list", NONE, JOB(command_contact_list), .optional = FORMATS | HAS(REGISTRAR),
     .summary = "List all contacts, or one registrar's."},
    {"contact find", ONE("TEXT"), JOB(command_contact_find), .optional = FORMATS,
     .summary = "Search all contacts, also their earlier versions and deleted ones."},
    {"contact show", ONE("ID"), READS(command_contact_show),
     .summary = "Show a contact, and the domains that use it."},
    {"contact erase", ONE("ID"), WITH_REASON(command_contact_erase),
     .optional = HAS(EMAIL) | HAS(DRY_RUN),
     .summary = "Remove a person's data from a contact, its earlier versions and its copies."},

    {"zone", ONE("NAME"), JOB(command_zone),
     .optional = HAS(OUTPUT) | HAS(LAST_SERIAL) | HAS(FORCE), .summary = "Write a zone file."},
    {"import-zone", ONE("FILE"), JOB(command_import_zone), .required = HAS(ZONE) | HAS(REGISTRAR),
     .optional = HAS(UPDATE) | HAS(DRY_RUN),
     .summary = "Register the delegations of an existing zone file."},
    {"maintain", NONE, JOB(command_maintain),
     .summary = "Do what is due: expiries, releases, and transfers that timed out."},

    {"srs-key create", NONE, .run = command_srs_key_create,
     .summary = "Make the registry's OpenPGP key for the SRS, and print its public half."},
    {"srs-key show", NONE, .run = command_srs_key_show,
     .summary = "Print the public half of that key, for registrars."},
    {"schedule list", NONE, JOB(command_schedule_list), .optional = FORMATS,
     .summary = "List the schedules of the SRS's jobs."},
    {"schedule run", "[NUMBER]", .most_arguments = 1, JOB(command_schedule_run),
     .summary = "Run the schedules that are due, or one of them."},
    {"run-log", NONE, JOB(command_run_log), .optional = FORMATS | HAS(FROM) | HAS(TO),
     .summary = "Print how the jobs' runs came out."},
    {"check", NONE, JOB(command_check),
     .summary = "Verify the whole registry, and name each fault."},
    {"backup", ONE("DIR"), JOB_ON_ANY_FORMAT(command_backup),
     .summary = "Write a verified backup into a new or empty folder."},
    {"restore", ONE("DIR"), .run = command_restore, .store_flags = STORE_ANY_FORMAT,
     .optional = HAS(FORCE), .summary = "Make a backup the registry."},
    {"dump", NONE, JOB(command_dump), .summary = "Print the whole registry as text."},
    {"load", NONE, .run = command_load,
     .store_flags = STORE_KEEP_OPEN | STORE_FOR_LOAD | STORE_ANY_FORMAT, .optional = HAS(EDITED),
     .summary = "Read a dump from standard input into an empty registry."},
    {"upgrade", NONE, JOB_ON_ANY_FORMAT(command_upgrade), .optional = HAS(BACKUP),
     .summary = "Convert the store of an earlier release to this one's format."},
    {0},
};
