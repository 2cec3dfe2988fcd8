#include "tools/srrpadm/zone_file/mnemonic.h"

#include "common/base/text.h"

#include <ldns/ldns.h>
#include <strings.h>

struct mnemonic {
    const char *word;
    int number;
};

/* IANA's types that ldns 1.8 does not know. A word that is in neither list is a typing error. */
static const struct mnemonic newer_types[] = {{"NINFO", 56},    {"RKEY", 57},    {"DSYNC", 66},
                                              {"HHIT", 67},     {"BRID", 68},    {"UINFO", 100},
                                              {"UID", 101},     {"GID", 102},    {"UNSPEC", 103},
                                              {"AVC", 258},     {"DOA", 259},    {"AMTRELAY", 260},
                                              {"RESINFO", 261}, {"WALLET", 262}, {"CLA", 263},
                                              {"IPN", 264},     {"TA", 32768},   {0}};

/* IANA's names, and those that BIND has beside them. */
static const struct mnemonic algorithms[] = {{"RSAMD5", 1},
                                             {"DH", 2},
                                             {"DSA", 3},
                                             {"RSASHA1", 5},
                                             {"DSA-NSEC3-SHA1", 6},
                                             {"NSEC3DSA", 6},
                                             {"RSASHA1-NSEC3-SHA1", 7},
                                             {"NSEC3RSASHA1", 7},
                                             {"RSASHA256", 8},
                                             {"RSASHA512", 10},
                                             {"ECC-GOST", 12},
                                             {"ECCGOST", 12},
                                             {"ECDSAP256SHA256", 13},
                                             {"ECDSA256", 13},
                                             {"ECDSAP384SHA384", 14},
                                             {"ECDSA384", 14},
                                             {"ED25519", 15},
                                             {"ED448", 16},
                                             {"SM2SM3", 17},
                                             {"MLDSA44", 18},
                                             {"ECC-GOST12", 23},
                                             {"INDIRECT", 252},
                                             {"PRIVATEDNS", 253},
                                             {"PRIVATEOID", 254},
                                             {0}};

static const struct mnemonic digests[] = {
    {"SHA-1", 1},   {"SHA1", 1},   {"SHA-256", 2},   {"SHA256", 2}, {"GOST", 3},
    {"SHA-384", 4}, {"SHA384", 4}, {"GOST-2012", 5}, {"SM3", 6},    {0}};

static int look_up(const struct mnemonic *table, const char *word)
{
    for (; table->word; table++)
        if (strcasecmp(table->word, word) == 0)
            return table->number;
    return -1;
}

int mnemonic_parse_type(const char *word)
{
    int64_t number;
    /* ldns would wrap a number that is too large. */
    if (strncasecmp(word, "TYPE", strlen("TYPE")) == 0)
        return text_parse_number(word + strlen("TYPE"), 1, UINT16_MAX, &number) ? (int)number : -1;
    int type = (int)ldns_get_rr_type_by_name(word);
    return type > 0 ? type : look_up(newer_types, word);
}

int mnemonic_parse_algorithm(const char *word)
{
    return look_up(algorithms, word);
}

bool mnemonic_knows_algorithm(int number)
{
    for (const struct mnemonic *algorithm = algorithms; algorithm->word; algorithm++)
        if (algorithm->number == number)
            return true;
    return false;
}

int mnemonic_parse_digest(const char *word)
{
    return look_up(digests, word);
}

const char *mnemonic_of_type_in_file(struct arena *arena, int type)
{
    const ldns_rr_descriptor *descriptor = ldns_rr_descript((uint16_t)type);
    if ((int)descriptor->_type == type && descriptor->_name)
        return descriptor->_name;
    return text_join(arena, "TYPE", text_number(arena, type, 1));
}

const char *mnemonic_of_type(struct arena *arena, int type)
{
    for (const struct mnemonic *newer = newer_types; newer->word; newer++)
        if (newer->number == type)
            return newer->word;
    return mnemonic_of_type_in_file(arena, type);
}
