/* What the client trusts and presents, and what TLS's failures mean. */
#ifndef SRRP_TLS_H
#define SRRP_TLS_H

#include "tools/srrp/options.h"

#include <openssl/ssl.h>

/* Loads the files that the options name. Returns NULL or a fault; free `*context` either way. */
const char *tls_configure(struct arena *arena, const struct options *options, SSL_CTX **context);

/* A session that accepts only a certificate for `name`, a DNS name or an IP address; or NULL. */
SSL *tls_start(struct arena *arena, SSL_CTX *context, int descriptor, const char *name);

/*
 * After a failed call, returns why one side would not accept the other. No request was then taken,
 * and a retry cannot help. Returns NULL if the connection merely broke.
 */
const char *tls_refusal(struct arena *arena, const SSL *session, const char *name);

/* The oldest error in OpenSSL's queue, or else errno, in words. */
const char *tls_cause(void);

#endif
