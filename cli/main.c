// Finds the command, reads its flags and settings, runs it, and turns a failure into one line.
#include "base/log.h"
#include "cli/arguments.h"
#include "cli/help.h"

#include <errno.h>
#include <signal.h>

static bool wants_json_logs(const struct settings *settings) {
    return str_is(STR("json"), settings->log_format);
}

static bool configure_log(const struct settings *settings, struct error *error) {
    static const char *const levels[] = {"debug", "info", "warning", "error"};
    int level = str_index(str_from(settings->log_level), levels, COUNT_OF(levels));
    log_configure(level < 0 ? LOG_LEVEL_INFO : (enum log_level)level, wants_json_logs(settings));
    if (level < 0)
        return error_set(error, "log_level is debug, info, warning or error, not \"%s\"",
                         settings->log_level);
    if (!wants_json_logs(settings) && !str_is(STR("text"), settings->log_format))
        return error_set(error, "log_format is text or json, not \"%s\"", settings->log_format);
    return true;
}

static enum exit_status run_without_command(struct arena *arena, char **words, struct error *error) {
    if (str_is(STR("--version"), words[0])) {
        puts("interlock " INTERLOCK_VERSION);
        return EXIT_FINE;
    }
    const char *family = words[0] && catalog_has_family(words[0]) ? *words++ : NULL;
    bool asked = words[0] && arguments_ask_help((char *[]){words[0], NULL});
    if (asked || !words[0])
        help_print_overview(asked ? stdout : stderr, family);
    else
        catalog_refuse(arena, family ? words - 1 : words, error);
    return asked ? EXIT_FINE : EXIT_TROUBLE;
}

static enum exit_status run(struct arena *arena, char **words, struct settings *settings,
                            struct error *error) {
    size_t used;
    const struct command *command = catalog_find(words, &used);
    if (!command)
        return run_without_command(arena, words, error);
    if (arguments_ask_help(words + used)) {
        help_print_command(arena, command);
        return EXIT_FINE;
    }
    struct invocation invocation = {.settings = settings, .arena = arena};
    if (!arguments_parse(command, words + used, &invocation, error) ||
        !arguments_settings(&invocation, settings, error) || !configure_log(settings, error))
        return EXIT_TROUBLE;
    if (command->needs_policy && !settings->policy) {
        error_format(error, "%s needs a policy: give -p POLICY", command->name);
        return EXIT_TROUBLE;
    }
    return command->run(&invocation, error);
}

int main(int argc, char **argv) {
    signal(SIGPIPE, SIG_IGN);
    struct arena *arena = arena_new();
    struct settings settings = {0};
    struct error error = {""};
    enum exit_status status = run(arena, argv + (argc > 0), &settings, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_TROUBLE) {
        if (errno == EPIPE) // a reader such as `head` has had enough
            error.message[0] = '\0';
        else
            error_format(&error, "cannot write to standard output: %s", strerror(errno));
        status = EXIT_TROUBLE;
    }
    if (status == EXIT_TROUBLE && error.message[0]) {
        if (wants_json_logs(&settings))
            log_error("%s", error.message);
        else
            fprintf(stderr, "interlock: %s\n", error.message);
    }
    arena_free(arena);
    return (int)status;
}
