#include "common/base/progress.h"

#include "common/base/date.h"

#include <stdio.h>
#include <unistd.h>

#define SECONDS_BETWEEN_LINES 0.2
#define BAR "##############################"

/* There is one standard error, so there is one of these. */
static struct {
    const char *doing; /* NULL if nothing is to be shown */
    size_t count;
    size_t total; /* 0 if it is not known */
    double shown_at;
    bool showing;
} progress;

void progress_start(const char *doing)
{
    progress_start_bar(doing, 0);
}

void progress_start_bar(const char *doing, size_t total)
{
    progress_clear();
    progress.doing = isatty(STDERR_FILENO) ? doing : NULL;
    progress.count = 0;
    progress.total = total;
    progress.shown_at = 0;
    progress_count(0);
}

static void show_bar(void)
{
    const size_t width = sizeof BAR - 1;
    size_t done = progress.count < progress.total ? progress.count : progress.total;
    fprintf(stderr, "\r%s [%-*.*s] %3zu%%\033[K", progress.doing, (int)width,
            (int)(done * width / progress.total), BAR, done * 100 / progress.total);
}

void progress_count(size_t more)
{
    progress.count += more;
    if (!progress.doing || date_monotonic() < progress.shown_at + SECONDS_BETWEEN_LINES)
        return;
    if (progress.total)
        show_bar();
    else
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
