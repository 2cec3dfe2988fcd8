#include "common/base/command_line.h"

#include "common/base/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct reader {
    struct arena *arena;
    const char *program;
    char **next;
    struct option_table table;
    struct command_line line;
};

/* Neither "-" nor a negative amount such as -12.50 is an option. */
static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] && !strchr(TEXT_DIGITS, word[1]);
}

static const struct option_form *find(struct option_table table, const char *name, size_t *row)
{
    for (*row = 0; *row < table.count; ++*row) {
        const struct option_form *form =
            (const void *)((const char *)table.rows + *row * table.size);
        if (text_equal(form->name, name) || text_equal(form->letter, name))
            return form;
    }
    return NULL;
}

static bool was_given(const struct command_line *line, size_t row)
{
    for (size_t i = 0; i < line->option_count; i++)
        if (line->options[i].row == row)
            return true;
    return false;
}

/* Takes --name=VALUE, -nVALUE, or either name and the next word. Returns NULL, or the fault. */
static const char *read_option(struct reader *reader, const char *word)
{
    struct arena *arena = reader->arena;
    struct command_line *line = &reader->line;
    size_t length = word[1] == '-' ? strcspn(word, "=") : 2, row;
    const char *name = arena_copy(arena, word, length);
    const char *value = NULL;
    if (word[length] == '=')
        value = word + length + 1;
    else if (word[length])
        value = word + length;
    const struct option_form *form = find(reader->table, name, &row);
    if (!form)
        return text_join(arena, "unknown option ", name, "; see ", reader->program, " --help");
    if (value && !form->value)
        return text_join(arena, name, " takes no value");
    if (form->value && !value && (!*reader->next || text_starts(*reader->next, "--")))
        return text_join(arena, name, " needs a value: ", name, " ", form->value);
    if (!value)
        value = form->value ? *reader->next++ : "";
    if (form->value && !form->repeats && was_given(line, row))
        return text_join(arena, name, " is given more than once");
    line->options = arena_grow(arena, line->options, line->option_count, sizeof *line->options);
    line->options[line->option_count++] = (struct option_given){row, value};
    return NULL;
}

struct command_line command_line_read(struct arena *arena, const char *program, char **words,
                                      struct option_table table)
{
    struct reader reader = {arena, program, *words ? words + 1 : words, table, {0}};
    for (bool options_ended = false; *reader.next;) {
        const char *word = *reader.next++, *fault = NULL;
        if (options_ended || !is_option(word))
            list_add(arena, &reader.line.arguments, word);
        else if (text_equal(word, "--"))
            options_ended = true;
        else
            fault = read_option(&reader, word);
        if (!reader.line.fault)
            reader.line.fault = fault;
    }
    return reader.line;
}

int command_line_finish(const char *program, int status)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    if (errno != EPIPE)
        fprintf(stderr, "%s: cannot write to standard output: %s\n", program, strerror(errno));
    return EXIT_FAILURE;
}
