#include "srrpd/options.h"

#include "common/base/command_line.h"
#include "common/base/text.h"
#include "srrpd/protocols.h"

static const char usage[] =
    "Usage: srrpd [-c FILE] [--protocol NAME] [--tls none|proxy] [--listen ADDRESS:PORT]...\n"
    "Serves one connection on standard input and output, as xinetd and stunnel give it.\n"
    "With --listen, or a listening socket from xinetd or systemd, it stays and serves many.\n"
    "\n"
    "  -c, --config FILE      the configuration (default " CONFIG_DEFAULT_PATH ")\n"
    "  --protocol NAME        srrp (the default), rrp, whois, epp, srs or rdap; for later "
    "--listen\n"
    "  --tls none|proxy       proxy if stunnel or the like is in front; holds as --protocol does\n"
    "  --listen ADDRESS:PORT  listen there, without TLS; [ADDRESS]:PORT for IPv6\n"
    "  --help, --version\n";

enum option {
    OPTION_CONFIG,
    OPTION_PROTOCOL,
    OPTION_TLS,
    OPTION_LISTEN,
    OPTION_HELP,
    OPTION_VERSION,
};

static const struct option_form forms[] = {
    [OPTION_CONFIG] = {"--config", "-c", "FILE", false},
    [OPTION_PROTOCOL] = {"--protocol", NULL, "NAME", true},
    [OPTION_TLS] = {"--tls", NULL, "none|proxy", true},
    [OPTION_LISTEN] = {"--listen", NULL, "ADDRESS:PORT", true},
    [OPTION_HELP] = {"--help", "-h", NULL, false},
    [OPTION_VERSION] = {"--version", NULL, NULL, false},
};

static const char *add_place(struct arena *arena, const char *text, struct options *options)
{
    if (options->place_count == LISTENER_LIMIT)
        return text_join(arena, "one address too many: \"", text, "\"");
    if (!endpoint_parse(arena, text, NULL, &options->places[options->place_count].endpoint))
        return text_join(arena, "--listen needs ADDRESS:PORT or [ADDRESS]:PORT, not \"", text,
                         "\"");
    options->places[options->place_count++].offer = options->offer;
    return NULL;
}

static const char *set_tls(struct arena *arena, const char *text, struct offer *offer)
{
    static const char *const words[] = {"none", "proxy", NULL};
    int choice = text_choice(text, words);
    offer->has_tls = choice > 0;
    return choice < 0 ? text_join(arena, "--tls needs none or proxy, not \"", text, "\"") : NULL;
}

static const char *take(struct arena *arena, struct option_given given, struct options *options)
{
    if (given.row == OPTION_LISTEN)
        return add_place(arena, given.value, options);
    if (given.row == OPTION_TLS)
        return set_tls(arena, given.value, &options->offer);
    if (given.row == OPTION_PROTOCOL && !(options->offer.protocol = protocol_find(given.value)))
        return text_join(arena, "--protocol needs srrp, rrp, whois, epp, srs or rdap, not \"",
                         given.value, "\"");
    if (given.row == OPTION_CONFIG)
        options->config = given.value;
    if (given.row == OPTION_HELP || given.row == OPTION_VERSION)
        options->answer = given.row == OPTION_HELP ? usage : "srrpd " SRRPD_VERSION "\n";
    return NULL;
}

const char *options_parse(struct arena *arena, char **words, struct options *options)
{
    *options =
        (struct options){.config = CONFIG_DEFAULT_PATH, .offer.protocol = protocol_find("srrp")};
    struct command_line line = command_line_read(arena, "srrpd", words, OPTION_TABLE(forms));
    const char *fault = line.fault;
    for (size_t i = 0; i < line.option_count && !fault; i++)
        fault = take(arena, line.options[i], options);
    if (fault)
        return fault;
    if (line.arguments.count > 0)
        return text_join(arena, "unexpected argument \"", line.arguments.items[0], "\"");
    size_t count = options->place_count;
    if (count == 1)
        options->places[0].offer = options->offer;
    if (count > 1 && options->places[count - 1].offer.protocol != options->offer.protocol)
        return text_join(arena, "no --listen follows --protocol ", options->offer.protocol->name);
    if (count > 1 && options->places[count - 1].offer.has_tls != options->offer.has_tls)
        return "no --listen follows the last --tls";
    return NULL;
}
