/*
 * Lets Python call the OpenPGP layer and the SRS's grammar, in a process that lives as a resident
 * server does. A line of input is a command and its arguments, and a line of output is the results.
 * Each field is in base64, and has a tab after it. A NULL result is empty.
 */
#include "common/base/text.h"
#include "common/openpgp/armour.h"
#include "common/openpgp/openpgp.h"
#include "srrpd/srs/grammar.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIELD_LIMIT 400

struct probe {
    struct arena *arena;
    struct openpgp *openpgp;
    struct buffer fields[FIELD_LIMIT];
    size_t count;
};

static const char *field(const struct probe *probe, size_t place)
{
    return buffer_text(&probe->fields[place]);
}

static struct list fields_from(const struct probe *probe, size_t place)
{
    struct list list = {0};
    for (; place < probe->count; place++)
        list_add(probe->arena, &list, field(probe, place));
    return list;
}

static void answer(const struct probe *probe, const char *text)
{
    printf("%s\t", text ? armour_encode(probe->arena, text, strlen(text)) : "");
}

static void read_keys(struct probe *probe)
{
    struct list keys = fields_from(probe, 2);
    answer(probe, openpgp_read_public_keys(probe->openpgp, probe->arena, field(probe, 1),
                                           probe->fields[1].length, &keys));
    for (size_t i = 0; i < keys.count; i++)
        answer(probe, keys.items[i]);
}

static void verify(struct probe *probe)
{
    struct openpgp_signed message = {field(probe, 1), probe->fields[1].length, field(probe, 2),
                                     .allow_sha1 = text_equal(field(probe, 3), "True")};
    struct list keys = fields_from(probe, 4);
    const char *signer = NULL;
    answer(probe, openpgp_verify(probe->openpgp, probe->arena, &keys, &message, &signer));
    answer(probe, signer);
}

static void sign(struct probe *probe)
{
    const char *signature = NULL;
    answer(probe, openpgp_sign(probe->openpgp, probe->arena, field(probe, 1), field(probe, 2),
                               &signature));
    answer(probe, signature);
}

static void check(struct probe *probe)
{
    answer(probe, openpgp_check_secret_key(probe->openpgp, probe->arena, field(probe, 1)));
}

static void derive(struct probe *probe)
{
    unsigned char derived[SECRET_KEY_SIZE] = {0};
    answer(probe, openpgp_derive_key(probe->openpgp, probe->arena, field(probe, 1), derived));
    answer(probe, armour_encode(probe->arena, (const char *)derived, sizeof derived));
}

static void generate(struct probe *probe)
{
    const char *key = NULL;
    answer(probe, openpgp_generate_key(probe->openpgp, probe->arena, field(probe, 1),
                                       OPENPGP_ED25519, &key));
    answer(probe, key);
}

static void public_half(struct probe *probe)
{
    const char *key = NULL;
    answer(probe, openpgp_public_half(probe->openpgp, probe->arena, field(probe, 1), &key));
    answer(probe, key);
}

static void describe(struct probe *probe)
{
    answer(probe, openpgp_key_state(probe->openpgp, probe->arena, field(probe, 1)));
    answer(probe, openpgp_is_stored_key(probe->arena, field(probe, 1)) ? "stored" : NULL);
    answer(probe, openpgp_fingerprint(probe->arena, field(probe, 1)));
    answer(probe, openpgp_armour(probe->arena, field(probe, 1)));
}

static void complain(struct probe *probe)
{
    fputs(field(probe, 1), stderr);
    answer(probe, NULL);
}

static void grammar(struct probe *probe)
{
    const char *fault;
    const struct xml_element *root =
        xml_read(probe->arena, field(probe, 1), probe->fields[1].length,
                 (struct xml_limits){16, 20000, 64}, &fault);
    if (root)
        fault = grammar_check_request(probe->arena, root, strtol(field(probe, 2), NULL, 10));
    answer(probe, fault);
}

static const struct {
    const char *name;
    void (*run)(struct probe *probe);
    bool needs_module;
} commands[] = {
    {"read", read_keys, true},     {"verify", verify, true},     {"sign", sign, true},
    {"check", check, true},        {"derive", derive, true},     {"generate", generate, true},
    {"public", public_half, true}, {"describe", describe, true}, {"complain", complain, true},
    {"grammar", grammar, false},
};

static void run_line(struct probe *probe, char *line)
{
    probe->count = 0;
    for (char *end; (end = strchr(line, '\t')); line = end + 1) {
        *end = '\0';
        if (probe->count == FIELD_LIMIT)
            abort();
        probe->fields[probe->count] = (struct buffer){.arena = probe->arena};
        if (!armour_decode(line, &probe->fields[probe->count++]))
            abort();
    }
    for (size_t i = 0; i < COUNT(commands); i++) {
        const char *error = NULL;
        if (!text_equal(commands[i].name, field(probe, 0)))
            continue;
        if (commands[i].needs_module && !probe->openpgp)
            probe->openpgp = openpgp_open(probe->arena, &error);
        if (error)
            answer(probe, error);
        else
            commands[i].run(probe);
    }
}

int main(void)
{
    struct arena arena = {0};
    struct probe probe = {.arena = &arena};
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, stdin) > 0; arena_free(&arena)) {
        run_line(&probe, line);
        puts("");
        fflush(stdout);
    }
    free(line);
    openpgp_close(probe.openpgp);
    return EXIT_SUCCESS;
}
