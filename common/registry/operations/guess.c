#include "common/registry/operations/guess.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/contact.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/registrar_table.h"

#include <string.h>

#define GUESS_WINDOW DATE_HOUR
#define ROID_LIMIT 89 /* by RFC 5730's schema */

/* The words of the reasons. */
struct wording {
    const char *secret, *secrets, *everything;
};

static const struct wording plain_wording = {"the secret", "secrets", "all objects"};
static const struct wording srrp_wording = {"domain-auth", "domain-auth values", "all domains"};

struct guess {
    const char *secret;
    const char *hash; /* that it must match; or NULL */
    /* What a failure counts against: a domain's name, a contact's ROID, or both. Or NULL. */
    const char *domain, *roid;
    const char *holder;   /* of the secret, as the reasons name it */
    const char *if_unset; /* how the reason says that there may be no secret; NULL for the usual */
    const struct wording *wording;
};

/* Forgets the failures that are an hour old, and refuses the call if too many are left. */
static bool may_guess(struct call *call, struct guesses *guesses, const struct guess *guess)
{
    struct list recent = {0};
    int64_t time, for_domain = 0, for_contact = 0;
    for (size_t i = 0; i < guesses->failures.count; i++) {
        struct list words = list_split(call->arena, guesses->failures.items[i], " ");
        if (words.count < 2 || !date_parse_time(words.items[0], &time) ||
            time + GUESS_WINDOW <= call->now)
            continue;
        list_add(call->arena, &recent, guesses->failures.items[i]);
        if (guess->domain && list_has(&words, guess->domain))
            for_domain++;
        if (guess->roid && list_has(&words, guess->roid))
            for_contact++;
    }
    guesses->failures = recent;
    int64_t limit = call->config->guess_limit;
    bool in_total = (int64_t)recent.count >= call->config->total_guess_limit;
    if (!in_total && for_domain < limit && for_contact < limit)
        return true;
    const char *subject = for_domain >= limit ? guess->domain : guess->holder;
    return call_refuse(call, RESULT_TOO_MANY_GUESSES,
                       "too many wrong %s for %s in the last hour; try later",
                       guess->wording->secrets, in_total ? guess->wording->everything : subject);
}

static void count_failure(struct call *call, struct guesses *guesses, const struct guess *guess)
{
    struct list words = {0};
    list_add(call->arena, &words, date_format_time(call->arena, call->now));
    if (guess->domain)
        list_add(call->arena, &words, guess->domain);
    if (guess->roid)
        list_add(call->arena, &words, guess->roid);
    list_add(call->arena, &guesses->failures, list_join(call->arena, &words, " "));
    record_save(call, &guesses_table, guesses);
    call->keep = true;
}

static bool check(struct call *call, struct guess guess)
{
    if (!actor_require_registrar(call))
        return false;
    struct guesses none = {.registrar = call->actor.id};
    struct guesses *stored = record_load(call, &guesses_table, call->actor.id);
    struct guesses *guesses = stored ? stored : &none;
    struct secret_derived derived;
    if (!call_ok(call) || !may_guess(call, guesses, &guess))
        return false;
    if (call_take_secret_answer(
            call, secret_check(call->arena, call->secret_work, guess.hash, guess.secret, &derived)))
        return true;
    count_failure(call, guesses, &guess);
    const char *if_unset =
        guess.if_unset ? guess.if_unset : text_join(call->arena, guess.holder, " has none");
    return call_refuse(call, RESULT_WRONG_SECRET, "%s is wrong, or %s", guess.wording->secret,
                       if_unset);
}

static struct guess guess_at_domain(const struct domain *domain, const char *secret,
                                    const struct wording *wording)
{
    return (struct guess){.secret = secret,
                          .hash = domain->auth,
                          .domain = domain->name,
                          .holder = domain->name,
                          .wording = wording};
}

/* NULL if the domain has no such contact, or if that has no secret. */
static const char *hash_of_contact(struct call *call, const struct domain *domain, const char *roid)
{
    struct list ids = domain_contact_ids(call->arena, domain);
    for (size_t i = 0; i < ids.count; i++) {
        const struct contact *contact = contact_load(call, ids.items[i]);
        if (contact && text_equal(roid_show(call->arena, call->config, contact->roid), roid))
            return contact->auth;
    }
    return NULL;
}

bool guess_check_domain(struct call *call, const struct domain *domain, const char *secret,
                        const char *roid)
{
    struct guess guess = guess_at_domain(domain, secret, &plain_wording);
    if (!roid || text_equal(roid, roid_show(call->arena, call->config, domain->roid)))
        return check(call, guess);
    /* The answer is the same whether or not the domain has this contact, which is private. */
    guess.hash = domain->auth ? hash_of_contact(call, domain, roid) : NULL;
    guess.holder = "the contact with that roid";
    guess.if_unset = "the contact with that roid has none, or the domain lacks one of its own";
    if (strlen(roid) <= ROID_LIMIT && field_is_word(call->arena, roid))
        guess.roid = roid;
    return check(call, guess);
}

bool guess_check_contact(struct call *call, const struct contact *contact, const char *secret)
{
    return check(call, (struct guess){.secret = secret,
                                      .hash = contact->auth,
                                      .roid = roid_show(call->arena, call->config, contact->roid),
                                      .holder = "the contact",
                                      .wording = &plain_wording});
}

bool guess_check_domain_auth(struct call *call, const struct domain *domain, const char *secret)
{
    return check(call, guess_at_domain(domain, secret, &srrp_wording));
}
