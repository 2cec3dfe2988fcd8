#include "tools/srrpadm/import/findings.h"

#include "common/base/escape.h"
#include "common/base/progress.h"
#include "common/base/text.h"

static PRINTF(4, 0) void print(const struct findings *findings, struct place place,
                               const char *kind, const char *format, va_list arguments)
{
    if (!findings->out)
        return;
    struct arena arena = {0};
    const char *line = place.line ? arena_format(&arena, ":%zu", place.line) : "";
    const char *text =
        text_join(&arena, place.path, line, ": ", kind, arena_vformat(&arena, format, arguments));
    progress_clear();
    fprintf(findings->out, "%s\n", escape_controls(&arena, text));
    arena_free(&arena);
}

bool findings_fault(struct findings *findings, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print(findings, place, "", format, arguments);
    va_end(arguments);
    findings->faults++;
    return false;
}

void findings_warn(struct findings *findings, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print(findings, place, "warning: ", format, arguments);
    va_end(arguments);
    findings->warnings++;
}
