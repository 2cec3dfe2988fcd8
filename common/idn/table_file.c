#include "common/idn/table_file.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/idn/compile.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define SMALL_FILE (INT64_C(32) << 10)
#define FILE_LIMIT_MIB 32
#define TICK_NANOSECONDS 20000000

/* Tells one version of a table's file from another. A compiled file starts with it. */
struct stamp {
    char program[16];
    int64_t inode, size, modified[2], changed[2];
};

/* A table that this process has loaded. */
struct loaded {
    struct loaded *next;
    struct arena arena;
    struct stamp stamp;
    bool is_ready;
    struct idn_table table;
    void *mapping;
    size_t mapping_size;
    char path[];
};

/* An import checks a million names, and a resident server more. */
static _Thread_local struct loaded *all_loaded;

static struct loaded *find_loaded(const char *path)
{
    for (struct loaded *loaded = all_loaded; loaded; loaded = loaded->next)
        if (text_equal(loaded->path, path))
            return loaded;
    struct loaded *loaded = calloc(1, sizeof *loaded + strlen(path) + 1);
    if (!loaded)
        abort();
    memcpy(loaded->path, path, strlen(path) + 1);
    loaded->next = all_loaded;
    all_loaded = loaded;
    return loaded;
}

static void unload(struct loaded *loaded)
{
    if (loaded->mapping)
        munmap(loaded->mapping, loaded->mapping_size);
    arena_free(&loaded->arena);
    loaded->mapping = NULL;
    loaded->is_ready = false;
}

static struct stamp stamp_of(const struct stat *file)
{
    return (struct stamp){SRRPD_VERSION,
                          (int64_t)file->st_ino,
                          file->st_size,
                          {file->st_mtim.tv_sec, file->st_mtim.tv_nsec},
                          {file->st_ctim.tv_sec, file->st_ctim.tv_nsec}};
}

static const char *compiled_path(struct arena *arena, const struct idn_table_file *file)
{
    unsigned char hash[crypto_generichash_BYTES_MIN];
    char digits[sizeof hash + 1];
    char *real = realpath(file->path, NULL);
    const char *path = real ? real : file->path;
    crypto_generichash(hash, sizeof hash, (const unsigned char *)path, strlen(path), NULL, 0);
    free(real);
    sodium_bin2hex(digits, sizeof digits, hash, sizeof hash / 2);
    return text_join(arena, file->cache, "/idn-", digits, ".compiled");
}

/* Returns whether the bytes are a whole compiled file of the table as it is now. */
static bool open_compiled(struct loaded *loaded, const char *bytes, size_t length)
{
    size_t start = sizeof loaded->stamp;
    loaded->is_ready = length > start && memcmp(bytes, &loaded->stamp, start) == 0 &&
                       idn_table_open(&loaded->table, bytes + start, length - start);
    return loaded->is_ready;
}

static bool map_compiled(struct loaded *loaded, const char *path)
{
    struct stat file;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return false;
    loaded->mapping_size = fstat(descriptor, &file) == 0 ? (size_t)file.st_size : 0;
    void *bytes =
        mmap(NULL, loaded->mapping_size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, descriptor, 0);
    close(descriptor);
    if (bytes == MAP_FAILED)
        return false;
    loaded->mapping = bytes;
    if (!open_compiled(loaded, bytes, loaded->mapping_size))
        unload(loaded);
    return loaded->is_ready;
}

/*
 * A file's times move in ticks of some milliseconds, so a second change within the tick of the
 * first would leave its stamp as it is. Reading only after that tick makes the stamp tell.
 */
static void wait_out_tick(const struct stamp *stamp)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    int64_t seconds = now.tv_sec - stamp->changed[0];
    if (seconds < 0 || seconds > 1)
        return;
    int64_t age = seconds * 1000000000 + now.tv_nsec - stamp->changed[1];
    if (age >= 0 && age < TICK_NANOSECONDS)
        nanosleep(&(struct timespec){.tv_nsec = TICK_NANOSECONDS - age}, NULL);
}

/* Leaves the content of a compiled file in `out`. */
static bool compile(struct arena *arena, struct idn_table_file *file, struct loaded *loaded,
                    struct buffer *out)
{
    struct arena scratch = {0};
    struct buffer source = {.arena = &scratch};
    const char *error;
    wait_out_tick(&loaded->stamp);
    buffer_reserve(&source, (size_t)loaded->stamp.size);
    if (file_read(&source, file->path, &error)) {
        buffer_append(out, &loaded->stamp, sizeof loaded->stamp);
        idn_compile(out, buffer_text(&source), source.length);
        open_compiled(loaded, out->data, out->length);
    } else {
        file->fault = arena_string(arena, error);
    }
    arena_free(&scratch);
    return loaded->is_ready;
}

static void fail_to_save(struct arena *arena, struct idn_table_file *file)
{
    file->cannot_save = true;
    file->fault = text_join(arena, "the compiled form of ", file->path, " cannot be saved in ",
                            file->cache, " (", strerror(errno), ")");
}

/* The new file is made first, so that no request compiles a table that it could not save. */
static void compile_and_save(struct arena *arena, struct idn_table_file *file,
                             struct loaded *loaded)
{
    char *temporary = text_join(arena, file->compiled, ".XXXXXX");
    int descriptor = mkostemp(temporary, O_CLOEXEC);
    if (descriptor < 0) {
        fail_to_save(arena, file);
        return;
    }
    struct buffer out = {.arena = &loaded->arena};
    /* A crash may leave it damaged, which its checksum shows. So it needs no flush. */
    if (compile(arena, file, loaded, &out) &&
        (!file_write_all(descriptor, out.data, out.length) || fchmod(descriptor, 0644) != 0 ||
         rename(temporary, file->compiled) != 0))
        fail_to_save(arena, file);
    close(descriptor);
    if (file->fault)
        unlink(temporary);
}

static void load(struct arena *arena, struct idn_table_file *file, struct loaded *loaded)
{
    if (!file->cache || loaded->stamp.size <= SMALL_FILE) {
        compile(arena, file, loaded, &(struct buffer){.arena = &loaded->arena});
        return;
    }
    file->compiled = compiled_path(arena, file);
    if (file->afresh || !map_compiled(loaded, file->compiled))
        compile_and_save(arena, file, loaded);
}

static const char *read_stamp(struct arena *arena, const char *path, struct stamp *stamp)
{
    struct stat source;
    if (stat(path, &source) != 0)
        return text_join(arena, "cannot read ", path, ": ", strerror(errno));
    if (!S_ISREG(source.st_mode))
        return text_join(arena, path, " is not a file");
    if (source.st_size > FILE_LIMIT_MIB << 20)
        return arena_format(arena, "%s is larger than %d MiB", path, FILE_LIMIT_MIB);
    *stamp = stamp_of(&source);
    return NULL;
}

const struct idn_table *idn_table_file_load(struct arena *arena, struct idn_table_file *file)
{
    struct stamp stamp = {0};
    file->fault = read_stamp(arena, file->path, &stamp);
    if (file->fault)
        return NULL;
    struct loaded *loaded = find_loaded(file->path);
    if (!loaded->is_ready || file->afresh || memcmp(&stamp, &loaded->stamp, sizeof stamp) != 0) {
        unload(loaded);
        loaded->stamp = stamp;
        load(arena, file, loaded);
    }
    if (!file->fault && loaded->table.fault)
        file->fault = text_join(arena, file->path, ":", loaded->table.fault);
    return file->fault ? NULL : &loaded->table;
}
