/* The flags, and the help. */

#include "command.h"

static const char USAGE[] =
    "usage: polycleave [OPTION]... [FILE]\n"
    "Cuts each polygon of FILE, or of standard input, into the fewest pieces. Reads WKT, GeoJSON or WKB,\n"
    "writes one GEOMETRYCOLLECTION a line (empty for a refused polygon), and sums up on standard error.\n"
    "\n"
    "  --method NAME    how to cut (default monotone-min)\n"
    "  --format NAME    write wkt (the default), wkb in hexadecimal, or geojson with a feature a piece\n"
    "  --rows           say which row of the input each piece came from\n"
    "  --keep-z         cut faces in space, such as walls and roofs, by a method that adds no points\n"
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
enum flag { METHOD, FORMAT, ROWS, KEEP_Z, SVG, COUNTS, MERGE, CUT_OUTS, OUTLINES, HELP, VERSION, FIRST_OPTION };
static const struct {
    const char *name;
    bool takes_value;
} FLAGS[FIRST_OPTION] = {
    [METHOD] = {"method", true},     [FORMAT] = {"format", true},     [ROWS] = {"rows", false},
    [SVG] = {"svg", true},           [COUNTS] = {"counts", false},    [MERGE] = {"merge", false},
    [CUT_OUTS] = {"cut-outs", true}, [OUTLINES] = {"outlines", true}, [HELP] = {"help", false},
    [VERSION] = {"version", false},  [KEEP_Z] = {"keep-z", false},
};

/* The flags of release 1.0. They have the first claim on an abbreviation, so that no later flag changes its meaning. */
static const char *const SENIOR_FLAGS[] = {"method",  "svg",        "counts",       "help",         "version",
                                           "repair",  "direction",  "max-vertices", "sliver-width", "order",
                                           "fairing", "work-limit", "threads",      NULL};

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

static bool choose_format(const char *name, uint32_t *format) {
    static const char *const NAMES[] = {[PCV_FORMAT_WKT] = "wkt", [PCV_FORMAT_GEOJSON] = "geojson", [PCV_FORMAT_WKB] = "wkb"};
    for (*format = PCV_FORMAT_WKT; *format < sizeof NAMES / sizeof *NAMES; ++*format)
        if (!strcmp(name, NAMES[*format])) return true;
    return complain("unknown format '%s'; the formats are wkt, geojson and wkb", name);
}

static bool obey_flag(size_t flag, const char *value, pcv_solver *solver, struct settings *settings) {
    switch (flag) {
    case METHOD:
        settings->method = pcv_method_from_name(value);
        if (settings->method) return true;
        complain("unknown method '%s'. The methods are:", value);
        list_methods(stderr);
        return false;
    case FORMAT:
        return choose_format(value, &settings->format);
    case ROWS:
        settings->write_flags |= PCV_WRITE_ROWS;
        return true;
    case KEEP_Z:
        return settings->keeps_z = true;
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
        if (!strcmp(flag_name(flag), "repair")) settings->repairs = strcmp(value, "off");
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
bool parse_arguments(char **words, pcv_solver *solver, struct settings *settings) {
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
    if (settings->keeps_z && settings->merges) return complain("--keep-z cannot merge: a layer has no z");
    if (settings->cut_outs && is_standard_input(settings->cut_outs) && is_standard_input(settings->input))
        return complain("the polygons and the cut-outs cannot both come from standard input");
    return file_count <= 1 || complain("one input file at most; try 'polycleave --help'");
}
