// What differs between the services that can be the remote verifier.
#pragma once

#include "base/settings.h"
#include "solver/remote/answer.h"
#include "solver/remote/protocol.h"
#include "solver/remote/question.h"

// A question in a service's own form.
struct posed {
    struct buf text;
    struct digest key; // as call_start wants it
    const void *notes; // for `review`, in the call's arena
};

struct backend {
    const char *name; // as decisions have it
    bool batches;     // a request can hold several questions
    // Its answers are what answer_write writes. Its context is what `open` returned.
    struct call_protocol protocol;
    // Returns the service's state, which is in the arena and never changes; or NULL.
    void *(*open)(const struct settings *settings, struct arena *arena, struct error *error);
    // False when the question cannot be put to this service.
    bool (*pose)(const void *service, const struct remote_question *question, struct arena *arena,
                 struct posed *posed, struct error *error);
    // Optional: holds an answer against what was asked.
    void (*review)(const void *notes, struct arena *arena, struct remote_answer *answer);
    // Optional: whether the service can be reached, found out at no charge.
    bool (*probe)(const void *service, const struct settings *settings, struct arena *arena,
                  struct error *error);
};

extern const struct backend backend_interlock, backend_bedrock, backend_icme;

// For `open`: checks a service's URL, and warns where answers could be forged on their way.
MUST_USE bool backend_check_url(struct arena *arena, const char *setting, const char *url,
                                struct error *error);

// For `read`: an answer as a call's result. An ERROR becomes a failure, so that it is never cached. `text` is
// the answer's JSON form, or empty to have it written.
struct call_result backend_result(struct arena *arena, const struct remote_answer *answer, str text);
