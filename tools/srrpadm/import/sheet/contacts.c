#include "tools/srrpadm/import/sheet/contacts.h"

#include "common/base/text.h"
#include "common/registry/call/contact_value.h"
#include "tools/srrpadm/import/sheet/countries.h"

#include <string.h>

#define ID_SEPARATORS ",;|\n"

bool sheet_has_only_ids(struct arena *arena, const char *text)
{
    struct list ids = list_split(arena, text, ID_SEPARATORS);
    for (size_t i = 0; i < ids.count; i++) {
        const char *id = text_trim(arena_string(arena, ids.items[i]));
        /* "Smith, John" is a name. */
        if (!contact_value_is_id(id) || (ids.count > 1 && !strpbrk(id, TEXT_DIGITS "-_")))
            return false;
    }
    return true;
}

static struct list read_ids(struct sheet *sheet, enum contact_role role)
{
    struct arena *arena = sheet_row_arena(sheet);
    struct list ids = {0};
    for (const struct sheet_column *column = sheet->first[role][SHEET_CONTACT_ID]; column;
         column = sheet_next_column(sheet, column)) {
        struct list words = list_split(arena, sheet_cell(sheet, column), ID_SEPARATORS " ");
        for (size_t i = 0; i < words.count; i++) {
            if (!contact_value_is_id(words.items[i])) {
                sheet_refuse(sheet, column, NULL,
                             "is not a contact's id, which is %d to %d printable ASCII characters",
                             CONTACT_ID_LEAST, CONTACT_ID_MOST);
                break;
            }
            list_add_new(arena, &ids, words.items[i]);
        }
    }
    return ids;
}

/* A refusal names the column, and never repeats personal data. */
static void add_value(struct sheet *sheet, const struct sheet_column *column,
                      enum contact_field field, const char *text, struct person *person)
{
    if (!column || !*text)
        return;
    struct call call = {.arena = sheet_row_arena(sheet)};
    text = text_replace(call.arena, text_replace(call.arena, text, "\n", ' '), "\t", ' ');
    if (!contact_value_parse(&call, field, "the value", text, &person->fields[field]))
        findings_fault(sheet->findings, sheet_place(sheet), "%s: %s", column->heading, call.reason);
}

/* Lines beyond those that a contact has room for are joined to its last. */
static void read_street(struct sheet *sheet, const struct sheet_column *first,
                        struct person *person)
{
    struct arena *arena = sheet_row_arena(sheet);
    struct buffer all = {.arena = arena};
    for (const struct sheet_column *column = first; column;
         column = sheet_next_column(sheet, column))
        buffer_join(&all, sheet_cell(sheet, column), "\n");
    struct list lines = list_split(arena, buffer_text(&all), "\n");
    for (size_t i = 0; i < lines.count && i < CONTACT_STREET_LINES; i++) {
        struct list pieces = {lines.items + i, i + 1 < CONTACT_STREET_LINES ? 1 : lines.count - i};
        add_value(sheet, first, CONTACT_STREET, list_join(arena, &pieces, ", "), person);
    }
}

static void read_name_in_parts(struct sheet *sheet, enum contact_role role, struct person *person)
{
    const struct sheet_column *first = sheet->first[role][SHEET_FIRST_NAME];
    const struct sheet_column *last = sheet->first[role][SHEET_LAST_NAME];
    if (first || last)
        add_value(sheet, first ? first : last, CONTACT_NAME,
                  text_join(sheet_row_arena(sheet), sheet_cell(sheet, first), " ",
                            sheet_cell(sheet, last)),
                  person);
}

static const char *with_extension(struct sheet *sheet, const char *number,
                                  const struct sheet_column *column)
{
    const char *extension = sheet_cell(sheet, column);
    return *number && *extension ? text_join(sheet_row_arena(sheet), number, "x", extension)
                                 : number;
}

/* Returns whether the row has any field of that role. */
static bool read_person(struct sheet *sheet, enum contact_role role, struct person *person)
{
    const struct sheet_column *const *columns = sheet->first[role];
    bool has_any = false;
    for (enum contact_field field = 0; field < CONTACT_FIELDS; field++) {
        const struct sheet_column *column = columns[SHEET_PERSON + field];
        const char *text = sheet_cell(sheet, column);
        if (field == CONTACT_PHONE)
            text = with_extension(sheet, text, columns[SHEET_PHONE_EXTENSION]);
        else if (field == CONTACT_FAX)
            text = with_extension(sheet, text, columns[SHEET_FAX_EXTENSION]);
        else if (field == CONTACT_COUNTRY)
            text = sheet_country_code(sheet_row_arena(sheet), text);
        if (field == CONTACT_STREET)
            read_street(sheet, column, person);
        else if (field == CONTACT_NAME && !*text)
            read_name_in_parts(sheet, role, person);
        else
            add_value(sheet, column, field, text, person);
        has_any |= person->fields[field].count > 0;
    }
    return has_any;
}

bool sheet_read_contact(struct sheet *sheet, enum contact_role role, struct import_domain *domain,
                        struct import_contact *contact)
{
    struct list ids = domain->values.contacts[role] = read_ids(sheet, role);
    struct person person = {0};
    if (!read_person(sheet, role, &person))
        return false;
    if (ids.count == 0) {
        domain->persons[role] = person;
        return false;
    }
    if (ids.count > 1)
        return sheet_refuse(sheet, sheet->first[role][SHEET_CONTACT_ID], NULL,
                            "has several ids, and the row has the fields of one contact");
    *contact = (struct import_contact){
        .values = {.id = ids.items[0], .registrar = domain->values.registrar, .person = person}};
    return true;
}
