/* Whole files, in and out. */

#include "command.h"

bool reserve(struct buffer *buffer, size_t capacity) {
    char *bytes = realloc(buffer->bytes, capacity);
    if (!bytes) return complain("out of memory");
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

bool is_standard_input(const char *path) { return !strcmp(path, "-"); }

const char *name_of(const char *path) { return is_standard_input(path) ? "standard input" : path; }

/* The size of an ordinary file is known, so one that is too large is refused before it is read. */
static bool read_all(FILE *file, const char *name, struct buffer *text) {
    uint64_t least = known_size(file);
    for (uint64_t room = least + 65536; !feof(file); room *= 2) {
        if (least > PCV_MAX_FILE_BYTES)
            return complain("%s: limit exceeded: more than %d GiB in a file", name, (int)(PCV_MAX_FILE_BYTES >> 30));
        if (room > PCV_MAX_FILE_BYTES) room = PCV_MAX_FILE_BYTES + 1;
        char *bytes = room == (size_t)room ? realloc(text->bytes, (size_t)room) : NULL;
        if (!bytes) return complain("%s: out of memory", name);
        text->bytes = bytes;
        least = text->length += fread(bytes + text->length, 1, (size_t)room - text->length, file);
        if (ferror(file)) return complain("%s: %s", name, strerror(errno));
    }
    return true;
}

bool read_polygons(pcv_solver *solver, const char *path, pcv_features **polygons) {
    const char *name = name_of(path);
    FILE *file = is_standard_input(path) ? stdin : open_file(path, READ);
    if (!file) return complain("%s: %s", name, strerror(errno));
    struct buffer text = {0};
    bool ok = read_all(file, name, &text);
    if (ok && pcv_features_read(solver, text.bytes, text.length, polygons))
        ok = complain("%s: %s", name, pcv_solver_error(solver));
    free(text.bytes);
    if (file != stdin) fclose(file);
    return ok;
}

/* An ordinary file is written beside its place and then renamed, so that it is never left half written. */
bool write_file(const char *path, const char *text) {
    bool is_ordinary = is_replaceable(path);
    struct buffer draft = {0};
    if (!reserve(&draft, strlen(path) + 32)) return false;
    snprintf(draft.bytes, draft.capacity, "%s.%ld.part", path, process_number());
    FILE *file = is_ordinary ? open_file(draft.bytes, CREATE) : open_file(path, OVERWRITE);
    bool ok = file && fputs(text, file) != EOF;
    if (file && fclose(file)) ok = false;
    if (ok && is_ordinary) ok = replace_file(draft.bytes, path);
    if (!ok) complain("%s: %s", path, strerror(errno));
    if (!ok && file && is_ordinary) remove_file(draft.bytes);
    free(draft.bytes);
    return ok;
}
