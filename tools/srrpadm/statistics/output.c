#include "tools/srrpadm/statistics/output.h"

#include "common/base/progress.h"
#include "common/base/text.h"
#include "tools/srrpadm/shared/replace.h"

bool output_write(struct admin *admin, const struct buffer *text, mode_t mode)
{
    const char *path = admin_option(admin, OPTION_OUTPUT);
    struct replacement replacement;
    progress_clear();
    if (!path || text_equal(path, "-"))
        return fputs(buffer_text(text), stdout) != EOF;
    if (!replace_begin(&admin->arena, &replacement, path, mode))
        return false;
    fputs(buffer_text(text), replacement.file);
    return replace_end(&admin->arena, &replacement, true);
}
