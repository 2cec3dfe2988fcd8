/* The statuses that forbid an operation and are stored as they were set (RFC 5731 to 5733). */
#ifndef SCHEMA_BAN_H
#define SCHEMA_BAN_H

enum ban {
    BAN_CLIENT_DELETE = 1 << 0,
    BAN_CLIENT_RENEW = 1 << 1,
    BAN_CLIENT_TRANSFER = 1 << 2,
    BAN_CLIENT_UPDATE = 1 << 3,
    BAN_SERVER_DELETE = 1 << 4,
    BAN_SERVER_RENEW = 1 << 5,
    BAN_SERVER_TRANSFER = 1 << 6,
    BAN_SERVER_UPDATE = 1 << 7,
};

/* A lock is the three bans that leave only renewal. */
#define BANS_OF_CLIENT_LOCK (BAN_CLIENT_DELETE | BAN_CLIENT_TRANSFER | BAN_CLIENT_UPDATE)
#define BANS_OF_SERVER_LOCK (BAN_SERVER_DELETE | BAN_SERVER_TRANSFER | BAN_SERVER_UPDATE)
#define BANS_OF_CLIENT (BANS_OF_CLIENT_LOCK | BAN_CLIENT_RENEW)
#define BANS_OF_SERVER (BANS_OF_SERVER_LOCK | BAN_SERVER_RENEW)

/* In the order of the bits. Ends with NULL. */
extern const char *const ban_words[];

#define BANS "ban", AT(SET, bans), .choices = ban_words

#endif
