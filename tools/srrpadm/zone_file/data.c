/*
 * ldns knows each type's fields, and converts and prints them. But it wraps a number that is too
 * large, and pads a digest that lacks a digit. So each field is checked here before ldns gets it.
 */
#include "tools/srrpadm/zone_file/data.h"

#include "common/base/buffer.h"
#include "common/base/text.h"
#include "tools/srrpadm/zone_file/compound.h"
#include "tools/srrpadm/zone_file/mnemonic.h"
#include "tools/srrpadm/zone_file/name.h"

#include <ctype.h>
#include <inttypes.h>
#include <ldns/ldns.h>
#include <strings.h>

#define GENERIC_MARK "\\#"
#define TYPE_DSYNC 66
#define DSYNC_SCHEME_NOTIFY 1
#define DS_DIGEST_TYPE_FIELD 2
#define TIMESTAMP_DIGITS 14

struct fields {
    struct arena *arena;
    const struct zone_record *record;
    const struct zone_word *next, *end;
    size_t line; /* of the word that was taken last */
    struct buffer out;
    const char *fault;
};

static PRINTF(2, 3) void fail(struct fields *fields, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!fields->fault)
        fields->fault = text_join(fields->arena, "in this ", fields->record->type, " record, ",
                                  arena_vformat(fields->arena, format, arguments));
    va_end(arguments);
}

static size_t words_left(const struct fields *fields)
{
    return (size_t)(fields->end - fields->next);
}

static const char *take_word(struct fields *fields)
{
    if (words_left(fields) == 0) {
        fail(fields, "a value is missing");
        return "";
    }
    if (!fields->fault)
        fields->line = fields->next->line;
    return fields->next++->text;
}

/* Takes all the words that are left, and joins them. There must be at least one. */
static const char *take_rest(struct fields *fields, const char *separator)
{
    const struct zone_word *first = fields->next;
    size_t count = words_left(fields);
    take_word(fields);
    fields->next = fields->end;
    return zone_words_join(fields->arena, first, count, separator);
}

static void refuse_more_words(struct fields *fields)
{
    if (words_left(fields) > 0)
        fail(fields, "\"%.100s\" is one value too many", take_word(fields));
}

static void add_text(struct fields *fields, const char *text)
{
    buffer_join(&fields->out, fields->out.length ? " " : "", text);
}

/* The field as ldns prints it; or NULL, having failed. */
static const char *convert(struct fields *fields, ldns_rdf_type kind, const char *text)
{
    ldns_rdf *field = fields->fault ? NULL : ldns_rdf_new_frm_str(kind, text);
    char *printed = field ? ldns_rdf2str(field) : NULL;
    const char *copy = printed ? text_trim(arena_string(fields->arena, printed)) : NULL;
    free(printed);
    ldns_rdf_deep_free(field);
    if (!copy && kind == LDNS_RDF_TYPE_STR && strlen(text) > UINT8_MAX)
        fail(fields, "a string is longer than 255 bytes; write it as several");
    else if (!copy)
        fail(fields, "\"%.100s\" is not a valid value", text);
    return copy;
}

static void add_converted(struct fields *fields, ldns_rdf_type kind, const char *text)
{
    const char *printed = convert(fields, kind, text);
    if (printed)
        add_text(fields, printed);
}

static int64_t parse_number(struct fields *fields, const char *text, int64_t maximum)
{
    int64_t number = 0;
    if (!text_parse_number(text, 0, maximum, &number))
        fail(fields, "\"%.100s\" is not a number from 0 to %" PRId64, text, maximum);
    return number;
}

/* `parse_mnemonic` may be NULL. */
static int64_t read_number(struct fields *fields, int64_t maximum,
                           int (*parse_mnemonic)(const char *))
{
    const char *text = take_word(fields);
    int64_t number = parse_mnemonic ? parse_mnemonic(text) : -1;
    if (number < 0)
        number = parse_number(fields, text, maximum);
    add_text(fields, text_number(fields->arena, number, 1));
    return number;
}

/* A number, or one of the mnemonics that ldns has for the field. */
static void read_coded_number(struct fields *fields, ldns_rdf_type kind, int64_t maximum)
{
    const char *text = take_word(fields);
    if (isalpha((unsigned char)*text))
        add_converted(fields, kind, text);
    else
        add_text(fields, text_number(fields->arena, parse_number(fields, text, maximum), 1));
}

static void read_period(struct fields *fields)
{
    const char *text = take_word(fields);
    uint32_t seconds = 0;
    if (!zone_words_parse_time(text, &seconds))
        fail(fields, "\"%.100s\" is not a time such as 3600 or 1h", text);
    add_text(fields, text_number(fields->arena, seconds, 1));
}

static void read_timestamp(struct fields *fields)
{
    const char *text = take_word(fields);
    if (strlen(text) != TIMESTAMP_DIGITS)
        parse_number(fields, text, UINT32_MAX);
    add_converted(fields, LDNS_RDF_TYPE_TIME, text);
}

static const char *take_name(struct fields *fields)
{
    const char *text = take_word(fields);
    const char *name = zone_name_read(fields->arena, text, fields->record->origin);
    if (!name)
        fail(fields, "\"%.300s\" is not a valid name", text);
    return name ? name : "";
}

static const char *check_hexadecimal(struct fields *fields, const char *digits)
{
    if (!text_made_of(digits, TEXT_DIGITS "abcdefABCDEF", SIZE_MAX))
        fail(fields, "\"%.200s\" is not hexadecimal", digits);
    else if (strlen(digits) % 2 != 0)
        fail(fields, "there are %zu hexadecimal digits, which is an odd number", strlen(digits));
    return text_lower(arena_string(fields->arena, digits));
}

static const char *take_type(struct fields *fields)
{
    const char *text = take_word(fields);
    int type = mnemonic_parse_type(text);
    if (type < 0)
        fail(fields, "\"%.100s\" is not a record's type", text);
    return type < 0 ? "" : mnemonic_of_type_in_file(fields->arena, type);
}

static void read_type_list(struct fields *fields)
{
    while (words_left(fields) > 0)
        add_text(fields, take_type(fields));
}

/* ldns takes all of IPSECKEY for one field, and does not complete a gateway's relative name. */
static void read_ipseckey(struct fields *fields)
{
    read_number(fields, UINT8_MAX, NULL);
    int64_t gateway_type = read_number(fields, 3, NULL);
    read_number(fields, UINT8_MAX, NULL);
    if (gateway_type == 3)
        add_text(fields, take_name(fields));
    else if (gateway_type > 0)
        add_converted(fields, gateway_type == 1 ? LDNS_RDF_TYPE_A : LDNS_RDF_TYPE_AAAA,
                      take_word(fields));
    else if (text_equal(take_word(fields), "."))
        add_text(fields, ".");
    else
        fail(fields, "a gateway of type 0 must be a dot");
    if (words_left(fields) > 0)
        add_converted(fields, LDNS_RDF_TYPE_B64, take_rest(fields, ""));
}

/* A field of several words with no names in it. It is checked, and passed on as it was written. */
static void read_compound(struct fields *fields, ldns_rdf_type kind, size_t count)
{
    if (count > words_left(fields))
        fail(fields, "a value is missing");
    if (fields->fault)
        return;
    struct list words = {0};
    while (words.count < count) {
        if (fields->next->quoted)
            fail(fields, "\"%.100s\" must not be in quotes", fields->next->text);
        list_add(fields->arena, &words, take_word(fields));
    }
    const char *fault = NULL, *text = list_join(fields->arena, &words, " ");
    if (kind == LDNS_RDF_TYPE_LOC)
        fault = compound_location_fault(&words);
    else if (kind == LDNS_RDF_TYPE_APL)
        fault = compound_prefix_fault(fields->arena, text);
    else if (kind == LDNS_RDF_TYPE_SVCPARAMS)
        fault = compound_service_fault(fields->arena, &words);
    if (fault)
        fail(fields, "%s", fault);
    if (convert(fields, kind, text))
        add_text(fields, text);
}

static bool has_ds_fields(int type)
{
    return type == LDNS_RR_TYPE_DS || type == LDNS_RR_TYPE_CDS || type == LDNS_RR_TYPE_DLV;
}

static void read_field(struct fields *fields, ldns_rdf_type kind, size_t place)
{
    bool is_digest_type =
        has_ds_fields(fields->record->type_number) && place == DS_DIGEST_TYPE_FIELD;
    switch (kind) {
    case LDNS_RDF_TYPE_DNAME:
        add_text(fields, take_name(fields));
        break;
    case LDNS_RDF_TYPE_INT8:
        read_number(fields, UINT8_MAX, is_digest_type ? mnemonic_parse_digest : NULL);
        break;
    case LDNS_RDF_TYPE_INT16:
        read_number(fields, UINT16_MAX, NULL);
        break;
    case LDNS_RDF_TYPE_INT32:
        read_number(fields, UINT32_MAX, NULL);
        break;
    case LDNS_RDF_TYPE_ALG:
        read_number(fields, UINT8_MAX, mnemonic_parse_algorithm);
        break;
    case LDNS_RDF_TYPE_CERTIFICATE_USAGE:
    case LDNS_RDF_TYPE_SELECTOR:
    case LDNS_RDF_TYPE_MATCHING_TYPE:
        read_coded_number(fields, kind, UINT8_MAX);
        break;
    case LDNS_RDF_TYPE_CERT_ALG:
        read_coded_number(fields, kind, UINT16_MAX);
        break;
    case LDNS_RDF_TYPE_PERIOD:
        read_period(fields);
        break;
    case LDNS_RDF_TYPE_TIME:
        read_timestamp(fields);
        break;
    case LDNS_RDF_TYPE_HEX:
        add_text(fields, check_hexadecimal(fields, take_rest(fields, "")));
        break;
    case LDNS_RDF_TYPE_B64:
        add_converted(fields, kind, take_rest(fields, ""));
        break;
    case LDNS_RDF_TYPE_TYPE:
        add_text(fields, take_type(fields));
        break;
    case LDNS_RDF_TYPE_NSEC:
        read_type_list(fields);
        break;
    case LDNS_RDF_TYPE_IPSECKEY:
        read_ipseckey(fields);
        break;
    case LDNS_RDF_TYPE_APL:
        read_compound(fields, kind, 1);
        break;
    case LDNS_RDF_TYPE_HIP:
        read_compound(fields, kind, 3);
        break;
    case LDNS_RDF_TYPE_LOC:
    case LDNS_RDF_TYPE_WKS:
    case LDNS_RDF_TYPE_SVCPARAMS:
        read_compound(fields, kind, words_left(fields) ? words_left(fields) : 1);
        break;
    default:
        add_converted(fields, kind, take_word(fields));
    }
}

/* NULL for a type whose fields ldns does not know. */
static const ldns_rr_descriptor *describe(int type)
{
    const ldns_rr_descriptor *descriptor = ldns_rr_descript((uint16_t)type);
    if ((int)descriptor->_type != type ||
        ldns_rr_descriptor_field_type(descriptor, 0) == LDNS_RDF_TYPE_UNKNOWN)
        return NULL;
    return descriptor;
}

static void read_fields(struct fields *fields, const ldns_rr_descriptor *descriptor)
{
    size_t least = ldns_rr_descriptor_minimum(descriptor);
    size_t most = ldns_rr_descriptor_maximum(descriptor);
    for (size_t place = 0; !fields->fault && place < most; place++) {
        if (place >= least && words_left(fields) == 0)
            break;
        read_field(fields, ldns_rr_descriptor_field_type(descriptor, place), place);
    }
    refuse_more_words(fields);
}

/* RFC 3597's form, which any type may have: \# LENGTH HEXADECIMAL. Returns it in one spelling. */
static const char *take_generic(struct fields *fields, size_t *length)
{
    take_word(fields);
    *length = (size_t)parse_number(fields, take_word(fields), UINT16_MAX);
    const char *digits = words_left(fields) ? check_hexadecimal(fields, take_rest(fields, "")) : "";
    if (strlen(digits) != 2 * *length)
        fail(fields, "the length is %zu bytes, but %zu follow", *length, strlen(digits) / 2);
    return arena_format(fields->arena, GENERIC_MARK " %zu%s%s", *length, *digits ? " " : "",
                        digits);
}

/* The usual text form of generic data; or NULL if its bytes are not exactly the type's fields. */
static char *decode_generic(struct fields *fields, const char *generic, size_t length)
{
    const char *line =
        arena_format(fields->arena, ". 0 IN TYPE%d %s", fields->record->type_number, generic);
    ldns_rr *parsed = NULL;
    if (ldns_rr_new_frm_str(&parsed, line, 0, NULL, NULL) != LDNS_STATUS_OK)
        return NULL;
    struct buffer text = {.arena = fields->arena};
    size_t decoded = 0;
    for (size_t i = 0; i < ldns_rr_rd_count(parsed); i++) {
        char *printed = ldns_rdf2str(ldns_rr_rdf(parsed, i));
        buffer_join(&text, printed ? printed : "", " ");
        if (printed)
            decoded += ldns_rdf_size(ldns_rr_rdf(parsed, i));
        free(printed);
    }
    ldns_rr_free(parsed);
    return decoded == length ? arena_string(fields->arena, buffer_text(&text)) : NULL;
}

/* A known type is turned into its usual form, and then checked like any other. */
static void read_generic(struct fields *fields, const ldns_rr_descriptor *descriptor)
{
    size_t length;
    const char *generic = take_generic(fields, &length);
    if (fields->fault || !descriptor) {
        add_text(fields, generic);
        return;
    }
    struct zone_text text = {decode_generic(fields, generic, length), fields->line - 1};
    struct zone_entry entry;
    if (!text.rest || zone_words_next(fields->arena, &text, &entry)) {
        fail(fields, "the bytes are not those of this type");
        return;
    }
    fields->next = entry.words;
    fields->end = entry.count ? entry.words + entry.count : entry.words;
    read_fields(fields, descriptor);
}

/*
 * DSYNC (RFC 9859) is newer than ldns and many name servers, so it is written in the generic form.
 */
static void read_dsync(struct fields *fields)
{
    int type = mnemonic_parse_type(take_type(fields));
    const char *scheme_word = take_word(fields);
    int64_t scheme = DSYNC_SCHEME_NOTIFY;
    if (strcasecmp(scheme_word, "NOTIFY") != 0)
        scheme = parse_number(fields, scheme_word, UINT8_MAX);
    int64_t port = parse_number(fields, take_word(fields), UINT16_MAX);
    const char *name = take_name(fields);
    refuse_more_words(fields);
    ldns_rdf *target = fields->fault ? NULL : ldns_dname_new_frm_str(name);
    if (!target)
        return;
    const size_t bytes_before_target = 5;
    buffer_format(&fields->out, GENERIC_MARK " %zu %04x%02x%04x",
                  bytes_before_target + ldns_rdf_size(target), (unsigned)type, (unsigned)scheme,
                  (unsigned)port);
    for (size_t i = 0; i < ldns_rdf_size(target); i++)
        buffer_format(&fields->out, "%02x", ldns_rdf_data(target)[i]);
    ldns_rdf_deep_free(target);
}

const char *zone_data_read(struct arena *arena, struct zone_record *record, const char **fault)
{
    const ldns_rr_descriptor *descriptor = describe(record->type_number);
    struct fields fields = {.arena = arena,
                            .record = record,
                            .next = record->words,
                            .end = record->words + record->word_count,
                            .line = record->line,
                            .out.arena = arena};
    if (record->word_count > 0 && !record->words->quoted &&
        text_equal(record->words->text, GENERIC_MARK))
        read_generic(&fields, descriptor);
    else if (descriptor)
        read_fields(&fields, descriptor);
    else if (record->type_number == TYPE_DSYNC)
        read_dsync(&fields);
    else
        fail(&fields,
             "the data must be in the form of RFC 3597: " GENERIC_MARK " LENGTH HEXADECIMAL");
    *fault = fields.fault;
    if (fields.fault)
        record->line = fields.line;
    return fields.fault ? NULL : buffer_text(&fields.out);
}
