// Gives figures their values, and makes one token of each with its words, scale and currency:
// "two hundred and forty dollars", "$1.5k", "USD 1,250.00".
#pragma once

#include "solver/extract/text/token.h"

void figures_join(struct tokens *tokens);
