#include "common/base/hash_map.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_SIZE 64

struct hash_map_slot {
    uint64_t hash; /* 0 in a free slot */
    int64_t number;
};

uint64_t hash_map_hash(const char *text)
{
    static const unsigned char key[crypto_shorthash_KEYBYTES] = {0};
    uint64_t hash;
    crypto_shorthash((unsigned char *)&hash, (const unsigned char *)text, strlen(text), key);
    return hash ? hash : 1;
}

/* The slot that has the hash, or else the free one in which it belongs. */
static struct hash_map_slot *find_slot(const struct hash_map *map, uint64_t hash)
{
    size_t place = hash % map->size;
    while (map->slots[place].hash && map->slots[place].hash != hash)
        place = (place + 1) % map->size;
    return &map->slots[place];
}

static void grow(struct hash_map *map)
{
    struct hash_map old = *map;
    map->size = old.size ? 2 * old.size : FIRST_SIZE;
    map->slots = calloc(map->size, sizeof *map->slots);
    if (!map->slots)
        abort();
    for (size_t i = 0; i < old.size; i++)
        if (old.slots[i].hash)
            *find_slot(map, old.slots[i].hash) = old.slots[i];
    free(old.slots);
}

int64_t hash_map_get(const struct hash_map *map, uint64_t hash)
{
    return map->size ? find_slot(map, hash)->number : 0;
}

void hash_map_set(struct hash_map *map, uint64_t hash, int64_t number)
{
    if (map->count >= map->size / 4 * 3)
        grow(map);
    struct hash_map_slot *slot = find_slot(map, hash);
    if (!slot->hash)
        map->count++;
    *slot = (struct hash_map_slot){hash, number};
}

void hash_map_free(struct hash_map *map)
{
    free(map->slots);
    *map = (struct hash_map){0};
}
