// Help for a terminal, made from the commands and the table of settings.
#pragma once

#include "cli/catalog.h"

#include <stdio.h>

#define HELP_PURPOSE "decides whether the actions that AI agents propose may run"
#define HELP_EXIT_STATUS "0 fine or allowed, 1 blocked or a finding, 2 wrong use or failure"

// Lists every command, or with a `family` such as "policy" its members.
void help_print_overview(FILE *out, const char *family);
void help_print_command(struct arena *arena, const struct command *command);

// "check -p POLICY [FLAGS] ACTION"
str help_usage(struct arena *arena, const struct command *command);

// "-p, --policy POLICY"
str help_flag_form(struct arena *arena, const struct flag *flag);

// The flag's help, with its default.
str help_flag_text(struct arena *arena, const struct flag *flag);
