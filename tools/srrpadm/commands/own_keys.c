/* srrpadm srs-key and escrow-key: the registry's own OpenPGP keys. */
#include "tools/srrpadm/commands/own_keys.h"

#include "common/base/escape.h"
#include "common/base/file.h"
#include "common/openpgp/openpgp.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/replace.h"

#include <errno.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

struct own_key {
    const char *path; /* NULL if its setting is empty */
    const char *setting, *command, *signs;
    enum openpgp_algorithm algorithm;
    bool (*check_more)(struct admin *admin, struct openpgp *openpgp); /* may be NULL */
};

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

static bool print_public_half(struct admin *admin, struct openpgp *openpgp,
                              const struct own_key *own)
{
    struct arena *arena = &admin->arena;
    const char *path = own->path, *fault, *key;
    const char *secret_key = file_read_text(arena, path, &fault);
    if (!secret_key && access(path, F_OK) == 0)
        return admin_fail("%s; it must be as gpg --armor --export-secret-keys writes it", fault);
    if (!secret_key)
        return admin_fail("%s; srrpadm %s create makes a key", fault, own->command);
    fault = openpgp_public_half(openpgp, arena, secret_key, &key);
    if (fault)
        return admin_fail("%s cannot be used: %s", path, fault);
    fputs(openpgp_armour(arena, key), stdout);
    admin_say("the key's fingerprint is %s", openpgp_fingerprint(arena, key));
    fault = openpgp_check_secret_key(openpgp, arena, secret_key);
    return (!fault || admin_fail("%s cannot sign %s: %s", path, own->signs, fault)) &&
           (!own->check_more || own->check_more(admin, openpgp));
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

static bool create(struct admin *admin, struct openpgp *openpgp, const struct own_key *own)
{
    struct arena *arena = &admin->arena;
    const char *path = own->path, *folder = file_folder(arena, path), *secret_key;
    const char *fault = openpgp_generate_key(
        openpgp, arena, escape_controls(arena, admin->config.name), own->algorithm, &secret_key);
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
            "%s exists already, and is left as it is; srrpadm %s show prints its public half", path,
            own->command);
    if (is_new)
        fputs(secret_key, replacement.file);
    if (!replace_end(arena, &replacement, is_new) || !give_to_server(admin, path))
        return false;
    admin->changed = true;
    admin_say("wrote %s; keep a copy of it, since the store's backups do not have it", path);
    say_who_can_read(path);
    return print_public_half(admin, openpgp, own);
}

static bool with_library(struct admin *admin, struct own_key own,
                         bool (*work)(struct admin *, struct openpgp *, const struct own_key *))
{
    if (!own.path)
        return admin_fail("the setting %s is empty", own.setting);
    const char *error;
    struct openpgp *openpgp = openpgp_open(&admin->arena, &error);
    bool done = openpgp ? work(admin, openpgp, &own) : admin_fail("%s", error);
    openpgp_close(openpgp);
    return done;
}

static struct own_key srs_key(const struct admin *admin)
{
    return (struct own_key){.path = admin->config.srs_key,
                            .setting = "key of [srs]",
                            .command = "srs-key",
                            .signs = "replies",
                            .algorithm = OPENPGP_ED25519,
                            .check_more = check_earlier_key};
}

/* ICANN's rules for deposits go by RFC 4880, which has no Ed25519. */
static struct own_key escrow_key(const struct admin *admin)
{
    return (struct own_key){.path = admin->config.escrow_signing_key,
                            .setting = "signing-key of [escrow]",
                            .command = "escrow-key",
                            .signs = "deposits",
                            .algorithm = OPENPGP_RSA};
}

bool command_srs_key_create(struct admin *admin)
{
    return with_library(admin, srs_key(admin), create);
}

bool command_srs_key_show(struct admin *admin)
{
    return with_library(admin, srs_key(admin), print_public_half);
}

bool command_escrow_key_create(struct admin *admin)
{
    return with_library(admin, escrow_key(admin), create);
}

bool command_escrow_key_show(struct admin *admin)
{
    return with_library(admin, escrow_key(admin), print_public_half);
}
