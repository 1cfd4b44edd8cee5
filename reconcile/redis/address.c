#include "reconcile/redis/address.h"

#include "base/hex.h"

enum { DEFAULT_PORT = 6379, MAX_PORT = 65535 };

static bool take_prefix(str *text, str prefix) {
    if (!str_starts_with(*text, prefix))
        return false;
    *text = str_slice(*text, prefix.len, text->len);
    return true;
}

static str percent_decode(struct arena *arena, str text) {
    char *bytes = arena_alloc(arena, text.len + 1);
    size_t len = 0;
    for (size_t at = 0; at < text.len; at++, len++) {
        if (text.ptr[at] == '%' && hex_parse(str_slice(text, at + 1, at + 3), &bytes[len], 1))
            at += 2;
        else
            bytes[len] = text.ptr[at];
    }
    return (str){bytes, len};
}

// Cuts at the last @, since people leave that sign unescaped in passwords.
static void take_credentials(struct arena *arena, str *text, struct redis_address *address) {
    const char *sign = text->len ? memrchr(text->ptr, '@', text->len) : NULL;
    if (!sign)
        return;
    size_t len = (size_t)(sign - text->ptr);
    str user, password;
    if (str_cut(str_slice(*text, 0, len), ':', &user, &password))
        address->password = percent_decode(arena, password);
    if (user.len)
        address->user = percent_decode(arena, user);
    *text = str_slice(*text, len + 1, text->len);
}

static bool read_host(struct arena *arena, str text, struct redis_address *address) {
    str host, port = {0};
    bool has_port;
    if (take_prefix(&text, STR("["))) {
        if (!str_cut(text, ']', &host, &port))
            return false;
        has_port = take_prefix(&port, STR(":"));
    } else {
        has_port = str_cut(text, ':', &host, &port);
    }
    int64_t number = DEFAULT_PORT;
    if (has_port ? !str_to_int(port, &number) : port.len > 0)
        return false;
    address->host = arena_cstr(arena, host);
    address->port = (int)number;
    return host.len && number > 0 && number <= MAX_PORT;
}

bool redis_address_parse(const struct settings *settings, struct arena *arena, struct redis_address *address,
                         struct error *error) {
    str text = str_from(settings->redis), host, database = {0};
    *address = (struct redis_address){.user = str_from(settings->redis_user),
                                      .password = str_from(settings->redis_password),
                                      .database = settings->redis_database};
    if (take_prefix(&text, STR("unix://")) || take_prefix(&text, STR("unix:")) ||
        str_starts_with(text, STR("/")) || str_starts_with(text, STR("./"))) {
        address->name = address->socket_path = arena_cstr(arena, text);
        return true;
    }
    address->tls = take_prefix(&text, STR("rediss://"));
    if (address->tls || take_prefix(&text, STR("redis://")))
        take_credentials(arena, &text, address);
    str_cut(text, '/', &host, &database);
    // The text is not quoted, because a mistyped URL may hold its password anywhere.
    if (str_contains(host, STR("@")) || !read_host(arena, host, address) ||
        (database.len && (!str_to_int(database, &address->database) || address->database < 0)))
        return error_set(error, "the Redis address must be HOST:PORT, "
                                "redis://USER:PASSWORD@HOST:PORT/DATABASE or the path of a socket");
    address->name = arena_cstr(arena, host);
    return true;
}
