/* Single values, and the PROXY header. The first byte chooses which; see fuzz_one. */
#include "common/base/address.h"
#include "common/base/date.h"
#include "common/base/escape.h"
#include "common/base/money.h"
#include "common/base/phone.h"
#include "common/base/subject.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/base/url.h"
#include "common/dns/ds.h"
#include "common/dns/name.h"
#include "srrpd/driver/proxy.h"
#include "tests/fuzz/fuzz.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define PROXY_LIMIT 107

static void fuzz_name(struct arena *arena, const char *text)
{
    struct name_fault fault = {0};
    const char *name = name_parse(arena, text, &fault);
    if (!name) {
        REQUIRE(fault.why && *fault.why);
        return;
    }
    REQUIRE(text_made_of(name, "abcdefghijklmnopqrstuvwxyz" TEXT_DIGITS "-.", 253));
    struct list labels = list_split(arena, name, ".");
    REQUIRE(labels.count == fuzz_count(name, '.') + 1);
    REQUIRE((int64_t)labels.count == name_label_count(name));
    bool reserved = false; /* IDNA2008 refuses such a label in a Unicode name */
    for (size_t i = 0; i < labels.count; i++) {
        const char *label = labels.items[i];
        size_t length = strlen(label);
        REQUIRE(length <= 63 && label[0] != '-' && label[length - 1] != '-');
        reserved |= length > 4 && text_starts(label + 2, "--") && !text_starts(label, "xn");
    }
    REQUIRE(fuzz_is_stored_name(arena, name));
    const char *typed = text_upper(text_join(arena, name, "."));
    REQUIRE(text_equal(name_parse(arena, typed, &fault), name));
    REQUIRE(text_equal(name_from_key(arena, name_to_key(arena, name)), name));
    REQUIRE(name_within(name, name_parent(name)) && !name_within(name_parent(name), name));
    const char *unicode = name_to_unicode(arena, name);
    REQUIRE(!unicode || reserved || text_equal(name_parse(arena, unicode, &fault), name));
}

static void fuzz_address(struct arena *arena, const char *text)
{
    const char *address = address_parse(arena, text), *range = address_parse_range(arena, text);
    unsigned char given[16] = {0}, stored[16] = {0};
    int family = strchr(text, ':') ? AF_INET6 : AF_INET;
    if (range) {
        REQUIRE(text_equal(address_parse_range(arena, range), range));
        REQUIRE(address_in_range(arena_copy(arena, range, strcspn(range, "/")), range));
    }
    if (address) {
        REQUIRE(inet_pton(family, address, stored) == 1 && address_parse_peer(arena, text));
        REQUIRE(text_equal(address_parse(arena, address), address));
        REQUIRE(address_is_restricted(address) || !address_in_range(address, "10.0.0.0/8"));
    }
    if (inet_pton(family, text, given) == 1)
        REQUIRE(address && memcmp(given, stored, sizeof given) == 0);
}

static void fuzz_date(struct arena *arena, const char *text)
{
    int64_t date;
    if (date_parse_time(text, &date))
        REQUIRE(text_equal(date_format_time(arena, date), text));
    if (date_parse(text, &date) != DATE_VALID)
        return;
    struct tm parts = {0};
    REQUIRE(strptime(text, "%Y-%m-%d", &parts) && timegm(&parts) == date);
    REQUIRE(text_equal(date_format(arena, date), text));
    for (int64_t months = 1; months < 60; months += 11)
        REQUIRE(date_months_between(date, date_add_months(date, months)) == months);
}

static void fuzz_money(struct arena *arena, const char *text)
{
    int64_t amount, again;
    if (text_parse_number(text, INT64_MIN, INT64_MAX, &amount))
        REQUIRE(amount == strtoll(text, NULL, 10));
    if (!money_parse(text, &amount))
        return;
    REQUIRE(llabs(amount) <= MONEY_MAXIMUM && amount / 100 == strtoll(text, NULL, 10));
    REQUIRE(money_parse(money_format(arena, amount), &again) && again == amount);
}

static void fuzz_ds(struct arena *arena, const char *text)
{
    const char *fault = NULL, *ds = ds_parse(arena, text, &fault);
    REQUIRE(ds || (fault && *fault));
    REQUIRE(!ds || (text_made_of(ds, TEXT_DIGITS "abcdefABCDEF ", 4096) &&
                    fuzz_count(ds, ' ') == 3 && text_equal(ds_parse(arena, ds, &fault), ds)));
}

/* A stored subject is normalized again at each login, which must not change it. */
static void fuzz_subject(struct arena *arena, const char *text)
{
    const char *normal = subject_normalize(arena, text);
    if (normal && !text_starts(normal, "subject="))
        REQUIRE(text_equal(subject_normalize(arena, normal), normal));
}

static void check_json(const char *json)
{
    REQUIRE(fuzz_is_printable(json, "") && *json++ == '"');
    for (; *json != '"'; json++) {
        REQUIRE(*json);
        if (*json == '\\' && *++json == 'u')
            REQUIRE(strspn(json + 1, TEXT_DIGITS "abcdef") >= 4);
        else
            REQUIRE(*json);
    }
    REQUIRE(!json[1]);
}

static void check_csv(struct arena *arena, const char *field, const char *text)
{
    struct buffer read = {.arena = arena};
    bool quoted = *field == '"';
    REQUIRE(quoted || !strpbrk(field, "\",\r\n"));
    for (field += quoted; *field && (*field != '"' || *++field == '"'); field++)
        buffer_append(&read, field, 1);
    const char *cell = buffer_text(&read);
    REQUIRE(!*field && (!*cell || !strchr("=+-@\t\r", *cell)));
    REQUIRE(text_equal(cell, text) || (*cell == '\'' && text_equal(cell + 1, text)));
}

static void fuzz_escapes(struct arena *arena, const char *text)
{
    struct buffer ascii = {.arena = arena}, json = ascii, csv = ascii;
    escape_ascii(&ascii, text);
    REQUIRE(fuzz_is_printable(buffer_text(&ascii), ""));
    REQUIRE(text_equal(buffer_text(&ascii), text) == fuzz_is_printable(text, ""));
    escape_json(&json, text);
    check_json(buffer_text(&json));
    escape_csv(&csv, text);
    check_csv(arena, buffer_text(&csv), text);
    struct buffer html = {.arena = arena};
    escape_html(&html, text);
    REQUIRE(!strpbrk(buffer_text(&html), "<>\"'") && !unicode_has_control(buffer_text(&html)));
    const char *utf8 = unicode_from_unknown(arena, text);
    REQUIRE(unicode_from_unknown(arena, utf8) == utf8);
    struct buffer reversible = {.arena = arena};
    escape_reversibly(&reversible, utf8);
    REQUIRE(text_equal(escape_undo(arena, buffer_text(&reversible)), utf8));
    const char *undone = escape_undo(arena, utf8);
    REQUIRE(unicode_from_unknown(arena, undone) == undone);
    const char *trimmed = unicode_trim(arena_string(arena, utf8));
    REQUIRE(strstr(utf8, trimmed));
    REQUIRE(text_equal(unicode_trim(arena_string(arena, trimmed)), trimmed));
}

static void fuzz_phone(struct arena *arena, const char *text)
{
    const char *stored = phone_parse(arena, text);
    REQUIRE(!stored || text_equal(phone_parse(arena, stored), stored));
    REQUIRE(!stored || text_made_of(phone_to_uri(arena, stored), TEXT_DIGITS "tel:+.;x=", 64));
}

/* Whether it can stand in a header, and between the quotes of an attribute or of a JSON string. */
static bool is_encoded(const char *url)
{
    for (const char *mark = url; (mark = strchr(mark, '%')); mark++)
        if (strspn(mark + 1, TEXT_DIGITS "abcdefABCDEF") < 2)
            return false;
    return fuzz_is_printable(url, "") && !strpbrk(url, " \"<>\\");
}

static void fuzz_url(struct arena *arena, const char *text)
{
    const char *part = url_encode_part(arena, text), *rest = url_encode_rest(arena, text);
    REQUIRE(is_encoded(part) && !strpbrk(part, "/?#&=+"));
    REQUIRE(text_equal(url_decode(arena, part), text));
    REQUIRE(is_encoded(rest) && text_equal(url_encode_rest(arena, rest), rest));
    const char *decoded = url_decode(arena, text);
    REQUIRE(!decoded || text_equal(url_decode(arena, rest), decoded));
    REQUIRE(!url_is_authority(arena, text) || (is_encoded(text) && !strpbrk(text, "/?#@")));

    const char *url = url_normalize(arena, text), *base = url_normalize_base(arena, text);
    REQUIRE(!url || (is_encoded(url) && text_equal(url_normalize(arena, url), url)));
    REQUIRE(!base || (text_starts(base, url) && strrchr(base, '/')[1] == '\0'));
    REQUIRE(!base || (!strpbrk(base, "?#") && text_equal(url_normalize_base(arena, base), base)));
}

/* More bytes may settle the answer, but never change it. */
static void fuzz_proxy(struct fuzz_input input)
{
    int settled = PROXY_INCOMPLETE;
    for (size_t length = 1; length <= input.length && length <= PROXY_LIMIT + 1; length++) {
        const char *address = NULL;
        int answer = proxy_parse(input.arena, input.bytes, length, &address);
        REQUIRE(settled == PROXY_INCOMPLETE ? answer <= 0 || (size_t)answer == length
                                            : answer == settled);
        REQUIRE(answer != PROXY_INCOMPLETE || length < PROXY_LIMIT);
        REQUIRE(answer <= 0 || memcmp(input.bytes + answer - 2, "\r\n", 2) == 0);
        REQUIRE(answer <= 0 || !address || address_parse(input.arena, address));
        settled = answer;
    }
}

void fuzz_one(struct fuzz_input input)
{
    static void (*const targets[])(struct arena *, const char *) = {
        fuzz_name,    fuzz_address, fuzz_date,  fuzz_money, fuzz_ds,
        fuzz_subject, fuzz_escapes, fuzz_phone, fuzz_url};
    size_t choice = fuzz_select(&input, "NADMKSETUP");
    if (choice < COUNT(targets))
        targets[choice](input.arena, fuzz_text(input));
    else
        fuzz_proxy(input);
}
