#include "tools/srrpadm/statistics/life.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/call.h"

#include <string.h>

static void add_fact(struct life *life, enum figure figure, int64_t time)
{
    life->facts = arena_grow(&life->arena, life->facts, life->fact_count, sizeof *life->facts);
    life->facts[life->fact_count++] = (struct fact){figure, time, 1};
}

static void end_sponsorship(struct life *life)
{
    if (life->imported_from && life->sponsor && !text_equal(life->imported_from, life->sponsor)) {
        summary_add_fact(life->summary, life->name, life->imported_from,
                         (struct fact){FIGURE_TRANSFERS_OUT, life->imported_at, 1});
        add_fact(life, FIGURE_TRANSFERS_IN, life->imported_at);
    }
    for (size_t i = 0; i < life->fact_count; i++)
        summary_add_fact(life->summary, life->name, life->sponsor, life->facts[i]);
    life->facts = NULL;
    life->fact_count = 0;
    life->sponsor = life->applicant = life->imported_from = NULL;
}

/* Copies the id, since the event does not last. NULL tells nothing. */
static void note_sponsor(struct life *life, const char *id)
{
    if (id && !text_equal(id, life->sponsor))
        life->sponsor = arena_string(&life->arena, id);
}

/* The word that follows `words` in the event's detail, at its start or after a semicolon. */
static const char *detail_after(struct life *life, const struct event *event, const char *words)
{
    for (const char *part = event->detail; part; part = strchr(part, ';')) {
        part += strspn(part, "; ");
        if (text_starts(part, words)) {
            part += strlen(words);
            return arena_copy(&life->arena, part, strcspn(part, "; "));
        }
    }
    return NULL;
}

static void note_version_before(struct life *life, const struct event *event)
{
    const char *paid_until = event_text_before(event, "paid-until");
    if (!paid_until || date_parse(paid_until, &life->paid_until) != DATE_VALID)
        return;
    note_sponsor(life, event_text_before(event, "registrar-id"));
    life->in_redemption =
        text_equal(event_text_before(event, "stage"), stage_words[STAGE_REDEMPTION]);
}

/* Time that had been paid for already is no renewal. Nor is a date that the operator corrects. */
static void add_if_renewed(struct life *life, const struct event *event, const char *words)
{
    const char *text = detail_after(life, event, words);
    int64_t expires;
    if (!text || date_parse(text, &expires) != DATE_VALID || expires <= life->paid_until)
        return;
    life->paid_until = expires;
    add_fact(life, FIGURE_RENEWALS, event->time);
}

static void add_deletion(struct life *life, int64_t time)
{
    if (!life->in_redemption)
        add_fact(life, FIGURE_DELETIONS, time);
    life->in_redemption = true;
}

static void add_release(struct life *life, int64_t time)
{
    add_deletion(life, time);
    add_fact(life, FIGURE_RELEASES, time);
    end_sponsorship(life);
    life->is_registered = life->in_redemption = false;
    life->paid_until = 0;
}

static bool starts_redemption(const struct event *event)
{
    return event->detail && text_starts(event->detail, stage_words[STAGE_REDEMPTION]);
}

static void add_transfer(struct life *life, const struct event *event)
{
    note_sponsor(life, detail_after(life, event, "from registrar "));
    /* The gaining registrar has made the transfer, or else the one that it asked for is approved.
     */
    bool by_gainer = event->registrar && !text_equal(event->registrar, life->sponsor);
    const char *gaining = by_gainer ? event->registrar : life->applicant;
    add_fact(life, FIGURE_TRANSFERS_OUT, event->time);
    end_sponsorship(life);
    note_sponsor(life, event->actor == ACTOR_OPERATOR ? NULL : gaining);
    add_fact(life, FIGURE_TRANSFERS_IN, event->time);
    add_if_renewed(life, event, "renewed to ");
}

/* A later import may give the domain to another registrar, which only what follows will show. */
static void add_repeated_import(struct life *life, const struct event *event)
{
    const char *sponsor = life->sponsor;
    if (!sponsor)
        return;
    end_sponsorship(life);
    life->sponsor = life->imported_from = sponsor;
    life->imported_at = event->time;
}

/* A restore renews only a domain that has expired. */
static void add_restore(struct life *life, const struct event *event)
{
    add_fact(life, FIGURE_RESTORES, event->time);
    life->in_redemption = false;
    if (life->paid_until)
        add_if_renewed(life, event, "to ");
}

static void add_expiry(struct life *life, const struct event *event)
{
    if (!life->paid_until)
        life->paid_until = date_of(event->time);
    if (starts_redemption(event))
        add_deletion(life, event->time);
}

static void add_change(struct life *life, const struct event *event)
{
    switch (event->operation) {
    case EVENT_SET_EXPIRY:
    case EVENT_AUTO_RENEW:
        add_if_renewed(life, event, "to ");
        break;
    case EVENT_TRANSFER_REQUEST:
        life->applicant = detail_after(life, event, "to registrar ");
        break;
    case EVENT_TRANSFER:
        add_transfer(life, event);
        break;
    case EVENT_IMPORT_AGAIN:
        add_repeated_import(life, event);
        break;
    case EVENT_EXPIRE:
        add_expiry(life, event);
        break;
    case EVENT_RESTORE:
        add_restore(life, event);
        break;
    case EVENT_DELETE:
    case EVENT_RELEASE:
        if (starts_redemption(event))
            add_deletion(life, event->time);
        else
            add_release(life, event->time);
        break;
    default:
        break;
    }
}

/* Only the sponsor can be the author of an event, but for these. */
static bool may_be_by_another(int64_t operation)
{
    return operation == EVENT_TRANSFER || operation == EVENT_TRANSFER_REQUEST ||
           operation == EVENT_TRANSFER_CANCEL || operation == EVENT_RENAME_HOST ||
           operation == EVENT_OTHER;
}

void life_add_event(struct life *life, const struct event *event)
{
    if (!life->name)
        life->name = arena_string(&life->arena, event->name);
    if (!life->is_registered && event->operation == EVENT_OTHER)
        return;
    if (!life->is_registered)
        add_fact(life, event->operation == EVENT_CREATE ? FIGURE_REGISTRATIONS : FIGURE_IMPORTS,
                 event->time);
    life->is_registered = true;
    if (!may_be_by_another(event->operation))
        note_sponsor(life, event->registrar);
    note_version_before(life, event);
    add_change(life, event);
}

void life_finish(struct life *life, const struct domain *domain)
{
    if (domain) {
        life->name = domain->name;
        life->sponsor = domain->registrar;
        /* Only an edited dump makes a domain that has no events. */
        if (!life->is_registered)
            add_fact(life, FIGURE_IMPORTS, domain->created);
        summary_add_expiry(life->summary, domain);
    }
    end_sponsorship(life);
    arena_free(&life->arena);
    *life = (struct life){.summary = life->summary};
}
