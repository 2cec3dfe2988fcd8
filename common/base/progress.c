#include "common/base/progress.h"

#include "common/base/date.h"

#include <stdio.h>
#include <unistd.h>

#define SECONDS_BETWEEN_LINES 0.2

/* There is one standard error, so there is one of these. */
static struct {
    const char *doing; /* NULL if nothing is to be shown */
    size_t count;
    double shown_at;
    bool showing;
} progress;

void progress_start(const char *doing)
{
    progress_clear();
    progress.doing = isatty(STDERR_FILENO) ? doing : NULL;
    progress.count = 0;
    progress.shown_at = 0;
    progress_count(0);
}

void progress_count(size_t more)
{
    progress.count += more;
    if (!progress.doing || date_monotonic() < progress.shown_at + SECONDS_BETWEEN_LINES)
        return;
    fprintf(stderr, "\r%s... %.0zu\033[K", progress.doing, progress.count);
    progress.shown_at = date_monotonic();
    progress.showing = true;
}

void progress_clear(void)
{
    if (progress.showing)
        fputs("\r\033[K", stderr);
    progress.showing = false;
}
