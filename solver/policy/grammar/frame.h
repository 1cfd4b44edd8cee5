// A whole English sentence: an effect or a duty, and the "if" and "unless" around it.
#pragma once

#include "solver/policy/grammar/parser.h"

MUST_USE bool frame_take(struct parser *parser, struct sentence *sentence);
