// The man page, bash completion and the reference of settings, printed from the commands and the table of
// settings so that they cannot fall behind.
#pragma once

#include "base/arena.h"

void manual_print_man_page(struct arena *arena);
void manual_print_completion(struct arena *arena);
void manual_print_settings(struct arena *arena); // a Markdown table
