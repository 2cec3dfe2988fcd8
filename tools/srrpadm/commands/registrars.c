/* srrpadm registrar: the commands that change one, and show. */
#include "common/base/address.h"
#include "common/base/file.h"
#include "common/base/money.h"
#include "common/base/subject.h"
#include "common/base/text.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "tools/srrpadm/commands/commands.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define ANY "any"

static struct registrar *find(struct call *call, const struct admin *admin)
{
    return registrar_find(call, admin->arguments.items[0]);
}

static bool parse_amount(struct call *call, const char *what, const char *text, int64_t *amount)
{
    return money_parse(text, amount) ||
           call_refuse(call, RESULT_INVALID, "%s must be like 1234.50, not \"%.100s\"", what, text);
}

static void set_credit_limit(struct call *call, struct registrar *registrar, const char *text)
{
    registrar->unlimited_credit = text_equal(text, "unlimited");
    registrar->credit_limit = 0;
    if (!registrar->unlimited_credit &&
        parse_amount(call, "--credit-limit, unless it is unlimited,", text,
                     &registrar->credit_limit) &&
        registrar->credit_limit < 0)
        call_refuse(call, RESULT_INVALID, "--credit-limit cannot be negative");
}

static struct list parse_ranges(struct call *call, const struct list *given)
{
    struct list words = list_split(call->arena, list_join(call->arena, given, ","), ", "),
                ranges = {0};
    if (words.count == 1 && text_equal(words.items[0], ANY))
        return ranges;
    if (words.count == 0)
        call_refuse(call, RESULT_INVALID, "--allow-from needs an address, a range, or " ANY);
    for (size_t i = 0; i < words.count; i++) {
        const char *range = address_parse_range(call->arena, words.items[i]);
        if (range)
            list_add_new(call->arena, &ranges, range);
        else
            call_refuse(
                call, RESULT_INVALID,
                "--allow-from \"%.100s\" is not an address, or a range such as 192.0.2.0/24 "
                "with no host bits set",
                words.items[i]);
    }
    return ranges;
}

static struct list parse_subjects(struct call *call, const struct list *given)
{
    struct list subjects = {0};
    if (given->count == 1 && text_equal(given->items[0], ANY))
        return subjects;
    for (size_t i = 0; i < given->count; i++) {
        const char *text = call_parse_text(call, "--certificate-subject", given->items[i]);
        const char *subject = text ? subject_normalize(call->arena, text) : NULL;
        if (subject)
            list_add_new(call->arena, &subjects, subject);
        else
            call_refuse(call, RESULT_INVALID,
                        "--certificate-subject must be like \"O=Example, CN=client\", or " ANY);
    }
    return subjects;
}

static void set_terms(struct call *call, const struct admin *admin, struct registrar *registrar)
{
    if (!registrar)
        return;
    if (admin_option(admin, OPTION_NAME))
        registrar->name = call_parse_text(call, "--name", admin_option(admin, OPTION_NAME));
    if (admin_option(admin, OPTION_CREDIT_LIMIT))
        set_credit_limit(call, registrar, admin_option(admin, OPTION_CREDIT_LIMIT));
    if (admin_option(admin, OPTION_ALLOW_FROM))
        registrar->addresses = parse_ranges(call, &admin->options[OPTION_ALLOW_FROM]);
    if (admin_option(admin, OPTION_CERTIFICATE_SUBJECT))
        registrar->subjects = parse_subjects(call, &admin->options[OPTION_CERTIFICATE_SUBJECT]);
    if (admin_option(admin, OPTION_DROP_OLD_AUTH))
        registrar->old_auth = NULL;
    if (admin_option(admin, OPTION_DROP_NEW_AUTH))
        registrar_undo_rotation(call, registrar);
    record_save(call, &registrar_table, registrar);
}

static bool hash_pass_phrase(struct admin *admin)
{
    const char *error = "cannot read the pass-phrase from the terminal";
    char *rest = isatty(STDIN_FILENO) ? getpass("Pass-phrase: ")
                                      : file_read_text(&admin->arena, "-", &error);
    if (!rest)
        return admin_fail("%s", error);
    const char *phrase = text_next_line(&rest);
    if (!phrase || !*phrase || rest[strspn(rest, "\n")] || text_has_control(phrase, strlen(phrase)))
        return admin_fail("--auth-stdin needs the pass-phrase as one line of standard input, with "
                          "no control characters");
    size_t limit = WIRE_LINE_LIMIT - strlen("registrar-auth=");
    if (strlen(phrase) > limit)
        return admin_fail("the pass-phrase is longer than the %zu bytes that fit in a request",
                          limit);
    struct secret_work work = {0};
    enum secret_answer answer;
    while ((answer = secret_hash_slowly(&admin->arena, &work, phrase, &admin->hash)) ==
           SECRET_PENDING)
        secret_work_run(&work);
    return answer == SECRET_YES || admin_fail("there is not enough memory for Argon2");
}

/* Runs `work` with a new secret in admin->hash, and shows the secret only if that succeeded. */
static bool with_new_secret(struct admin *admin, call_work *work)
{
    const char *secret =
        admin_option(admin, OPTION_AUTH_STDIN) ? NULL : secret_generate(&admin->arena);
    if (secret)
        admin->hash = secret_hash(&admin->arena, secret);
    if ((!secret && !hash_pass_phrase(admin)) || !admin_call(admin, STORE_WRITE, work, admin))
        return false;
    if (secret)
        printf("registrar-auth=%s\n", secret);
    else
        admin_say("a chosen pass-phrase is checked with Argon2id, which costs each request tens of "
                  "milliseconds and 19 MiB; a generated secret costs microseconds");
    return true;
}

static void add(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    set_terms(call, admin, registrar_add(call, admin->arguments.items[0], admin->hash));
}

bool command_registrar_add(struct admin *admin)
{
    return with_new_secret(admin, add);
}

static void reset_auth(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    struct registrar *registrar = find(call, admin);
    if (registrar)
        registrar_set_auth(call, registrar, admin->hash, admin_option(admin, OPTION_KEEP_OLD_AUTH));
}

bool command_registrar_reset_auth(struct admin *admin)
{
    return with_new_secret(admin, reset_auth);
}

void command_registrar_set(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    size_t given = 0;
    for (int option = OPTION_CONFIG + 1; option < OPTION_COUNT; option++)
        given += admin->options[option].count;
    if (given == 0)
        call_refuse(call, RESULT_MISSING, "nothing to set; see srrpadm registrar set --help");
    set_terms(call, admin, find(call, admin));
}

void command_registrar_show(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const struct registrar *registrar = find(call, admin);
    const struct account *account = registrar ? billing_account(call, registrar->id) : NULL;
    if (!account)
        return;
    /* These three are shown even when they are at their defaults. */
    struct registrar rest = *registrar;
    rest.suspended = rest.credit_limit = rest.unlimited_credit = 0;
    admin_print_record(admin, &registrar_table, &rest);
    admin_print(admin, "status", registrar->suspended ? "suspended" : "active");
    admin_print(admin, "credit-limit", billing_format_credit(call->arena, registrar, 0));
    admin_print(admin, "balance", money_format(call->arena, account->balance));
}

static void set_suspended(struct call *call, const struct admin *admin, bool suspended)
{
    struct registrar *registrar = find(call, admin);
    if (!registrar)
        return;
    registrar->suspended = suspended;
    record_save(call, &registrar_table, registrar);
}

void command_registrar_suspend(struct call *call, void *argument)
{
    set_suspended(call, argument, true);
}

void command_registrar_resume(struct call *call, void *argument)
{
    set_suspended(call, argument, false);
}

void command_registrar_credit(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const struct registrar *registrar = find(call, admin);
    int64_t amount;
    if (!registrar || !parse_amount(call, "the amount", admin->arguments.items[1], &amount))
        return;
    billing_credit(call, registrar->id, amount, admin_option(admin, OPTION_CORRECTION));
    const struct account *account = billing_account(call, registrar->id);
    if (account)
        admin_print(admin, "balance", money_format(call->arena, account->balance));
}
