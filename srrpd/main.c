/* srrpd: the registry's server. */
#include "srrpd/oneshot.h"
#include "srrpd/resident/resident.h"

#include <fcntl.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#define EXIT_USAGE 2

static const char usage[] =
    "Usage: srrpd [-c FILE] [--protocol srrp|rrp|whois] [--listen ADDRESS:PORT]...\n"
    "Serves one connection on standard input and output, as xinetd and stunnel give it.\n"
    "With --listen, or a listening socket from xinetd or systemd, it stays and serves many.\n"
    "\n"
    "  -c, --config FILE      the configuration (default " CONFIG_DEFAULT_PATH ")\n"
    "  --protocol NAME        srrp (the default), rrp or whois; for each --listen after it\n"
    "  --listen ADDRESS:PORT  listen there, without TLS; [ADDRESS]:PORT for IPv6\n"
    "  --help, --version\n";

struct options {
    const char *config;
    const struct protocol *protocol;
    struct {
        const char *text;
        const struct protocol *protocol;
    } endpoints[LISTENER_LIMIT];
    size_t endpoint_count;
};

/* xinetd and stunnel connect standard error to the client, who must get nothing but the reply. */
static void keep_errors_from_client(void)
{
    struct stat errors, output;
    if (fstat(STDERR_FILENO, &errors) == 0 &&
        (!S_ISSOCK(errors.st_mode) || fstat(STDIN_FILENO, &output) != 0 ||
         errors.st_dev != output.st_dev || errors.st_ino != output.st_ino))
        return;
    int null = open("/dev/null", O_WRONLY);
    if (null < 0 || dup2(null, STDERR_FILENO) < 0)
        exit(EXIT_FAILURE);
    if (null != STDERR_FILENO)
        close(null);
}

static _Noreturn void refuse_usage(const char *problem, const char *word)
{
    fprintf(stderr, "srrpd: %s \"%s\"; see srrpd --help\n", problem, word);
    if (!isatty(STDERR_FILENO))
        syslog(LOG_DAEMON | LOG_ERR, "%s \"%s\"", problem, word);
    exit(EXIT_USAGE);
}

static struct options read_options(int count, char **words)
{
    static const struct option known[] = {
        {"config", required_argument, NULL, 'c'}, {"protocol", required_argument, NULL, 'p'},
        {"listen", required_argument, NULL, 'l'}, {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},      {0},
    };
    struct options options = {.config = CONFIG_DEFAULT_PATH, .protocol = protocol_find("srrp")};
    bool listening_last = false;
    for (int option; (option = getopt_long(count, words, ":c:h", known, NULL)) != -1;) {
        switch (option) {
        case 'c':
            options.config = optarg;
            break;
        case 'p':
            if (!(options.protocol = protocol_find(optarg)))
                refuse_usage("unknown protocol", optarg);
            listening_last = false;
            break;
        case 'l':
            if (options.endpoint_count == LISTENER_LIMIT)
                refuse_usage("one address too many:", optarg);
            options.endpoints[options.endpoint_count].text = optarg;
            options.endpoints[options.endpoint_count++].protocol = options.protocol;
            listening_last = true;
            break;
        case 'h':
        case 'v':
            exit(fputs(option == 'h' ? usage : "srrpd " SRRPD_VERSION "\n", stdout) < 0);
        default:
            refuse_usage(option == ':' ? "no value for" : "unknown option", words[optind - 1]);
        }
    }
    if (optind < count)
        refuse_usage("unexpected argument", words[optind]);
    if (options.endpoint_count > 1 && !listening_last)
        refuse_usage("no --listen follows --protocol", options.protocol->name);
    if (options.endpoint_count == 1)
        options.endpoints[0].protocol = options.protocol;
    return options;
}

static bool serve_resident(struct service *service, const struct options *options,
                           struct listeners *listeners)
{
    for (size_t i = 0; i < options->endpoint_count; i++) {
        const char *endpoint = options->endpoints[i].text;
        const char *error = listener_open(listeners, endpoint, options->endpoints[i].protocol);
        if (error) {
            fprintf(stderr, "srrpd: cannot listen on %s: %s\n", endpoint, error);
            return false;
        }
    }
    return resident_serve(service, listeners);
}

int main(int count, char **words)
{
    keep_errors_from_client();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    umask(077);
    struct options options = read_options(count, words);
    struct listeners listeners = {0};
    if (options.endpoint_count == 0)
        listener_inherit(&listeners, options.protocol);
    bool resident = options.endpoint_count > 0 || listeners.count > 0;
    struct service service;
    /* Only a protocol that greets goes on to wait for further requests. */
    unsigned store_flags = resident                  ? STORE_KEEP_OPEN
                           : options.protocol->greet ? 0
                                                     : STORE_UNTIL_EXIT;
    bool sound = service_open(&service, options.config, store_flags);
    if (!sound)
        fprintf(stderr, "srrpd: %s\n", service.fault);
    /* A client is owed its 300 even so, and its request's log line then has the fault. */
    if (!resident && (sound || !isatty(STDIN_FILENO)))
        oneshot_serve(&service, options.protocol);
    else if (sound)
        sound = serve_resident(&service, &options, &listeners);
    else if (resident)
        log_line(&service.log, LOG_ERR, service.fault);
    service_close(&service);
    return sound ? EXIT_SUCCESS : EXIT_FAILURE;
}
