#include "common/store/berkeley/library.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* These are global because the library passes no argument of ours to its hooks. */
static struct library_heap *current_heap;
static bool holes_allowed, hole_seen;

static void link_block(struct library_heap *block, struct library_heap *after)
{
    *block = (struct library_heap){.next = after ? after->next : NULL, .previous = after};
    if (block->next)
        block->next->previous = block;
    if (after)
        after->next = block;
}

static void unlink_block(struct library_heap *block)
{
    if (block->next)
        block->next->previous = block->previous;
    if (block->previous)
        block->previous->next = block->next;
}

static void *reallocate(void *memory, size_t size)
{
    struct library_heap *block = memory ? (struct library_heap *)memory - 1 : NULL;
    struct library_heap *after = block ? block->previous : current_heap;
    if (block)
        unlink_block(block);
    block = realloc(block, sizeof *block + size);
    if (!block)
        abort();
    link_block(block, after);
    return block + 1;
}

static void *allocate(size_t size)
{
    return reallocate(NULL, size);
}

void library_free(void *memory)
{
    if (!memory)
        return;
    unlink_block((struct library_heap *)memory - 1);
    free((struct library_heap *)memory - 1);
}

/*
 * The library grows a region by seeking past its end. On a full disk, the first touch of the hole
 * would kill the process with SIGBUS; reserving the space makes that an ordinary error.
 */
static int seek_leaving_no_hole(int descriptor, off_t offset, int whence)
{
    off_t size = lseek(descriptor, 0, SEEK_END);
    if (size >= 0 && offset > size &&
        fallocate(descriptor, FALLOC_FL_KEEP_SIZE, size, offset - size + 1) != 0 &&
        (errno == ENOSPC || errno == EDQUOT))
        return errno;
    return lseek(descriptor, offset, whence) < 0 ? errno : 0;
}

static bool is_table(int descriptor)
{
    char link[64], path[PATH_MAX];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    ssize_t length = readlink(link, path, sizeof path);
    return length >= 3 && memcmp(path + length - 3, ".db", 3) == 0;
}

/*
 * The library takes a page that starts with zeros for one not yet written, and skips its checksum.
 * A cursor then stops there as if the table ended, and a search loops for ever. So such a page is
 * given a page number that is not 0, which makes the library check it and report the damage.
 */
static ssize_t read_refusing_holes(int descriptor, void *bytes, size_t size, off_t offset)
{
    static const unsigned char blank[12]; /* a page's place in the log, and its number */
    ssize_t got = pread(descriptor, bytes, size, offset);
    if (got == LIBRARY_PAGE_BYTES && memcmp(bytes, blank, sizeof blank) == 0 &&
        is_table(descriptor)) {
        hole_seen = true;
        if (!holes_allowed)
            ((unsigned char *)bytes)[sizeof blank - 1] = 1;
    }
    return got;
}

bool library_allow_holes(bool allowed)
{
    bool seen = hole_seen;
    holes_allowed = allowed;
    hole_seen = false;
    return seen;
}

void library_use_heap(struct library_heap *heap)
{
    current_heap = heap;
    db_env_set_func_malloc(allocate);
    db_env_set_func_realloc(reallocate);
    db_env_set_func_free(library_free);
    db_env_set_func_seek(seek_leaving_no_hole);
    db_env_set_func_pread(read_refusing_holes);
}

void library_empty_heap(struct library_heap *heap)
{
    for (struct library_heap *block = heap->next, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    heap->next = NULL;
}

/* Only the live environment has region files: copies are opened in private memory. */
static void unmap_regions(void)
{
    FILE *maps = fopen("/proc/self/maps", "re");
    if (!maps)
        return;
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, maps) > 0;) {
        void *start, *end;
        if (strstr(line, "/__db.0") && sscanf(line, "%p-%p", &start, &end) == 2)
            munmap(start, (size_t)((char *)end - (char *)start));
    }
    free(line);
    fclose(maps);
}

void library_abandon(DB_ENV *environment, struct library_heap *heap)
{
    environment->set_flags(environment, DB_PANIC_ENVIRONMENT, 1);
    environment->close(environment, 0);
    library_empty_heap(heap);
    unmap_regions();
}

void library_cache_by_page(int descriptor)
{
    posix_fadvise(descriptor, 0, 0, POSIX_FADV_RANDOM);
}

static int pretend_to_sync(int descriptor)
{
    (void)descriptor;
    return 0;
}

void library_skip_syncs(bool skip)
{
    db_env_set_func_fsync(skip ? pretend_to_sync : NULL);
}
