// Combines the findings of Bedrock's Automated Reasoning checks into one answer.
#pragma once

#include "solver/remote/answer.h"

// False when the reply is not one of a check that ran. The answer's facts and rules have the service's names.
MUST_USE bool bedrock_read_reply(struct arena *arena, str body, bool allow_untranslated,
                                 struct remote_answer *answer, struct error *error);
