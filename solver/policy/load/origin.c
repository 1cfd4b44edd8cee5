#include "solver/policy/load/origin.h"

#include "base/embed.h"
#include "base/input.h"
#include "base/json_write.h"
#include "base/utf8.h"

#include <sys/stat.h>

EMBEDDED(standard_yaml);

#define ARCHIVE_START "{\"interlock_policy_archive\":"

static bool read_archive(struct arena *arena, str text, struct policy_origin *origin, struct error *error) {
    const struct json *archive = json_parse(arena, text, error);
    if (!archive)
        return error_wrap(error, "the policy archive is damaged");
    if (!str_is(archive->first->text, "1"))
        return error_set(error, "the policy archive is of a later version than this program reads");
    *origin = (struct policy_origin){.name = json_string(json_get(archive, "name")),
                                     .only_rules = json_is(json_get(archive, "only_rules"), JSON_TRUE),
                                     .source = json_string(json_get(archive, "source")),
                                     .vocabulary = json_string(json_get(archive, "vocabulary"))};
    for (const struct json *file = json_first(json_get(archive, "files")); file; file = file->next)
        *ARENA_PUSH(arena, origin->files, origin->file_count) =
            (struct origin_file){file->key, json_string(file)};
    return true;
}

void policy_write_archive(const struct policy *policy, struct buf *out) {
    const struct policy_origin *origin = policy->origin;
    buf_add(out, STR(ARCHIVE_START "1"));
    json_member_string(out, "name", origin->name);
    json_member_bool(out, "only_rules", origin->only_rules);
    json_member_string(out, "source", origin->source);
    json_member_string(out, "vocabulary", origin->vocabulary);
    json_write_key(out, "files");
    buf_add_char(out, '{');
    for (size_t i = 0; i < origin->file_count; i++) {
        json_write_comma(out);
        json_write_string(out, origin->files[i].name);
        buf_add_char(out, ':');
        json_write_string(out, origin->files[i].text);
    }
    buf_add(out, STR("}}"));
}

bool origin_open(struct arena *arena, const char *path, str text, struct policy_origin *origin,
                 struct error *error) {
    if (!utf8_valid(text) || (text.len && memchr(text.ptr, '\0', text.len)))
        return error_set(error, "%s: this is not text in UTF-8", path);
    text = arena_copy(arena, text);
    if (str_starts_with(text, STR(ARCHIVE_START)))
        return read_archive(arena, text, origin, error) || error_wrap(error, "%s", path);
    const char *slash = strrchr(path, '/');
    str file = str_from(slash ? slash + 1 : path), name, endings;
    str_cut(file, '.', &name, &endings);
    file.len -= str_ends_with(file, STR(".gz")) ? 3 : 0;
    *origin = (struct policy_origin){
        .name = name.len && utf8_valid(name) ? arena_copy(arena, name) : STR("policy"),
        .only_rules = file.len >= 4 && str_eq_nocase(str_slice(file, file.len - 4, file.len), STR(".txt")),
        .source = text,
        .folder = slash ? arena_cstr(arena, (str){path, (size_t)(slash + 1 - path)}) : "./"};
    return true;
}

str origin_use_vocabulary(struct policy_origin *origin) {
    if (origin->folder)
        origin->vocabulary = embedded_standard_yaml;
    return origin->vocabulary;
}

static const struct origin_file *find_file(const struct policy_origin *origin, str name) {
    for (size_t i = 0; i < origin->file_count; i++)
        if (str_eq(origin->files[i].name, name))
            return &origin->files[i];
    return NULL;
}

static const char *path_of(struct arena *arena, const struct policy_origin *origin, str name) {
    return ARENA_CONCAT(arena, str_from(str_starts_with(name, STR("/")) ? "" : origin->folder), name).ptr;
}

bool origin_has_file(struct arena *scratch, const struct policy_origin *origin, str name) {
    struct stat status;
    return find_file(origin, name) || (origin->folder && stat(path_of(scratch, origin, name), &status) == 0);
}

bool origin_read_file(struct arena *arena, struct policy_origin *origin, str name, str *text,
                      struct error *error) {
    const struct origin_file *known = find_file(origin, name);
    if (known) {
        *text = known->text;
        return true;
    }
    if (!origin->folder)
        return error_set(error, "the archive lacks the file %.*s", STR_ARG(name));
    // A pipe or a device would hang a reload, or give other entries each time.
    const char *path = path_of(arena, origin, name);
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return error_set(error, "%s is not a regular file", path);
    if (!input_read_text(path, arena, text, error))
        return false;
    *ARENA_PUSH(arena, origin->files, origin->file_count) =
        (struct origin_file){arena_copy(arena, name), *text};
    return true;
}

static void add_digest(struct buf *digests, str text) {
    struct digest digest = sha256(text);
    buf_add(digests, digest_str(&digest));
}

struct digest origin_hash(const struct policy_origin *origin) {
    struct buf digests = {0};
    add_digest(&digests, origin->only_rules ? STR("interlock policy 1 txt") : STR("interlock policy 1 yaml"));
    add_digest(&digests, origin->source);
    add_digest(&digests, origin->vocabulary);
    for (size_t i = 0; i < origin->file_count; i++) {
        add_digest(&digests, origin->files[i].name);
        add_digest(&digests, origin->files[i].text);
    }
    struct digest hash = sha256(buf_str(&digests));
    buf_free(&digests);
    return hash;
}
