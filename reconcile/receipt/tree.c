#include "reconcile/receipt/tree.h"

#include <assert.h>

static void hash_node(struct hasher *hasher, const struct digest *left, const struct digest *right,
                      struct digest *parent) {
    hasher_add(hasher, (str[]){STR("\1"), digest_str(left), digest_str(right)}, 3, parent);
}

// Pairing each level from the left and lifting an odd last node gives the RFC's tree, which splits at the
// largest power of two.
void tree_build(struct tree *tree, const struct digest *leaves, size_t size, struct hasher *hasher,
                struct arena *arena) {
    assert(size >= 1 && size <= INT32_MAX);
    *tree = (struct tree){.size = size, .levels = {leaves}};
    for (size_t width = size; width > 1; width = (width + 1) / 2) {
        const struct digest *below = tree->levels[tree->height];
        struct digest *above = arena_alloc(arena, (width + 1) / 2 * sizeof *above);
        for (size_t i = 0; i + 1 < width; i += 2)
            hash_node(hasher, &below[i], &below[i + 1], &above[i / 2]);
        if (width % 2)
            above[width / 2] = below[width - 1];
        hasher_finish(hasher);
        tree->levels[++tree->height] = above;
    }
}

size_t tree_path(const struct tree *tree, size_t index, struct digest *path) {
    size_t count = 0;
    for (size_t level = 0, last = tree->size - 1; last; level++, index /= 2, last /= 2)
        if ((index ^ 1) <= last)
            path[count++] = tree->levels[level][index ^ 1];
    return count;
}

static struct digest remembered_hash(struct tree_memo *memo, size_t level, const struct digest *left,
                                     const struct digest *right) {
    struct tree_node *node = &memo->levels[level];
    if (!node->known || !digest_eq(&node->left, left) || !digest_eq(&node->right, right)) {
        node->known = true;
        node->left = *left;
        node->right = *right;
        hash_node(NULL, left, right, &node->parent);
    }
    return node->parent;
}

bool tree_climb(struct tree_memo *memo, struct digest leaf, const struct receipt *receipt,
                struct digest *root) {
    if (!receipt_in_range(receipt))
        return false;
    size_t used = 0, index = (size_t)receipt->index;
    *root = leaf;
    for (size_t level = 0, last = (size_t)receipt->size - 1; last; level++, index /= 2, last /= 2) {
        if ((index ^ 1) > last)
            continue;
        if (used == receipt->path_count)
            return false;
        const struct digest *sibling = &receipt->path[used++];
        *root = index & 1 ? remembered_hash(memo, level, sibling, root)
                          : remembered_hash(memo, level, root, sibling);
    }
    return used == receipt->path_count;
}
