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
    "  --method NAME    how to cut (default monotone-min)\n"
    "  --svg FILE       also draw the pieces\n"
    "  --counts         write each polygon's count and lower bound instead of its pieces\n"
    "  --merge          unite the polygons first, and write a line for each connected part\n"
    "  --cut-outs FILE  merge, and take away the polygons of this file\n"
    "  --outlines FILE  merge, and also write each part's outline as a POLYGON\n"
    "  --help, --version\n"
    "\n";

static const char EPILOGUE[] =
    "\n"
    "Exits with 0, with 1 when a polygon was refused, and with 2 for wrong usage or an unreadable file.\n"
    "The methods are:\n";

/* The command's own flags. The library's options are numbered after them. */
enum flag { METHOD, SVG, COUNTS, MERGE, CUT_OUTS, OUTLINES, HELP, VERSION, FIRST_OPTION };
static const struct {
    const char *name;
    bool takes_value;
} FLAGS[FIRST_OPTION] = {
    [METHOD] = {"method", true}, [SVG] = {"svg", true},           [COUNTS] = {"counts", false},
    [MERGE] = {"merge", false},  [CUT_OUTS] = {"cut-outs", true}, [OUTLINES] = {"outlines", true},
    [HELP] = {"help", false},    [VERSION] = {"version", false},
};

/* The flags of release 1.0. They have the first claim on an abbreviation, so that no later flag changes its meaning. */
static const char *const SENIOR_FLAGS[] = {"method",  "svg",        "counts",       "help",         "version",
                                           "repair",  "direction",  "max-vertices", "sliver-width", "order",
                                           "fairing", "work-limit", "threads",      NULL};

struct settings {
    pcv_method method;
    const char *input, *cut_outs; /* "-" is standard input. */
    const char *svg, *outlines;
    bool counts_only, merges;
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

static bool is_standard_input(const char *path) { return !strcmp(path, "-"); }

static const char *name_of(const char *path) { return is_standard_input(path) ? "standard input" : path; }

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
    case MERGE:
        return settings->merges = true;
    case CUT_OUTS:
        if (settings->cut_outs) return complain("one file of cut-outs at most");
        settings->cut_outs = value;
        return settings->merges = true;
    case OUTLINES:
        settings->outlines = value;
        return settings->merges = true;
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
            settings->input = word;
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
    if (settings->is_answered) return true;
    if (settings->cut_outs && is_standard_input(settings->cut_outs) && is_standard_input(settings->input))
        return complain("the polygons and the cut-outs cannot both come from standard input");
    return file_count <= 1 || complain("one input file at most; try 'polycleave --help'");
}

/* ---- Files ---- */

static bool read_polygons(pcv_solver *solver, const char *path, pcv_wkt **polygons) {
    const char *name = name_of(path);
    FILE *file = is_standard_input(path) ? stdin : fopen(path, "rb");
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
    if (file != stdin) fclose(file);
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

/* It owns what has been read and solved. Without a layer, each polygon is cut alone. */
struct job {
    pcv_wkt *polygons, *cut_outs;
    pcv_layer *layer;
    pcv_batch *batch;
};

static bool add_shapes(pcv_layer *layer, const pcv_wkt *shapes, uint32_t role) {
    return succeeded(pcv_layer_add_polygons(layer, pcv_wkt_points(shapes), pcv_wkt_ring_starts(shapes),
                                            pcv_wkt_polygon_starts(shapes), pcv_wkt_polygon_count(shapes), role));
}

static bool read_job(pcv_solver *solver, const struct settings *settings, struct job *job) {
    if (!read_polygons(solver, settings->input, &job->polygons)) return false;
    if (!settings->merges) return true;
    if (!(job->layer = pcv_layer_new())) return complain("out of memory");
    if (!add_shapes(job->layer, job->polygons, PCV_ROLE_MATERIAL)) return false;
    return !settings->cut_outs || (read_polygons(solver, settings->cut_outs, &job->cut_outs) &&
                                   add_shapes(job->layer, job->cut_outs, PCV_ROLE_CUT_OUT));
}

/* A file and a line take the place of the library's number for the shape. */
static void blame_shape(const char *message, size_t shape, const struct settings *settings, const struct job *job) {
    size_t material = pcv_wkt_polygon_count(job->polygons);
    size_t line = shape < material ? pcv_wkt_lines(job->polygons)[shape] : pcv_wkt_lines(job->cut_outs)[shape - material];
    char number[32];
    snprintf(number, sizeof number, "shape %zu, ", shape);
    const char *found = strstr(message, number);
    complain("%s: line %zu: %.*s%s", name_of(shape < material ? settings->input : settings->cut_outs), line,
             found ? (int)(found - message) : 0, message, found ? found + strlen(number) : message);
}

static int solve(pcv_solver *solver, const struct settings *settings, struct job *job) {
    /* The first interrupt stops cleanly, and a second one at once. */
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    struct bar bar = {.is_wanted = isatty(STDERR_FILENO), .start = seconds(), .due = seconds() + 0.1};
    pcv_solver_set_progress(solver, show_progress, &bar);
    const pcv_wkt *polygons = job->polygons;
    pcv_status status = job->layer ? pcv_solve_layer(solver, job->layer, settings->method, &job->batch)
                                   : pcv_solve_batch(solver, pcv_wkt_points(polygons), pcv_wkt_ring_starts(polygons),
                                                     pcv_wkt_polygon_starts(polygons), pcv_wkt_polygon_count(polygons),
                                                     settings->method, &job->batch);
    if (bar.is_shown) fputs("\r\033[K", stderr);
    size_t shape;
    bool has_bad_shape = status && pcv_solver_error_shape(solver, &shape);
    if (has_bad_shape) blame_shape(pcv_solver_error(solver), shape, settings, job);
    else if (status && !interrupted) complain("%s", pcv_solver_error(solver));
    pcv_solver_set_progress(solver, NULL, NULL);
    return has_bad_shape ? REFUSED : status ? FAILED : SOLVED;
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

static bool print_pieces(const struct job *job, bool counts_only) {
    const pcv_batch *batch = job->batch;
    const char *noun = job->layer ? "part" : "line";
    struct buffer text = {0};
    bool ok = true;
    for (size_t polygon = 0; ok && !interrupted && polygon < pcv_batch_polygon_count(batch); polygon++) {
        size_t number = job->layer ? polygon + 1 : pcv_wkt_lines(job->polygons)[polygon];
        if (pcv_batch_status(batch, polygon)) complain("%s %zu: %s", noun, number, pcv_batch_error(batch, polygon));
        if (counts_only) {
            char counts[96];
            describe(batch, polygon, ", ", counts, sizeof counts);
            printf("%s %zu: %s\n", noun, number, counts);
        } else {
            ok = print_wkt(batch, polygon, &text);
        }
    }
    free(text.bytes);
    if (fflush(stdout) || ferror(stdout)) ok = complain("standard output: %s", strerror(errno));
    return ok && !interrupted;
}

/* Fifteen digits keep a decimal as it was typed, and seventeen keep every bit. */
static void print_number(FILE *stream, double number) {
    char text[32];
    int digits = 15;
    do snprintf(text, sizeof text, "%.*g", digits, number);
    while (digits++ < 17 && strtod(text, NULL) != number);
    fputs(text, stream);
}

static void print_ring(FILE *stream, const double *xy, size_t count) {
    for (size_t k = 0; k <= count; k++) {
        fputs(k ? ", " : "(", stream);
        print_number(stream, xy[2 * (k % count)]);
        fputc(' ', stream);
        print_number(stream, xy[2 * (k % count) + 1]);
    }
    fputc(')', stream);
}

static bool write_outlines(const pcv_batch *batch, const char *path) {
    const size_t *parts = pcv_batch_outline_polygon_starts(batch), *rings = pcv_batch_outline_ring_starts(batch);
    const double *xy = pcv_mesh_points(pcv_batch_mesh(batch));
    struct buffer text = {0};
    FILE *stream = open_memstream(&text.bytes, &text.length);
    if (!stream) return complain("out of memory");
    for (size_t part = 0; !interrupted && part < pcv_batch_polygon_count(batch); part++) {
        for (size_t ring = parts[part]; ring < parts[part + 1]; ring++) {
            fputs(ring == parts[part] ? "POLYGON (" : ", ", stream);
            print_ring(stream, xy + 2 * rings[ring], rings[ring + 1] - rings[ring]);
        }
        fputs(")\n", stream);
    }
    bool ok = !ferror(stream);
    if (fclose(stream) || !ok || !text.bytes) ok = complain("out of memory");
    ok = ok && !interrupted && write_file(path, text.bytes);
    free(text.bytes);
    return ok;
}

static bool draw_polygons(pcv_picture *picture, const pcv_batch *batch, const size_t *lines) {
    const uint32_t *starts = pcv_batch_polygon_starts(batch);
    bool ok = true;
    for (size_t polygon = 0; ok && !interrupted && polygon < pcv_batch_polygon_count(batch); polygon++) {
        char counts[96], caption[128];
        describe(batch, polygon, "\n", counts, sizeof counts);
        snprintf(caption, sizeof caption, "%s (line %zu)", counts, lines[polygon]);
        ok = succeeded(pcv_picture_add(picture, pcv_batch_mesh(batch), starts[polygon], starts[polygon + 1], caption));
    }
    return ok;
}

/* The parts share one panel, where they lie as they were drawn. */
static bool draw_layer(pcv_picture *picture, const pcv_batch *batch) {
    size_t parts = pcv_batch_polygon_count(batch), pieces = pcv_batch_piece_count(batch);
    char refused[64] = "", caption[160];
    if (pcv_batch_failure_count(batch)) snprintf(refused, sizeof refused, ", %zu refused", pcv_batch_failure_count(batch));
    snprintf(caption, sizeof caption, "%zu piece%s\n%zu part%s%s", pieces, plural(pieces), parts, plural(parts), refused);
    return succeeded(pcv_picture_add(picture, pcv_batch_mesh(batch), 0, pieces, caption));
}

static bool draw(const struct job *job, const char *path) {
    size_t columns = 1;
    while (!job->layer && columns * columns < pcv_batch_polygon_count(job->batch)) columns++;
    pcv_picture *picture = pcv_picture_new(columns);
    if (!picture) return complain("out of memory");
    bool ok = job->layer ? draw_layer(picture, job->batch) : draw_polygons(picture, job->batch, pcv_wkt_lines(job->polygons));
    struct buffer svg = {0};
    ok = ok && !interrupted && succeeded(pcv_picture_svg(picture, NULL, 0, &svg.length)) && reserve(&svg, svg.length) &&
         succeeded(pcv_picture_svg(picture, svg.bytes, svg.capacity, &svg.length)) && write_file(path, svg.bytes);
    free(svg.bytes);
    pcv_picture_free(picture);
    return ok;
}

static void sum_up(const pcv_batch *batch, pcv_method method, const char *noun) {
    size_t count = pcv_batch_polygon_count(batch), pieces = pcv_batch_piece_count(batch);
    size_t bound = 0, proved = 0, repaired = 0;
    const uint32_t *starts = pcv_batch_polygon_starts(batch), *bounds = pcv_batch_lower_bounds(batch);
    for (size_t polygon = 0; polygon < count; polygon++) {
        bound += bounds[polygon];
        proved += bounds[polygon] && bounds[polygon] == starts[polygon + 1] - starts[polygon];
        repaired += pcv_batch_repaired(batch)[polygon];
    }
    fprintf(stderr, "%s: %zu %s%s, %zu piece%s, lower bound %zu, %zu proved minimum", pcv_method_name(method),
            count, noun, plural(count), pieces, plural(pieces), bound, proved);
    if (repaired) fprintf(stderr, ", %zu repaired", repaired);
    const pcv_mesh *mesh = pcv_batch_mesh(batch);
    size_t moved = pcv_mesh_moved_count(mesh);
    if (moved)
        fprintf(stderr, ", %zu point%s moved to the grid (area +%g -%g)", moved, plural(moved),
                pcv_mesh_area_gained(mesh), pcv_mesh_area_lost(mesh));
    if (pcv_batch_failure_count(batch)) fprintf(stderr, ", %zu refused", pcv_batch_failure_count(batch));
    fputc('\n', stderr);
}

static int report(const struct settings *settings, const struct job *job) {
    if (!print_pieces(job, settings->counts_only) || (settings->outlines && !write_outlines(job->batch, settings->outlines)) ||
        (settings->svg && !draw(job, settings->svg)))
        return FAILED;
    sum_up(job->batch, settings->method, job->layer ? "part" : "polygon");
    return pcv_batch_failure_count(job->batch) ? REFUSED : SOLVED;
}

static int run(pcv_solver *solver, const struct settings *settings) {
    struct job job = {0};
    int outcome = read_job(solver, settings, &job) ? solve(solver, settings, &job) : FAILED;
    if (outcome == SOLVED) outcome = report(settings, &job);
    if (outcome == FAILED && interrupted) {
        complain("interrupted");
        outcome = INTERRUPTED;
    }
    pcv_batch_free(job.batch);
    pcv_layer_free(job.layer);
    pcv_wkt_free(job.cut_outs);
    pcv_wkt_free(job.polygons);
    return outcome;
}

int main(int argc, char **argv) {
    struct settings settings = {.method = PCV_MONOTONE_MIN, .input = "-"};
    pcv_solver *solver = pcv_solver_new();
    int outcome = FAILED;
    if (!solver) complain("out of memory");
    else if (parse_arguments(argv + (argc > 0), solver, &settings))
        outcome = settings.is_answered ? SOLVED : run(solver, &settings);
    pcv_solver_free(solver);
    return outcome;
}
