#include "tools/srrp/exchange.h"

#include <poll.h>
#include <sys/random.h>

#define FIRST_PAUSE_MS 500
#define DOUBLINGS 4

/* Waits from half to all of the round's pause, so that clients that failed together spread out. */
static void back_off(int64_t round)
{
    int longest = FIRST_PAUSE_MS << (round < DOUBLINGS ? round : DOUBLINGS);
    uint16_t chance;
    if (getrandom(&chance, sizeof chance, GRND_NONBLOCK) != sizeof chance)
        chance = 0;
    (void)poll(NULL, 0, longest - chance % (longest / 2));
}

static bool is_final(const struct attempt *attempt)
{
    return attempt->result == ATTEMPT_ANSWERED && reply_class(&attempt->reply) != REPLY_TEMPORARY;
}

/*
 * The try with the highest rank is the one that is reported. A refusal by TLS ranks lowest, so that
 * one server's bad certificate does not hide that another server may come back.
 */
static int rank(const struct attempt *attempt)
{
    static const int ranks[] = {[ATTEMPT_TLS_REFUSED] = 0,
                                [ATTEMPT_UNREACHED] = 1,
                                [ATTEMPT_LOST] = 2,
                                [ATTEMPT_ANSWERED] = 3};
    return ranks[attempt->result];
}

static void record(struct arena *arena, struct exchange *exchange, const struct attempt *attempt)
{
    if (!exchange->outcome.server || rank(attempt) >= rank(&exchange->outcome))
        exchange->outcome = *attempt;
    if (is_final(attempt))
        return;
    list_add_new(arena, &exchange->failures, attempt_describe(arena, attempt));
    /* A 300 can mean that the server lost its database during the commit. */
    if (attempt->result == ATTEMPT_LOST || attempt->result == ATTEMPT_ANSWERED)
        exchange->doubtful = true;
}

struct exchange exchange_run(struct arena *arena, const struct options *options, SSL_CTX *tls,
                             const struct request *request)
{
    struct buffer bytes = request_render(arena, request);
    bool repeatable = wire_is_read(request->command) || wire_get(&request->body, "request-id");
    struct exchange exchange = {0};
    for (int64_t round = 0;; round++) {
        for (size_t i = 0; i < options->server_count; i++) {
            struct attempt attempt = attempt_run(arena, options, tls, &options->servers[i], &bytes);
            record(arena, &exchange, &attempt);
            if (is_final(&attempt) || (exchange.doubtful && !repeatable))
                return exchange;
        }
        if (round == options->retries || exchange.outcome.result == ATTEMPT_TLS_REFUSED)
            return exchange;
        back_off(round);
    }
}
