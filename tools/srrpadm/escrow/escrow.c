#include "tools/srrpadm/escrow/escrow.h"

#include "common/base/date.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "tools/srrpadm/escrow/history.h"
#include "tools/srrpadm/escrow/manifest.h"
#include "tools/srrpadm/escrow/pack.h"
#include "tools/srrpadm/shared/last_success.h"

#include <sodium.h>
#include <time.h>

#define RESEND_LIMIT 65535 /* by the schema */
#define SINCE_LAST "last"

struct escrow {
    struct admin *admin;
    struct output output;
    struct pack_keys keys;
    struct deposit_history history;
    const struct deposit_record *since; /* NULL for a full deposit */
    struct deposit_record deposit;
    struct document document;
    struct manifest manifest;
    int64_t written; /* the objects in this deposit's contents */
};

static bool read_options(struct escrow *escrow)
{
    struct admin *admin = escrow->admin;
    struct document *document = &escrow->document;
    const char *resend = admin_option(admin, OPTION_RESEND);
    bool packed = admin_option(admin, OPTION_PACK);
    if (resend && !text_parse_number(resend, 0, RESEND_LIMIT, &document->resend))
        return admin_fail("--resend takes a number from 0 to %d", RESEND_LIMIT);
    if (!packed &&
        (admin_option(admin, OPTION_AGENT_KEY) || admin_option(admin, OPTION_SIGNING_KEY)))
        return admin_fail("--agent-key and --signing-key need --pack");
    if (admin_option(admin, OPTION_FORCE) && admin_option(admin, OPTION_SINCE))
        return admin_fail("--force forgets the earlier deposits, so it cannot go with --since");
    document->zone = admin_zone(admin, admin->arguments.items[0]);
    return document->zone && (!packed || pack_read_keys(admin, &escrow->keys)) &&
           output_choose(&admin->arena, &escrow->output, admin_option(admin, OPTION_OUTPUT),
                         document->zone, packed);
}

/* Sets `last` to the last deposit in the folder, if the store knows it. */
static bool find_last_in_folder(const struct escrow *escrow, const struct deposit_record **last)
{
    struct deposit_record named;
    if (!output_read_last(&escrow->output, &named))
        return false;
    const struct deposit_record *known = deposit_history_find(&escrow->history, named.id);
    *last = known && text_equal(known->run, named.run) ? known : NULL;
    return true;
}

static bool choose_since(struct escrow *escrow)
{
    const struct deposit_history *history = &escrow->history;
    const char *id = admin_option(escrow->admin, OPTION_SINCE);
    if (!id)
        return true;
    if (!text_equal(id, SINCE_LAST)) {
        escrow->since = deposit_history_find(history, id);
        return escrow->since || deposit_history_refuse(history, id);
    }
    escrow->since = deposit_history_latest(history);
    if (!escrow->output.file && !find_last_in_folder(escrow, &escrow->since))
        return false;
    /* The agent has refused the last one, and this one takes its place. */
    if (escrow->since && escrow->document.resend)
        escrow->since = deposit_history_find(history, escrow->since->previous_id);
    if (!escrow->since)
        admin_say("the registry knows no deposit for this one to follow, so it is a full one");
    return true;
}

static bool add_deletion(enum escrow_kind kind, const char *key, void *argument)
{
    struct document *document = argument;
    struct arena arena = {0};
    struct buffer line = {.arena = &arena};
    element_write_deletion(&(struct xml_writer){.out = &line}, kind, key);
    buffer_add_byte(&line, '\n');
    document->deleted[kind]++;
    bool added = sealed_file_add(document->deletes, line.data, line.length);
    arena_free(&arena);
    return added;
}

static void add_object(struct call *call, struct escrow_object object, void *argument)
{
    struct escrow *escrow = argument;
    bool wanted = false;
    if (!manifest_add(&escrow->manifest, object, &wanted) ||
        (wanted &&
         !sealed_file_add(escrow->document.contents, object.xml->data, object.xml->length)))
        call_refuse(call, RESULT_FAILED, "no deposit was made");
    escrow->document.counts[object.kind]++;
    escrow->written += wanted;
    progress_count(1);
}

static void add_objects(struct call *call, void *argument)
{
    struct escrow *escrow = argument;
    call->now = escrow->deposit.watermark;
    escrow_walk(call, escrow->document.zone, add_object, escrow);
}

/* The watermark is read after the snapshot, so that no time in the deposit is later. */
static bool start_deposit(struct escrow *escrow)
{
    struct admin *admin = escrow->admin;
    struct deposit_record *deposit = &escrow->deposit;
    *deposit = deposit_history_next(&admin->arena, &escrow->history, time(NULL));
    deposit->previous_id = escrow->since ? escrow->since->id : NULL;
    bool afresh = admin_option(admin, OPTION_FORCE);
    escrow->manifest = (struct manifest){
        .admin = admin,
        .latest = afresh ? NULL : deposit_history_latest(&escrow->history),
        .deposit = deposit,
        .since = escrow->since ? escrow->since->number : 0,
        .oldest = afresh ? deposit->number : deposit->number - DEPOSIT_HISTORY_LIMIT + 1,
        .on_deletion = add_deletion,
        .argument = &escrow->document};
    return output_name(&escrow->output, &escrow->document);
}

/* The objects go to temporary files first, since the deletions and the counts come before them in
 * the file. */
static bool collect(struct escrow *escrow)
{
    struct admin *admin = escrow->admin;
    struct document *document = &escrow->document;
    if (!(document->deletes = sealed_file_open(&admin->arena, escrow->output.folder)) ||
        !(document->contents = sealed_file_open(&admin->arena, escrow->output.folder)))
        return false;
    struct store *snapshot = admin_snapshot(admin, false);
    progress_start("reading objects");
    bool walked = snapshot && start_deposit(escrow) &&
                  admin_call_on(admin, snapshot, STORE_READ, add_objects, escrow);
    store_close(snapshot);
    return walked && manifest_finish(&escrow->manifest) && sealed_file_rewind(document->deletes) &&
           sealed_file_rewind(document->contents);
}

/* The report follows the data, so that a script which sends the files can wait for it. */
static bool write_files(struct escrow *escrow)
{
    struct output *output = &escrow->output;
    struct stream xml = document_stream(output->arena, &escrow->document);
    progress_start_bar("writing", (size_t)xml.size);
    bool written = output->packed ? pack_write(&escrow->keys, output, &xml)
                                  : output_write_stream(output, output_data_path(output, 1), &xml);
    struct stream report = {.arena = output->arena};
    stream_add_text(&report, document_report(output->arena, &escrow->document, time(NULL)));
    return written && output_write_stream(output, output_report_path(output), &report) &&
           (output->file || output_write_last(output));
}

static void print_summary(struct escrow *escrow)
{
    static const char *const count_names[] = {"domains", "hosts", "contacts", "registrars",
                                              "blocked-names"};
    struct admin *admin = escrow->admin;
    struct arena *arena = &admin->arena;
    const struct document *document = &escrow->document;
    int64_t deleted = 0;
    admin->out = (struct buffer){.arena = arena};
    admin_print(admin, "deposit-id", escrow->deposit.id);
    admin_print(admin, "type", document_type(document));
    admin_print(admin, "previous-id", escrow->deposit.previous_id);
    admin_print(admin, "watermark", date_format_time(arena, escrow->deposit.watermark));
    for (size_t kind = 0; kind < COUNT(count_names); kind++)
        admin_print(admin, count_names[kind], text_number(arena, document->counts[kind], 1));
    for (enum escrow_kind kind = 0; kind < ESCROW_KINDS; kind++)
        deleted += document->deleted[kind];
    if (escrow->since) {
        admin_print(admin, "changed", text_number(arena, escrow->written, 1));
        admin_print(admin, "deleted", text_number(arena, deleted, 1));
    }
    for (size_t i = 0; i < escrow->output.written.count; i++)
        admin_print(admin, "file", escrow->output.written.items[i]);
    progress_clear();
    fputs(buffer_text(&admin->out), admin_output(admin));
    admin->out = (struct buffer){0};
}

static bool make_deposit(struct escrow *escrow)
{
    struct admin *admin = escrow->admin;
    if (!collect(escrow) || !write_files(escrow)) {
        output_abandon(&escrow->output);
        manifest_discard(admin, &escrow->deposit);
        return false;
    }
    if (!deposit_history_add(admin, &escrow->deposit, escrow->manifest.oldest))
        return admin_fail("%s is whole, but no differential deposit can follow it; make the next "
                          "one a full one",
                          output_data_path(&escrow->output, 1));
    last_success_record(admin, REGULAR_DEPOSIT, escrow->document.zone);
    /* If this fails, the next deposit does it. */
    manifest_remove_replaced(admin, &escrow->deposit);
    print_summary(escrow);
    return true;
}

bool command_escrow(struct admin *admin)
{
    struct escrow escrow = {.admin = admin};
    escrow.document = (struct document){.config = &admin->config, .deposit = &escrow.deposit};
    if (sodium_init() < 0)
        return admin_fail("libsodium cannot be used");
    bool done = read_options(&escrow) &&
                deposit_history_read(admin, escrow.document.zone, &escrow.history) &&
                choose_since(&escrow) && make_deposit(&escrow);
    manifest_free(&escrow.manifest);
    sealed_file_close(escrow.document.deletes);
    sealed_file_close(escrow.document.contents);
    openpgp_close(escrow.keys.openpgp);
    return done;
}
