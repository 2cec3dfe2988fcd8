/* srrpd: the registry's server. */
#include "common/base/command_line.h"
#include "common/base/file.h"
#include "srrpd/driver/oneshot.h"
#include "srrpd/driver/resident/resident.h"
#include "srrpd/options.h"
#include "srrpd/protocols.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

/* xinetd and stunnel connect standard error to the client, who must get nothing but the reply. */
static void keep_errors_from_client(void)
{
    struct stat errors;
    if (fstat(STDERR_FILENO, &errors) == 0 &&
        (!S_ISSOCK(errors.st_mode) || !file_is_open_as(STDIN_FILENO, &errors)))
        return;
    int null = open("/dev/null", O_WRONLY);
    if (null < 0 || dup2(null, STDERR_FILENO) < 0)
        exit(EXIT_FAILURE);
    if (null != STDERR_FILENO)
        close(null);
}

static bool serve_resident(struct service *service, const struct options *options,
                           struct listeners *listeners)
{
    for (size_t i = 0; i < options->place_count; i++) {
        const struct endpoint *endpoint = &options->places[i].endpoint;
        const char *error = listener_open(listeners, endpoint, options->places[i].offer);
        if (error) {
            fprintf(stderr, "srrpd: cannot listen on %s: %s\n", endpoint->label, error);
            return false;
        }
    }
    return resident_serve(service, listeners);
}

static unsigned store_flags_for(const struct protocol *protocol, bool resident)
{
    if (resident)
        return STORE_KEEP_OPEN;
    if (protocol->advance)
        return STORE_UNTIL_EXIT | STORE_KEEP_CONNECTION;
    return protocol->keeps_connection ? 0 : STORE_UNTIL_EXIT;
}

static int serve(const struct options *options)
{
    struct listeners listeners = {0};
    if (options->place_count == 0)
        listener_inherit(&listeners, options->offer, protocol_find);
    bool resident = options->place_count > 0 || listeners.count > 0;
    struct service service;
    bool sound =
        service_open(&service, options->config, store_flags_for(options->offer.protocol, resident));
    if (!sound)
        fprintf(stderr, "srrpd: %s\n", service.fault);
    /*
     * With a bad configuration a client still gets a temporary error, and the log gets the fault.
     */
    if (!resident && (sound || !isatty(STDIN_FILENO)))
        oneshot_serve(&service, options->offer);
    else if (sound)
        sound = serve_resident(&service, options, &listeners);
    else if (resident)
        log_line(&service.log, LOG_ERR, service.fault);
    service_close(&service);
    return sound ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int refuse_usage(const char *fault)
{
    fprintf(stderr, "srrpd: %s\n", fault);
    if (!isatty(STDERR_FILENO))
        syslog(LOG_DAEMON | LOG_ERR, "%s", fault);
    return EXIT_USAGE;
}

int main(int count, char **words)
{
    (void)count;
    keep_errors_from_client();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    umask(077);
    struct arena arena = {0};
    struct options options;
    const char *fault = options_parse(&arena, words, &options);
    int status;
    if (fault)
        status = refuse_usage(fault);
    else if (options.answer)
        status = command_line_finish("srrpd", fputs(options.answer, stdout) < 0);
    else
        status = serve(&options);
    arena_free(&arena);
    return status;
}
