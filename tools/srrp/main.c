/* srrp, the registrar's client. */
#include "common/base/command_line.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "tools/srrp/credentials.h"
#include "tools/srrp/monitor.h"
#include "tools/srrp/report.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

static const char *read_request(struct arena *arena, const char *path, struct request *request)
{
    const char *error = NULL;
    char *text = file_read_text(arena, path, &error);
    if (!text)
        return error;
    const char *fault = request_parse_file(arena, text, request);
    if (!fault)
        return NULL;
    return text_join(arena, text_equal(path, "-") ? "standard input" : path, ": ", fault);
}

static const char *identify(struct arena *arena, struct request *request)
{
    uint64_t bits[2];
    if (getrandom(bits, sizeof bits, 0) != sizeof bits)
        return text_join(arena, "cannot make a request-id: ", strerror(errno));
    return request_identify(arena, request,
                            arena_format(arena, "%016" PRIx64 "%016" PRIx64, bits[0], bits[1]));
}

static const char *prepare(struct arena *arena, const struct options *options,
                           struct request *request)
{
    if (options->monitor)
        request->command = "STATUS DEFAULTS";
    const char *fault = options->file ? read_request(arena, options->file, request) : NULL;
    if (!fault)
        fault = request_parse_words(arena, &options->words, request);
    if (!fault)
        fault = credentials_apply(arena, options->credentials, request);
    if (!fault)
        fault = identify(arena, request);
    if (!fault)
        fault = request_check_size(arena, request);
    return fault;
}

static int refuse(struct arena *arena, const struct options *options, const char *fault)
{
    if (options->monitor)
        return monitor_report_usage(arena, fault);
    return report_usage(arena, options, fault);
}

static int ask(struct arena *arena, const struct options *options, SSL_CTX *tls,
               const struct request *request)
{
    struct exchange exchange = exchange_run(arena, options, tls, request);
    if (options->monitor)
        return monitor_report_exchange(arena, options, &exchange);
    return report_exchange(arena, options, request, &exchange);
}

static int run(struct arena *arena, const struct options *options)
{
    struct request request = {0};
    SSL_CTX *tls = NULL;
    const char *fault = prepare(arena, options, &request);
    if (!fault && !options->plain)
        fault = tls_configure(arena, options, &tls);
    int status;
    if (fault)
        status = refuse(arena, options, fault);
    else
        status = ask(arena, options, tls, &request);
    SSL_CTX_free(tls);
    return status;
}

int main(int count, char **words)
{
    (void)count;
    signal(SIGPIPE, SIG_IGN);
    struct arena arena = {0};
    struct options options = {0};
    const char *fault = options_parse(&arena, words, &options);
    int status = EXIT_SUCCESS;
    if (options.help)
        options_write_help(stdout);
    else if (options.version)
        puts("srrp " SRRPD_VERSION);
    else if (fault)
        status = refuse(&arena, &options, fault);
    else
        status = run(&arena, &options);
    arena_free(&arena);
    if (options.help || options.version)
        return command_line_finish("srrp", status);
    return status;
}
