/*
 * EPP sessions. The input's first letter chooses the settings: o for host objects and DS data, k
 * for host attributes and key data. A form feed then starts each further connection, which has a +
 * for each 35 days that pass before it, a letter for its sender, and what that sends.
 */
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/epp/namespaces.h"
#include "common/registry/schema/tables.h"
#include "srrpd/epp/frame.h"
#include "tests/fuzz/scratch.h"

#include <string.h>

#define SENDER_LETTERS "abcdr"

static const struct sender {
    const char *registrar; /* logs in first, unless it is NULL */
    bool names_everything; /* at the login; or else only domains */
    bool is_raw; /* it sends the bytes as they are; or else as the inside of a <command> */
} senders[] = {{"a", true, false},
               {"b", true, false},
               {"a", false, false},
               {NULL, false, false},
               {NULL, false, true}};

#define POSTAL                                                                                     \
    "<contact:postalInfo type='loc'><contact:name>N</contact:name><contact:addr>"                  \
    "<contact:city>C</contact:city><contact:cc>NZ</contact:cc></contact:addr>"                     \
    "</contact:postalInfo><contact:email>n@mail.test</contact:email>"                              \
    "<contact:authInfo><contact:pw>pw</contact:pw></contact:authInfo>"

/* Beside what scratch_open makes. */
static const char *const population[] = {
    ("a<create><contact:create><contact:id>one</contact:id>" POSTAL "</contact:create></create>"),
    ("a<create><contact:create><contact:id>two</contact:id>" POSTAL "</contact:create></create>"),
    ("a<create><domain:create><domain:name>e.ex</domain:name><domain:registrant>one"
     "</domain:registrant><domain:authInfo><domain:pw>pw</domain:pw></domain:authInfo>"
     "</domain:create></create>"),
    "b<create><domain:create><domain:name>b.ex</domain:name></domain:create></create>"};

/* Asked after each input that has changed something, so that what it stored is also written out. */
static const char *const questions[] = {
    "a<info><domain:info><domain:name>a.ex</domain:name></domain:info></info>",
    "a<info><domain:info><domain:name>e.ex</domain:name></domain:info></info>",
    "a<info><host:info><host:name>ns.a.ex</host:name></host:info></info>",
    "a<info><contact:info><contact:id>one</contact:id></contact:info></info>",
    "c<poll op='req'/>",
    "b<poll op='req'/>"};

struct outcome {
    struct arena *arena;
    const char *records; /* as they were after the last success */
    int code;            /* of the last response */
    bool has_changed;
};

/* All records but those that a refusal may leave. */
static const char *records_now(struct arena *arena)
{
    static const struct table *const ignored[] = {&guesses_table, NULL};
    return scratch_records(arena, ignored);
}

static void add_frame(struct buffer *out, const char *inside, size_t length)
{
    struct buffer frame = {.arena = out->arena};
    epp_frame_begin(&frame);
    buffer_add(&frame, "<epp");
    for (const struct xml_namespace *row = epp_namespaces; row->uri; row++)
        buffer_join(&frame, " xmlns", *row->prefix ? ":" : "", row->prefix, "='", row->uri, "'");
    buffer_add(&frame, "><command>");
    buffer_append(&frame, inside, length);
    buffer_add(&frame, "</command></epp>");
    epp_frame_end(&frame);
    buffer_append(out, frame.data, frame.length);
}

static void add_login(struct buffer *out, const struct sender *sender)
{
    struct buffer login = {.arena = out->arena};
    buffer_join(&login, "<login><clID>", sender->registrar, "</clID><pw>s</pw><options>",
                "<version>1.0</version><lang>en</lang></options><svcs><objURI>",
                epp_namespaces[EPP_DOMAIN].uri, "</objURI><svcExtension>");
    for (enum epp_namespace which = EPP_HOST; sender->names_everything && which < EPP_NAMESPACES;
         which++)
        buffer_join(&login, "<extURI>", epp_namespaces[which].uri, "</extURI>");
    buffer_add(&login, "</svcExtension></svcs></login>");
    add_frame(out, login.data, login.length);
}

/* Requires one whole frame of well-formed XML, and returns its <epp>. */
static const struct xml_element *read_reply(struct arena *arena, const struct buffer *reply)
{
    static const struct xml_limits limits = {.depth = 16, .elements = SIZE_MAX, .attributes = 16};
    const char *fault = NULL;
    REQUIRE(epp_frame_scan(reply).length == reply->length);
    const struct xml_element *root =
        xml_read_with_namespaces(arena, reply->data + EPP_HEADER_BYTES,
                                 reply->length - EPP_HEADER_BYTES, limits, epp_namespaces, &fault);
    REQUIRE(root && text_equal(root->name, "epp"));
    return root;
}

static void take_reply(const struct session *session, const char *log, void *context)
{
    struct outcome *outcome = context;
    if (session->reply.length == 0) {
        REQUIRE(session->closing && session->input_ended);
        return;
    }
    const struct xml_element *root = read_reply(outcome->arena, &session->reply);
    const struct xml_element *response = xml_child(root, "response");
    if (!response) {
        REQUIRE(xml_child(root, "greeting") && !*log);
        return;
    }
    const struct xml_element *result = xml_child(response, "result");
    int code = outcome->code = session->entry.code;
    REQUIRE(text_equal(xml_attribute(result, "code"), text_number(outcome->arena, code, 1)));
    REQUIRE(fuzz_count(log, '\n') == 1 && code != 2400);
    REQUIRE(session->closing == (code == 1500 || code >= 2500));
    REQUIRE(code < 2000 || (xml_child(xml_child(result, "extValue"), "reason") &&
                            !xml_child(response, "resData")));
    REQUIRE(session->logged_in || code == 1500 || code >= 2000);
    if (!session->logged_in || session->job.mode == STORE_READ)
        return;
    const char *before = outcome->records;
    outcome->records = records_now(outcome->arena);
    outcome->has_changed = true;
    REQUIRE(code < 2000 || text_equal(before, outcome->records));
}

static void run_connection(struct fuzz_input input, struct outcome *outcome)
{
    const struct sender *sender = &senders[fuzz_select(&input, SENDER_LETTERS)];
    struct scratch_client client = {"epp", true, SIZE_MAX, take_reply, outcome};
    struct buffer bytes = {.arena = input.arena};
    if (sender->registrar)
        add_login(&bytes, sender);
    if (sender->is_raw) {
        buffer_append(&bytes, input.bytes, input.length);
        client.piece = 1 + input.length % 7;
    } else {
        add_frame(&bytes, input.bytes, input.length);
    }
    scratch_connect(&client, buffer_text(&bytes), bytes.length);
}

static void run_text(const char *text, struct outcome *outcome)
{
    run_connection((struct fuzz_input){outcome->arena, text, strlen(text)}, outcome);
}

static struct {
    struct config *config;
    const char *records;
} first;

static void make_registry(void)
{
    static struct arena arena;
    struct outcome outcome = {.arena = &arena};
    first.config = scratch_open();
    for (size_t i = 0; i < COUNT(population); i++) {
        run_text(population[i], &outcome);
        REQUIRE(outcome.code == 1000);
    }
    scratch_save();
    first.records = outcome.records;
}

void fuzz_one(struct fuzz_input input)
{
    if (!first.config)
        make_registry();
    bool is_usual = fuzz_select(&input, "ok") == 0;
    first.config->epp_host_form = is_usual ? CONFIG_HOST_OBJECTS : CONFIG_HOST_ATTRIBUTES;
    first.config->epp_dnssec_form = is_usual ? CONFIG_DNSSEC_DS : CONFIG_DNSSEC_KEYS;
    struct outcome outcome = {.arena = input.arena, .records = first.records};
    scratch_now = SCRATCH_START + 10 * DATE_DAY;
    for (size_t left = SCRATCH_CONNECTION_LIMIT; left > 0;) {
        struct fuzz_input part = scratch_split(&input, &left);
        for (; part.length > 0 && *part.bytes == '+'; part.bytes++, part.length--)
            scratch_now += 35 * DATE_DAY;
        run_connection(part, &outcome);
    }
    if (!outcome.has_changed)
        return;
    if (!text_equal(outcome.records, first.records)) {
        for (size_t i = 0; i < COUNT(questions); i++)
            run_text(questions[i], &outcome);
        scratch_check(input.arena);
    }
    scratch_put_back(input.arena);
}
