// What a command is. Each file commands/NAME.c defines `const struct command command_NAME`, and the build
// finds it. Help, the man page and completion are made from these.
#pragma once

#include "base/settings.h"

enum exit_status { EXIT_FINE = 0, EXIT_FINDING = 1, EXIT_TROUBLE = 2 };

// A flag of one command alone. It hides a setting of the same name.
struct command_option {
    const char *name;  // without the dashes
    const char *value; // how help names its value, such as "FILE"; NULL when it takes none
    const char *help;
};

struct invocation {
    const struct settings *settings;
    char **operands; // ends with NULL
    size_t operand_count;
    bool json; // --json was given, or standard output is no terminal and --table was not
    struct arena *arena;
    const struct given_option *given;
    size_t given_count;
};

struct command {
    const char *name;     // "check", or two words: "policy lint"
    const char *operands; // for the usage line: "FILE", "[FILE]", "-- COMMAND..."
    size_t min_operands, max_operands;
    const char *summary;                  // one line
    const char *description;              // a paragraph or two
    const char *example;                  // a command line that works from the root of a checkout
    unsigned groups;                      // of enum setting_group
    bool needs_policy;                    // refuse to run without -p
    const struct command_option *options; // ends with a zeroed one; or NULL
    // On EXIT_TROUBLE the error, unless it is left empty, is printed as one line.
    enum exit_status (*run)(const struct invocation *invocation, struct error *error);
};

bool option_given(const struct invocation *invocation, const char *name);
const char *option_value(const struct invocation *invocation, const char *name); // the last, or NULL
struct str_list option_values(const struct invocation *invocation, const char *name);
