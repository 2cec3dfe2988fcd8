#include "tools/srrpadm/statistics/gather.h"

#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/statistics/life.h"

#include <string.h>

static void add_registrar(struct call *call, struct store_row row, void *summary)
{
    const struct registrar *registrar = record_of_row(call, &registrar_table, row);
    if (registrar)
        summary_add_registrar(summary, registrar->id, registrar->details.name, !registrar->removed);
}

/* Events and domains are both in the order of their names, so the two are read side by side. */
struct walk {
    struct life life;
    struct arena page_arena;
    struct page domains;
    size_t next; /* the first row of that page that has not been dealt with */
};

static void read_domains(struct call *call, struct walk *walk)
{
    struct arena *own = call->arena, previous = walk->page_arena;
    walk->page_arena = (struct arena){0};
    call->arena = &walk->page_arena;
    walk->domains =
        page_read(call, range_whole(&domain_table.store), walk->domains.next, PAGE_ROWS);
    walk->next = 0;
    call->arena = own;
    arena_free(&previous);
}

/* NULL when all domains have been dealt with. */
static const char *next_domain_key(struct call *call, struct walk *walk)
{
    if (walk->next == walk->domains.count && walk->domains.next)
        read_domains(call, walk);
    return walk->next < walk->domains.count ? walk->domains.rows[walk->next].key : NULL;
}

static void finish_with_next_domain(struct call *call, struct walk *walk)
{
    struct arena *own = call->arena, arena = {0};
    call->arena = &arena;
    life_finish(&walk->life, record_of_row(call, &domain_table, walk->domains.rows[walk->next++]));
    call->arena = own;
    arena_free(&arena);
}

/* Finishes the name whose events have been read, and all domains before `name`, or to the end. */
static void move_on_to(struct call *call, struct walk *walk, const char *name)
{
    const char *limit = name ? domain_key(call->arena, name) : NULL, *key;
    if (walk->life.name &&
        !text_equal(next_domain_key(call, walk), domain_key(call->arena, walk->life.name)))
        life_finish(&walk->life, NULL);
    while (call_ok(call) && (key = next_domain_key(call, walk)) &&
           (!limit || strcmp(key, limit) < 0))
        finish_with_next_domain(call, walk);
}

static void add_event(struct call *call, struct store_row row, void *argument)
{
    struct walk *walk = argument;
    const struct event *event = record_of_row(call, &event_table, row);
    if (!event)
        return;
    if (!text_equal(event->name, walk->life.name))
        move_on_to(call, walk, event->name);
    life_add_event(&walk->life, event);
    progress_count(1);
}

static void add_domains(struct call *call, struct summary *summary)
{
    struct walk walk = {.life.summary = summary};
    read_domains(call, &walk);
    page_visit_all(call, events_of_type(call->arena, OBJECT_DOMAIN), add_event, &walk);
    move_on_to(call, &walk, NULL);
    arena_free(&walk.life.arena);
    arena_free(&walk.page_arena);
}

/* Payments, and corrections that are for no domain, only change what a registrar has paid in. */
static void add_income(struct call *call, struct store_row row, void *summary)
{
    const struct ledger_entry *entry = record_of_row(call, &ledger_table, row);
    progress_count(1);
    if (entry && (entry->kind == LEDGER_CHARGE || entry->kind == LEDGER_REFUND ||
                  entry->item == ITEM_ADJUSTMENT))
        summary_add_fact(summary, entry->domain, entry->registrar,
                         (struct fact){FIGURE_INCOME, ledger_date(entry), -entry->amount});
}

static void add_all(struct call *call, void *argument)
{
    struct summary *summary = argument;
    page_visit_all(call, range_whole(&registrar_table.store), add_registrar, summary);
    if (summary->only_registrar && summary->registrar_count == 0)
        call_refuse(call, RESULT_INVALID, "there is no registrar %s", summary->only_registrar);
    progress_start("reading the domains' events");
    add_domains(call, summary);
    progress_start("reading the ledger");
    page_visit_all(call, range_whole(&ledger_table.store), add_income, summary);
    if (summary->overflowed)
        call_refuse(call, RESULT_FAILED,
                    "the income is too large to add up; take a shorter period");
}

bool gather_summary(struct admin *admin, struct summary *summary)
{
    struct store *snapshot = admin_snapshot(admin, true);
    summary_start(summary);
    bool done = snapshot && admin_call_on(admin, snapshot, STORE_READ, add_all, summary);
    store_close(snapshot);
    summary_finish(summary);
    return done;
}
