/* Reads each program's command line. Unlike getopt_long, it takes no abbreviation of an option. */
#ifndef BASE_COMMAND_LINE_H
#define BASE_COMMAND_LINE_H

#include "common/base/list.h"

#define EXIT_USAGE 2

struct option_form {
    const char *name, *letter; /* such as "--config" and "-c"; the letter may be NULL */
    const char *value;         /* such as "FILE"; NULL for a switch */
    bool repeats;
};

/* An array of `count` rows of `size` bytes, each of which starts with a struct option_form. */
struct option_table {
    const void *rows;
    size_t count, size;
};

#define OPTION_TABLE(rows) ((struct option_table){(rows), COUNT(rows), sizeof(rows)[0]})

struct command_line {
    struct option_given {
        size_t row;
        const char *value; /* "" for a switch */
    } * options;           /* in the order given */
    size_t option_count;
    struct list arguments;
    const char *fault; /* the first one, or NULL; it quotes no value, which may be a secret */
};

/* Reads main's words. Options may stand anywhere before "--", and reading goes on past a fault. */
struct command_line command_line_read(struct arena *arena, const char *program, char **words,
                                      struct option_table table);

/* For the end of main: `status`, or a failure if standard output could not be written. */
int command_line_finish(const char *program, int status);

#endif
