#include "solver/policy/index_list.h"

void index_list_add(struct arena *arena, struct index_list *list, size_t index) {
    size_t at = list->count;
    while (at && list->items[at - 1] > index)
        at--;
    if (at && list->items[at - 1] == index)
        return;
    size_t moved = list->count - at;
    (void)ARENA_PUSH(arena, list->items, list->count);
    memmove(list->items + at + 1, list->items + at, moved * sizeof *list->items);
    list->items[at] = index;
}

struct index_list index_list_copy(struct arena *arena, struct index_list list) {
    return (struct index_list){arena_duplicate(arena, list.items, list.count, sizeof *list.items),
                               list.count};
}
