/* srrpd: the registry's server. */
#include "srrpd/oneshot.h"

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
    "Usage: srrpd [-c FILE] [--protocol srrp|rrp|whois]\n"
    "Serves one connection on standard input and output, as xinetd and stunnel give it.\n"
    "\n"
    "  -c, --config FILE  the configuration (default " CONFIG_DEFAULT_PATH ")\n"
    "  --protocol NAME    srrp (the default), rrp or whois\n"
    "  --help, --version\n";

struct options {
    const char *config;
    const struct protocol *protocol;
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
        {"config", required_argument, NULL, 'c'},
        {"protocol", required_argument, NULL, 'p'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},
        {0},
    };
    struct options options = {.config = CONFIG_DEFAULT_PATH, .protocol = protocol_find("srrp")};
    for (int option; (option = getopt_long(count, words, ":c:h", known, NULL)) != -1;) {
        switch (option) {
        case 'c':
            options.config = optarg;
            break;
        case 'p':
            if (!(options.protocol = protocol_find(optarg)))
                refuse_usage("unknown protocol", optarg);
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
    return options;
}

int main(int count, char **words)
{
    keep_errors_from_client();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    umask(077);
    struct options options = read_options(count, words);
    struct service service;
    bool sound = service_open(&service, options.config, false);
    if (!sound)
        fprintf(stderr, "srrpd: %s\n", service.fault);
    if (sound || !isatty(STDIN_FILENO))
        oneshot_serve(&service, options.protocol);
    service_close(&service);
    return sound ? EXIT_SUCCESS : EXIT_FAILURE;
}
