/* The polycleave command: WKT in, pieces out. It uses nothing but the C ABI and POSIX. */

#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <polycleave.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { SOLVED = 0, REFUSED = 1, FAILED = 2, INTERRUPTED = 128 + SIGINT };

static const char USAGE[] =
    "usage: polycleave [OPTION]... [FILE]\n"
    "Cuts each polygon of FILE, or of standard input, into the fewest pieces. Reads WKT, writes one\n"
    "GEOMETRYCOLLECTION a line (empty for a refused polygon), and sums up on standard error.\n"
    "\n"
    "  --method NAME  how to cut (default monotone-min)\n"
    "  --svg FILE     also draw the pieces\n"
    "  --counts       write each polygon's count and lower bound instead of its pieces\n"
    "  --help, --version\n"
    "\n";

static const char EPILOGUE[] =
    "\n"
    "Exits with 0, with 1 when a polygon was refused, and with 2 for wrong usage or an unreadable file.\n"
    "The methods are:\n";

/* The command's own flags. The library's options are numbered after them. */
enum flag { METHOD, SVG, COUNTS, HELP, VERSION, FIRST_OPTION };
static const struct {
    const char *name;
    bool takes_value;
} FLAGS[FIRST_OPTION] = {
    [METHOD] = {"method", true}, [SVG] = {"svg", true},          [COUNTS] = {"counts", false},
    [HELP] = {"help", false},    [VERSION] = {"version", false},
};

/* The flags of release 1.0. They have the first claim on an abbreviation, so that no later flag changes its meaning. */
static const char *const SENIOR_FLAGS[] = {"method",  "svg",        "counts",       "help",         "version",
                                           "repair",  "direction",  "max-vertices", "sliver-width", "order",
                                           "fairing", "work-limit", "threads",      NULL};

struct settings {
    pcv_method method;
    const char *input; /* NULL is standard input. */
    const char *svg;
    bool counts_only;
    bool is_answered; /* --help or --version has left nothing to do. */
};

struct buffer {
    char *bytes;
    size_t length, capacity;
};

static volatile sig_atomic_t interrupted;

/* Returns false, so that a caller can fail in one statement. */
__attribute__((format(printf, 1, 2))) static bool complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("polycleave: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

static bool succeeded(pcv_status status) { return status == PCV_OK || complain("%s", pcv_status_name(status)); }

static const char *plural(size_t count) { return count == 1 ? "" : "s"; }

static bool reserve(struct buffer *buffer, size_t capacity) {
    char *bytes = realloc(buffer->bytes, capacity);
    if (!bytes) return complain("out of memory");
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

/* ---- Options ---- */

static void list_methods(FILE *stream) {
    for (pcv_method method = 1; pcv_method_name(method); method++) fprintf(stream, "  %s\n", pcv_method_name(method));
}

static bool is_kind(size_t option, const char *kind) { return !strcmp(pcv_option_kind(option), kind); }

static void print_help(void) {
    fputs(USAGE, stdout);
    for (size_t option = 0; pcv_option_name(option); option++) {
        const char *value = is_kind(option, "choice") ? "WORD" : is_kind(option, "vector") ? "X,Y" : "N";
        printf("  --%s %s (%s; default %s)\n      %s\n", pcv_option_name(option), value, pcv_option_range(option),
               pcv_option_default(option), pcv_option_help(option));
    }
    fputs(EPILOGUE, stdout);
    list_methods(stdout);
}

/* Reads a number that `terminator` follows, and moves `text` past both. */
static bool parse_number(const char **text, char terminator, double *number) {
    char *end;
    *number = strtod(*text, &end);
    bool is_whole = end != *text && *end == terminator;
    *text = end + 1;
    return is_whole;
}

/* The library reads decimal numbers, and C's may be hexadecimal too. Seventeen digits keep every bit. */
static bool set_option(pcv_solver *solver, size_t option, const char *value) {
    const char *name = pcv_option_name(option), *rest = value;
    char decimal[64] = "";
    double x, y;
    if (is_kind(option, "number") && parse_number(&rest, '\0', &x)) snprintf(decimal, sizeof decimal, "%.17g", x);
    if (is_kind(option, "vector") && parse_number(&rest, ',', &x) && parse_number(&rest, '\0', &y))
        snprintf(decimal, sizeof decimal, "%.17g,%.17g", x, y);
    return !pcv_solver_set_option(solver, name, *decimal ? decimal : value) ||
           complain("--%s: %s", name, pcv_solver_error(solver));
}

/* NULL past the last flag. */
static const char *flag_name(size_t flag) {
    return flag < FIRST_OPTION ? FLAGS[flag].name : pcv_option_name(flag - FIRST_OPTION);
}

static bool is_senior(const char *name) {
    const char *const *senior = SENIOR_FLAGS;
    while (*senior && strcmp(*senior, name)) senior++;
    return *senior;
}

/* Finds the flag that the first `length` bytes of `word` name or abbreviate. */
static bool find_flag(const char *word, size_t length, size_t *found) {
    enum { NONE, JUNIOR, SENIOR, EXACT } best = NONE, claim;
    bool is_tied = false;
    const char *name;
    for (size_t flag = 0; (name = flag_name(flag)); flag++) {
        if (strncmp(name, word, length)) continue;
        claim = !name[length] ? EXACT : is_senior(name) ? SENIOR : JUNIOR;
        if (claim < best) continue;
        is_tied = claim == best;
        best = claim;
        *found = flag;
    }
    return (best != NONE && !is_tied) ||
           complain("%s option '--%.*s'; try 'polycleave --help'", is_tied ? "ambiguous" : "unknown", (int)length, word);
}

static bool obey_flag(size_t flag, const char *value, pcv_solver *solver, struct settings *settings) {
    switch (flag) {
    case METHOD:
        settings->method = pcv_method_from_name(value);
        if (settings->method) return true;
        complain("unknown method '%s'. The methods are:", value);
        list_methods(stderr);
        return false;
    case SVG:
        settings->svg = value;
        return true;
    case COUNTS:
        return settings->counts_only = true;
    case HELP:
        print_help();
        return settings->is_answered = true;
    case VERSION:
        printf("polycleave %s\n", pcv_version());
        return settings->is_answered = true;
    default:
        return set_option(solver, flag - FIRST_OPTION, value);
    }
}

/* Reads --NAME, --NAME=VALUE or --NAME VALUE, and leaves `words` at the last word that it took. */
static bool parse_flag(char ***words, pcv_solver *solver, struct settings *settings) {
    const char *word = **words + strlen("--");
    size_t length = strcspn(word, "="), flag = 0;
    if (!find_flag(word, length, &flag)) return false;
    bool takes_value = flag >= FIRST_OPTION || FLAGS[flag].takes_value;
    const char *value = word[length] ? word + length + 1 : takes_value ? *++*words : NULL;
    if (takes_value != (value != NULL)) return complain("--%s takes %s value", flag_name(flag), value ? "no" : "a");
    return obey_flag(flag, value, solver, settings);
}

/* The syntax is that of getopt_long, which however cannot rank abbreviations. */
static bool parse_arguments(char **words, pcv_solver *solver, struct settings *settings) {
    size_t file_count = 0;
    for (bool are_flags_over = false; *words && !settings->is_answered; words++) {
        const char *word = *words;
        if (are_flags_over || word[0] != '-' || !word[1]) {
            settings->input = strcmp(word, "-") ? word : NULL;
            file_count++;
        } else if (!strcmp(word, "--")) {
            are_flags_over = true;
        } else if (word[1] == '-') {
            if (!parse_flag(&words, solver, settings)) return false;
        } else if (word[1] == 'h') {
            obey_flag(HELP, NULL, solver, settings);
        } else {
            return complain("unknown option '%s'; try 'polycleave --help'", word);
        }
    }
    return settings->is_answered || file_count <= 1 || complain("one input file at most; try 'polycleave --help'");
}

/* ---- Files ---- */

static bool read_polygons(pcv_solver *solver, const char *path, pcv_wkt **polygons) {
    const char *name = path ? path : "standard input";
    FILE *file = path ? fopen(path, "rb") : stdin;
    if (!file) return complain("%s: %s", name, strerror(errno));
    struct buffer text = {0};
    bool ok = true;
    while (ok && !feof(file)) {
        ok = text.length < text.capacity || reserve(&text, 2 * text.capacity + 65536);
        if (ok) text.length += fread(text.bytes + text.length, 1, text.capacity - text.length, file);
        if (ferror(file)) ok = complain("%s: %s", name, strerror(errno));
    }
    if (ok && pcv_wkt_read(solver, text.bytes, text.length, polygons))
        ok = complain("%s: %s", name, pcv_solver_error(solver));
    free(text.bytes);
    if (path) fclose(file);
    return ok;
}

/* An ordinary file is written beside its place and then renamed, so that it is never left half written. */
static bool write_file(const char *path, const char *text) {
    struct stat existing;
    bool is_ordinary = lstat(path, &existing) || S_ISREG(existing.st_mode);
    struct buffer draft = {0};
    if (!reserve(&draft, strlen(path) + 32)) return false;
    snprintf(draft.bytes, draft.capacity, "%s.%ld.part", path, (long)getpid());
    FILE *file = is_ordinary ? fopen(draft.bytes, "wx") : fopen(path, "w");
    bool ok = file && fputs(text, file) != EOF;
    if (file && fclose(file)) ok = false;
    if (ok && is_ordinary) ok = !rename(draft.bytes, path);
    if (!ok) complain("%s: %s", path, strerror(errno));
    if (!ok && file && is_ordinary) remove(draft.bytes);
    free(draft.bytes);
    return ok;
}

/* ---- Solving, with a progress bar on a terminal ---- */

struct bar {
    bool is_wanted, is_shown;
    double start, due;
};

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int32_t show_progress(void *context, size_t done, size_t total) {
    static const char FULL[] = "##############################";
    struct bar *bar = context;
    if (bar->is_wanted && total && seconds() >= bar->due) {
        double share = (double)done / (double)total;
        int width = sizeof FULL - 1;
        fprintf(stderr, "\r[%-*.*s] %3d%%  %.1f s", width, (int)(share * width), FULL, (int)(100 * share),
                seconds() - bar->start);
        bar->is_shown = true;
        bar->due = seconds() + 0.1;
    }
    return interrupted;
}

static void note_interrupt(int signal) { interrupted = signal; }

static bool solve(pcv_solver *solver, const pcv_wkt *polygons, pcv_method method, pcv_batch **batch) {
    /* The first interrupt stops cleanly, and a second one at once. */
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    struct bar bar = {.is_wanted = isatty(STDERR_FILENO), .start = seconds(), .due = seconds() + 0.1};
    pcv_solver_set_progress(solver, show_progress, &bar);
    pcv_status status = pcv_solve_batch(solver, pcv_wkt_points(polygons), pcv_wkt_ring_starts(polygons),
                                        pcv_wkt_polygon_starts(polygons), pcv_wkt_polygon_count(polygons), method, batch);
    if (bar.is_shown) fputs("\r\033[K", stderr);
    if (status && !interrupted) complain("%s", pcv_solver_error(solver));
    pcv_solver_set_progress(solver, NULL, NULL);
    return !status;
}

/* ---- Output ---- */

static void describe(const pcv_batch *batch, size_t polygon, const char *separator, char *text, size_t capacity) {
    const uint32_t *starts = pcv_batch_polygon_starts(batch);
    size_t count = starts[polygon + 1] - starts[polygon], bound = pcv_batch_lower_bounds(batch)[polygon];
    const char *repaired = pcv_batch_repaired(batch)[polygon] ? ", repaired" : "";
    if (!count) snprintf(text, capacity, "refused");
    else snprintf(text, capacity, "%zu piece%s%slower bound %zu%s", count, plural(count), separator, bound, repaired);
}

static bool print_wkt(const pcv_batch *batch, size_t polygon, struct buffer *text) {
    const pcv_mesh *mesh = pcv_batch_mesh(batch);
    const uint32_t *range = pcv_batch_polygon_starts(batch) + polygon;
    pcv_status status;
    do {
        if (text->length >= text->capacity && !reserve(text, 2 * text->length + 65536)) return false;
        status = pcv_mesh_wkt(mesh, range[0], range[1], text->bytes, text->capacity, &text->length);
    } while (status == PCV_BUFFER_TOO_SMALL);
    if (!status) puts(text->bytes);
    return succeeded(status);
}

static bool print_pieces(const pcv_batch *batch, const size_t *lines, bool counts_only) {
    struct buffer text = {0};
    bool ok = true;
    for (size_t polygon = 0; ok && !interrupted && polygon < pcv_batch_polygon_count(batch); polygon++) {
        if (pcv_batch_status(batch, polygon)) complain("line %zu: %s", lines[polygon], pcv_batch_error(batch, polygon));
        if (counts_only) {
            char counts[96];
            describe(batch, polygon, ", ", counts, sizeof counts);
            printf("line %zu: %s\n", lines[polygon], counts);
        } else {
            ok = print_wkt(batch, polygon, &text);
        }
    }
    free(text.bytes);
    if (fflush(stdout) || ferror(stdout)) ok = complain("standard output: %s", strerror(errno));
    return ok && !interrupted;
}

static bool draw(const pcv_batch *batch, const size_t *lines, const char *path) {
    size_t count = pcv_batch_polygon_count(batch), columns = 1;
    while (columns * columns < count) columns++;
    pcv_picture *picture = pcv_picture_new(columns);
    const uint32_t *starts = pcv_batch_polygon_starts(batch);
    bool ok = picture || complain("out of memory");
    for (size_t polygon = 0; ok && !interrupted && polygon < count; polygon++) {
        char counts[96], caption[128];
        describe(batch, polygon, "\n", counts, sizeof counts);
        snprintf(caption, sizeof caption, "%s (line %zu)", counts, lines[polygon]);
        ok = succeeded(pcv_picture_add(picture, pcv_batch_mesh(batch), starts[polygon], starts[polygon + 1], caption));
    }
    struct buffer svg = {0};
    ok = ok && !interrupted && succeeded(pcv_picture_svg(picture, NULL, 0, &svg.length)) && reserve(&svg, svg.length) &&
         succeeded(pcv_picture_svg(picture, svg.bytes, svg.capacity, &svg.length)) && write_file(path, svg.bytes);
    free(svg.bytes);
    pcv_picture_free(picture);
    return ok;
}

static void sum_up(const pcv_batch *batch, pcv_method method) {
    size_t count = pcv_batch_polygon_count(batch), pieces = pcv_batch_piece_count(batch);
    size_t bound = 0, proved = 0, repaired = 0;
    const uint32_t *starts = pcv_batch_polygon_starts(batch), *bounds = pcv_batch_lower_bounds(batch);
    for (size_t polygon = 0; polygon < count; polygon++) {
        bound += bounds[polygon];
        proved += bounds[polygon] && bounds[polygon] == starts[polygon + 1] - starts[polygon];
        repaired += pcv_batch_repaired(batch)[polygon];
    }
    fprintf(stderr, "%s: %zu polygon%s, %zu piece%s, lower bound %zu, %zu proved minimum", pcv_method_name(method),
            count, plural(count), pieces, plural(pieces), bound, proved);
    if (repaired) fprintf(stderr, ", %zu repaired", repaired);
    if (pcv_batch_failure_count(batch)) fprintf(stderr, ", %zu refused", pcv_batch_failure_count(batch));
    fputc('\n', stderr);
}

static int run(pcv_solver *solver, const struct settings *settings) {
    pcv_wkt *polygons = NULL;
    pcv_batch *batch = NULL;
    int outcome = FAILED;
    if (read_polygons(solver, settings->input, &polygons) && solve(solver, polygons, settings->method, &batch) &&
        print_pieces(batch, pcv_wkt_lines(polygons), settings->counts_only) &&
        (!settings->svg || draw(batch, pcv_wkt_lines(polygons), settings->svg))) {
        sum_up(batch, settings->method);
        outcome = pcv_batch_failure_count(batch) ? REFUSED : SOLVED;
    } else if (interrupted) {
        complain("interrupted");
        outcome = INTERRUPTED;
    }
    pcv_batch_free(batch);
    pcv_wkt_free(polygons);
    return outcome;
}

int main(int argc, char **argv) {
    struct settings settings = {.method = PCV_MONOTONE_MIN};
    pcv_solver *solver = pcv_solver_new();
    int outcome = FAILED;
    if (!solver) complain("out of memory");
    else if (parse_arguments(argv + (argc > 0), solver, &settings))
        outcome = settings.is_answered ? SOLVED : run(solver, &settings);
    pcv_solver_free(solver);
    return outcome;
}
