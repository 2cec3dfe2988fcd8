/*
 * What each kind of actor may do and see. No protocol of today asks for most of this as the public.
 */
#include "common/base/text.h"
#include "common/config/config_file.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/block.h"
#include "common/registry/operations/cluster_request.h"
#include "common/registry/operations/contact_request.h"
#include "common/registry/operations/erasure.h"
#include "common/registry/operations/host_request.h"
#include "common/registry/operations/lifecycle.h"
#include "common/registry/operations/listing.h"
#include "common/registry/operations/lock.h"
#include "common/registry/operations/lookup.h"
#include "common/registry/operations/registrar_request.h"
#include "common/registry/operations/registration.h"
#include "common/registry/operations/transfer.h"
#include "common/registry/operations/transfer_request.h"
#include "tests/unit/unit.h"

static struct config config;
static struct store *store;
static const char *folder;

static void become_registrar(struct call *call, const char *id)
{
    call->actor =
        (struct actor){.kind = ACTOR_REGISTRAR, .id = id, .registrar = registrar_find(call, id)};
}

static void populate(struct call *call, void *argument)
{
    (void)argument;
    registrar_request_save(call, registrar_request_start(call, "alpha", secret_hash(arena, "s")));
    registrar_request_save(call, registrar_request_start(call, "beta", secret_hash(arena, "s")));
    become_registrar(call, "alpha");
    struct contact_edit edit = {0};
    for (size_t field = 0; field < CONTACT_FIELDS; field++) {
        edit.given[field] = true;
        list_add(arena, &edit.values[field], "private");
    }
    contact_request_create(call, "ann", &edit);
    struct registration wanted = {.name = "a.example",
                                  .entries = list_split(arena, "ns.a.example 192.0.2.1", ",")};
    wanted.contacts.given[ROLE_REGISTRANT] = true;
    list_add(arena, &wanted.contacts.ids[ROLE_REGISTRANT], "ann");
    registration_create(call, &wanted);
    wanted.name = "locked.example";
    registration_create(call, &wanted);
    call->actor = (struct actor){.kind = ACTOR_OPERATOR};
    lock_set(call, "locked.example", true);
}

static enum result run(enum actor_kind kind, call_work *work, void *argument)
{
    struct call call = {.config = &config,
                        .store = store,
                        .arena = arena,
                        .actor.kind = kind,
                        .operator_reason = "secret"};
    call_run(&call, STORE_WRITE, work, argument);
    return call.result;
}

static int set_up(void **state)
{
    (void)state;
    folder = unit_make_folder();
    assert_null(config_parse(&config, text_join(arena, folder, "/srrpd.conf"),
                             unit_copy("[registry]\ncache-size = 1\n[zone example]\n")));
    store = store_open(&config, 0);
    return !store_create(store) || run(ACTOR_OPERATOR, populate, NULL) != RESULT_OK;
}

static int tear_down(void **state)
{
    (void)state;
    store_close(store);
    config_free(&config);
    unit_remove_folder(folder);
    return 0;
}

/* Checks that the operation was denied, and lets the call go on to the next. */
#define assert_denied(operation)                                                                   \
    ((void)(operation), assert_int_equal(call_postpone_refusal(call).result, RESULT_DENIED))

static void try_the_operators_own(struct call *call, void *registrar)
{
    struct erasure erasure;
    if (registrar)
        become_registrar(call, registrar);
    assert_denied(lock_set(call, "locked.example", false));
    assert_denied(lock_set_hold(call, "a.example", true));
    assert_denied(lifecycle_remove(call, "a.example", true));
    assert_denied(transfer_by_operator(call, "a.example", "beta"));
    assert_denied(host_request_set_lock(call, "ns.a.example", true));
    assert_denied(billing_credit(call, "alpha", 100, false));
    assert_denied(block_add(call, "b.example"));
    assert_denied(erasure_erase_contact(call, &(struct erasure_request){.id = "ann"}, &erasure));
    assert_denied(registrar_request_set_suspended(call, "beta", true));
    assert_denied(registrar_request_set_auth(call, "beta", secret_hash(arena, "x"), false));
}

static void try_a_sponsors(struct call *call, void *argument)
{
    (void)argument;
    struct contact_view contact;
    struct list entries = list_split(arena, "ns.host.test", ",");
    assert_denied(registration_create(call, &(struct registration){.name = "b.example"}));
    assert_denied(registration_set_status(call, "a.example", true));
    assert_denied(registration_renew(call, "a.example", 12, 0));
    assert_denied(lifecycle_delete(call, "a.example"));
    assert_denied(transfer_request(call, "a.example"));
    assert_denied(transfer_by_auth(call, "a.example", "guess", NULL));
    assert_denied(cluster_request_create(call, &entries));
    assert_denied(cluster_request_set_entries(call, 1, &entries));
    assert_denied(host_request_add(call, "ns.host.test", &(struct edits){0}));
    assert_denied(contact_request_delete(call, "ann"));
    assert_denied(lookup_own_domain(call, "a.example", 0));
    assert_denied(lookup_own_contact(call, "ann", &contact));
    assert_denied(listing_read(call, LISTING_DOMAINS, NULL, 1));
}

TEST(a_call_that_names_no_actor_can_change_nothing)
{
    assert_int_equal(run(0, try_a_sponsors, NULL), RESULT_OK);
    assert_int_equal(run(0, try_the_operators_own, NULL), RESULT_OK);
}

TEST(neither_a_sponsor_nor_the_life_cycle_has_the_operator_s_powers)
{
    assert_int_equal(run(ACTOR_PUBLIC, try_the_operators_own, unit_copy("alpha")), RESULT_OK);
    assert_int_equal(run(ACTOR_LIFE_CYCLE, try_the_operators_own, NULL), RESULT_OK);
}

static void look_at_locked_domain(struct call *call, void *registrar)
{
    if (registrar)
        become_registrar(call, registrar);
    bool is_sponsor = text_equal(registrar, "alpha");
    const struct domain_view *view =
        lookup_domain(call, "locked.example", ~(unsigned)VIEW_AUTHORIZED);
    assert_true(view->statuses & BAN_SERVER_UPDATE);
    assert_int_equal(view->name_servers.count, 1);
    assert_int_equal(view->conditions.count > 0, is_sponsor);
    assert_int_equal(view->change_count > 0, is_sponsor);
    assert_int_equal(view->cluster != 0, is_sponsor);
    assert_int_equal(view->dates.updated_by != NULL, is_sponsor);
    assert_int_equal(view->contact_ids[ROLE_REGISTRANT].count, is_sponsor);
    assert_int_equal(view->contacts[0].id != NULL, is_sponsor);
    for (size_t field = 0; field < CONTACT_FIELDS; field++)
        assert_int_equal(view->contacts[0].fields[field].count, is_sponsor);
}

TEST(another_registrar_sees_no_more_than_the_public)
{
    assert_int_equal(run(ACTOR_PUBLIC, look_at_locked_domain, NULL), RESULT_OK);
    assert_int_equal(run(ACTOR_PUBLIC, look_at_locked_domain, unit_copy("beta")), RESULT_OK);
    assert_int_equal(run(ACTOR_PUBLIC, look_at_locked_domain, unit_copy("alpha")), RESULT_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_that_names_no_actor_can_change_nothing),
        cmocka_unit_test(neither_a_sponsor_nor_the_life_cycle_has_the_operator_s_powers),
        cmocka_unit_test(another_registrar_sees_no_more_than_the_public),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
