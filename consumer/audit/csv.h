// Decisions as rows of RFC 4180 CSV, in which a spreadsheet takes no text for a formula.
#pragma once

#include "schemas/decision.h"

#define CSV_HEADER                                                                                           \
    STR("time,partition,sequence,type,agent,run,action_id,result,outcome,disposition,duplicate,rules,codes," \
        "reasons,missing,tool,args,text,facts,added,local,remote,policy,policy_hash\r\n")

// `scratch` is overwritten.
void csv_write_decision(struct buf *out, const struct decision *decision, struct buf *scratch);
