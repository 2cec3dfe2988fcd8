/*
 * Numbers by the 64-bit hash of a text, for millions of texts. The texts themselves are not kept,
 * so two of them could, very rarely, share a number. Start with a zeroed struct.
 */
#ifndef BASE_HASH_MAP_H
#define BASE_HASH_MAP_H

#include "common/base/common.h"

struct hash_map {
    struct hash_map_slot *slots;
    size_t size, count;
};

/* Never 0, which can so stand for no text. */
uint64_t hash_map_hash(const char *text);

/* 0 if the map has no number for the hash. */
int64_t hash_map_get(const struct hash_map *map, uint64_t hash);
void hash_map_set(struct hash_map *map, uint64_t hash, int64_t number);

void hash_map_free(struct hash_map *map);

#endif
