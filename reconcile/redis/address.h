// Where Redis is and who we are to it, from the settings.
#pragma once

#include "base/settings.h"

struct redis_address {
    const char *name;        // for messages: it holds no password
    const char *socket_path; // or NULL, for `host` and `port`
    const char *host;
    int port;
    bool tls;
    str user, password; // empty when not given
    int64_t database;
};

// Reads HOST[:PORT], redis[s]://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], unix://PATH or /PATH.
// What a URL states beats the settings of the same meaning.
MUST_USE bool redis_address_parse(const struct settings *settings, struct arena *arena,
                                  struct redis_address *address, struct error *error);
