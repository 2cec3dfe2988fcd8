#include "tools/srrp/options.h"

#include "common/base/command_line.h"
#include "common/base/text.h"
#include "common/wire/wire.h"

#include <stdlib.h>
#include <string.h>

#define SECONDS_LIMIT 86400
#define RETRIES_LIMIT 100

enum kind {
    KIND_SWITCH,
    KIND_TEXT,
    KIND_SECONDS,
    KIND_COUNT,
    KIND_SERVERS,
};

enum scope {
    SCOPE_ANY,
    SCOPE_TLS,
    SCOPE_REQUEST,
    SCOPE_MONITOR,
};

struct row {
    struct option_form form;
    const char *variable, *preset;
    enum kind kind;
    enum scope scope;
    size_t offset;
    const char *help;
};

#define AT(field) offsetof(struct options, field)

/* SRRP_CREDENTIALS is not here, since credentials in a request file override it. */
static const struct row rows[] = {
    {{"--server", NULL, "HOST[:PORT]", true},
     "SRRP_SERVER",
     NULL,
     KIND_SERVERS,
     SCOPE_ANY,
     AT(servers),
     "port " WIRE_PORT " unless given; repeat it to fail over"},
    {{"--credentials", NULL, "FILE", false},
     NULL,
     NULL,
     KIND_TEXT,
     SCOPE_ANY,
     AT(credentials),
     "the lines registrar-id=... and registrar-auth=..."},
    {{"--ca-file", NULL, "FILE", false},
     "SRRP_CA_FILE",
     NULL,
     KIND_TEXT,
     SCOPE_TLS,
     AT(ca_file),
     "trust these certificates, not the system's"},
    {{"--server-name", NULL, "NAME", false},
     "SRRP_SERVER_NAME",
     NULL,
     KIND_TEXT,
     SCOPE_TLS,
     AT(server_name),
     "the name that the certificate must have, if not HOST"},
    {{"--certificate", NULL, "FILE", false},
     "SRRP_CERTIFICATE",
     NULL,
     KIND_TEXT,
     SCOPE_TLS,
     AT(certificate),
     "present this client certificate"},
    {{"--key", NULL, "FILE", false},
     "SRRP_KEY",
     NULL,
     KIND_TEXT,
     SCOPE_TLS,
     AT(key),
     "its private key, if that is in another file"},
    {{"--plain", NULL, NULL, false},
     NULL,
     NULL,
     KIND_SWITCH,
     SCOPE_ANY,
     AT(plain),
     "no TLS: only for loopback or a tunnel"},
    {{"--file", NULL, "FILE", false},
     NULL,
     NULL,
     KIND_TEXT,
     SCOPE_REQUEST,
     AT(file),
     "read the request from FILE; - is standard input"},
    {{"--json", NULL, NULL, false},
     NULL,
     NULL,
     KIND_SWITCH,
     SCOPE_REQUEST,
     AT(json),
     "print the outcome as one JSON object"},
    {{"--quiet", NULL, NULL, false},
     NULL,
     NULL,
     KIND_SWITCH,
     SCOPE_ANY,
     AT(quiet),
     "print nothing on success"},
    {{"--timeout", NULL, "SECONDS", false},
     "SRRP_TIMEOUT",
     "30",
     KIND_SECONDS,
     SCOPE_ANY,
     AT(timeout),
     "the limit for one try of one server"},
    {{"--retries", NULL, "COUNT", false},
     "SRRP_RETRIES",
     "2",
     KIND_COUNT,
     SCOPE_REQUEST,
     AT(retries),
     "further rounds after a temporary failure"},
    {{"--monitor", NULL, NULL, false},
     NULL,
     NULL,
     KIND_SWITCH,
     SCOPE_ANY,
     AT(monitor),
     "check the service, for cron or Nagios"},
    {{"--warning", NULL, "SECONDS", false},
     NULL,
     "2",
     KIND_SECONDS,
     SCOPE_MONITOR,
     AT(warning),
     "a slower check is a warning"},
    {{"--critical", NULL, "SECONDS", false},
     NULL,
     "10",
     KIND_SECONDS,
     SCOPE_MONITOR,
     AT(critical),
     "a slower check is critical"},
    {{"--help", "-h", NULL, false},
     NULL,
     NULL,
     KIND_SWITCH,
     SCOPE_ANY,
     AT(help),
     "print this help"},
    {{"--version", NULL, NULL, false},
     NULL,
     NULL,
     KIND_SWITCH,
     SCOPE_ANY,
     AT(version),
     "print the version"},
};

const char *options_variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static bool add_servers(struct arena *arena, const char *value, struct options *options)
{
    struct list places = list_split(arena, value, "," TEXT_BLANKS);
    for (size_t i = 0; i < places.count; i++) {
        options->servers =
            arena_grow(arena, options->servers, options->server_count, sizeof *options->servers);
        if (!endpoint_parse(arena, places.items[i], WIRE_PORT,
                            &options->servers[options->server_count++]))
            return false;
    }
    return places.count > 0;
}

static bool parse_seconds(const char *value, double *seconds)
{
    char *end;
    *seconds = strtod(value, &end);
    return !*end && *seconds > 0 && *seconds <= SECONDS_LIMIT;
}

/* Returns NULL, or what the value should have been. */
static const char *store(struct arena *arena, const struct row *row, const char *value,
                         struct options *options)
{
    void *field = (char *)options + row->offset;
    switch (row->kind) {
    case KIND_SWITCH:
        *(bool *)field = true;
        return NULL;
    case KIND_TEXT:
        *(const char **)field = value;
        return *value ? NULL : "a value";
    case KIND_SECONDS:
        return parse_seconds(value, field) ? NULL : "seconds, above 0 and at most 86400";
    case KIND_COUNT:
        return text_parse_number(value, 0, RETRIES_LIMIT, field) ? NULL : "a number from 0 to 100";
    case KIND_SERVERS:
        return add_servers(arena, value, options) ? NULL : "HOST, HOST:PORT or [IPV6]:PORT";
    }
    abort();
}

static const char *store_from(struct arena *arena, const char *source, const struct row *row,
                              const char *value, struct options *options)
{
    const char *wanted = store(arena, row, value, options);
    return wanted ? arena_format(arena, "%s needs %s, not \"%s\"", source, wanted, value) : NULL;
}

static const char *read_words(struct arena *arena, char **words, bool *given,
                              struct options *options)
{
    struct command_line line = command_line_read(arena, "srrp", words, OPTION_TABLE(rows));
    for (size_t i = 0; i < line.option_count; i++) {
        const struct row *row = &rows[line.options[i].row];
        const char *fault = store_from(arena, row->form.name, row, line.options[i].value, options);
        given[row - rows] = true;
        if (!line.fault)
            line.fault = fault;
    }
    options->words = line.arguments;
    return line.fault;
}

/* Why an option of this scope has no meaning in this run; or NULL. */
static const char *out_of_scope(enum scope scope, const struct options *options)
{
    if (scope == SCOPE_TLS && options->plain)
        return " cannot be used with --plain";
    if (scope == SCOPE_REQUEST && options->monitor)
        return " cannot be used with --monitor";
    if (scope == SCOPE_MONITOR && !options->monitor)
        return " needs --monitor";
    return NULL;
}

/* Refuses an option that is out of scope. One that is not given gets its variable or preset. */
static const char *complete(struct arena *arena, const struct row *row, bool given,
                            struct options *options)
{
    const char *conflict = out_of_scope(row->scope, options);
    if (given && conflict)
        return text_join(arena, row->form.name, conflict);
    if (given || conflict)
        return NULL;
    const char *value = row->variable ? options_variable(row->variable) : NULL;
    if (value)
        return store_from(arena, row->variable, row, value, options);
    return row->preset ? store_from(arena, row->form.name, row, row->preset, options) : NULL;
}

static const char *check(const struct options *options)
{
    if (options->server_count == 0)
        return "no server: give --server HOST[:PORT] or set SRRP_SERVER; see srrp --help";
    if (options->key && !options->certificate)
        return "--key needs --certificate";
    if (options->monitor && options->words.count > 0)
        return "--monitor takes no command: it sends STATUS DEFAULTS";
    if (text_equal(options->file, "-") && text_equal(options->credentials, "-"))
        return "--file and --credentials cannot both be standard input";
    return NULL;
}

const char *options_parse(struct arena *arena, char **words, struct options *options)
{
    bool given[COUNT(rows)] = {0};
    const char *fault = read_words(arena, words, given, options);
    if (options->help || options->version)
        return NULL;
    for (size_t i = 0; !fault && i < COUNT(rows); i++)
        fault = complete(arena, &rows[i], given[i], options);
    return fault ? fault : check(options);
}

void options_write_help(FILE *out)
{
    fputs("Usage: srrp [OPTION]... VERB OBJECT [ATTRIBUTE=VALUE]...\n"
          "       srrp [OPTION]... --file FILE [ATTRIBUTE=VALUE]...\n"
          "       srrp [OPTION]... --monitor\n"
          "Sends one SRRP request to a registry over TLS, and prints the reply.\n\n",
          out);
    for (const struct row *row = rows; row < rows + COUNT(rows); row++) {
        fprintf(out, "  %s %-*s %s", row->form.name, 21 - (int)strlen(row->form.name),
                row->form.value ? row->form.value : "", row->help);
        if (row->preset)
            fprintf(out, " (default %s)", row->preset);
        fputc('\n', out);
    }
    fputs("\nExample:\n"
          "  srrp --server srrp.example --credentials FILE query domain domain-name=a.example\n\n"
          "Environment:\n"
          "  SRRP_CREDENTIALS, or SRRP_REGISTRAR_ID and SRRP_REGISTRAR_AUTH\n",
          out);
    for (const struct row *row = rows; row < rows + COUNT(rows); row++)
        if (row->variable)
            fprintf(out, "  %-22s %s\n", row->variable, row->form.name);
    fputs("\nExit status: 0 done, 1 refused, 2 usage error, 3 try again, 4 TLS refused.\n"
          "With --monitor: 0 OK, 1 warning, 2 critical, 3 unknown. See srrp(1).\n",
          out);
}
