#include "solver/remote/backend.h"

#include "base/http/url.h"
#include "base/log.h"

bool backend_check_url(struct arena *arena, const char *setting, const char *url, struct error *error) {
    struct http_url parts;
    if (!http_url_parse(arena, url, &parts, error))
        return error_wrap(error, "%s", setting);
    if (!parts.secure && !parts.loopback)
        log_warning("%s is not reached over TLS: whoever is on the path can read actions and forge answers",
                    parts.origin.ptr);
    return true;
}

static str json_of(struct arena *arena, const struct remote_answer *answer) {
    struct buf out = {0};
    answer_write(&out, answer);
    str text = arena_copy(arena, buf_str(&out));
    buf_free(&out);
    return text;
}

struct call_result backend_result(struct arena *arena, const struct remote_answer *answer, str text) {
    if (answer->opinion.result != RESULT_ERROR)
        return (struct call_result){.answered = true, .text = text.len ? text : json_of(arena, answer)};
    return (struct call_result){
        .retryable = answer->retryable,
        .text = ARENA_CONCAT(arena, STR("the remote verifier gave no answer: "), answer->reasons[0].message),
    };
}
