#include "tools/srrp/monitor.h"

#include "common/base/escape.h"
#include "common/base/text.h"

#include <string.h>

enum state {
    STATE_OK,
    STATE_WARNING,
    STATE_CRITICAL,
    STATE_UNKNOWN,
};

static int print_line(struct arena *arena, enum state state, const char *message,
                      const char *performance_data)
{
    static const char *const names[] = {"OK", "WARNING", "CRITICAL", "UNKNOWN"};
    struct buffer line = {.arena = arena};
    buffer_join(&line, "SRRP ", names[state], " - ");
    escape_ascii(&line, message);
    /* To Nagios, a bar starts the performance data. */
    for (char *bar = line.data; (bar = strchr(bar, '|'));)
        *bar = '/';
    printf("%s%s\n", line.data, performance_data);
    return (int)state;
}

static enum state judge(const struct options *options, const struct exchange *exchange)
{
    const struct attempt *outcome = &exchange->outcome;
    /* The server works, but refuses the check itself: most likely its credentials. */
    if (reply_class(&outcome->reply) == REPLY_PERMANENT)
        return STATE_UNKNOWN;
    if (reply_class(&outcome->reply) != REPLY_SUCCESS || outcome->seconds > options->critical)
        return STATE_CRITICAL;
    if (outcome->seconds > options->warning || exchange->failures.count > 0)
        return STATE_WARNING;
    return STATE_OK;
}

int monitor_report_exchange(struct arena *arena, const struct options *options,
                            const struct exchange *exchange)
{
    enum state state = judge(options, exchange);
    if (state == STATE_OK && options->quiet)
        return STATE_OK;
    double seconds = exchange->outcome.seconds;
    const char *outcome = attempt_describe(arena, &exchange->outcome);
    struct buffer message = {.arena = arena};
    buffer_format(&message, "%s (%.3f s)", outcome, seconds);
    for (size_t i = 0; i < exchange->failures.count; i++)
        if (!text_equal(exchange->failures.items[i], outcome))
            buffer_join(&message, "; ", exchange->failures.items[i]);
    return print_line(arena, state, message.data,
                      arena_format(arena, " | time=%.6fs;%.3f;%.3f;0", seconds, options->warning,
                                   options->critical));
}

int monitor_report_usage(struct arena *arena, const char *fault)
{
    return print_line(arena, STATE_UNKNOWN, fault, "");
}
