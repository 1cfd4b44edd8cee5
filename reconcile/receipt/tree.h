// The Merkle tree of RFC 6962, section 2.1, over leaf hashes.
#pragma once

#include "base/hasher.h"
#include "schemas/decision.h"

struct tree {
    size_t size, height;                               // leaves, and levels above them
    const struct digest *levels[RECEIPT_MAX_PATH + 1]; // from the leaves up to the root
};

// `size` is at least 1. The leaves must outlive the tree.
void tree_build(struct tree *tree, const struct digest *leaves, size_t size, struct hasher *hasher,
                struct arena *arena);

static inline struct digest tree_root(const struct tree *tree) {
    return tree->levels[tree->height][0];
}

// Writes a leaf's audit path, at most `height` hashes from the bottom up, and returns their count.
size_t tree_path(const struct tree *tree, size_t index, struct digest *path);

struct tree_node {
    bool known;
    struct digest left, right, parent;
};

// The last node hashed at each level. Neighbouring leaves share most of their nodes, so checking a whole
// batch in order hashes each node once. `{0}` is an empty one.
struct tree_memo {
    struct tree_node levels[RECEIPT_MAX_PATH];
};

// The root that a leaf and its path lead to. False when the path has the wrong length for that place.
MUST_USE bool tree_climb(struct tree_memo *memo, struct digest leaf, const struct receipt *receipt,
                         struct digest *root);
