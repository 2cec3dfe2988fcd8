#include "tools/srrpadm/commands/registrar_profile.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/openpgp/openpgp.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/call/value.h"
#include "common/registry/operations/registrar_profile.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool is_only(const struct list *words, const char *word)
{
    return words->count == 1 && strcasecmp(words->items[0], word) == 0;
}

/* An option may be repeated, or have several words with commas between. */
static struct list words_of(struct arena *arena, const struct list *given)
{
    return list_split(arena, list_join(arena, given, ","), ", ");
}

static bool read_key_file(struct admin *admin, struct openpgp *openpgp, const char *path)
{
    struct arena *arena = &admin->arena;
    struct buffer content = {.arena = arena};
    struct list keys = {0};
    const char *fault;
    if (!file_read(&content, path, &fault))
        return admin_fail("%s", fault);
    fault = openpgp_read_public_keys(openpgp, arena, buffer_text(&content), content.length, &keys);
    if (fault)
        return admin_fail("%s cannot be used: %s", path, fault);
    for (size_t i = 0; i < keys.count; i++) {
        const char *state = openpgp_key_state(openpgp, arena, keys.items[i]);
        if (!text_starts(state, "valid"))
            admin_say("the key %s in %s cannot sign requests: %s",
                      openpgp_fingerprint(arena, keys.items[i]), path, state);
        list_add_new(arena, &admin->openpgp_keys, keys.items[i]);
    }
    return true;
}

bool registrar_profile_read_keys(struct admin *admin)
{
    const struct list *paths = &admin->options[OPTION_OPENPGP_KEY];
    if (paths->count == 0 || is_only(paths, "none"))
        return true;
    const char *error;
    struct openpgp *openpgp = openpgp_open(&admin->arena, &error);
    bool done = openpgp || admin_fail("%s", error);
    for (size_t i = 0; done && i < paths->count; i++)
        done = read_key_file(admin, openpgp, paths->items[i]);
    openpgp_close(openpgp);
    return done;
}

static int64_t parse_role(struct call *call, const char *word)
{
    int place = text_choice(word, srs_role_words);
    if (place >= 0)
        return INT64_C(1) << place;
    if (strcasecmp(word, "default") == 0)
        return SRS_ROLES_BY_DEFAULT;
    struct list names = {0};
    for (const char *const *name = srs_role_words; *name; name++)
        list_add(call->arena, &names, *name);
    call_refuse(call, RESULT_INVALID,
                "there is no role \"%.100s\"; --role takes none, default, or: %s", word,
                list_join(call->arena, &names, ", "));
    return 0;
}

static void parse_roles(struct call *call, const struct list *given, struct registrar_edit *edit)
{
    struct list words = words_of(call->arena, given);
    edit->roles_given = given->count > 0;
    edit->default_roles = is_only(&words, "default");
    if (edit->roles_given && words.count == 0)
        parse_role(call, "");
    if (edit->default_roles || is_only(&words, "none"))
        return;
    for (size_t i = 0; i < words.count; i++)
        edit->roles |= parse_role(call, words.items[i]);
}

static void parse_zones(struct call *call, const struct list *given, struct registrar_edit *edit)
{
    struct list words = words_of(call->arena, given);
    edit->zones_given = given->count > 0;
    edit->any_zone = is_only(&words, "any");
    if (edit->zones_given && words.count == 0)
        call_refuse(call, RESULT_INVALID, "--allow-zone needs a zone, any or none");
    if (edit->any_zone || is_only(&words, "none"))
        return;
    for (size_t i = 0; i < words.count; i++) {
        struct name_fault fault;
        const char *name = name_parse_zone(call->arena, words.items[i], &fault);
        if (name)
            list_add(call->arena, &edit->zones, name);
        else
            call_refuse(call, RESULT_INVALID, "\"%.100s\" is not a zone's name: %s", words.items[i],
                        fault.why);
    }
}

static struct inline_contact parse_contact(struct call *call, const char *option,
                                           const struct list *given)
{
    struct inline_contact contact = {.given = given->count > 0, .is_empty = is_only(given, "none")};
    for (size_t i = 0; i < given->count && !contact.is_empty; i++) {
        char *name = arena_string(call->arena, given->items[i]), *value = strchr(name, '=');
        if (value)
            *value++ = '\0';
        int field = text_choice(text_trim(name), contact_field_words);
        if (!value || field < 0 || (field != CONTACT_STREET && contact.edit.given[field])) {
            call_refuse(
                call, RESULT_INVALID,
                "%s takes each field of a contact once, as in city=Wellington, and not \"%.100s\"",
                option, given->items[i]);
            break;
        }
        contact.edit.given[field] = true;
        contact_value_parse(call, (enum contact_field)field,
                            text_join(call->arena, option, " ", contact_field_words[field]), value,
                            &contact.edit.values[field]);
    }
    return contact;
}

bool registrar_profile_apply(struct call *call, const struct admin *admin,
                             struct registrar *registrar)
{
    const struct list *options = admin->options;
    const char *account_ref = admin_option(admin, OPTION_ACCOUNT_REF);
    struct registrar_edit edit = {.keys_given = options[OPTION_OPENPGP_KEY].count > 0,
                                  .openpgp_keys = admin->openpgp_keys};
    edit.account_ref = account_ref && *account_ref
                           ? value_parse_text(call, "--account-ref", account_ref)
                           : account_ref;
    parse_roles(call, &options[OPTION_ROLE], &edit);
    parse_zones(call, &options[OPTION_ALLOW_ZONE], &edit);
    edit.contacts[REGISTRAR_SRS_CONTACT] =
        parse_contact(call, "--srs-contact", &options[OPTION_SRS_CONTACT]);
    edit.contacts[REGISTRAR_TECH_CONTACT] =
        parse_contact(call, "--tech-contact", &options[OPTION_TECH_CONTACT]);
    return call_ok(call) && registrar_profile_edit(call, registrar, &edit);
}

void registrar_profile_prepare_to_show(struct admin *admin, struct registrar *copy)
{
    admin->openpgp_keys = (struct list){0};
    for (size_t i = 0; i < copy->openpgp_keys.count; i++)
        list_add(&admin->arena, &admin->openpgp_keys,
                 arena_string(&admin->arena, copy->openpgp_keys.items[i]));
    if (copy->openpgp_keys.count > 0)
        copy->roles = registrar_roles(copy);
    copy->openpgp_keys = (struct list){0};
}

void registrar_profile_print_keys(struct admin *admin)
{
    struct arena *arena = &admin->arena;
    const char *error;
    struct openpgp *openpgp = admin->openpgp_keys.count ? openpgp_open(arena, &error) : NULL;
    for (size_t i = 0; i < admin->openpgp_keys.count; i++) {
        const char *key = admin->openpgp_keys.items[i];
        printf("openpgp-key=%s %s\n", openpgp_fingerprint(arena, key),
               openpgp ? openpgp_key_state(openpgp, arena, key) : "not checked");
    }
    openpgp_close(openpgp);
}
