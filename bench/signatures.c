/*
 * The benchmark's OpenPGP, by librnp alone and none of srrpd's code for it.
 *
 *     signatures sign KEYS < DOCUMENT... > SIGNATURE...
 *     signatures verify KEYS < DOCUMENT SIGNATURE...
 *     signatures floor KEYS SECRET-KEY SECONDS < REQUEST SIGNATURE REPLY...
 *
 * Each text on standard input and output ends with a NUL, and signatures are armoured. `floor` is
 * the least that a server must do: on one thread, with its keys loaded and its signatures already
 * out of their armour, it verifies a request and signs the reply, over and over. It prints JSON.
 */
#include "bench/support.h"
#include "common/base/date.h"
#include "common/base/text.h"

#include <rnp/rnp.h>
#include <rnp/rnp_err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct bytes {
    uint8_t *start;
    size_t length;
};

struct keys {
    rnp_ffi_t context;
    rnp_key_handle_t first;
};

static void need(rnp_result_t result, const char *what)
{
    if (result != RNP_SUCCESS)
        fail(what, rnp_result_to_string(result));
}

static struct keys load_keys(const char *path)
{
    struct keys keys;
    rnp_input_t input;
    rnp_identifier_iterator_t iterator;
    const char *fingerprint;
    need(rnp_ffi_create(&keys.context, RNP_KEYSTORE_GPG, RNP_KEYSTORE_GPG), "librnp");
    need(rnp_input_from_path(&input, path), path);
    need(rnp_load_keys(keys.context, RNP_KEYSTORE_GPG, input,
                       RNP_LOAD_SAVE_PUBLIC_KEYS | RNP_LOAD_SAVE_SECRET_KEYS),
         path);
    need(rnp_identifier_iterator_create(keys.context, &iterator, "fingerprint"), path);
    need(rnp_identifier_iterator_next(iterator, &fingerprint), path);
    need(rnp_locate_key(keys.context, "fingerprint", fingerprint, &keys.first), path);
    rnp_identifier_iterator_destroy(iterator);
    rnp_input_destroy(input);
    return keys;
}

static rnp_input_t open_text(const char *text)
{
    rnp_input_t input;
    need(rnp_input_from_memory(&input, (const uint8_t *)text, strlen(text), false), "no text");
    return input;
}

static rnp_output_t open_output(void)
{
    rnp_output_t output;
    need(rnp_output_to_memory(&output, 0), "librnp");
    return output;
}

static struct bytes close_output(struct arena *arena, rnp_output_t output)
{
    struct bytes bytes;
    need(rnp_output_memory_get_buf(output, &bytes.start, &bytes.length, false), "no output");
    bytes.start = (uint8_t *)arena_copy(arena, (const char *)bytes.start, bytes.length);
    rnp_output_destroy(output);
    return bytes;
}

static struct bytes remove_armour(struct arena *arena, const char *signature)
{
    rnp_input_t input = open_text(signature);
    rnp_output_t output = open_output();
    need(rnp_dearmor(input, output), "bad armour");
    rnp_input_destroy(input);
    return close_output(arena, output);
}

/* The caller destroys the output, which holds the signature. */
static rnp_output_t sign(const struct keys *keys, const char *document, bool armoured)
{
    rnp_input_t input = open_text(document);
    rnp_output_t output = open_output();
    rnp_op_sign_t run;
    need(rnp_op_sign_detached_create(&run, keys->context, input, output), "cannot sign");
    need(rnp_op_sign_set_hash(run, RNP_ALGNAME_SHA256), "cannot sign");
    need(rnp_op_sign_set_armor(run, armoured), "cannot sign");
    need(rnp_op_sign_add_signature(run, keys->first, NULL), "cannot sign");
    need(rnp_op_sign_execute(run), "cannot sign");
    rnp_op_sign_destroy(run);
    rnp_input_destroy(input);
    return output;
}

static void verify(const struct keys *keys, const char *document, struct bytes signature)
{
    rnp_input_t input = open_text(document), packets;
    rnp_op_verify_t run;
    need(rnp_input_from_memory(&packets, signature.start, signature.length, false), "no signature");
    need(rnp_op_verify_detached_create(&run, keys->context, input, packets), "cannot verify");
    need(rnp_op_verify_execute(run), "bad signature");
    rnp_op_verify_destroy(run);
    rnp_input_destroy(packets);
    rnp_input_destroy(input);
}

static void sign_all(struct arena *arena, const struct keys *keys, const struct list *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        write_text((const char *)close_output(arena, sign(keys, texts->items[i], true)).start);
}

static void verify_all(struct arena *arena, const struct keys *keys, const struct list *texts)
{
    if (texts->count % 2 != 0)
        fail("bad input", "a signature is missing");
    for (size_t i = 0; i < texts->count; i += 2)
        verify(keys, texts->items[i], remove_armour(arena, texts->items[i + 1]));
}

static void measure_floor(struct arena *arena, const struct keys *registrars,
                          const struct keys *registry, const struct list *texts, double seconds)
{
    size_t count = texts->count / 3, done = 0;
    if (count == 0 || texts->count % 3 != 0)
        fail("bad input", "each request needs a signature and a reply");
    struct bytes *signatures = arena_allocate(arena, count * sizeof *signatures);
    /* This first pass is not timed, since librnp checks a key when it is first used. */
    for (size_t i = 0; i < count; i++) {
        signatures[i] = remove_armour(arena, texts->items[3 * i + 1]);
        verify(registrars, texts->items[3 * i], signatures[i]);
    }
    rnp_output_destroy(sign(registry, texts->items[2], false));

    double start = date_monotonic();
    do {
        size_t i = done++ % count;
        verify(registrars, texts->items[3 * i], signatures[i]);
        rnp_output_destroy(sign(registry, texts->items[3 * i + 2], false));
    } while (date_monotonic() < start + seconds);
    printf("{\"count\": %zu, \"rate\": %.1f}\n", done, (double)done / (date_monotonic() - start));
}

int main(int count, char **words)
{
    static struct arena arena;
    bool is_floor = count == 5 && text_equal(words[1], "floor");
    if (!is_floor &&
        (count != 3 || (!text_equal(words[1], "sign") && !text_equal(words[1], "verify"))))
        fail("usage", "signatures sign|verify KEYS, or signatures floor KEYS SECRET-KEY SECONDS");
    struct keys keys = load_keys(words[2]);
    struct list texts = read_texts(&arena);
    if (is_floor) {
        struct keys registry = load_keys(words[3]);
        measure_floor(&arena, &keys, &registry, &texts, strtod(words[4], NULL));
    } else if (text_equal(words[1], "sign")) {
        sign_all(&arena, &keys, &texts);
    } else {
        verify_all(&arena, &keys, &texts);
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
