#include "solver/extract/facts.h"

static int precedence(enum result result) {
    return result == RESULT_ERROR ? 0 : result == RESULT_NO_TRANSLATION ? 1 : 2;
}

void facts_refuse(struct facts *facts, enum result result, str code, str message) {
    if (facts->refused && precedence(facts->result) <= precedence(result))
        return;
    facts->refused = true;
    facts->awaits_values = false;
    facts->result = result;
    facts->reason = (struct reason){code, .message = message};
}
