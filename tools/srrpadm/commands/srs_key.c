/* srrpadm srs-key: the registry's own OpenPGP key. */
#include "common/base/escape.h"
#include "common/base/file.h"
#include "common/openpgp/openpgp.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/replace.h"

#include <errno.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

static bool check_earlier_key(struct admin *admin, struct openpgp *openpgp)
{
    unsigned char derived[SECRET_KEY_SIZE];
    const char *path = admin->config.srs_earlier_key, *fault = NULL;
    const char *secret_key = path ? file_read_text(&admin->arena, path, &fault) : NULL;
    if (secret_key)
        fault = openpgp_derive_key(openpgp, &admin->arena, secret_key, derived);
    return !fault ||
           admin_fail("the SRS answers no request while earlier-key cannot be used: %s", fault);
}

static bool print_public_half(struct admin *admin, struct openpgp *openpgp)
{
    struct arena *arena = &admin->arena;
    const char *path = admin->config.srs_key, *fault, *key;
    const char *secret_key = file_read_text(arena, path, &fault);
    if (!secret_key)
        return admin_fail("%s%s", fault,
                          access(path, F_OK) == 0
                              ? "; it must be as gpg --armor --export-secret-keys writes it"
                              : "; srrpadm srs-key create makes a key");
    fault = openpgp_public_half(openpgp, arena, secret_key, &key);
    if (fault)
        return admin_fail("%s cannot be used: %s", path, fault);
    fputs(openpgp_armour(arena, key), stdout);
    admin_say("the key's fingerprint is %s", openpgp_fingerprint(arena, key));
    fault = openpgp_check_secret_key(openpgp, arena, secret_key);
    return (!fault || admin_fail("%s cannot sign replies: %s", path, fault)) &&
           check_earlier_key(admin, openpgp);
}

struct owner {
    uid_t user;
    gid_t group;
};

/*
 * The user that the server runs as: the owner of the store's folder. PostgreSQL has no such folder,
 * so there it is the owner of the configuration's or, if that is root, the user of the ready files.
 */
static struct owner find_server(struct admin *admin)
{
    struct stat folder;
    if (!config_is_uri(admin->config.database) && stat(admin->config.database, &folder) == 0)
        return (struct owner){folder.st_uid, folder.st_gid};
    if (stat(file_folder(&admin->arena, admin->config_path), &folder) == 0 && folder.st_uid != 0)
        return (struct owner){folder.st_uid, folder.st_gid};
    const struct passwd *usual = getpwnam("srrpd");
    return usual ? (struct owner){usual->pw_uid, usual->pw_gid} : (struct owner){0, 0};
}

/* The server must be able to read what root has made. */
static bool give_to_server(struct admin *admin, const char *path)
{
    if (geteuid() != 0)
        return true;
    struct owner server = find_server(admin);
    return lchown(path, server.user, server.group) == 0 ||
           admin_fail("cannot change the owner of %s: %s", path, strerror(errno));
}

static void say_who_can_read(const char *path)
{
    struct stat key;
    const struct passwd *owner = stat(path, &key) == 0 ? getpwuid(key.st_uid) : NULL;
    if (owner)
        admin_say("only the user %s can read it; if the server runs as another, change its owner",
                  owner->pw_name);
}

static bool create(struct admin *admin, struct openpgp *openpgp)
{
    struct arena *arena = &admin->arena;
    const char *path = admin->config.srs_key, *folder = file_folder(arena, path), *secret_key;
    const char *fault = openpgp_generate_key(
        openpgp, arena, escape_controls(arena, admin->config.name), &secret_key);
    if (fault)
        return admin_fail("cannot make a key: %s", fault);
    if (mkdir(folder, 0755) == 0) {
        if (!give_to_server(admin, folder))
            return false;
    } else if (errno != EEXIST) {
        return admin_fail("cannot make %s: %s", folder, strerror(errno));
    }

    /* Begun first: its lock keeps two runs from each finding that there is no key. */
    struct replacement replacement;
    if (!replace_begin(arena, &replacement, path, 0600))
        return false;
    bool is_new =
        access(path, F_OK) != 0 ||
        admin_fail(
            "%s exists already, and is left as it is; srrpadm srs-key show prints its public half",
            path);
    if (is_new)
        fputs(secret_key, replacement.file);
    if (!replace_end(arena, &replacement, is_new) || !give_to_server(admin, path))
        return false;
    admin->changed = true;
    admin_say("wrote %s; keep a copy of it, since the store's backups do not have it", path);
    say_who_can_read(path);
    return print_public_half(admin, openpgp);
}

static bool with_library(struct admin *admin, bool (*work)(struct admin *, struct openpgp *))
{
    if (!admin->config.srs_key)
        return admin_fail("the setting key of [srs] is empty");
    const char *error;
    struct openpgp *openpgp = openpgp_open(&admin->arena, &error);
    bool done = openpgp ? work(admin, openpgp) : admin_fail("%s", error);
    openpgp_close(openpgp);
    return done;
}

bool command_srs_key_create(struct admin *admin)
{
    return with_library(admin, create);
}

bool command_srs_key_show(struct admin *admin)
{
    return with_library(admin, print_public_half);
}
