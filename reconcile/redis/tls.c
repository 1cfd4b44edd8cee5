#include "reconcile/redis/tls.h"

#ifdef INTERLOCK_REDIS_TLS

#include <hiredis_ssl.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

bool redis_tls_available(struct error *error) {
    (void)error;
    return true;
}

static bool load_files(SSL_CTX *shared, const struct settings *settings, struct error *error) {
    const char *ca = settings->redis_tls_ca, *certificate = settings->redis_tls_certificate;
    const char *key = settings->redis_tls_key ? settings->redis_tls_key : certificate;
    if (!(ca ? SSL_CTX_load_verify_locations(shared, ca, NULL) : SSL_CTX_set_default_verify_paths(shared)))
        return error_set(error, "cannot read the certificates in %s", ca ? ca : "the system's store");
    if (certificate && (SSL_CTX_use_certificate_chain_file(shared, certificate) != 1 ||
                        SSL_CTX_use_PrivateKey_file(shared, key, SSL_FILETYPE_PEM) != 1))
        return error_set(error, "cannot use the client certificate %s with the key %s", certificate, key);
    return true;
}

// hiredis's own helper checks the chain but not the name.
static bool expect_host(SSL *session, const char *host) {
    SSL_set_verify(session, SSL_VERIFY_PEER, NULL);
    return X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(session), host) ||
           (SSL_set1_host(session, host) && SSL_set_tlsext_host_name(session, host));
}

bool redis_tls_start(redisContext *context, const struct settings *settings,
                     const struct redis_address *address, struct error *error) {
    SSL_CTX *shared = SSL_CTX_new(TLS_client_method());
    SSL *session = NULL;
    bool ok = shared ? load_files(shared, settings, error) : error_set(error, "cannot set up TLS");
    if (ok && !((session = SSL_new(shared)) && expect_host(session, address->host)))
        ok = error_set(error, "cannot set up TLS");
    if (ok && redisInitiateSSL(context, session) != REDIS_OK)
        ok = error_set(error, "%s", context->errstr);
    if (!ok)
        SSL_free(session);
    SSL_CTX_free(shared);
    return ok;
}

#else

bool redis_tls_available(struct error *error) {
    return error_set(error, "rediss:// needs TLS, which the hiredis in this build lacks: build with hiredis "
                            "1.0 or later, or reach Redis through a local TLS tunnel");
}

bool redis_tls_start(redisContext *context, const struct settings *settings,
                     const struct redis_address *address, struct error *error) {
    (void)context, (void)settings, (void)address;
    return redis_tls_available(error);
}

#endif
