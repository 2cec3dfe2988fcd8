#include "tests/unit/unit.h"

#include "common/base/date.h"
#include "common/base/text.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct arena memory;
struct arena *const arena = &memory;

__attribute__((destructor)) static void free_memory(void)
{
    arena_free(arena);
}

const char *unit_show(const char *text)
{
    return text ? text : "(NULL)";
}

const char *unit_find(const char *text, const char *part)
{
    return text && strstr(text, part) ? part : unit_show(text);
}

char *unit_copy(const char *text)
{
    return arena_string(arena, text);
}

int64_t unit_date(const char *text)
{
    int64_t date = 0;
    assert_int_equal(date_parse(text, &date), DATE_VALID);
    return date;
}

const char *unit_make_folder(void)
{
    const char *scratch = getenv("TMPDIR");
    char *folder = text_join(arena, scratch ? scratch : "/tmp", "/srrpd-unit-XXXXXX");
    assert_non_null(mkdtemp(folder));
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

void unit_remove_folder(const char *folder)
{
    assert_int_equal(nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}
