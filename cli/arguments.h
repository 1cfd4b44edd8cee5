// Turns a command's words into its invocation.
#pragma once

#include "cli/catalog.h"

// Whether --help or -h stands before any `--`.
bool arguments_ask_help(char *const *words);

// Sorts the words into flags and operands. `invocation` comes with its arena.
MUST_USE bool arguments_parse(const struct command *command, char **words, struct invocation *invocation,
                              struct error *error);

// The defaults, then the file, the environment and the flags.
MUST_USE bool arguments_settings(const struct invocation *invocation, struct settings *settings,
                                 struct error *error);
