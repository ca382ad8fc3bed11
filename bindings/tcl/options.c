/* The options of a command: the package's own, and those of the library's table. */

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "request.h"

/* ---- The package's own ---- */

static bool read_method(struct request *request, Tcl_Obj *word) {
    if ((request->method = pcv_method_from_name(Tcl_GetString(word)))) return true;
    Tcl_Obj *message = Tcl_ObjPrintf("bad method \"%s\": must be ", Tcl_GetString(word));
    for (pcv_method method = 1; pcv_method_name(method); method++) {
        const char *separator = method == 1 ? "" : pcv_method_name(method + 1) ? ", " : ", or ";
        Tcl_AppendPrintfToObj(message, "%s%s", separator, pcv_method_name(method));
    }
    return fail(request, PCV_INVALID_ARGUMENT, message);
}

static bool read_progress(struct request *request, Tcl_Obj *word) {
    Tcl_Size length;
    if (!understood(request, Tcl_ListObjLength(request->interp, word, &length))) return false;
    request->progress = length ? word : NULL;
    return true;
}

static bool read_shape(struct request *request, Tcl_Obj *word) {
    /* In the order of their values in the C header. */
    static const char *const SHAPES[] = {"triangle",  "delaunay", "trapezoid",       "monotone",
                                         "rectangle", "convex",   "rectangle-cover", "figure", NULL};
    int index;
    if (!understood(request, Tcl_GetIndexFromObj(request->interp, word, SHAPES, "shape", TCL_EXACT, &index))) return false;
    request->shape = PCV_SHAPE_TRIANGLE + (pcv_shape)index;
    return true;
}

static bool read_add_points(struct request *request, Tcl_Obj *word) {
    int may_add_points;
    if (!understood(request, Tcl_GetBooleanFromObj(request->interp, word, &may_add_points))) return false;
    request->may_add_points = may_add_points;
    return true;
}

static bool read_moves(struct request *request, Tcl_Obj *word) {
    request->moves_variable = word;
    return true;
}

static bool read_keep_z(struct request *request, Tcl_Obj *word) {
    int keeps_z;
    if (!understood(request, Tcl_GetBooleanFromObj(request->interp, word, &keeps_z))) return false;
    request->width = keeps_z ? 3 : 2;
    return true;
}

static const struct {
    const char *name;
    bool (*read)(struct request *request, Tcl_Obj *word);
} OWN[] = {{"method", read_method}, {"progress", read_progress}, {"shape", read_shape}, {"add-points", read_add_points},
           {"moves", read_moves}, {"keep-z", read_keep_z}};

enum { OWN_COUNT = sizeof OWN / sizeof *OWN };

/* ---- The library's. Tcl reads the numbers, since it has more ways to write them. ---- */

enum { NUMBER_SIZE = 48 };

/* Keeps every bit whatever the host's locale, rounding mode and tcl_precision. Returns the end of the text. */
static char *write_double(char *text, double value) {
    static const char PORTABLE[] = "+-0123456789einfa";
    char local[NUMBER_SIZE];
    snprintf(local, sizeof local, "%.20g", value);
    int whole = (int)strspn(local, PORTABLE);
    const char *fraction = local + whole + strcspn(local + whole, PORTABLE);
    return text + snprintf(text, NUMBER_SIZE, "%.*s%s%s", whole, local, *fraction ? "." : "", fraction);
}

/* In Tcl 8 a wide integer wraps round from 2^63 on, so the sign is taken from a double. */
static bool write_integer(struct request *request, Tcl_Obj *word, char *text) {
    double rounded;
    if (Tcl_GetDoubleFromObj(NULL, word, &rounded) == TCL_OK && rounded < 0)
        return fail(request, PCV_INVALID_ARGUMENT, Tcl_ObjPrintf("the count \"%s\" is out of range", Tcl_GetString(word)));
#if TCL_MAJOR_VERSION < 9
    Tcl_WideInt wide;
    if (!understood(request, Tcl_GetWideIntFromObj(request->interp, word, &wide))) return false;
#else
    Tcl_WideUInt wide;
    if (!understood(request, Tcl_GetWideUIntFromObj(request->interp, word, &wide))) return false;
#endif
    snprintf(text, NUMBER_SIZE, "%" PRIu64, (uint64_t)wide);
    return true;
}

static bool set_option(struct request *request, size_t option, Tcl_Obj *word) {
    const char *kind = pcv_option_kind(option);
    char text[2 * NUMBER_SIZE] = "";
    double numbers[2];
    if (!strcmp(kind, "integer")) {
        if (!write_integer(request, word, text)) return false;
    } else if (!strcmp(kind, "number")) {
        if (!read_double(request, word, numbers)) return false;
        write_double(text, numbers[0]);
    } else if (!strcmp(kind, "vector") && !strchr(Tcl_GetString(word), ',')) {
        if (!read_point(request, word, 2, numbers)) return false;
        request->has_floats = false; /* Only the polygon decides how its pieces are written. */
        char *end = write_double(text, numbers[0]);
        *end = ',';
        write_double(end + 1, numbers[1]);
    }
    return succeeded(request, pcv_solver_set_option(request->solver, pcv_option_name(option), *text ? text : Tcl_GetString(word)));
}

/* ---- Names ---- */

/* The library's options are numbered after the package's own. NULL past the last. */
static const char *option_name(size_t option) {
    return option < OWN_COUNT ? OWN[option].name : pcv_option_name(option - OWN_COUNT);
}

/* A name may be written without its hyphens, as is usual in Tcl. */
static bool spells(const char *word, const char *name) {
    for (; *name; name++) {
        if (*word == *name) word++;
        else if (*name != '-') return false;
    }
    return !*word;
}

static bool refuse_name(struct request *request, const char *word) {
    Tcl_Obj *message = Tcl_ObjPrintf("bad option \"%s\": must be ", word);
    for (size_t option = 0; option_name(option); option++) {
        const char *separator = option == 0 ? "" : option_name(option + 1) ? ", " : ", or ";
        Tcl_AppendPrintfToObj(message, "%s-%s", separator, option_name(option));
    }
    return fail(request, PCV_INVALID_ARGUMENT, message);
}

static bool read_option(struct request *request, Tcl_Obj *name, Tcl_Obj *value) {
    const char *word = Tcl_GetString(name);
    size_t option = 0;
    while (option_name(option) && !spells(word + 1, option_name(option))) option++;
    if (!option_name(option)) return refuse_name(request, word);
    if (!value) return fail(request, PCV_INVALID_ARGUMENT, Tcl_ObjPrintf("value for \"%s\" missing", word));
    return option < OWN_COUNT ? OWN[option].read(request, value) : set_option(request, option - OWN_COUNT, value);
}

/* A ring may start with a minus sign too. Lengths are asked first, since the text of a long list is costly. */
static bool is_option(Tcl_Obj *word) {
    Tcl_Size length;
    Tcl_Obj *first;
    if (Tcl_ListObjLength(NULL, word, &length) != TCL_OK || length != 1) return false;
    Tcl_ListObjIndex(NULL, word, 0, &first);
    if (Tcl_ListObjLength(NULL, first, &length) != TCL_OK || length != 1) return false;
    const char *text = Tcl_GetString(word);
    return text[0] == '-' && !isdigit((unsigned char)text[1]);
}

bool read_options(struct request *request, int objc, Tcl_Obj *const objv[], int *first_operand) {
    int at = 1;
    for (; at < objc && is_option(objv[at]); at += 2)
        if (!read_option(request, objv[at], at + 1 < objc ? objv[at + 1] : NULL)) return false;
    *first_operand = at;
    return true;
}
