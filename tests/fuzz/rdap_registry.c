#include "tests/fuzz/rdap_registry.h"

#include "common/base/text.h"
#include "common/registry/operations/lookup.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/tables.h"
#include "tests/fuzz/scratch.h"

/* Controls outside ASCII, which an old or an edited record may hold. */
#define CONTROLS "\xc2\x85\xe2\x80\xa8\xe2\x80\xae"

#define OF_A " SRRP/1.0\nregistrar-id=a\nregistrar-auth=s\n"
#define OF_B " SRRP/1.0\nregistrar-id=b\nregistrar-auth=s\n"
static const char *const population[] = {
    ("CREATE CONTACT" OF_A "contact-id=PRIVATE-1\nname=PRIVATE\norganization=PRIVATE\n"
     "street=PRIVATE\ncity=PRIVATE\nprovince=PRIVATE\npostal-code=PRIVATE\ncountry=NZ\n"
     "email=PRIVATE@a.ex\n"),
    ("CREATE CONTACT" OF_A "contact-id=PRIVATE-2\nname=" AWKWARD_TEXT "\norganization=O\n"
     "street=" AWKWARD_TEXT "\nstreet=2\ncity=PRIVATE\ncountry=NZ\nemail=a&b?c@a.ex\n"
     "phone=+64.41x2\nfax=+64.42\ndisclose=name,organization,street,phone,fax,email\n"),
    /* It discloses its name, but is used only in a role that is not public. */
    ("CREATE CONTACT" OF_A "contact-id=PRIVATE-3\nname=PRIVATE\ncity=PRIVATE\ncountry=NZ\n"
     "email=PRIVATE@a.ex\ndisclose=name\n"),
    ("SET CONTACTS" OF_A "domain-name=a.ex\nregistrant=PRIVATE-1\nadmin-contact=PRIVATE-2\n"
     "tech-contact=PRIVATE-2\nbilling-contact=PRIVATE-3\n"),
    ("SET DNSSEC" OF_A "domain-name=a.ex\n"
     "ds=1 13 2 2bb183af5f22588179a53b0a98631fad1a2921182bb183af5f22588179a53b0a\n"),
    ("CREATE DOMAIN" OF_A "domain-name=gone.ex\nregistrant=PRIVATE-2\n"
     "ns1-name=ns.out.net\n"),
    ("DELETE DOMAIN" OF_A "domain-name=gone.ex\n"),
    ("SET EXPIRE" OF_A "domain-name=a.ex\nexpiry-date=2033-03-04\n"),
    ("CREATE DOMAIN" OF_A "domain-name=xn--caf-dma.co.ex\ndomain-auth=PRIVATE\n"
     "tech-contact=PRIVATE-1\nns1-name=ns.xn--caf-dma.co.ex\nns1-address=8.8.8.8\n"
     "ns1-address=2001:4860::8\n"),
    ("TRANSFER DOMAIN" OF_B "domain-name=xn--caf-dma.co.ex\ndomain-auth=PRIVATE\n"),
};

/* The registrar b keeps no details, and so is shown by its id. */
static void describe_registrar(struct call *call)
{
    static const char *const contact[CONTACT_FIELDS] = {
        AWKWARD_TEXT,  AWKWARD_TEXT, (AWKWARD_TEXT CONTROLS),
        AWKWARD_TEXT,  AWKWARD_TEXT, "<\">",
        "NZ",          "+64.43x4",   "+64.44",
        "\"<a>\"@a.ex"};
    struct registrar *registrar = record_load(call, &registrar_table, "a");
    struct registrar_details *details = &registrar->details;
    details->name = "<i>A/\xc3\x84 & \"Co\"</i>";
    details->iana_id = 292;
    details->url = "https://b\xc3\xbc"
                   "cher.ex/'?a=1&b=%";
    details->rdap_url = "https://rdap.a.ex/'&/";
    details->abuse_email = "abuse'&@a.ex";
    details->abuse_phone = "+64.45";
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        list_add(call->arena, &details->contact[field], contact[field]);
    registrar->account_ref = PRIVATE_MARKER;
    list_add(call->arena, &registrar->srs_contact, "name " PRIVATE_MARKER);
    list_add(call->arena, &registrar->tech_contact, "name " PRIVATE_MARKER);
    list_add(call->arena, &registrar->subjects, "CN=" PRIVATE_MARKER);
    record_save(call, &registrar_table, registrar);
}

static void edit_domain_and_host(struct call *call)
{
    struct domain *domain = record_load(call, &domain_table, domain_key(call->arena, "a.ex"));
    domain->registry_lock = domain->registry_hold = domain->registrant_ref = PRIVATE_MARKER;
    list_add(call->arena, &domain->keys, "257 3 15 l02Woi0iS8Aa25FQkUd9RMzZHJpBoRQwAQEX1SxZJA4=");
    list_add(call->arena, &domain->contacts[ROLE_TECH], "PRIVATE-1");
    record_save(call, &domain_table, domain);
    struct host *host = record_load(call, &host_table, host_key(call->arena, "ns.a.ex"));
    host->lock = PRIVATE_MARKER;
    record_save(call, &host_table, host);
}

/* One more at an address than a search lists. */
static void add_many_hosts(struct call *call)
{
    struct host host =
        *(struct host *)record_load(call, &host_table, host_key(call->arena, "ns.a.ex"));
    host.addresses = list_split(call->arena, "9.9.9.9", " ");
    for (int i = 0; i <= LOOKUP_HOST_LIMIT; i++) {
        host.record = (struct record){0};
        host.name = arena_format(call->arena, "ns%d.a.ex", i);
        record_save(call, &host_table, &host);
    }
}

static void edit_records(struct call *call, void *unused)
{
    (void)unused;
    describe_registrar(call);
    edit_domain_and_host(call);
    add_many_hosts(call);
}

struct config *rdap_registry_open(struct arena *arena)
{
    struct config *config = scratch_open();
    for (size_t i = 0; i < COUNT(population); i++)
        scratch_ask_srrp(population[i]);
    scratch_transact(arena, STORE_WRITE, edit_records, NULL);
    return config;
}
