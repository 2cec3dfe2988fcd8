/*
 * The words that a zone file may write for a number, in any letter case. Each mnemonic_parse
 * function returns the number, or -1 for a word that it does not know.
 */
#ifndef ZONE_FILE_MNEMONIC_H
#define ZONE_FILE_MNEMONIC_H

#include "common/base/arena.h"

/* A record's type, such as NS or TYPE65280. */
int mnemonic_parse_type(const char *word);

/* A DNSSEC algorithm, such as ECDSAP256SHA256. */
int mnemonic_parse_algorithm(const char *word);

/* Whether IANA has assigned this algorithm number, for signing or not. */
bool mnemonic_knows_algorithm(int number);

/* A DS record's digest type, such as SHA-256. */
int mnemonic_parse_digest(const char *word);

/* The type's name for people: its mnemonic, or TYPE and its number. */
const char *mnemonic_of_type(struct arena *arena, int type);

/* The type's name for a zone file. A newer one gets the TYPE form, which any name server reads. */
const char *mnemonic_of_type_in_file(struct arena *arena, int type);

#endif
