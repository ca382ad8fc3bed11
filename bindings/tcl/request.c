#include "request.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond it, doubles skip integers. */
static const double LARGEST_INTEGER = 0x1p53;

Tcl_Obj *new_size(size_t value) { return Tcl_NewWideIntObj(value == PCV_NO_PIECE ? -1 : (Tcl_WideInt)value); }

Tcl_Obj *new_coordinate(const struct request *request, double value) {
    bool is_integer = !request->has_floats && fabs(value) <= LARGEST_INTEGER && value == floor(value);
    return is_integer ? Tcl_NewWideIntObj((Tcl_WideInt)value) : Tcl_NewDoubleObj(value);
}

Tcl_Obj *new_error_code(const struct request *request, pcv_status status, struct place place) {
    Tcl_Obj *words[8] = {Tcl_NewStringObj("POLYCLEAVE", -1),
                         Tcl_NewStringObj(pcv_status_name(status) + strlen("PCV_"), -1)};
    int count = 2;
    if (place.is_known) {
        words[count++] = new_size(place.ring);
        words[count++] = new_size(place.edge);
        words[count++] = new_coordinate(request, place.x);
        words[count++] = new_coordinate(request, place.y);
    }
    if (request->culprit) {
        words[count++] = Tcl_NewStringObj(request->culprit, -1);
        words[count++] = new_size(request->culprit_index);
    }
    return Tcl_NewListObj(count, words);
}

bool fail(struct request *request, pcv_status status, Tcl_Obj *message) {
    request->failure = status;
    if (message) Tcl_SetObjResult(request->interp, message);
    Tcl_SetObjErrorCode(request->interp, new_error_code(request, status, (struct place){0}));
    return false;
}

bool succeeded(struct request *request, pcv_status status) {
    if (status == PCV_OK) return true;
    if (request->interruption == TCL_ERROR) return false;
    const char *message = pcv_solver_error(request->solver);
    if (!request->solver || !*message) message = pcv_status_name(status);
    struct place at;
    at.is_known = pcv_solver_error_location(request->solver, &at.ring, &at.edge, &at.x, &at.y);
    Tcl_SetObjResult(request->interp, Tcl_NewStringObj(message, -1));
    Tcl_SetObjErrorCode(request->interp, new_error_code(request, status, at));
    return false;
}

bool understood(struct request *request, int tcl_code) {
    return tcl_code == TCL_OK || fail(request, PCV_INVALID_ARGUMENT, NULL);
}

static bool allocated(struct request *request, const void *memory) {
    return memory || fail(request, PCV_OUT_OF_MEMORY, Tcl_NewStringObj("out of memory", -1));
}

bool reserve_buffer(struct request *request, size_t count, size_t item_size) {
    free(request->buffer);
    return allocated(request, request->buffer = calloc(count + 1, item_size));
}

/* ---- Progress ---- */

static int run_progress_script(struct request *request, size_t done, size_t total) {
    Tcl_Obj *command = Tcl_DuplicateObj(request->progress);
    Tcl_IncrRefCount(command);
    Tcl_ListObjAppendElement(NULL, command, new_size(done));
    Tcl_ListObjAppendElement(NULL, command, new_size(total));
    int code = Tcl_EvalObjEx(request->interp, command, TCL_EVAL_GLOBAL);
    Tcl_DecrRefCount(command);
    return code;
}

/* Also serves the host's signal handlers, `interp cancel` and `interp limit`, as a loop in Tcl would. */
static int32_t report_progress(void *context, size_t done, size_t total) {
    struct request *request = context;
    int code = Tcl_AsyncReady() ? Tcl_AsyncInvoke(request->interp, TCL_OK) : TCL_OK;
    if (code == TCL_OK) code = Tcl_Canceled(request->interp, TCL_LEAVE_ERR_MSG);
    if (code == TCL_OK && Tcl_LimitReady(request->interp)) code = Tcl_LimitCheck(request->interp);
    if (code == TCL_OK && request->progress) code = run_progress_script(request, done, total);
    request->interruption = code;
    return code == TCL_ERROR || code == TCL_BREAK;
}

bool request_open(struct request *request, Tcl_Interp *interp) {
    *request = (struct request){
        .interp = interp, .solver = pcv_solver_new(), .method = PCV_MONOTONE_MIN, .may_add_points = true, .width = 2};
    return allocated(request, request->solver) &&
           succeeded(request, pcv_solver_set_progress(request->solver, report_progress, request));
}

void request_close(struct request *request) {
    free(request->input.xy);
    free(request->input.starts);
    free(request->pieces.xy);
    free(request->pieces.starts);
    free(request->polygon_starts);
    free(request->buffer);
    if (request->unread) Tcl_DecrRefCount(request->unread);
    pcv_picture_free(request->picture);
    pcv_batch_free(request->batch);
    pcv_partition_free(request->partition);
    pcv_layer_free(request->layer);
    pcv_polygon_free(request->polygon);
    pcv_solver_free(request->solver);
}

/* ---- Rings ---- */

bool read_list(struct request *request, Tcl_Obj *list, Tcl_Size *count, Tcl_Obj ***items) {
    return understood(request, Tcl_ListObjGetElements(request->interp, list, count, items));
}

bool read_double(struct request *request, Tcl_Obj *word, double *value) {
    return understood(request, Tcl_GetDoubleFromObj(request->interp, word, value));
}

/* An e is a digit in hexadecimal, which Tcl has only for integers. */
static bool is_written_as_float(const char *text) { return !strpbrk(text, "xX") && strpbrk(text, ".eEiI"); }

static bool read_coordinate(struct request *request, Tcl_Obj *word, double *value) {
    if (!read_double(request, word, value)) return false;
    Tcl_WideInt integer;
    bool is_integer = Tcl_GetWideIntFromObj(NULL, word, &integer) == TCL_OK;
    request->has_floats |= !is_integer;
    if (fabs(*value) < LARGEST_INTEGER) return true;
    bool is_exact = is_integer ? fabs(*value) == LARGEST_INTEGER && integer == (Tcl_WideInt)*value
                               : is_written_as_float(Tcl_GetString(word));
    return is_exact ||
           fail(request, PCV_INVALID_POLYGON,
                Tcl_ObjPrintf("invalid polygon: the integer coordinate %s has a magnitude over 2^53", Tcl_GetString(word)));
}

bool read_point(struct request *request, Tcl_Obj *list, size_t width, double *point) {
    Tcl_Size count;
    Tcl_Obj **words;
    if (!read_list(request, list, &count, &words)) return false;
    if ((size_t)count != width)
        return fail(request, PCV_INVALID_ARGUMENT,
                    Tcl_ObjPrintf("expected %s but got \"%.50s\"", width == 2 ? "x and y" : "x, y and z",
                                  Tcl_GetString(list)));
    for (size_t k = 0; k < width; k++)
        if (!read_coordinate(request, words[k], point + k)) return false;
    return true;
}

/* Returns the array with room for `needed` items, or NULL with the array untouched. */
static void *grown(void *array, size_t *capacity, size_t needed, size_t item_size) {
    if (array && needed <= *capacity) return array;
    size_t more = 2 * needed + 1;
    void *moved = more <= SIZE_MAX / item_size ? realloc(array, more * item_size) : NULL;
    if (moved) *capacity = more;
    return moved;
}

/* Takes {x y x y ...} and {{x y} {x y} ...}, or the same with z. There is room for the ring's end among the starts. */
static bool read_ring(struct request *request, struct rings *rings, Tcl_Obj *list) {
    const size_t width = request->width;
    Tcl_Size count, first_length = 1;
    Tcl_Obj **words;
    double number;
    if (!read_list(request, list, &count, &words)) return false;
    if (count > 0 && Tcl_GetDoubleFromObj(NULL, words[0], &number) != TCL_OK)
        Tcl_ListObjLength(NULL, words[0], &first_length);
    bool is_flat = first_length <= 1;
    if (is_flat && (size_t)count % width)
        return fail(request, PCV_INVALID_ARGUMENT,
                    Tcl_ObjPrintf(width == 2 ? "invalid argument: a ring has an odd number of coordinates, %ld"
                                             : "invalid argument: a ring has %ld coordinates, which is no multiple of three",
                                  (long)count));

    size_t first = rings->starts[rings->count], end = first + (size_t)count / (is_flat ? width : 1);
    double *xy = grown(rings->xy, &rings->xy_capacity, end, width * sizeof *xy);
    if (!allocated(request, xy)) return false;
    rings->xy = xy;
    xy += width * first;
    for (size_t k = 0; k < (size_t)count; k++)
        if (!(is_flat ? read_coordinate(request, words[k], xy + k) : read_point(request, words[k], width, xy + width * k)))
            return false;
    rings->starts[++rings->count] = end;
    return true;
}

bool read_rings(struct request *request, struct rings *rings, Tcl_Size count, Tcl_Obj *const lists[]) {
    size_t *starts = grown(rings->starts, &rings->starts_capacity, rings->count + (size_t)count + 1, sizeof *starts);
    if (!allocated(request, starts)) return false;
    rings->starts = starts;
    starts[0] = 0;
    for (Tcl_Size k = 0; k < count; k++)
        if (!read_ring(request, rings, lists[k])) return false;
    return true;
}

bool read_polygon(struct request *request, Tcl_Size count, Tcl_Obj *const lists[]) {
    struct rings *rings = &request->input;
    if (!read_rings(request, rings, count, lists)) return false;
    const size_t *starts = rings->starts;
    pcv_status status = pcv_polygon_new(rings->xy, starts[1], &request->polygon);
    for (size_t hole = 1; !status && hole < rings->count; hole++)
        status = pcv_polygon_add_hole(request->polygon, rings->xy + 2 * starts[hole], starts[hole + 1] - starts[hole]);
    return succeeded(request, status);
}
