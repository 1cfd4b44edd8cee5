// One question on its way to an answer: read it, extract, ask the LLM if there is one, decide.
#pragma once

#include "solver/llm/llm.h"
#include "solver/remote/answer.h"
#include "solver/remote/question.h"
#include "solver/verifier/desks.h"

// Zero it first. It points into the text, the arena and the shelf.
struct hearing {
    struct received_question question;
    const struct policy *policy; // NULL when the question was refused, and then the answer is set
    struct facts facts;
    struct llm_call *call; // or NULL. The caller starts it, and waits for it
    struct remote_answer answer;
};

// Reads the question and extracts its facts.
void hearing_open(struct hearing *hearing, str text, const struct shelf *shelf, struct desk *desk,
                  struct arena *arena);

// Sets the answer, and releases the call.
void hearing_close(struct hearing *hearing, struct desk *desk, struct arena *arena);
