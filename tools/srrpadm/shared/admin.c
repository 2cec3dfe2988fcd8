#include "tools/srrpadm/shared/admin.h"

#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/registrar.h"
#include "common/store/snapshot.h"

#include "common/base/escape.h"
#include <stdio.h>
#include <string.h>

#define PAGE_ROWS 500

const char *admin_option(const struct admin *admin, enum option option)
{
    return admin->options[option].count ? admin->options[option].items[0] : NULL;
}

static PRINTF(1, 0) void say(const char *format, va_list arguments)
{
    struct arena arena = {0};
    const char *text = escape_controls(&arena, arena_vformat(&arena, format, arguments));
    progress_clear();
    fprintf(stderr, "srrpadm: %s\n", text);
    arena_free(&arena);
}

bool admin_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    return false;
}

void admin_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

bool admin_open(struct admin *admin, unsigned store_flags)
{
    const char *error = config_load(&admin->config, admin->config_path);
    if (error)
        return admin_fail("%s", error);
    admin->store = store_open(&admin->config, store_flags);
    admin->call =
        (struct call){.config = &admin->config, .arena = &admin->arena, .actor = "operator"};
    const char *reason = admin_option(admin, OPTION_REASON);
    return !reason || (admin->call.note = call_parse_text(&admin->call, "--reason", reason)) ||
           admin_fail("%s", admin->call.reason);
}

struct printing_work {
    struct admin *admin;
    call_work *work;
    void *argument;
    struct arena out;
    bool worked; /* all but the commit */
};

static void run_printing(struct call *call, void *argument)
{
    struct printing_work *printing = argument;
    printing->admin->out = printing->admin->warnings = (struct buffer){.arena = &printing->out};
    printing->work(call, printing->argument);
    printing->worked = call_ok(call);
}

bool admin_call_on(struct admin *admin, struct store *store, enum store_mode mode, call_work *work,
                   void *argument)
{
    struct arena arena = {0};
    struct printing_work printing = {.admin = admin, .work = work, .argument = argument};
    admin->call.store = store;
    admin->call.arena = &arena;
    bool done = call_run(&admin->call, mode, run_printing, &printing);
    admin->changed |= done && mode != STORE_READ;
    if (done && admin->out.length) {
        progress_clear();
        fputs(admin->out.data, stdout);
        admin->printed = true;
    }
    char *warnings = done ? admin->warnings.data : NULL;
    for (char *line; warnings && (line = text_next_line(&warnings));)
        admin_say("%s", line);
    admin->out = admin->warnings = (struct buffer){0};
    admin->call.arena = &admin->arena;
    arena_free(&printing.out);
    arena_free(&arena);
    bool in_doubt = printing.worked && mode != STORE_READ;
    return done || admin_fail("%s%s", admin->call.reason,
                              in_doubt ? "; the change may have been made all the same, so look "
                                         "before you repeat it"
                                       : "");
}

bool admin_call(struct admin *admin, enum store_mode mode, call_work *work, void *argument)
{
    return admin_call_on(admin, admin->store, mode, work, argument);
}

struct store *admin_snapshot(struct admin *admin, bool whole)
{
    progress_start("taking a snapshot");
    struct store *snapshot = snapshot_take(admin->store, whole);
    if (!snapshot)
        admin_fail("%s", store_error(admin->store));
    return snapshot;
}

struct page {
    const struct store_table *table;
    struct store_range range;
    record_visitor *visit;
    void *argument;
    struct arena *lasting;
    const char *last; /* NULL on the last page */
};

static void visit_page(struct call *call, void *argument)
{
    struct page *page = argument;
    struct store_rows rows = store_scan(call->store, call->arena, page->table, page->range);
    for (size_t i = 0; i < rows.count && call_ok(call); i++)
        page->visit(call, rows.rows[i], page->argument);
    page->last =
        rows.count == PAGE_ROWS ? arena_string(page->lasting, rows.rows[PAGE_ROWS - 1].key) : NULL;
}

bool admin_each(struct admin *admin, const struct store_table *table, const char *prefix,
                record_visitor *visit, void *argument)
{
    struct page page = {
        table, {.prefix = prefix, .limit = PAGE_ROWS}, visit, argument, &admin->arena, NULL};
    do {
        if (!admin_call(admin, STORE_READ, visit_page, &page))
            return false;
    } while ((page.range.after = page.last) && !ferror(stdout));
    return true;
}

const char *admin_name(struct call *call, const struct admin *admin)
{
    const char *text = admin->arguments.items[0];
    return call_parse_name(call, arena_format(call->arena, "\"%.300s\"", text), text);
}

const struct config_zone *admin_zone(struct admin *admin, const char *text)
{
    struct name_fault fault;
    const char *name = name_parse_zone(&admin->arena, text, &fault);
    const struct config_zone *zone = name ? config_find_zone(&admin->config, name) : NULL;
    if (!zone)
        admin_fail("%s has no [zone %s]", admin->config_path, text);
    return zone;
}

static void find_registrar(struct call *call, void *id)
{
    registrar_find(call, id);
}

const char *admin_registrar_prefix(struct admin *admin, const char *id)
{
    if (!admin_call(admin, STORE_READ, find_registrar, arena_string(&admin->arena, id)))
        return NULL;
    return text_join(&admin->arena, id, " ");
}

void admin_print(struct admin *admin, const char *name, const char *value)
{
    if (value)
        buffer_join(&admin->out, name, "=", escape_controls(admin->out.arena, value), "\n");
}

void admin_warn(struct admin *admin, const char *format, ...)
{
    struct arena *arena = admin->warnings.arena;
    va_list arguments;
    va_start(arguments, format);
    buffer_join(&admin->warnings, escape_controls(arena, arena_vformat(arena, format, arguments)),
                "\n");
    va_end(arguments);
}

void admin_print_record(struct admin *admin, const struct table *table, const void *record)
{
    struct arena *arena = admin->call.arena;
    char *rest = arena_string(arena, record_encode(arena, table, record));
    for (char *line; (line = text_next_line(&rest));) {
        if (secret_is_hash(strchrnul(line, '=') + 1))
            line[strcspn(line, ":")] = '\0';
        buffer_join(&admin->out, escape_controls(arena, line), "\n");
    }
}
