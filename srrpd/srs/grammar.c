#include "srrpd/srs/grammar.h"

#include "common/base/text.h"
#include "common/xml/validator.h"

#define ROOT "NZSRSRequest"

/* clang-format off */

/* Marks a row that the draft does not have. */
#define LATER .since = (SRS_DRAFT_VERSION + 1)

/* Rows of attributes. */
#define MUST(text) {.name = (text), .required = true}
#define MAY(text) {.name = (text)}
#define FLAG(text) {.name = (text), .values = flag_values}
#define MUST_CHOOSE(text, choices) {.name = (text), .required = true, .values = (choices)}
#define MAY_CHOOSE(text, choices) {.name = (text), .values = (choices)}

/* Rows of children. */
#define ONE(text, kind) {.name = (text), .rule = &(kind)}
#define OPTIONAL(text, kind) {.name = (text), .rule = &(kind), .occurrence = XML_OPTIONAL}
#define ANY_NUMBER(text, kind) {.name = (text), .rule = &(kind), .occurrence = XML_ANY_NUMBER}
#define ONE_OR_MORE(text, kind) {.name = (text), .rule = &(kind), .occurrence = XML_ONE_OR_MORE}
#define ACTION(text, kind) ONE(text, kind)
#define LATER_ACTION(text, kind) {.name = (text), .rule = &(kind), LATER}

/* Rows that several actions have. */
#define PAGING MAY("MaxResults"), MAY("SkipResults"), FLAG("CountResults")
#define AUDIT_TEXT OPTIONAL("AuditText", plain_text)
#define DELEGATION \
    OPTIONAL("NameServers", name_servers), \
    {.name = "DNSSEC", .rule = &dnssec, .occurrence = XML_OPTIONAL, LATER}
#define SCHEDULE_KEY MUST("ActionId"), MUST_CHOOSE("ProcessName", jobs), MAY("Parameters")

static const char *const flag_values[] = {"0", "1", NULL};
static const char *const domain_statuses[] = {"Active", "PendingRelease", NULL};
static const char *const billing_statuses[] = {"PendingConfirmation", "Confirmed", NULL};
static const char *const adjustments[] = {"Credit", "Debit", NULL};
static const char *const jobs[] = {
    "BuildDnsZoneFiles", "GenerateDomainReport", "GenerateStatsReport", "ReleaseDomains",
    "RenewDomains", NULL};
static const char *const role_names[] = {
    "Administer", "CancelDomain", "Connect", "CreateDomain", "Query", "Registrar", "Registry",
    "ReleaseDomain", "Supervisor", "TransferDomain", "UncancelDomain", "UpdateDomain",
    "UpdateRegistrar", "Whois", NULL};

/* Values. */

static const struct xml_rule plain_text = {.content = XML_TEXT};
static const struct xml_rule unchecked = {.content = XML_UNCHECKED};
static const struct xml_rule timestamp = {
    XML_ATTRIBUTES(MUST("Year"), MUST("Month"), MUST("Day"), MUST("Hour"), MUST("Minute"),
                   MAY("Second"), MAY("TimeZoneOffset"))};
static const struct xml_rule date_range = {
    XML_CHILDREN(OPTIONAL("From", timestamp), OPTIONAL("To", timestamp))};

/* Contacts. */

static const struct xml_rule phone = {
    XML_ATTRIBUTES(MAY("CountryCode"), MAY("AreaCode"), MAY("LocalNumber"))};
static const struct xml_rule postal_address = {
    XML_ATTRIBUTES(MAY("Address1"), MAY("Address2"), MAY("City"), MAY("Province"),
                   MAY("PostalCode"), MAY("CountryCode"))};
static const struct xml_rule contact = {
    XML_ATTRIBUTES(MAY("Name"), MAY("Email")),
    XML_CHILDREN(OPTIONAL("PostalAddress", postal_address),
                 OPTIONAL("Phone", phone),
                 OPTIONAL("Fax", phone))};
static const struct xml_rule contact_filter = {
    XML_ATTRIBUTES(MAY("Name"), MAY("Email")),
    XML_CHILDREN(OPTIONAL("PostalAddressFilter", postal_address),
                 OPTIONAL("Phone", phone),
                 OPTIONAL("Fax", phone))};

/* Domains. */

static const struct xml_rule server = {
    XML_ATTRIBUTES(MUST("FQDN"), MAY("IP4Addr"), MAY("IP6Addr"))};
static const struct xml_rule name_servers = {XML_CHILDREN(ANY_NUMBER("Server", server))};
static const struct xml_rule server_filter = {
    XML_ATTRIBUTES(MAY("FQDN"), MAY("IP4Addr"), MAY("IP6Addr"))};
static const struct xml_rule name_server_filter = {
    XML_CHILDREN(ONE_OR_MORE("ServerFilter", server_filter))};
static const struct xml_rule ds = {
    XML_ATTRIBUTES(MUST("KeyTag"), MUST("Algorithm"), MUST("DigestType")),
    XML_CHILDREN(ONE("Digest", plain_text))};
static const struct xml_rule dnssec = {XML_CHILDREN(ANY_NUMBER("DS", ds))};
static const struct xml_rule field_list = {
    XML_ATTRIBUTES(FLAG("AdminContact"), FLAG("AuditText"), FLAG("BilledUntil"),
                   FLAG("CancelledDate"), FLAG("ChangedByRegistrarId"), FLAG("Delegate"),
                   FLAG("EffectiveFrom"), FLAG("LastActionId"), FLAG("LockedDate"),
                   FLAG("NameServers"), FLAG("RegisteredDate"), FLAG("RegistrantContact"),
                   FLAG("RegistrantRef"), FLAG("RegistrarId"), FLAG("RegistrarName"),
                   FLAG("Status"), FLAG("TechnicalContact"), FLAG("Term"),
                   {.name = "DNSSEC", .values = flag_values, LATER})};

static const struct xml_rule whois = {
    XML_ATTRIBUTES(MAY("QryId"), MUST("DomainName"), FLAG("FullResult"), MAY("SourceIP"))};
static const struct xml_rule udai_query = {
    XML_ATTRIBUTES(MAY("QryId"), MUST("DomainName"), MUST("UDAI"))};
static const struct xml_rule domain_query = {
    XML_ATTRIBUTES(MAY("QryId"), MAY_CHOOSE("Status", domain_statuses), FLAG("Delegate"),
                   MAY("Term"), MAY("RegistrantRef"), PAGING,
                   {.name = "ShowHistory", .values = flag_values, LATER}),
    XML_CHILDREN(ANY_NUMBER("DomainNameFilter", plain_text),
                 OPTIONAL("NameServerFilter", name_server_filter),
                 OPTIONAL("RegistrantContactFilter", contact_filter),
                 OPTIONAL("AdminContactFilter", contact_filter),
                 OPTIONAL("TechnicalContactFilter", contact_filter),
                 OPTIONAL("ResultDateRange", date_range),
                 OPTIONAL("SearchDateRange", date_range),
                 OPTIONAL("ChangedInDateRange", date_range),
                 OPTIONAL("RegisteredDateRange", date_range),
                 OPTIONAL("LockedDateRange", date_range),
                 OPTIONAL("CancelledDateRange", date_range),
                 OPTIONAL("BilledUntilDateRange", date_range),
                 OPTIONAL("AuditTextFilter", plain_text),
                 OPTIONAL("ActionIdFilter", plain_text),
                 OPTIONAL("FieldList", field_list))};
static const struct xml_rule domain_create = {
    XML_ATTRIBUTES(MUST("ActionId"), MUST("DomainName"), MUST("Term"), MAY("RegistrantRef"),
                   FLAG("Delegate"),
                   {.name = "DomainNameUnicode", LATER},
                   {.name = "DomainNameLanguage", LATER}),
    XML_CHILDREN(ONE("RegistrantContact", contact),
                 OPTIONAL("AdminContact", contact),
                 OPTIONAL("TechnicalContact", contact),
                 DELEGATION,
                 AUDIT_TEXT)};
static const struct xml_rule domain_update = {
    XML_ATTRIBUTES(MUST("ActionId"), MAY("UDAI"), MAY("Term"), MAY("RegistrantRef"),
                   FLAG("Cancel"), FLAG("Delegate"), FLAG("FullResult"), FLAG("Lock"),
                   FLAG("NewUDAI"), FLAG("NoAutoRenew"), FLAG("Release"), FLAG("Renew")),
    XML_CHILDREN(ONE_OR_MORE("DomainNameFilter", plain_text),
                 OPTIONAL("RegistrantContact", contact),
                 OPTIONAL("AdminContact", contact),
                 OPTIONAL("TechnicalContact", contact),
                 DELEGATION,
                 AUDIT_TEXT)};

/* Messages and the action log. */

static const struct xml_rule action_query = {
    XML_ATTRIBUTES(MAY("QryId"), MUST("ActionId"), MAY("OriginatingRegistrarId"))};
static const struct xml_rule message_query = {
    XML_ATTRIBUTES(MAY("QryId"), MAY("ActionId"), MAY("OriginatingRegistrarId"),
                   MAY("RecipientRegistrarId"), PAGING),
    XML_CHILDREN(OPTIONAL("TransDateRange", date_range),
                 OPTIONAL("AuditTextFilter", plain_text))};

/* Registrars. */

static const struct xml_rule keys = {XML_CHILDREN(ANY_NUMBER("EncryptKey", plain_text))};
static const struct xml_rule zone = {XML_ATTRIBUTES(MUST("DomainName"))};
static const struct xml_rule zones = {XML_CHILDREN(ANY_NUMBER("SecondLD", zone))};
static const struct xml_rule role = {XML_ATTRIBUTES(MUST_CHOOSE("RoleName", role_names))};
static const struct xml_rule roles = {XML_CHILDREN(ANY_NUMBER("Role", role))};

static const struct xml_rule registrar_query = {
    XML_ATTRIBUTES(MAY("QryId"), MAY("RegistrarId"), MAY("NameFilter")),
    XML_CHILDREN(OPTIONAL("ResultDateRange", date_range))};
static const struct xml_rule registrar_create = {
    XML_ATTRIBUTES(MUST("ActionId"), MUST("RegistrarId"), MUST("Name"), MUST("AccRef"), MAY("URL")),
    XML_CHILDREN(ONE("RegistrarPublicContact", contact),
                 ONE("RegistrarSRSContact", contact),
                 ONE("DefaultTechnicalContact", contact),
                 {.name = "EncryptKeys", .rule = &keys, .until = SRS_DRAFT_VERSION},
                 {.name = "EncryptKeys", .rule = &keys, .occurrence = XML_OPTIONAL, LATER},
                 OPTIONAL("Allowed2LDs", zones),
                 OPTIONAL("Roles", roles),
                 AUDIT_TEXT)};
static const struct xml_rule registrar_update = {
    XML_ATTRIBUTES(MUST("ActionId"), MAY("Name"), MAY("AccRef"), MAY("URL")),
    XML_CHILDREN(OPTIONAL("RegistrarPublicContact", contact),
                 OPTIONAL("RegistrarSRSContact", contact),
                 OPTIONAL("DefaultTechnicalContact", contact),
                 OPTIONAL("EncryptKeys", keys),
                 OPTIONAL("Allowed2LDs", zones),
                 OPTIONAL("Roles", roles),
                 AUDIT_TEXT)};

/* Billing. */

static const struct xml_rule dated_price = {
    XML_ATTRIBUTES(MUST("Amount")), XML_CHILDREN(ONE("EffectiveDate", timestamp))};
static const struct xml_rule price = {
    XML_ATTRIBUTES(MUST("Amount")), XML_CHILDREN(OPTIONAL("EffectiveDate", timestamp))};

static const struct xml_rule plain_query = {XML_ATTRIBUTES(MAY("QryId"))};
static const struct xml_rule price_set = {
    XML_ATTRIBUTES(MUST("ActionId")), XML_CHILDREN(ONE("BillingAmount", dated_price))};
static const struct xml_rule price_update = {
    XML_ATTRIBUTES(MUST("ActionId")), XML_CHILDREN(ONE("BillingAmount", price))};
static const struct xml_rule account_query = {
    XML_ATTRIBUTES(MAY("QryId"), MAY("DomainName"), MAY("RegistrantRef"), MAY("InvoiceId"),
                   MAY_CHOOSE("TransStatus", billing_statuses), PAGING),
    XML_CHILDREN(OPTIONAL("TransDateRange", date_range),
                 OPTIONAL("InvoiceDateRange", date_range))};
static const struct xml_rule account_adjustment = {
    XML_ATTRIBUTES(MUST("ActionId"), MUST("RegistrarId"), MUST("DomainName"), MUST("Months"),
                   MUST_CHOOSE("ActionType", adjustments)),
    XML_CHILDREN(ONE("TransactionDate", timestamp),
                 ONE("BillPeriodStart", timestamp),
                 ONE("BillPeriodEnd", timestamp),
                 ONE("AuditText", plain_text))};
static const struct xml_rule expiry_adjustment = {
    XML_ATTRIBUTES(MUST("ActionId"), MUST("DomainName")),
    XML_CHILDREN(ONE("NewBilledUntilDate", timestamp), ONE("AuditText", plain_text))};
static const struct xml_rule billing_extract = {
    XML_ATTRIBUTES(MUST("ActionId"), MAY("RegistrarId"), MAY("InvoiceId"), FLAG("InvoiceExtract"),
                   FLAG("ConfirmedTrans"), FLAG("InsideGracePeriod")),
    XML_CHILDREN(ONE("TransDateRange", date_range), OPTIONAL("InvoiceDate", timestamp))};
static const struct xml_rule income_query = {
    XML_ATTRIBUTES(MAY("QryId"), MUST("BaseYear"), MUST("BaseMonth"), MUST("IncomeYear"),
                   MUST("IncomeMonth"))};

/* Jobs. */

static const struct xml_rule run_log = {
    XML_ATTRIBUTES(MUST("ProcessName"), MUST("ActionStatus"), MAY("Parameters"), MAY("Control")),
    XML_CHILDREN(ONE("RunLogTimeStamp", timestamp), OPTIONAL("RunLogDetails", plain_text))};

static const struct xml_rule job_run = {
    XML_ATTRIBUTES(MUST("ActionId")), XML_CHILDREN(ONE("RunDate", timestamp))};
static const struct xml_rule run_log_create = {
    XML_ATTRIBUTES(MUST("ActionId")),
    XML_CHILDREN(ONE("FirstRunDate", timestamp), ONE("RunLog", run_log))};
static const struct xml_rule run_log_query = {
    XML_ATTRIBUTES(MAY("QryId"), MAY("ProcessName"), MAY("Parameters")),
    XML_CHILDREN(OPTIONAL("LogDateRange", date_range))};
static const struct xml_rule schedule_create = {
    XML_ATTRIBUTES(SCHEDULE_KEY, MUST("Frequency")),
    XML_CHILDREN(ONE("FirstRunDate", timestamp), OPTIONAL("FinalRunDate", timestamp), AUDIT_TEXT)};
static const struct xml_rule schedule_update = {
    XML_ATTRIBUTES(SCHEDULE_KEY, {.name = "Frequency", LATER}),
    XML_CHILDREN(ONE("FirstRunDate", timestamp), OPTIONAL("LastRunDate", timestamp), AUDIT_TEXT)};
static const struct xml_rule schedule_cancel = {
    XML_ATTRIBUTES(SCHEDULE_KEY), XML_CHILDREN(ONE("FirstRunDate", timestamp), AUDIT_TEXT)};
static const struct xml_rule schedule_query = {
    XML_ATTRIBUTES(MAY("QryId"), MAY("ProcessName"), MAY("Parameters")),
    XML_CHILDREN(OPTIONAL("ActiveOn", timestamp), OPTIONAL("FirstRunDate", timestamp))};

/* System parameters. */

static const struct xml_rule audit_details = {
    XML_ATTRIBUTES(MAY("RegistrarId"), MAY("ActionId")),
    XML_CHILDREN(OPTIONAL("AuditTime", date_range), AUDIT_TEXT)};
static const struct xml_rule parameter = {
    XML_ATTRIBUTES(MUST("Name")),
    XML_CHILDREN(ONE("ParamValue", plain_text), OPTIONAL("AuditDetails", audit_details))};
static const struct xml_rule parameters_update = {
    XML_ATTRIBUTES(MUST("ActionId")), XML_CHILDREN(ONE_OR_MORE("SysParam", parameter), AUDIT_TEXT)};

static const struct xml_rule request = {
    .content = XML_CHOICES,
    XML_ATTRIBUTES(MUST("VerMajor"), MUST("VerMinor"), MAY("RegistrarId")),
    XML_CHILDREN(ACTION("Whois", whois),
                 ACTION("UDAIValidQry", udai_query),
                 ACTION("DomainDetailsQry", domain_query),
                 ACTION("DomainCreate", domain_create),
                 ACTION("DomainUpdate", domain_update),
                 ACTION("ActionDetailsQry", action_query),
                 ACTION("GetMessages", message_query),
                 ACTION("RegistrarDetailsQry", registrar_query),
                 ACTION("RegistrarCreate", registrar_create),
                 ACTION("RegistrarUpdate", registrar_update),
                 ACTION("QryBillingAmount", plain_query),
                 ACTION("SetBillingAmount", price_set),
                 ACTION("RegistrarAccountQry", account_query),
                 ACTION("AdjustRegistrarAccount", account_adjustment),
                 ACTION("BilledUntilAdjustment", expiry_adjustment),
                 ACTION("BillingExtract", billing_extract),
                 ACTION("DeferredIncomeDetailQry", income_query),
                 ACTION("DeferredIncomeSummaryQry", income_query),
                 ACTION("BuildDnsZoneFiles", job_run),
                 ACTION("GenerateDomainReport", job_run),
                 ACTION("RunLogCreate", run_log_create),
                 ACTION("RunLogQry", run_log_query),
                 ACTION("ScheduleCreate", schedule_create),
                 ACTION("ScheduleUpdate", schedule_update),
                 ACTION("ScheduleCancel", schedule_cancel),
                 ACTION("ScheduleQry", schedule_query),
                 ACTION("SysParamsQry", plain_query),
                 ACTION("SysParamsUpdate", parameters_update),
                 LATER_ACTION("BillingAmountQry", plain_query),
                 LATER_ACTION("BillingAmountUpdate", price_update),
                 /* These are not served. They pass, so that each gets an error of its own. */
                 LATER_ACTION("AccessControlListAdd", unchecked),
                 LATER_ACTION("AccessControlListQry", unchecked),
                 LATER_ACTION("AccessControlListRemove", unchecked),
                 LATER_ACTION("AckMessage", unchecked),
                 LATER_ACTION("HandleCreate", unchecked),
                 LATER_ACTION("HandleDetailsQry", unchecked),
                 LATER_ACTION("HandleUpdate", unchecked),
                 LATER_ACTION("ResetMsgQ", unchecked),
                 LATER_ACTION("SysParamsCreate", unchecked))};

/* clang-format on */

const char *grammar_check_request(struct arena *arena, const struct xml_element *root,
                                  int64_t version)
{
    if (!text_equal(root->name, ROOT))
        return arena_format(arena, "line %zu: the root element is %s, and must be " ROOT,
                            root->line, root->name);
    return xml_validate(arena, root, &request, version).reason;
}
