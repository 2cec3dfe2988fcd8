/* srrpadm registrar move-domains and remove: the two steps by which a registrar leaves. */
#include "common/base/money.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/registrar_removal.h"
#include "common/registry/operations/registrar_request.h"
#include "common/registry/operations/transfer_all.h"
#include "tools/srrpadm/commands/daily_work.h"

#include <stdio.h>

static const char *const nouns[HOLDING_KINDS] = {
    [HOLDING_DOMAINS] = "domain",
    [HOLDING_HOSTS] = "host",
    [HOLDING_CONTACTS] = "contact",
    [HOLDING_CLUSTERS] = "cluster",
    [HOLDING_DOMAIN_REQUESTS] = "pending request for a domain",
    [HOLDING_CONTACT_REQUESTS] = "pending request for a contact",
};

/* How many objects of one kind a registrar has, and the first of them. */
struct tally {
    size_t count;
    const char *first;
};

/* One pass over a registrar's objects of one kind, with a transaction for each batch. */
struct pass {
    struct admin *admin;
    const char *registrar, *gaining;
    enum holding_kind kind;
    void (*change)(struct call *call, const struct pass *pass,
                   const struct list *ids); /* or NULL */
    bool has_changed;                       /* by an earlier batch, of this pass or another */

    /* A transaction moves a copy, since it may be run again. */
    struct pass_place {
        const char *after;
        struct tally tally;
    } reached, if_committed;
};

static void take_batch(struct call *call, void *argument)
{
    struct pass *pass = argument;
    struct arena *lasting = &pass->admin->arena;
    struct holding_batch batch =
        holding_read(call, pass->registrar, pass->kind, pass->reached.after);
    struct pass_place *place = &pass->if_committed;
    *place = pass->reached;
    place->after = batch.next ? arena_string(lasting, batch.next) : NULL;
    if (batch.ids.count == 0)
        return;
    if (!place->tally.first)
        place->tally.first = arena_string(lasting, batch.ids.items[0]);
    place->tally.count += batch.ids.count;
    if (pass->change)
        pass->change(call, pass, &batch.ids);
}

/* Leaves the count in pass->reached. */
static bool run_pass(struct pass *pass, enum holding_kind kind)
{
    pass->kind = kind;
    pass->reached = (struct pass_place){0};
    do {
        if (!admin_call(pass->admin, pass->change ? STORE_MAY_WRITE : STORE_READ, take_batch, pass))
            return false;
        size_t count = pass->if_committed.tally.count - pass->reached.tally.count;
        pass->reached = pass->if_committed;
        if (pass->change && count > 0)
            pass->has_changed = true;
        progress_count(count);
    } while (pass->reached.after);
    return true;
}

struct inventory {
    struct tally kinds[HOLDING_KINDS];
    int64_t balance;
    bool suspended;
    const char *registrar;
};

static void read_registrar(struct call *call, void *argument)
{
    struct inventory *inventory = argument;
    const struct registrar *registrar = registrar_find(call, inventory->registrar);
    const struct account *account = registrar ? account_find(call, registrar->id) : NULL;
    if (!account)
        return;
    inventory->balance = account->balance;
    inventory->suspended = registrar->suspended;
}

static bool take_inventory(struct admin *admin, struct inventory *inventory)
{
    struct pass pass = {.admin = admin, .registrar = admin->arguments.items[0]};
    inventory->registrar = pass.registrar;
    if (!admin_call(admin, STORE_READ, read_registrar, inventory))
        return false;
    progress_start("counting");
    for (enum holding_kind kind = 0; kind < HOLDING_KINDS; kind++) {
        if (!run_pass(&pass, kind))
            return false;
        inventory->kinds[kind] = pass.reached.tally;
    }
    progress_clear();
    return true;
}

/* In the order that transfer_all_move needs. */
static const enum holding_kind moved_kinds[] = {HOLDING_HOSTS, HOLDING_DOMAINS, HOLDING_CONTACTS,
                                                HOLDING_CLUSTERS};

static const char *describe_counts(struct arena *arena, const struct inventory *inventory)
{
    const struct tally *kinds = inventory->kinds;
    return arena_format(arena, "domains: %zu, outside hosts: %zu, contacts: %zu, clusters: %zu",
                        kinds[HOLDING_DOMAINS].count, kinds[HOLDING_HOSTS].count,
                        kinds[HOLDING_CONTACTS].count, kinds[HOLDING_CLUSTERS].count);
}

static void check_move(struct call *call, void *argument)
{
    const struct pass *pass = argument;
    if (!transfer_all_check(call, pass->registrar, pass->gaining))
        return;
    const struct registrar *gaining = registrar_find(call, pass->gaining);
    if (gaining && gaining->suspended)
        admin_warn(pass->admin, "%s is suspended, and cannot manage domains until you resume it",
                   gaining->id);
}

/* The first message is committed with the first change, so that no cut can lose it. */
static void move_batch(struct call *call, const struct pass *pass, const struct list *ids)
{
    if (!transfer_all_check(call, pass->registrar, pass->gaining))
        return;
    if (!pass->has_changed)
        transfer_all_tell(call, pass->registrar, pass->gaining, "started");
    for (size_t i = 0; i < ids->count && call_ok(call); i++)
        transfer_all_move(call, pass->kind, ids->items[i], pass->gaining);
}

static void finish_move(struct call *call, void *argument)
{
    const struct pass *pass = argument;
    if (holding_read(call, pass->registrar, HOLDING_DOMAINS, NULL).ids.count > 0)
        call_refuse(call, RESULT_INVALID,
                    "%s has gained domains meanwhile; suspend it, and run the command again",
                    pass->registrar);
    else if (pass->has_changed)
        transfer_all_tell(call, pass->registrar, pass->gaining, "finished");
}

bool command_registrar_move_domains(struct admin *admin)
{
    struct pass pass = {.admin = admin,
                        .registrar = admin->arguments.items[0],
                        .gaining = admin->arguments.items[1],
                        .change = move_batch};
    struct inventory inventory = {0};
    if (!admin_call(admin, STORE_READ, check_move, &pass) || !take_inventory(admin, &inventory))
        return false;
    const char *counts = describe_counts(&admin->arena, &inventory);
    if (admin_option(admin, OPTION_DRY_RUN)) {
        printf("would move from %s to %s: %s\n", pass.registrar, pass.gaining, counts);
        return true;
    }
    admin->call.rules |= RULE_CHANGES_IN_BULK;
    for (size_t i = 0; i < COUNT(moved_kinds); i++) {
        enum holding_kind kind = moved_kinds[i];
        progress_start_bar(text_join(&admin->arena, "moving ", nouns[kind], "s"),
                           inventory.kinds[kind].count);
        if (!run_pass(&pass, kind))
            return admin_fail("the move is not finished; run the command again to go on");
    }
    if (!admin_call(admin, STORE_MAY_WRITE, finish_move, &pass))
        return false;
    progress_clear();
    printf("moved from %s to %s: %s\n", pass.registrar, pass.gaining, counts);
    return true;
}

static const char *describe_tally(struct arena *arena, enum holding_kind kind, struct tally tally)
{
    if (tally.count == 1)
        return arena_format(arena, "the %s %s", nouns[kind], tally.first);
    return arena_format(arena, "the %s %s and %zu more", nouns[kind], tally.first, tally.count - 1);
}

/* A cluster that no domain uses is of no worth, and so is never in the way. */
static bool is_in_the_way(const struct admin *admin, enum holding_kind kind)
{
    return kind == HOLDING_DOMAINS ||
           (kind != HOLDING_CLUSTERS && !admin_option(admin, OPTION_FORCE));
}

static bool check_empty(struct admin *admin, const struct inventory *inventory)
{
    struct arena *arena = &admin->arena;
    struct list held = {0};
    for (enum holding_kind kind = 0; kind < HOLDING_KINDS; kind++)
        if (inventory->kinds[kind].count > 0 && is_in_the_way(admin, kind))
            list_add(arena, &held, describe_tally(arena, kind, inventory->kinds[kind]));
    bool has_objects = held.count > 0;
    if (inventory->balance != 0)
        list_add(arena, &held,
                 text_join(arena, "a balance of ", money_format(arena, inventory->balance)));
    if (held.count == 0)
        return true;
    admin_say("registrar %s still has %s", inventory->registrar, list_join(arena, &held, "; "));
    if (inventory->kinds[HOLDING_DOMAINS].count > 0)
        admin_say("registrar move-domains gives its domains, hosts and contacts to another");
    else if (has_objects)
        admin_say("--force deletes its contacts and hosts, and cancels its requests");
    if (inventory->balance != 0)
        admin_say("once the balance is settled, book that: registrar credit %s %s --reason TEXT",
                  inventory->registrar, money_format(arena, -inventory->balance));
    return false;
}

static void discard_batch(struct call *call, const struct pass *pass, const struct list *ids)
{
    for (size_t i = 0; i < ids->count && call_ok(call); i++)
        registrar_removal_discard(call, pass->kind, ids->items[i]);
}

static void suspend(struct call *call, void *argument)
{
    const struct pass *pass = argument;
    registrar_request_set_suspended(call, pass->registrar, true);
}

static void finish_removal(struct call *call, void *argument)
{
    const struct pass *pass = argument;
    registrar_removal_finish(call, pass->registrar);
}

/* Only a suspended registrar stays as it was counted, so any other is suspended and counted anew.
 */
static bool remove_registrar(struct pass *pass, struct inventory *inventory)
{
    struct admin *admin = pass->admin;
    if (!inventory->suspended &&
        (!admin_call(admin, STORE_WRITE, suspend, pass) || !take_inventory(admin, inventory) ||
         !check_empty(admin, inventory)))
        return false;
    progress_start("removing what is left");
    for (enum holding_kind kind = HOLDING_HOSTS; kind < HOLDING_KINDS; kind++)
        if (inventory->kinds[kind].count > 0 && !run_pass(pass, kind))
            return false;
    return admin_call(admin, STORE_WRITE, finish_removal, pass);
}

bool command_registrar_remove(struct admin *admin)
{
    struct pass pass = {
        .admin = admin, .registrar = admin->arguments.items[0], .change = discard_batch};
    struct inventory inventory = {0};
    bool is_dry_run = admin_option(admin, OPTION_DRY_RUN);
    if (!take_inventory(admin, &inventory) || !check_empty(admin, &inventory))
        return false;
    if (!is_dry_run && !remove_registrar(&pass, &inventory))
        return admin_fail("%s is not removed, and may have been suspended", pass.registrar);
    progress_clear();
    printf("%s registrar %s", is_dry_run ? "would remove" : "removed", pass.registrar);
    for (enum holding_kind kind = 0; kind < HOLDING_KINDS; kind++)
        if (inventory.kinds[kind].count > 0)
            printf("; %s", describe_tally(&admin->arena, kind, inventory.kinds[kind]));
    putchar('\n');
    return true;
}
