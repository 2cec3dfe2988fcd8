/*
 * The SRS's actions. A form feed starts a new request. Each starts with a letter that says who
 * sends it, and the digit of its VerMajor; its actions follow. A + before the letter lets five
 * weeks pass.
 */
#include "common/base/date.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "common/registry/operations/registrar_request.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/tables.h"
#include "common/xml/reader.h"
#include "srrpd/http/form.h"
#include "srrpd/http/response.h"
#include "tests/fuzz/scratch.h"
#include "tests/fuzz/stand_ins.h"

#include <stdio.h>
#include <string.h>

enum sending {
    SEND_ACTIONS,
    SEND_DOCUMENT, /* a whole one, with no digit before it */
    SEND_HTTP,     /* a whole request, likewise */
};

#define SENDER_LETTERS "abrRBpdh"
static const struct sender {
    const char *number;
    const char *root_attributes;
    bool without_tls;
    enum sending sending;
} senders[] = {
    {.number = "1", .root_attributes = ""},                   /* an ordinary registrar */
    {.number = "2", .root_attributes = ""},                   /* one with little credit */
    {.number = "3", .root_attributes = ""},                   /* one with all roles */
    {.number = "3", .root_attributes = " RegistrarId=\"1\""}, /* that, for the first */
    {.number = "2", .root_attributes = " RegistrarId=\"1\""}, /* which the second may not do */
    {.number = "1", .root_attributes = "", .without_tls = true},
    {.number = "3", .sending = SEND_DOCUMENT},
    {.sending = SEND_HTTP},
};

static const char population[] =
    "a8<DomainCreate ActionId='first' DomainName='s.ex' RegistrantRef='ref' Term='12'>"
    "<RegistrantContact Name='Ana' Email='ana@mail.ex'>"
    "<PostalAddress Address1='1 Road' City='Town' CountryCode='NZ'/>"
    "<Phone CountryCode='64' AreaCode='4' LocalNumber='1234567'/></RegistrantContact>"
    "<NameServers><Server FQDN='ns.s.ex' IP4Addr='8.8.4.4'/></NameServers>"
    "<AuditText>first</AuditText></DomainCreate>";

/* What a request's reply has said. */
struct outcome {
    struct arena *arena;
    size_t responses;
    bool has_written;
};

static void judge_error(const struct xml_element *error)
{
    REQUIRE(xml_attribute(error, "ErrorId") && xml_attribute(error, "Severity"));
    REQUIRE(xml_child(error, "Description") && *xml_child(error, "Description")->text);
    REQUIRE(text_equal(xml_attribute(error, "Hint"), "INVALID_REQUEST_ERROR") ||
            text_equal(xml_attribute(error, "Hint"), "MALFORMED_REQUEST_ERROR"));
}

static bool is_query(const char *action)
{
    return strstr(action, "Qry") || text_equal(action, "Whois") ||
           text_equal(action, "GetMessages");
}

static void judge_response(const struct xml_element *response, struct outcome *outcome)
{
    const struct xml_element *stamp = response->first_child, *error = xml_child(response, "Error");
    const char *action = xml_attribute(response, "Action"), *rows = xml_attribute(response, "Rows");
    REQUIRE(text_equal(response->name, "Response") && action && xml_attribute(response, "FeSeq"));
    REQUIRE(stamp && text_equal(stamp->name, "FeTimeStamp") && !*response->text);
    outcome->responses++;
    if (error) {
        REQUIRE(error == stamp->next && !error->next && !rows);
        judge_error(error);
        return;
    }
    outcome->has_written |= !is_query(action);
    int64_t count = 0;
    for (const struct xml_element *row = stamp->next; row; row = row->next)
        count += !text_equal(row->name, "RawResponse"); /* it is one row with its request */
    REQUIRE(rows ? text_equal(rows, text_number(outcome->arena, count, 1)) : count == 0);
}

static void judge_document(struct form_field document, struct outcome *outcome)
{
    const char *fault;
    const struct xml_element *root = xml_read(outcome->arena, document.value, document.length,
                                              (struct xml_limits){16, SIZE_MAX, 32}, &fault);
    REQUIRE(root && text_equal(root->name, "NZSRSResponse") && root->first_child);
    if (text_equal(root->first_child->name, "Error")) {
        REQUIRE(!root->first_child->next);
        judge_error(root->first_child);
        return;
    }
    for (const struct xml_element *response = root->first_child; response;
         response = response->next)
        judge_response(response, outcome);
}

static void take_reply(const struct session *session, const char *log, void *context)
{
    struct outcome *outcome = context;
    const char *reply = buffer_text(&session->reply), *body = strstr(reply, "\r\n\r\n");
    if (session->input.length == 0 || text_equal(reply, HTTP_CONTINUE))
        return;
    REQUIRE(body && session->closing);
    body += strlen("\r\n\r\n");
    if (text_starts(reply, "HTTP/1.1 4"))
        return;
    struct form_field fields[3];
    REQUIRE(text_starts(reply, "HTTP/1.1 200 OK\r\n"));
    REQUIRE(
        strstr(reply, arena_format(outcome->arena, "\r\nContent-Length: %zu\r\n", strlen(body))));
    REQUIRE(form_read(outcome->arena, body, strlen(body), fields, COUNT(fields)) == 2);
    REQUIRE(text_equal(fields[0].name, "r") && text_equal(fields[1].name, "s"));
    judge_document(fields[0], outcome);
    REQUIRE(fuzz_count(log, '\n') == (outcome->responses ? outcome->responses : 1));
}

static struct buffer make_request(const struct sender *sender, struct fuzz_input input)
{
    struct buffer request = {.arena = input.arena}, form = request;
    if (sender->sending == SEND_HTTP) {
        buffer_append(&request, input.bytes, input.length);
        return request;
    }
    const char *document = fuzz_text(input);
    if (sender->sending == SEND_ACTIONS) {
        size_t version = 1 + fuzz_select(&input, "12345678");
        document = arena_format(input.arena,
                                "<NZSRSRequest VerMajor=\"%zu\" VerMinor=\"0\"%s>%s</NZSRSRequest>",
                                version, sender->root_attributes, fuzz_text(input));
    }
    const struct form_field fields[] = {{.name = "n", .value = sender->number},
                                        {.name = "r", .value = document},
                                        {.name = "s", .value = STAND_IN_SIGNATURE}};
    form_write(&form, fields, COUNT(fields));
    buffer_format(&request,
                  "POST / HTTP/1.0\r\nContent-Type: " FORM_TYPE "\r\nContent-Length: %zu\r\n\r\n%s",
                  form.length, form.data);
    return request;
}

static struct outcome send_request(struct fuzz_input input)
{
    const struct sender *sender = &senders[fuzz_select(&input, SENDER_LETTERS)];
    struct buffer request = make_request(sender, input);
    struct outcome outcome = {.arena = input.arena};
    struct scratch_client client = {"srs", !sender->without_tls, SIZE_MAX, take_reply, &outcome};
    scratch_connect(&client, buffer_text(&request), request.length);
    return outcome;
}

/*
 * All records but those that a refusal may change. Of an account that is only its last action, and
 * `check` holds the rest against the ledger.
 */
static const char *records_now(struct arena *arena)
{
    static const struct table *const ignored[] = {&guesses_table,         &account_table,
                                                  &action_table,          &action_reply_table,
                                                  &action_document_table, NULL};
    return scratch_records(arena, ignored);
}

static void enrol_registrars(struct call *call, void *unused)
{
    (void)unused;
    struct registrar *registrars[] = {
        record_load(call, &registrar_table, "a"), record_load(call, &registrar_table, "b"),
        registrar_request_start(call, "3", secret_hash(call->arena, "s"))};
    registrars[2]->roles_chosen = registrars[2]->unlimited_credit = true;
    registrars[2]->roles = SRS_ROLES_ALL;
    for (size_t i = 0; i < COUNT(registrars); i++) {
        list_add(call->arena, &registrars[i]->openpgp_keys, STAND_IN_KEY);
        registrar_request_save(call, registrars[i]);
    }
}

/* Returns its records. */
static const char *make_registry(void)
{
    static struct arena arena;
    const char *key_path = scratch_open()->srs_key;
    REQUIRE(mkdir(file_folder(&arena, key_path), 0700) == 0);
    FILE *key = fopen(key_path, "w");
    REQUIRE(key && fclose(key) == 0);
    scratch_transact(&arena, STORE_WRITE, enrol_registrars, NULL);
    REQUIRE(send_request((struct fuzz_input){&arena, population, strlen(population)}).has_written);
    scratch_save();
    return records_now(&arena);
}

/* Only a write that succeeds changes anything, and a request that is sent again changes nothing. */
static struct outcome try_request(struct fuzz_input input, const char **records)
{
    struct outcome outcome = send_request(input);
    if (outcome.has_written) {
        *records = records_now(input.arena);
        send_request(input);
    }
    REQUIRE(outcome.responses == 0 || text_equal(*records, records_now(input.arena)));
    return outcome;
}

void fuzz_one(struct fuzz_input input)
{
    static const char *first_records;
    if (!first_records)
        first_records = make_registry();
    const char *records = first_records;
    size_t responses = 0;
    scratch_now = SCRATCH_START + 10 * DATE_DAY;
    for (size_t left = SCRATCH_CONNECTION_LIMIT; left > 0;) {
        struct fuzz_input part = scratch_split(&input, &left);
        for (; part.length > 0 && *part.bytes == '+'; part.bytes++, part.length--)
            scratch_now += 35 * DATE_DAY;
        responses += try_request(part, &records).responses;
    }
    if (responses == 0)
        return;
    scratch_check(input.arena);
    scratch_put_back(input.arena);
}
