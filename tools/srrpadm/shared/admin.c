#include "tools/srrpadm/shared/admin.h"

#include "common/base/escape.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/config/config_file.h"
#include "common/dns/name.h"
#include "common/registry/call/value.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/old_name.h"
#include "common/registry/schema/record_text.h"
#include "common/store/snapshot.h"

#include <stdio.h>
#include <string.h>

const char *admin_option(const struct admin *admin, enum option option)
{
    return list_first(&admin->options[option]);
}

/* There is one standard error, so there is one of these. */
static struct buffer *message_copy;

void admin_copy_messages(struct buffer *copy)
{
    message_copy = copy;
}

FILE *admin_output(const struct admin *admin)
{
    return admin->csv_file ? admin->csv_file : stdout;
}

static PRINTF(1, 0) void say(const char *format, va_list arguments)
{
    struct arena arena = {0};
    const char *text = escape_controls(&arena, arena_vformat(&arena, format, arguments));
    progress_clear();
    fprintf(stderr, "srrpadm: %s\n", text);
    if (message_copy)
        buffer_join(message_copy, text, "\n");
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
    const char *fault = config_load(&admin->config, admin->config_path);
    if (fault)
        return admin_fail("%s", fault);
    admin->store = store_open(&admin->config, store_flags);
    admin->call = (struct call){.config = &admin->config,
                                .arena = &admin->arena,
                                .actor.kind = ACTOR_OPERATOR,
                                .protocol = "srrpadm"};
    const char *reason = admin_option(admin, OPTION_REASON);
    if (reason)
        admin->call.operator_reason = value_parse_text(&admin->call, "--reason", reason);
    return call_ok(&admin->call) || admin_fail("%s", admin->call.reason);
}

struct printing_work {
    struct admin *admin;
    call_work *work;
    void *argument;
    struct arena out;
    bool worked; /* the work succeeded, so only the commit can have failed */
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
    if (done && mode != STORE_READ)
        admin->changed = true;
    if (done && admin->out.length) {
        progress_clear();
        fputs(admin->out.data, admin_output(admin));
        admin->printed = true;
    }
    char *warnings = done ? admin->warnings.data : NULL;
    for (char *line; warnings && (line = text_next_line(&warnings));)
        admin_say("%s", line);
    admin->out = admin->warnings = (struct buffer){0};
    admin->call.arena = &admin->arena;
    admin->call.store = NULL;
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

struct walk {
    struct range range;
    row_visitor *visit;
    void *argument;
    struct arena *lasting;
    const char *after, *next;
};

static void visit_page(struct call *call, void *argument)
{
    struct walk *walk = argument;
    struct page page = page_read(call, walk->range, walk->after, PAGE_ROWS);
    for (size_t i = 0; i < page.count && call_ok(call); i++)
        walk->visit(call, page.rows[i], walk->argument);
    walk->next = page.next ? arena_string(walk->lasting, page.next) : NULL;
}

bool admin_each(struct admin *admin, struct range range, row_visitor *visit, void *argument)
{
    struct walk walk = {
        .range = range, .visit = visit, .argument = argument, .lasting = &admin->arena};
    do {
        if (!admin_call(admin, STORE_READ, visit_page, &walk))
            return false;
        walk.after = walk.next;
    } while (walk.after && !ferror(admin_output(admin)));
    return true;
}

const char *admin_name(struct call *call, const struct admin *admin)
{
    const char *text = admin->arguments.items[0];
    return old_name_parse(call, arena_format(call->arena, "\"%.300s\"", text), text);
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

bool admin_has_registrar(struct admin *admin, const char *id)
{
    return admin_call(admin, STORE_READ, find_registrar, arena_string(&admin->arena, id));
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
    struct record_fault fault;
    char *rest = arena_string(arena, record_encode(arena, table, record, &fault));
    for (char *line; (line = text_next_line(&rest));) {
        if (record_line_is_secret(table, line))
            line[strcspn(line, ":")] = '\0';
        buffer_join(&admin->out, escape_controls(arena, line), "\n");
    }
}
