// The texts that a policy is compiled from. They make its hash and its archive.
#pragma once

#include "solver/policy/policy.h"

struct origin_file {
    str name, text; // the name as the policy gives it
};

struct policy_origin {
    str name;        // what the policy is called unless it says
    bool only_rules; // a .txt policy
    str source;
    str vocabulary; // the standard one; empty while it is not used
    struct origin_file *files;
    size_t file_count;
    const char *folder; // where more files are read from, with its slash; NULL for an archive
};

// `text` is a policy or an archive.
MUST_USE bool origin_open(struct arena *arena, const char *path, str text, struct policy_origin *origin,
                          struct error *error);

// The standard vocabulary that goes with this policy, which from now on is part of it.
str origin_use_vocabulary(struct policy_origin *origin);

bool origin_has_file(struct arena *scratch, const struct policy_origin *origin, str name);

// Reads a registry's file, which from now on is part of the policy.
MUST_USE bool origin_read_file(struct arena *arena, struct policy_origin *origin, str name, str *text,
                               struct error *error);

struct digest origin_hash(const struct policy_origin *origin);
