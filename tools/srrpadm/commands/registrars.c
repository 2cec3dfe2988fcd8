/* srrpadm registrar: the commands that change one, and show. */
#include "common/base/file.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/call/alias.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/credit_warning.h"
#include "common/registry/operations/registrar_request.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/commands/registrar_profile.h"
#include "tools/srrpadm/commands/registrar_terms.h"
#include "tools/srrpadm/shared/gtld.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static struct registrar *find(struct call *call, const struct admin *admin)
{
    return registrar_find(call, admin->arguments.items[0]);
}

static void set_terms(struct call *call, struct admin *admin, struct registrar *registrar)
{
    if (registrar && registrar_terms_apply(call, admin, registrar) &&
        registrar_profile_apply(call, admin, registrar))
        registrar_request_save(call, registrar);
    if (registrar && call_ok(call) &&
        (admin_option(admin, OPTION_CREDIT_WARNING) || admin_option(admin, OPTION_CREDIT_LIMIT)))
        credit_warning_set(call, registrar->id, admin_option(admin, OPTION_CREDIT_WARNING));
    if (registrar && call_ok(call))
        gtld_warn_of_registrar(admin, registrar);
    if (registrar && admin_option(admin, OPTION_ROLE) && registrar->roles &&
        !(registrar->roles & SRS_ROLE_CONNECT))
        admin_warn(admin,
                   "without the role Connect, %s can do nothing by the SRS; --role default adds "
                   "the usual roles",
                   registrar->id);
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

static const char *generate_secret(struct admin *admin)
{
    if (admin_option(admin, OPTION_SHORT_AUTH))
        return secret_generate_short(&admin->arena);
    return secret_generate(&admin->arena);
}

/* Runs `work` with a new secret in admin->hash, and shows the secret only if that succeeded. */
static bool with_new_secret(struct admin *admin, call_work *work)
{
    bool is_chosen = admin_option(admin, OPTION_AUTH_STDIN);
    if (is_chosen && admin_option(admin, OPTION_SHORT_AUTH))
        return admin_fail("--short-auth makes a secret and --auth-stdin reads one; give only one");
    const char *secret = is_chosen ? NULL : generate_secret(admin);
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
    struct admin *admin = argument;
    set_terms(call, admin, registrar_request_start(call, admin->arguments.items[0], admin->hash));
}

bool command_registrar_add(struct admin *admin)
{
    if (!registrar_profile_read_keys(admin) || !with_new_secret(admin, add))
        return false;
    /* Not on standard output, which programs take whole as the line of the secret. */
    const char *id = admin->arguments.items[0], *alias = alias_of_registrar(&admin->arena, id);
    if (!text_equal(alias, id))
        admin_say("an id in EPP has 3 to 16 characters, so there %s has the alias %s", id, alias);
    return true;
}

static void reset_auth(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    registrar_request_set_auth(call, admin->arguments.items[0], admin->hash,
                               admin_option(admin, OPTION_KEEP_OLD_AUTH));
}

bool command_registrar_reset_auth(struct admin *admin)
{
    return with_new_secret(admin, reset_auth);
}

static void set(struct call *call, void *argument)
{
    struct admin *admin = argument;
    size_t given = 0;
    for (int option = OPTION_CONFIG + 1; option < OPTION_COUNT; option++)
        given += admin->options[option].count;
    if (given == 0)
        call_refuse(call, RESULT_MISSING, "nothing to set; see srrpadm registrar set --help");
    set_terms(call, admin, find(call, admin));
}

bool command_registrar_set(struct admin *admin)
{
    return registrar_profile_read_keys(admin) && admin_call(admin, STORE_WRITE, set, admin);
}

static const char *status_of(const struct registrar *registrar)
{
    if (registrar->removed)
        return "removed";
    return registrar->suspended ? "suspended" : "active";
}

static void show(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const struct registrar *registrar = registrar_find_any(call, admin->arguments.items[0]);
    const struct account *account = registrar ? account_find(call, registrar->id) : NULL;
    if (!account)
        return;
    /* These three are shown even when they are at their defaults. */
    struct registrar rest = *registrar;
    rest.suspended = rest.credit_limit = rest.unlimited_credit = 0;
    registrar_profile_prepare_to_show(admin, &rest);
    admin_print_record(admin, &registrar_table, &rest);
    admin_print(admin, "status", status_of(registrar));
    admin_print(admin, "credit-limit", account_format_credit(call->arena, registrar, 0));
    admin_print(admin, "credit-warning", account->credit_warning);
    admin_print(admin, "balance", money_format(call->arena, account->balance));
    const char *alias = alias_of_registrar(call->arena, registrar->id);
    if (!text_equal(alias, registrar->id))
        admin_print(admin, "alias", alias);
}

bool command_registrar_show(struct admin *admin)
{
    if (!admin_call(admin, STORE_READ, show, admin))
        return false;
    registrar_profile_print_keys(admin);
    return true;
}

void command_registrar_suspend(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    registrar_request_set_suspended(call, admin->arguments.items[0], true);
}

void command_registrar_resume(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    registrar_request_set_suspended(call, admin->arguments.items[0], false);
}

void command_registrar_credit(struct call *call, void *argument)
{
    struct admin *admin = argument;
    const struct registrar *registrar = find(call, admin);
    int64_t amount;
    if (!registrar ||
        !registrar_terms_parse_amount(call, "the amount", admin->arguments.items[1], &amount))
        return;
    billing_credit(call, registrar->id, amount, admin_option(admin, OPTION_CORRECTION));
    const struct account *account = account_find(call, registrar->id);
    if (account)
        admin_print(admin, "balance", money_format(call->arena, account->balance));
}
