#include "common/store/berkeley/tables.h"

#include "common/base/text.h"
#include "common/store/berkeley/environment.h"

#include <string.h>

#define NUMBER_KEY "meta last-number"

static DBT bytes_of(const char *text)
{
    return (DBT){.data = (void *)text, .size = (uint32_t)strlen(text)};
}

static const char *text_of(struct arena *arena, const DBT *bytes)
{
    return arena_copy(arena, bytes->data, bytes->size);
}

const char *berkeley_get(struct store *store, struct arena *arena, enum store_file file,
                         const char *key)
{
    struct berkeley *engine = store->engine;
    DB *table = berkeley_table(store, file);
    if (!table)
        return NULL;
    DBT wanted = bytes_of(key), value = {0};
    int code = table->get(table, engine->transaction, &wanted, &value, 0);
    if (code == DB_NOTFOUND || !berkeley_ok(store, code, "read"))
        return NULL;
    return text_of(arena, &value);
}

void berkeley_put(struct store *store, enum store_file file, const char *key, const char *value)
{
    struct berkeley *engine = store->engine;
    DB_ENV *handle = engine->environment;
    DB *table = berkeley_table(store, file);
    if (!table)
        return;
    int code = 0;
    if (!engine->transaction)
        code = handle->txn_begin(handle, NULL, &engine->transaction, 0);
    DBT place = bytes_of(key);
    if (code == 0 && value) {
        DBT content = bytes_of(value);
        code = table->put(table, engine->transaction, &place, &content, 0);
    } else if (code == 0) {
        code = table->del(table, engine->transaction, &place, 0);
    }
    berkeley_ok(store, code == DB_NOTFOUND ? 0 : code, "write");
}

void berkeley_scan(struct store *store, struct arena *arena, enum store_file file,
                   const struct store_bounds *bounds, struct store_rows *rows)
{
    struct berkeley *engine = store->engine;
    DB *table = berkeley_table(store, file);
    DBC *cursor;
    if (!table ||
        !berkeley_ok(store, table->cursor(table, engine->transaction, &cursor, 0), "read"))
        return;
    DBT key = bytes_of(bounds->backwards ? bounds->high : bounds->low), value = {0};
    int code = cursor->get(cursor, &key, &value, DB_SET_RANGE);
    if (bounds->backwards && (code == 0 || code == DB_NOTFOUND))
        code = cursor->get(cursor, &key, &value, code == 0 ? DB_PREV : DB_LAST);
    while (code == 0) {
        const char *found = text_of(arena, &key);
        if (strcmp(found, bounds->low) < 0 || strcmp(found, bounds->high) >= 0)
            break;
        store_add_row(arena, rows, found, text_of(arena, &value));
        if (rows->count == bounds->limit)
            break;
        code = cursor->get(cursor, &key, &value, bounds->backwards ? DB_PREV : DB_NEXT);
    }
    berkeley_ok(store, code == DB_NOTFOUND ? 0 : code, "read");
    berkeley_ok(store, cursor->close(cursor), "read");
}

int64_t berkeley_last_number(struct store *store, struct arena *arena)
{
    const char *text = berkeley_get(store, arena, STORE_STATE, NUMBER_KEY);
    int64_t number = 0;
    if (text && !text_parse_number(text, 0, INT64_MAX, &number))
        store_fail(store, "the record \"" NUMBER_KEY "\" is damaged");
    return number;
}

void berkeley_set_last_number(struct store *store, struct arena *arena, int64_t number)
{
    berkeley_put(store, STORE_STATE, NUMBER_KEY, text_number(arena, number, 1));
}

int64_t berkeley_next_number(struct store *store, struct arena *arena)
{
    int64_t number = berkeley_last_number(store, arena) + 1;
    if (!store->failed)
        berkeley_set_last_number(store, arena, number);
    return number;
}
