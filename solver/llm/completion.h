// Reads the replies of a chat completions endpoint. No I/O.
#pragma once

#include "base/json.h"

enum completion {
    COMPLETION_ANSWERED,
    COMPLETION_DECLINED, // the endpoint works, but the model refused or was cut short
    COMPLETION_BROKEN,   // this is no chat completion
};

// `content` is not empty.
MUST_USE enum completion completion_read(struct arena *arena, str body, str *content, struct error *error);

// The message in the body of an error reply, or nothing. A message that quotes `secret` is dropped.
str completion_error_message(struct arena *arena, str body, const char *secret);
