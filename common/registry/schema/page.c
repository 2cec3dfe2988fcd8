#include "common/registry/schema/page.h"

/* One row more than is wanted tells whether there is another page. */
static struct page read_page(struct call *call, struct range range, const char *after, size_t limit,
                             bool backwards)
{
    struct store_range wanted = {range.prefix, after, limit + 1, backwards};
    struct store_rows rows = store_scan(call->store, call->arena, range.table, wanted);
    if (rows.count <= limit)
        return (struct page){rows.rows, rows.count, NULL};
    return (struct page){rows.rows, limit, rows.rows[limit - 1].key};
}

struct page page_read(struct call *call, struct range range, const char *after, size_t limit)
{
    return read_page(call, range, after, limit, false);
}

struct page page_read_backwards(struct call *call, struct range range, const char *before,
                                size_t limit)
{
    return read_page(call, range, before, limit, true);
}

const char *page_first_key(struct call *call, struct range range)
{
    struct store_range wanted = {.prefix = range.prefix, .limit = 1};
    struct store_rows rows = store_scan(call->store, call->arena, range.table, wanted);
    return rows.count ? rows.rows[0].key : NULL;
}

void page_visit_all(struct call *call, struct range range, row_visitor *visit, void *argument)
{
    struct arena *lasting = call->arena, page_arena = {0}, visit_arena = {0};
    const char *after = NULL;
    do {
        /* `after` is in the page before, which must last until this one has been read. */
        struct arena previous = page_arena;
        page_arena = (struct arena){0};
        call->arena = &page_arena;
        struct page page = page_read(call, range, after, PAGE_ROWS);
        arena_free(&previous);
        call->arena = &visit_arena;
        for (size_t i = 0; i < page.count && call_ok(call); i++) {
            visit(call, page.rows[i], argument);
            arena_free(&visit_arena);
        }
        after = page.next;
    } while (after && call_ok(call));
    arena_free(&page_arena);
    call->arena = lasting;
}
