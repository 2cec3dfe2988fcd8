#include "common/idn/compile.h"

#include "common/base/unicode.h"
#include "common/idn/lgr.h"
#include "common/idn/text_table.h"

#include <string.h>

void idn_compile(struct buffer *out, const char *bytes, size_t length)
{
    struct arena arena = {0};
    struct idn_builder builder;
    idn_builder_start(&builder, &arena);
    char *text = unicode_decode_file(&arena, bytes, length);
    if (!text)
        idn_builder_fail(&builder, "this is not a text file");
    else if (text[strspn(text, " \t\n")] == '<')
        idn_lgr_read(&builder, bytes, length);
    else
        idn_text_table_read(&builder, text);
    idn_builder_finish(&builder, out);
    arena_free(&arena);
}
