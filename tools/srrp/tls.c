#include "tools/srrp/tls.h"

#include "common/base/text.h"

#include <errno.h>
#include <openssl/err.h>
#include <openssl/x509v3.h>
#include <string.h>

const char *tls_cause(void)
{
    unsigned long error = ERR_peek_error();
    if (ERR_SYSTEM_ERROR(error))
        return strerror(ERR_GET_REASON(error));
    const char *reason = error ? ERR_reason_error_string(error) : NULL;
    if (reason)
        return reason;
    return errno ? strerror(errno) : "the server closed the connection";
}

static const char *cannot_load(struct arena *arena, const char *what, const char *path)
{
    return text_join(arena, "cannot load ", what, " from ", path, ": ", tls_cause());
}

static const char *load_identity(struct arena *arena, const struct options *options,
                                 SSL_CTX *context)
{
    const char *key = options->key ? options->key : options->certificate;
    if (SSL_CTX_use_certificate_chain_file(context, options->certificate) != 1)
        return cannot_load(arena, "a PEM certificate", options->certificate);
    if (SSL_CTX_use_PrivateKey_file(context, key, SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1)
        return cannot_load(arena, "the certificate's PEM private key", key);
    return NULL;
}

const char *tls_configure(struct arena *arena, const struct options *options, SSL_CTX **context)
{
    *context = SSL_CTX_new(TLS_client_method());
    /* A partial chain lets --ca-file name an intermediate, or the server's own certificate. */
    if (!*context || SSL_CTX_set_min_proto_version(*context, TLS1_2_VERSION) != 1 ||
        X509_VERIFY_PARAM_set_flags(SSL_CTX_get0_param(*context), X509_V_FLAG_PARTIAL_CHAIN) != 1)
        return text_join(arena, "cannot set TLS up: ", tls_cause());
    SSL_CTX_set_verify(*context, SSL_VERIFY_PEER, NULL);
    /* The reply's closing NUL, not TLS's closing alert, shows that nothing was cut off. */
    SSL_CTX_set_options(*context, SSL_OP_NO_RENEGOTIATION | SSL_OP_IGNORE_UNEXPECTED_EOF);
    if (options->ca_file && SSL_CTX_load_verify_file(*context, options->ca_file) != 1)
        return cannot_load(arena, "PEM certificates", options->ca_file);
    if (!options->ca_file && SSL_CTX_set_default_verify_paths(*context) != 1)
        return cannot_load(arena, "certificates", "the system's store");
    return options->certificate ? load_identity(arena, options, *context) : NULL;
}

static bool expect_name(SSL *session, char *name)
{
    name[strcspn(name, "%")] = '\0'; /* an IPv6 address's interface */
    if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(session), name) == 1)
        return true;
    size_t length = strlen(name);
    if (length > 0 && name[length - 1] == '.')
        name[length - 1] = '\0';
    SSL_set_hostflags(session, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    /* To OpenSSL an empty name means any name, and a leading dot any name below. */
    return *name && *name != '.' && SSL_set1_host(session, name) == 1 &&
           SSL_set_tlsext_host_name(session, name) == 1;
}

SSL *tls_start(struct arena *arena, SSL_CTX *context, int descriptor, const char *name)
{
    SSL *session = SSL_new(context);
    if (session && SSL_set_fd(session, descriptor) == 1 &&
        expect_name(session, arena_string(arena, name)))
        return session;
    SSL_free(session);
    return NULL;
}

const char *tls_refusal(struct arena *arena, const SSL *session, const char *name)
{
    long verdict = SSL_get_verify_result(session);
    if (verdict == X509_V_ERR_HOSTNAME_MISMATCH || verdict == X509_V_ERR_IP_ADDRESS_MISMATCH)
        return text_join(arena, "the server's certificate is not for ", name,
                         " (see --server-name)");
    if (verdict != X509_V_OK)
        return text_join(arena, "the server's certificate is not trusted: ",
                         X509_verify_cert_error_string(verdict), " (see --ca-file)");
    unsigned long error = ERR_peek_error();
    switch (ERR_GET_LIB(error) == ERR_LIB_SSL ? ERR_GET_REASON(error) : 0) {
    case SSL_R_TLSV13_ALERT_CERTIFICATE_REQUIRED:
    case SSL_R_SSLV3_ALERT_BAD_CERTIFICATE:
    case SSL_R_SSLV3_ALERT_CERTIFICATE_EXPIRED:
    case SSL_R_SSLV3_ALERT_CERTIFICATE_REVOKED:
    case SSL_R_SSLV3_ALERT_CERTIFICATE_UNKNOWN:
    case SSL_R_SSLV3_ALERT_UNSUPPORTED_CERTIFICATE:
    case SSL_R_SSLV3_ALERT_HANDSHAKE_FAILURE:
    case SSL_R_TLSV1_ALERT_UNKNOWN_CA:
    case SSL_R_TLSV1_ALERT_ACCESS_DENIED:
        return text_join(arena, "the server refused this client: ", tls_cause(),
                         " (see --certificate)");
    case SSL_R_WRONG_VERSION_NUMBER:
    case SSL_R_UNSUPPORTED_PROTOCOL:
    case SSL_R_TLSV1_ALERT_PROTOCOL_VERSION:
        return SSL_is_init_finished(session) ? NULL : "the server does not speak TLS 1.2 or later";
    default:
        return NULL;
    }
}
