#include "tools/srrpadm/import/price_columns.h"

#include "common/base/escape.h"
#include "common/base/text.h"
#include "tools/srrpadm/table_file/amount.h"

#include <string.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* For --column, by field. */
static const char *const field_words[] = {
    "price", "renewal-price", "transfer-price", "restore-price", "name", "currency", NULL};

/* The keys of the usual headings, without the words that any price's heading may have. */
static const char *const *const stems[PRICE_FIELDS] = {
    [PRICE_REGISTRATION] = WORDS("registration", "register", "reg", "create", "creation", "new"),
    [PRICE_RENEWAL] = WORDS("renewal", "renew", "renewals"),
    [PRICE_TRANSFER] = WORDS("transfer", "transfers"),
    [PRICE_RESTORE] = WORDS("restore", "restoration", "redemption"),
    [PRICE_FIELD_NAME] = WORDS("name", "names", "domain", "domains", "domainname", "domainnames",
                               "fqdn", "label", "sld"),
    [PRICE_FIELD_CURRENCY] = WORDS("currency"),
    [PRICE_FIELD_STATE] = WORDS("state"),
};
static const char *const *const money_words = WORDS("price", "fee", "cost", "amount");
static const char *const *const filler_words =
    WORDS("peryear", "yearly", "1year", "year", "annual", "premium", "wholesale");

struct headings {
    const char *chosen[PRICE_FIELDS]; /* the key of the heading that --column names; or NULL */
    const char *currency;             /* as a key */
};

/* Returns whether the key had the word. */
static bool remove_word(char *key, const char *word)
{
    char *place = strstr(key, word);
    if (place)
        memmove(place, place + strlen(word), strlen(place + strlen(word)) + 1);
    return place != NULL;
}

static bool remove_words(char *key, const char *const *words)
{
    bool found = false;
    for (; *words; words++)
        if (remove_word(key, *words))
            found = true;
    return found;
}

/* "Renewal fee (USD)" is read as "renewal", and a plain "Price" is that of a registration. */
static int usual_field(char *key, const char *currency)
{
    bool is_money = remove_words(key, money_words);
    if (remove_word(key, currency))
        is_money = true;
    remove_words(key, filler_words);
    if (is_money && !*key)
        return PRICE_REGISTRATION;
    for (int field = 0; field < (is_money ? PRICE_KINDS : PRICE_FIELDS); field++)
        if (text_choice(key, stems[field]) >= 0)
            return field;
    return -1;
}

/* -1 for a heading that is not known. */
static int field_of(struct arena *arena, const struct headings *headings, const char *heading)
{
    const char *key = table_heading_key(arena, heading);
    for (int field = 0; field < PRICE_FIELDS; field++)
        if (text_equal(headings->chosen[field], key))
            return field;
    int field = usual_field(arena_string(arena, key), headings->currency);
    return field >= 0 && !headings->chosen[field] ? field : -1;
}

static size_t rate_heading(struct arena *arena, const struct list *cells, void *headings)
{
    size_t known = 0;
    bool has_name = false;
    for (size_t i = 0; i < cells->count; i++) {
        int field = field_of(arena, headings, cells->items[i]);
        if (field == PRICE_FIELD_NAME)
            has_name = true;
        if (field >= 0)
            known++;
    }
    return has_name && table_count_filled(cells) > 1 ? known : 0;
}

/* In "a.example;12,50" the comma fits too, but leaves a semicolon in the name. */
static size_t rate_row(struct arena *arena, const struct list *cells, void *argument)
{
    (void)argument;
    struct table_amount amount;
    return cells->count >= 2 && *cells->items[0] && !strpbrk(cells->items[0], TABLE_SEPARATORS) &&
           !table_amount_read(arena, cells->items[1], ',', &amount);
}

static const char *read_chosen(struct arena *arena, const struct list *chosen,
                               struct headings *headings)
{
    for (size_t i = 0; i < chosen->count; i++) {
        const char *text = chosen->items[i], *equals = strchrnul(text, '=');
        int field = text_choice(arena_copy(arena, text, (size_t)(equals - text)), field_words);
        const char *key = table_heading_key(arena, equals);
        if (field < 0 || !*key)
            return arena_format(
                arena,
                "--column takes FIELD=HEADING, where FIELD is name, price, "
                "renewal-price, transfer-price, restore-price or currency; not \"%s\"",
                text);
        headings->chosen[field] = key;
    }
    return NULL;
}

static const char *assign_columns(struct arena *arena, const struct list *cells,
                                  const struct headings *headings, struct price_columns *columns)
{
    for (size_t i = 0; i < cells->count; i++) {
        int field = field_of(arena, headings, cells->items[i]);
        const char *heading = escape_controls(arena, cells->items[i]);
        if (field < 0 && *heading)
            list_add(arena, &columns->unread, text_join(arena, "\"", heading, "\""));
        if (field < 0)
            continue;
        if (columns->of[field] != PRICE_NO_COLUMN && field != PRICE_FIELD_STATE)
            return arena_format(
                arena,
                "the columns \"%s\" and \"%s\" could both be the %s; choose one with "
                "--column %s=HEADING",
                escape_controls(arena, cells->items[columns->of[field]]), heading,
                field_words[field], field_words[field]);
        columns->of[field] = i;
    }
    return NULL;
}

static const char *check_complete(struct arena *arena, const struct headings *headings,
                                  const struct price_columns *columns)
{
    for (size_t field = 0; field < PRICE_FIELDS; field++)
        if (headings->chosen[field] && columns->of[field] == PRICE_NO_COLUMN)
            return arena_format(arena, "no column has the heading that --column gives for %s",
                                field_words[field]);
    for (size_t kind = 0; kind < PRICE_KINDS; kind++)
        if (columns->of[kind] != PRICE_NO_COLUMN)
            return NULL;
    return arena_format(
        arena,
        "no heading is known as that of a price in the registry's currency, among %s; "
        "name one with --column price=HEADING",
        list_join(arena, &columns->unread, ", "));
}

const char *price_columns_find(struct arena *arena, struct table_file *file,
                               const struct list *chosen, const char *currency,
                               struct price_columns *columns)
{
    struct headings headings = {.currency = table_heading_key(arena, currency)};
    *columns = (struct price_columns){0};
    for (size_t field = 0; field < PRICE_FIELDS; field++)
        columns->of[field] = PRICE_NO_COLUMN;
    const char *fault = read_chosen(arena, chosen, &headings);
    if (fault)
        return fault;
    if (table_file_find_heading(file, rate_heading, &headings)) {
        fault = assign_columns(arena, &file->heading, &headings, columns);
        return fault ? fault : check_complete(arena, &headings, columns);
    }
    if (chosen->count || !table_file_start_without_heading(file, rate_row, NULL))
        return "no heading such as name,price was found, and no row such as shop.example,250.00; "
               "for other headings, give --column name=HEADING --column price=HEADING";
    columns->of[PRICE_FIELD_NAME] = 0;
    columns->of[PRICE_REGISTRATION] = 1;
    return NULL;
}
