/* srrpadm: the operator's command. This file reads the command line. */
#include "common/base/command_line.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/commands/table.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#define GLOBAL_OPTIONS OPTIONS(OPTION_CONFIG, OPTION_HELP, OPTION_VERSION)

static const struct option_form options[OPTION_COUNT] = {
    [OPTION_CONFIG] = {"--config", "-c", "FILE", false},
    [OPTION_HELP] = {"--help", "-h", NULL, false},
    [OPTION_VERSION] = {"--version", NULL, NULL, false},
    [OPTION_ZONE] = {"--zone", NULL, "NAME", true},
    [OPTION_NAME] = {"--name", NULL, "TEXT", false},
    [OPTION_AUTH_STDIN] = {"--auth-stdin", NULL, NULL, false},
    [OPTION_SHORT_AUTH] = {"--short-auth", NULL, NULL, false},
    [OPTION_CREDIT_LIMIT] = {"--credit-limit", NULL, "AMOUNT", false},
    [OPTION_ALLOW_FROM] = {"--allow-from", NULL, "RANGE", true},
    [OPTION_CERTIFICATE_SUBJECT] = {"--certificate-subject", NULL, "SUBJECT", true},
    [OPTION_NUMBER] = {"--number", NULL, "N", false},
    [OPTION_IANA_ID] = {"--iana-id", NULL, "N", false},
    [OPTION_URL] = {"--url", NULL, "URL", false},
    [OPTION_RDAP_URL] = {"--rdap-url", NULL, "URL", false},
    [OPTION_STREET] = {"--street", NULL, "TEXT", true},
    [OPTION_CITY] = {"--city", NULL, "TEXT", false},
    [OPTION_PROVINCE] = {"--province", NULL, "TEXT", false},
    [OPTION_POSTAL_CODE] = {"--postal-code", NULL, "TEXT", false},
    [OPTION_COUNTRY] = {"--country", NULL, "CODE", false},
    [OPTION_PHONE] = {"--phone", NULL, "NUMBER", false},
    [OPTION_EMAIL] = {"--email", NULL, "ADDRESS", false},
    [OPTION_ABUSE_EMAIL] = {"--abuse-email", NULL, "ADDRESS", false},
    [OPTION_ABUSE_PHONE] = {"--abuse-phone", NULL, "NUMBER", false},
    [OPTION_CONTACT_NAME] = {"--contact-name", NULL, "TEXT", false},
    [OPTION_FAX] = {"--fax", NULL, "NUMBER", false},
    [OPTION_ROLE] = {"--role", NULL, "NAME", true},
    [OPTION_OPENPGP_KEY] = {"--openpgp-key", NULL, "FILE", true},
    [OPTION_ALLOW_ZONE] = {"--allow-zone", NULL, "NAME", true},
    [OPTION_ACCOUNT_REF] = {"--account-ref", NULL, "TEXT", false},
    [OPTION_SRS_CONTACT] = {"--srs-contact", NULL, "FIELD=VALUE", true},
    [OPTION_TECH_CONTACT] = {"--tech-contact", NULL, "FIELD=VALUE", true},
    [OPTION_KEEP_OLD_AUTH] = {"--keep-old-auth", NULL, NULL, false},
    [OPTION_DROP_OLD_AUTH] = {"--drop-old-auth", NULL, NULL, false},
    [OPTION_DROP_NEW_AUTH] = {"--drop-new-auth", NULL, NULL, false},
    [OPTION_REGISTRAR] = {"--registrar", NULL, "ID", false},
    [OPTION_REASON] = {"--reason", NULL, "TEXT", false},
    [OPTION_CORRECTION] = {"--correction", NULL, NULL, false},
    [OPTION_FROM] = {"--from", NULL, "DATE", false},
    [OPTION_TO] = {"--to", NULL, "DATE", false},
    [OPTION_CSV] = {"--csv", NULL, NULL, false},
    [OPTION_JSON] = {"--json", NULL, NULL, false},
    [OPTION_OUTPUT] = {"--output", "-o", "FILE", false},
    [OPTION_LAST_SERIAL] = {"--last-serial", NULL, "NUMBER", false},
    [OPTION_FORCE] = {"--force", NULL, NULL, false},
    [OPTION_UPDATE] = {"--update", NULL, NULL, false},
    [OPTION_DRY_RUN] = {"--dry-run", NULL, NULL, false},
    [OPTION_EDITED] = {"--edited", NULL, NULL, false},
    [OPTION_BACKUP] = {"--backup", NULL, "DIR", false},
    [OPTION_KEEP_OLD_NAMES] = {"--keep-old-names", NULL, NULL, false},
    [OPTION_SINCE] = {"--since", NULL, "DEPOSIT-ID", false},
    [OPTION_COLUMN] = {"--column", NULL, "FIELD=HEADING", true},
    [OPTION_DATE_ORDER] = {"--date-order", NULL, "ORDER", false},
    [OPTION_HTML] = {"--html", NULL, NULL, false},
    [OPTION_RENEWAL_PRICE] = {"--renewal-price", NULL, "AMOUNT", false},
    [OPTION_TRANSFER_PRICE] = {"--transfer-price", NULL, "AMOUNT", false},
    [OPTION_RESTORE_PRICE] = {"--restore-price", NULL, "AMOUNT", false},
    [OPTION_CREDIT_WARNING] = {"--credit-warning", NULL, "AMOUNT", false},
    [OPTION_PACK] = {"--pack", NULL, NULL, false},
    [OPTION_RESEND] = {"--resend", NULL, "N", false},
    [OPTION_AGENT_KEY] = {"--agent-key", NULL, "FILE", false},
    [OPTION_SIGNING_KEY] = {"--signing-key", NULL, "FILE", false},
    [OPTION_CHARGE] = {"--charge", NULL, NULL, false},
    [OPTION_YEARS] = {"--years", NULL, "N", false},
    [OPTION_EXPIRES] = {"--expires", NULL, "DATE", false},
    [OPTION_NAME_SERVER] = {"--name-server", NULL, "SERVER", true},
    [OPTION_REGISTRANT] = {"--registrant", NULL, "ID", false},
    [OPTION_EXPIRES_FROM] = {"--expires-from", NULL, "DATE", false},
    [OPTION_EXPIRES_TO] = {"--expires-to", NULL, "DATE", false},
    [OPTION_STATUS] = {"--status", NULL, "WORD", true},
    [OPTION_MATCH] = {"--match", NULL, "PATTERN", false},
};

/* Whether a list that OPTIONS made, or NULL, has the option. */
static bool has_option(const enum option *list, enum option option)
{
    for (; list && *list != OPTION_COUNT; list++)
        if (*list == option)
            return true;
    return false;
}

static const char *synopsis(struct arena *arena, const struct command *command)
{
    struct buffer line = {.arena = arena};
    buffer_join(&line, command->words, *command->synopsis ? " " : "", command->synopsis);
    for (unsigned i = 0; i < OPTION_COUNT; i++) {
        const struct option_form *option = &options[i];
        const char *form =
            option->value ? text_join(arena, option->name, " ", option->value) : option->name;
        if (has_option(command->optional, i))
            buffer_join(&line, " [", form, option->repeats ? "]..." : "]");
        else if (has_option(command->required, i))
            buffer_join(&line, " ", form);
    }
    return line.data;
}

/* Lists the commands whose words start with `start`. */
static void print_help(struct arena *arena, const char *start)
{
    printf("Usage: srrpadm [-c FILE] COMMAND\n"
           "Runs the registry that FILE configures (default " CONFIG_DEFAULT_PATH ").\n\n");
    for (const struct command *command = commands; command->words; command++)
        if (text_starts(command->words, start))
            printf("  %s\n      %s\n", synopsis(arena, command), command->summary);
    printf("\nAlso --help and --version. -c is --config, and -o is --output. See srrpadm(8).\n"
           "Exit status: 0 done, 1 failed or refused, 2 a wrong command line.\n");
}

static bool read_words(struct admin *admin, char **words)
{
    struct command_line line =
        command_line_read(&admin->arena, "srrpadm", words, OPTION_TABLE(options));
    for (size_t i = 0; i < line.option_count; i++)
        list_add(&admin->arena, &admin->options[line.options[i].row], line.options[i].value);
    admin->arguments = line.arguments;
    return !line.fault || admin_fail("%s", line.fault);
}

/* Takes the command's words off the arguments. */
static const struct command *find_command(struct admin *admin)
{
    struct list *words = &admin->arguments;
    for (size_t length = 1; length <= 2 && length <= words->count; length++) {
        const char *name = list_join(&admin->arena, &(struct list){words->items, length}, " ");
        for (const struct command *command = commands; command->words; command++) {
            if (text_equal(command->words, name)) {
                *words = (struct list){words->items + length, words->count - length};
                return command;
            }
        }
    }
    return NULL;
}

/* The second words of the commands whose first is `group`. */
static struct list find_group(struct arena *arena, const char *group)
{
    struct list members = {0};
    for (const struct command *command = commands; command->words; command++) {
        struct list words = list_split(arena, command->words, " ");
        if (words.count == 2 && text_equal(words.items[0], group))
            list_add(arena, &members, words.items[1]);
    }
    return members;
}

static int refuse_command(struct admin *admin, const char *given)
{
    const char *first = list_first(&admin->arguments);
    struct list members = find_group(&admin->arena, first);
    if (!first)
        admin_fail("no command; see srrpadm --help");
    else if (members.count == 0)
        admin_fail("unknown command \"%s\"; see srrpadm --help", given);
    else
        admin_fail("unknown command \"%s\"; after %s comes one of: %s", given, first,
                   list_join(&admin->arena, &members, ", "));
    return EXIT_USAGE;
}

/* Pairs of options that cannot be given together. */
static const enum option exclusive[][2] = {
    {OPTION_CSV, OPTION_JSON},
    {OPTION_CSV, OPTION_HTML},
    {OPTION_JSON, OPTION_HTML},
};

static bool check_usage(struct admin *admin, const struct command *command)
{
    const char *usage = synopsis(&admin->arena, command);
    for (unsigned i = 0; i < OPTION_COUNT; i++) {
        bool required = has_option(command->required, i);
        bool allowed =
            required || has_option(command->optional, i) || has_option(GLOBAL_OPTIONS, i);
        if (admin->options[i].count && !allowed)
            return admin_fail("%s has no option %s; usage: %s", command->words, options[i].name,
                              usage);
        /* A dry run changes nothing, so there is nothing to give a reason for. */
        if (i == OPTION_REASON && !admin->options[i].count && admin_option(admin, OPTION_DRY_RUN))
            continue;
        if (admin->options[i].count != 1 && required)
            return admin_fail("%s needs %s once; usage: %s", command->words, options[i].name,
                              usage);
    }
    for (size_t i = 0; i < sizeof exclusive / sizeof *exclusive; i++)
        if (admin_option(admin, exclusive[i][0]) && admin_option(admin, exclusive[i][1]))
            return admin_fail("give %s or %s, not both", options[exclusive[i][0]].name,
                              options[exclusive[i][1]].name);
    size_t count = admin->arguments.count;
    if (count < command->least_arguments || count > command->most_arguments)
        return admin_fail("too %s arguments; usage: %s",
                          count < command->least_arguments ? "few" : "many", usage);
    return true;
}

static bool execute(struct admin *admin, const struct command *command)
{
    admin->config_path = admin_option(admin, OPTION_CONFIG);
    if (!admin->config_path)
        admin->config_path = CONFIG_DEFAULT_PATH;
    /* init alone can do without a configuration, and opens the one that it writes. */
    if (command->run != command_init && !admin_open(admin, command->store_flags))
        return false;
    return command->run ? command->run(admin)
                        : admin_call(admin, command->mode, command->work, admin);
}

static int run(struct admin *admin, char **words)
{
    if (!read_words(admin, words))
        return EXIT_USAGE;
    const char *given = list_join(&admin->arena, &admin->arguments, " ");
    const struct command *command = find_command(admin);
    if (admin_option(admin, OPTION_VERSION)) {
        puts("srrpadm " SRRPD_VERSION);
    } else if (admin_option(admin, OPTION_HELP) &&
               (command || !*given || find_group(&admin->arena, given).count)) {
        print_help(&admin->arena, command ? command->words : given);
    } else if (!command) {
        return refuse_command(admin, given);
    } else if (!check_usage(admin, command)) {
        return EXIT_USAGE;
    } else if (!execute(admin, command)) {
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

int main(int count, char **words)
{
    (void)count;
    /* A closed pipe or a file size limit is an error to report, after the store has been left. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    struct admin admin = {0};
    int status = run(&admin, words);
    progress_clear();
    bool done = status == EXIT_SUCCESS;
    status = command_line_finish("srrpadm", status);
    if (done && status != EXIT_SUCCESS && admin.changed)
        admin_say("the change has been made; only its output is lost");
    store_close(admin.store);
    config_free(&admin.config);
    arena_free(&admin.arena);
    return status;
}
