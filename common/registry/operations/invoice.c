#include "common/registry/operations/invoice.h"

#include "common/registry/call/actor.h"
#include "common/registry/schema/record.h"

struct invoice_choice {
    const char *registrar;
    int64_t registrar_number, entry_number;
};

static void choose(struct call *call, struct invoice_run *run, struct arena *lasting)
{
    run->search.filter.not_invoiced = true;
    struct bill_lines lines = bill_search_step(call, &run->search);
    for (size_t i = 0; i < lines.count; i++) {
        const struct bill_line *line = &lines.items[i];
        run->more = run->count == INVOICE_LINE_LIMIT;
        if (run->more)
            return;
        run->chosen = arena_grow(lasting, run->chosen, run->count, sizeof *run->chosen);
        run->chosen[run->count++] = (struct invoice_choice){
            arena_string(lasting, line->registrar), line->registrar_number, line->entry_number};
    }
}

/* Another run may have marked the entry since an earlier step chose it. */
static void mark(struct call *call, const struct invoice_run *run,
                 const struct invoice_choice *choice, struct bill_lines *lines)
{
    struct marked_entry item = ledger_walk_read_one(call, choice->registrar, choice->entry_number);
    if (!call_ok(call) || item.mark)
        return;
    struct invoice_mark mark = {.registrar = choice->registrar,
                                .number = choice->entry_number,
                                .invoice_id = run->id,
                                .invoice_date = run->date,
                                .author = author_of_call(call)};
    record_save(call, &invoice_mark_table, &mark);
    item.mark = &mark;
    bill_lines_add(call->arena, lines, bill_line_of(call, item, choice->registrar_number));
}

struct bill_lines invoice_step(struct call *call, struct invoice_run *run, struct arena *lasting)
{
    struct bill_lines lines = {0};
    if (!actor_require_operator(call))
        return lines;
    choose(call, run, lasting);
    run->over = run->more || run->search.over;
    for (size_t i = 0; run->over && i < run->count && call_ok(call); i++)
        mark(call, run, &run->chosen[i], &lines);
    return lines;
}
