/* The commands of the Tcl package. It calls Tcl through the stubs table alone, so any Tcl 8.6 shell can load it. */

#include <limits.h>
#include <stdlib.h>

#include "request.h"

#ifndef TCL_SIZE_MAX
#define TCL_SIZE_MAX INT_MAX
#endif

static void append(Tcl_Obj *list, Tcl_Obj *item) { Tcl_ListObjAppendElement(NULL, list, item); }

static void put(Tcl_Obj *dictionary, const char *key, Tcl_Obj *value) {
    Tcl_DictObjPut(NULL, dictionary, Tcl_NewStringObj(key, -1), value);
}

static Tcl_Obj *new_list(void) { return Tcl_NewListObj(0, NULL); }

static Tcl_Obj *new_coordinates(const struct request *request, const double *values, size_t count) {
    Tcl_Obj *list = new_list();
    for (size_t k = 0; k < count; k++) append(list, new_coordinate(request, values[k]));
    return list;
}

/* The interpreter owns the value from here on, so a failure while it is being filled leaks nothing. */
static Tcl_Obj *answer(struct request *request, Tcl_Obj *value) {
    Tcl_SetObjResult(request->interp, value);
    return value;
}

/* Tcl aborts on a string or a list that outgrows its sizes. */
static bool fits_tcl(struct request *request, size_t count, size_t item_size) {
    return count < (size_t)TCL_SIZE_MAX / item_size ||
           fail(request, PCV_LIMIT_EXCEEDED, Tcl_NewStringObj("limit exceeded: the result is too large for Tcl", -1));
}

static const double *points_of(const struct request *request, const pcv_mesh *mesh) {
    return request->width == 3 ? pcv_mesh_points_xyz(mesh) : pcv_mesh_points(mesh);
}

static Tcl_Obj *new_pieces(const struct request *request, const pcv_mesh *mesh, size_t first, size_t end) {
    const double *points = points_of(request, mesh);
    const uint32_t *starts = pcv_mesh_starts(mesh), *indices = pcv_mesh_indices(mesh);
    Tcl_Obj *pieces = new_list();
    for (size_t piece = first; piece < end; piece++) {
        Tcl_Obj *ring = new_list();
        for (uint32_t k = starts[piece]; k < starts[piece + 1]; k++)
            for (size_t axis = 0; axis < request->width; axis++)
                append(ring, new_coordinate(request, points[request->width * indices[k] + axis]));
        append(pieces, ring);
    }
    return pieces;
}

static Tcl_Obj *new_solution(const struct request *request, Tcl_Obj *pieces, size_t count, size_t lower_bound,
                             const double direction[2], bool is_repaired) {
    Tcl_Obj *solution = Tcl_NewDictObj();
    put(solution, "pieces", pieces);
    put(solution, "count", new_size(count));
    put(solution, "lowerbound", new_size(lower_bound));
    put(solution, "direction", new_coordinates(request, direction, 2));
    put(solution, "repaired", Tcl_NewBooleanObj(is_repaired));
    return solution;
}

/* ---- One polygon ---- */

static bool solve(struct request *request, int count, Tcl_Obj *const rings[]) {
    struct rings *input = &request->input;
    if (request->width == 3)
        return read_rings(request, input, count, rings) &&
               succeeded(request, pcv_solve_face(request->solver, input->xy, input->starts, input->count, request->method,
                                                 &request->partition));
    return read_polygon(request, count, rings) &&
           succeeded(request, pcv_solve(request->solver, request->polygon, request->method, &request->partition));
}

static bool solve_mesh(struct request *request, int count, Tcl_Obj *const rings[], const pcv_mesh **mesh) {
    return solve(request, count, rings) && succeeded(request, pcv_partition_mesh(request->partition, mesh));
}

static bool partition_command(struct request *request, int count, Tcl_Obj *const rings[]) {
    const pcv_mesh *mesh;
    if (request->width == 3)
        return solve_mesh(request, count, rings, &mesh) &&
               answer(request, new_pieces(request, mesh, 0, pcv_mesh_piece_count(mesh)));
    if (!solve(request, count, rings)) return false;
    const pcv_partition *partition = request->partition;
    Tcl_Obj *pieces = answer(request, new_list());
    for (size_t piece = 0; piece < pcv_partition_count(partition); piece++) {
        size_t size;
        if (!succeeded(request, pcv_partition_piece(partition, piece, NULL, 0, &size)) ||
            !reserve_buffer(request, 2 * size, sizeof(double)) ||
            !succeeded(request, pcv_partition_piece(partition, piece, request->buffer, size, &size)))
            return false;
        append(pieces, new_coordinates(request, request->buffer, 2 * size));
    }
    return true;
}

static bool solve_command(struct request *request, int count, Tcl_Obj *const rings[]) {
    if (!partition_command(request, count, rings)) return false;
    const pcv_partition *partition = request->partition;
    double direction[2];
    if (!succeeded(request, pcv_partition_direction(partition, &direction[0], &direction[1]))) return false;
    answer(request, new_solution(request, Tcl_GetObjResult(request->interp), pcv_partition_count(partition),
                                 pcv_partition_lower_bound(partition), direction, pcv_partition_is_repaired(partition)));
    return true;
}

static bool answer_boxes(struct request *request, const pcv_mesh *mesh) {
    if (!fits_tcl(request, pcv_mesh_piece_count(mesh), sizeof(Tcl_Obj *))) return false;
    Tcl_Obj *boxes = answer(request, new_list());
    for (size_t piece = 0, written; piece < pcv_mesh_piece_count(mesh); piece++) {
        double box[4];
        pcv_status status = pcv_mesh_boxes(mesh, piece, piece + 1, box, 1, &written);
        if (status)
            return fail(request, status, Tcl_ObjPrintf("piece %ld is not an axis-parallel rectangle", (long)piece));
        append(boxes, new_coordinates(request, box, 4));
    }
    return true;
}

static bool boxes_command(struct request *request, int count, Tcl_Obj *const rings[]) {
    const pcv_mesh *mesh;
    return solve_mesh(request, count, rings, &mesh) && answer_boxes(request, mesh);
}

static bool mesh_command(struct request *request, int count, Tcl_Obj *const rings[]) {
    const pcv_mesh *mesh;
    if (!solve_mesh(request, count, rings, &mesh)) return false;
    const uint32_t *starts = pcv_mesh_starts(mesh), *indices = pcv_mesh_indices(mesh);
    if (!fits_tcl(request, request->width * pcv_mesh_point_count(mesh), sizeof(Tcl_Obj *))) return false;
    Tcl_Obj *result = answer(request, Tcl_NewDictObj()), *pieces = new_list();
    for (size_t piece = 0; piece < pcv_mesh_piece_count(mesh); piece++) {
        Tcl_Obj *corners = new_list();
        for (uint32_t k = starts[piece]; k < starts[piece + 1]; k++) append(corners, new_size(indices[k]));
        append(pieces, corners);
    }
    put(result, "points", new_coordinates(request, points_of(request, mesh), request->width * pcv_mesh_point_count(mesh)));
    put(result, "pieces", pieces);
    return true;
}

static bool adjacency_command(struct request *request, int count, Tcl_Obj *const rings[]) {
    size_t size;
    if (!solve(request, count, rings) || !succeeded(request, pcv_partition_adjacency(request->partition, NULL, 0, &size)) ||
        !reserve_buffer(request, size, sizeof(pcv_contact)) ||
        !succeeded(request, pcv_partition_adjacency(request->partition, request->buffer, size, &size)))
        return false;
    Tcl_Obj *contacts = answer(request, new_list());
    for (const pcv_contact *contact = request->buffer, *end = contact + size; contact < end; contact++) {
        const double stretch[] = {contact->x0, contact->y0, contact->x1, contact->y1};
        Tcl_Obj *words[] = {new_size(contact->piece), new_size(contact->edge), new_size(contact->neighbour),
                            new_coordinates(request, stretch, 4)};
        append(contacts, Tcl_NewListObj(4, words));
    }
    return true;
}

static bool svg_command(struct request *request, int count, Tcl_Obj *const rings[]) {
    const pcv_mesh *mesh;
    size_t size;
    if (!solve_mesh(request, count, rings, &mesh)) return false;
    pcv_picture *picture = request->picture = pcv_picture_new(1);
    const char *caption = pcv_method_name(request->method);
    if (!succeeded(request, picture ? pcv_picture_add(picture, mesh, 0, pcv_mesh_piece_count(mesh), caption) : PCV_OUT_OF_MEMORY) ||
        !succeeded(request, pcv_picture_svg(picture, NULL, 0, &size)) || !fits_tcl(request, size, 1) ||
        !reserve_buffer(request, size, 1) || !succeeded(request, pcv_picture_svg(picture, request->buffer, size, &size)))
        return false;
    answer(request, Tcl_NewStringObj(request->buffer, -1));
    return true;
}

static bool guards_command(struct request *request, int count, Tcl_Obj *const rings[]) {
    if (!read_polygon(request, count, rings)) return false;
    size_t size = request->input.starts[request->input.count];
    if (!reserve_buffer(request, 2 * size, sizeof(double)) ||
        !succeeded(request, pcv_place_guards(request->solver, request->polygon, request->buffer, size, &size)))
        return false;
    answer(request, new_coordinates(request, request->buffer, 2 * size));
    return true;
}

static bool check_command(struct request *request, int count, Tcl_Obj *const operands[]) {
    /* In the order of their values in the C header. */
    static const char *const FLAWS[] = {"none",        "invalid-polygon", "out-of-range", "not-simple",
                                        "wrong-shape", "added-point",     "gap",          "overlap",
                                        "outside",     "missing-vertex",  "t-junction",   "not-delaunay"};
    struct rings *pieces = &request->pieces;
    pcv_shape shape = request->shape ? request->shape : pcv_method_shape(request->method);
    pcv_fault fault;
    Tcl_Size piece_count;
    Tcl_Obj **lists;
    if (!read_list(request, operands[0], &piece_count, &lists) || !read_rings(request, pieces, piece_count, lists) ||
        !read_polygon(request, count - 1, operands + 1) ||
        !succeeded(request, pcv_check(request->solver, request->polygon, pieces->xy, pieces->starts, pieces->count, shape,
                                      request->may_add_points, &fault)))
        return false;
    Tcl_Obj *verdict = answer(request, Tcl_NewDictObj());
    if (fault.flaw == PCV_FLAW_NONE) return true;
    put(verdict, "flaw", Tcl_NewStringObj(fault.flaw < sizeof FLAWS / sizeof *FLAWS ? FLAWS[fault.flaw] : "other", -1));
    put(verdict, "piece", new_size(fault.piece));
    put(verdict, "otherpiece", new_size(fault.other_piece));
    put(verdict, "point", new_coordinates(request, (double[]){fault.x, fault.y}, 2));
    put(verdict, "message", Tcl_NewStringObj(fault.message, -1));
    return true;
}

/* ---- Many polygons ---- */

static Tcl_Obj *new_batch_error_code(const struct request *request, size_t polygon) {
    struct place at;
    at.is_known = pcv_batch_error_location(request->batch, polygon, &at.ring, &at.edge, &at.x, &at.y);
    return new_error_code(request, pcv_batch_status(request->batch, polygon), at);
}

static Tcl_Obj *new_batch_solution(const struct request *request, size_t polygon) {
    const pcv_batch *batch = request->batch;
    uint32_t first = pcv_batch_polygon_starts(batch)[polygon], end = pcv_batch_polygon_starts(batch)[polygon + 1];
    Tcl_Obj *pieces = new_pieces(request, pcv_batch_mesh(batch), first, end);
    Tcl_Obj *solution = new_solution(request, pieces, end - first, pcv_batch_lower_bounds(batch)[polygon],
                                     pcv_batch_directions(batch) + 2 * polygon, pcv_batch_repaired(batch)[polygon]);
    if (pcv_batch_status(batch, polygon)) {
        put(solution, "error", Tcl_NewStringObj(pcv_batch_error(batch, polygon), -1));
        put(solution, "errorcode", new_batch_error_code(request, polygon));
    }
    return solution;
}

/* A polygon that cannot be read goes into the batch without rings, and its error is kept. */
static bool read_batch_polygon(struct request *request, Tcl_Obj *polygon, size_t index) {
    const size_t rings_before = request->input.count;
    const bool had_floats = request->has_floats;
    Tcl_Size count;
    Tcl_Obj **rings;
    if (read_list(request, polygon, &count, &rings) && read_rings(request, &request->input, count, rings)) return true;
    if (request->failure == PCV_OUT_OF_MEMORY) return false;
    request->input.count = rings_before;
    request->has_floats = had_floats;
    append(request->unread, new_size(index));
    append(request->unread, Tcl_GetObjResult(request->interp));
    append(request->unread, new_error_code(request, request->failure, (struct place){0}));
    Tcl_ResetResult(request->interp);
    return true;
}

static void blame_unread(const struct request *request, Tcl_Obj *solutions) {
    Tcl_Size count;
    Tcl_Obj **words, *solution;
    Tcl_ListObjGetElements(NULL, request->unread, &count, &words);
    for (Tcl_WideInt index; count > 0; count -= 3, words += 3) {
        Tcl_GetWideIntFromObj(NULL, words[0], &index);
        Tcl_ListObjIndex(NULL, solutions, (Tcl_Size)index, &solution);
        put(solution, "error", words[1]);
        put(solution, "errorcode", words[2]);
    }
}

static bool batch_command(struct request *request, int count, Tcl_Obj *const operands[]) {
    struct rings *input = &request->input;
    Tcl_Size polygon_count;
    Tcl_Obj **polygons;
    request->unread = new_list();
    Tcl_IncrRefCount(request->unread);
    if (!read_list(request, operands[count - 1], &polygon_count, &polygons) || !read_rings(request, input, 0, NULL))
        return false;
    size_t *starts = request->polygon_starts = calloc((size_t)polygon_count + 1, sizeof *starts);
    if (!starts) return succeeded(request, PCV_OUT_OF_MEMORY);
    for (Tcl_Size polygon = 0; polygon < polygon_count; polygon++) {
        if (!read_batch_polygon(request, polygons[polygon], (size_t)polygon)) return false;
        starts[polygon + 1] = input->count;
    }
    if (!succeeded(request, (request->width == 3 ? pcv_solve_faces : pcv_solve_batch)(
                                request->solver, input->xy, input->starts, starts, (size_t)polygon_count, request->method,
                                &request->batch)))
        return false;
    Tcl_Obj *solutions = answer(request, new_list());
    for (size_t polygon = 0; polygon < (size_t)polygon_count; polygon++) append(solutions, new_batch_solution(request, polygon));
    blame_unread(request, solutions);
    return true;
}

/* ---- A layer ---- */

static bool layer_command(struct request *request, int count, Tcl_Obj *const operands[]) {
    if (!solve_layer(request, operands[0], count > 1 ? operands[1] : NULL)) return false;
    const pcv_batch *batch = request->batch;
    const size_t *parts = pcv_batch_outline_polygon_starts(batch), *rings = pcv_batch_outline_ring_starts(batch);
    const double *xy = pcv_mesh_points(pcv_batch_mesh(batch));
    Tcl_Obj *solutions = answer(request, new_list());
    for (size_t part = 0; part < pcv_batch_polygon_count(batch); part++) {
        Tcl_Obj *solution = new_batch_solution(request, part), *outline = new_list();
        for (size_t ring = parts[part]; ring < parts[part + 1]; ring++)
            append(outline, new_coordinates(request, xy + 2 * rings[ring], 2 * (rings[ring + 1] - rings[ring])));
        put(solution, "outline", outline);
        append(solutions, solution);
    }
    return true;
}

/* A flat list has no place for a refused part, so that is an error. */
static bool layerboxes_command(struct request *request, int count, Tcl_Obj *const operands[]) {
    if (!solve_layer(request, operands[0], count > 1 ? operands[1] : NULL)) return false;
    const pcv_batch *batch = request->batch;
    if (!pcv_batch_failure_count(batch)) return answer_boxes(request, pcv_batch_mesh(batch));
    size_t part = 0;
    while (!pcv_batch_status(batch, part)) part++;
    request->culprit = "part";
    request->culprit_index = part;
    answer(request, Tcl_ObjPrintf("part %ld: %s", (long)part, pcv_batch_error(batch, part)));
    Tcl_SetObjErrorCode(request->interp, new_batch_error_code(request, part));
    return false;
}

/* ---- What the grid has moved ---- */

/* Sets the variable of -moves, after any command that has cut something. */
static bool report_moves(struct request *request) {
    const pcv_mesh *mesh = request->batch ? pcv_batch_mesh(request->batch) : NULL;
    if (!mesh && !request->partition)
        return fail(request, PCV_INVALID_ARGUMENT, Tcl_NewStringObj("-moves needs a command that cuts", -1));
    if ((!mesh && !succeeded(request, pcv_partition_mesh(request->partition, &mesh))) ||
        !fits_tcl(request, pcv_mesh_moved_count(mesh), sizeof(Tcl_Obj *)))
        return false;
    Tcl_Obj *moves = Tcl_NewDictObj(), *points = new_list();
    for (size_t k = 0; k < pcv_mesh_moved_count(mesh); k++)
        append(points, new_coordinates(request, pcv_mesh_moved_points(mesh) + 4 * k, 4));
    put(moves, "points", points);
    put(moves, "areagained", Tcl_NewDoubleObj(pcv_mesh_area_gained(mesh)));
    put(moves, "arealost", Tcl_NewDoubleObj(pcv_mesh_area_lost(mesh)));
    return Tcl_ObjSetVar2(request->interp, request->moves_variable, NULL, moves, TCL_LEAVE_ERR_MSG) != NULL;
}

/* ---- The library's tables ---- */

static bool methods_command(struct request *request, int count, Tcl_Obj *const operands[]) {
    (void)count, (void)operands;
    Tcl_Obj *names = answer(request, new_list());
    for (pcv_method method = 1; pcv_method_name(method); method++) append(names, Tcl_NewStringObj(pcv_method_name(method), -1));
    return true;
}

static bool options_command(struct request *request, int count, Tcl_Obj *const operands[]) {
    (void)count, (void)operands;
    Tcl_Obj *table = answer(request, Tcl_NewDictObj());
    for (size_t option = 0; pcv_option_name(option); option++) {
        Tcl_Obj *row = Tcl_NewDictObj(), *methods = new_list();
        for (pcv_method method = 1; pcv_method_name(method); method++)
            if (pcv_method_heeds(method, option)) append(methods, Tcl_NewStringObj(pcv_method_name(method), -1));
        put(row, "kind", Tcl_NewStringObj(pcv_option_kind(option), -1));
        put(row, "default", Tcl_NewStringObj(pcv_option_default(option), -1));
        put(row, "range", Tcl_NewStringObj(pcv_option_range(option), -1));
        put(row, "help", Tcl_NewStringObj(pcv_option_help(option), -1));
        put(row, "methods", methods);
        put(table, pcv_option_name(option), row);
    }
    return true;
}

/* ---- The package ---- */

#define RINGS "?-option value ...? shell ?hole ...?"
#define SHAPES "?-option value ...? shapes ?cutouts?"

static const struct command {
    const char *name;
    bool (*run)(struct request *request, int count, Tcl_Obj *const operands[]);
    pcv_method default_method;
    int fewest_operands, most_operands;
    const char *usage;
} COMMANDS[] = {
    {"::polycleave::partition", partition_command, PCV_MONOTONE_MIN, 1, INT_MAX, RINGS},
    {"::polycleave::solve", solve_command, PCV_MONOTONE_MIN, 1, INT_MAX, RINGS},
    {"::polycleave::boxes", boxes_command, PCV_RECTANGLES_MIN, 1, INT_MAX, RINGS},
    {"::polycleave::mesh", mesh_command, PCV_MONOTONE_MIN, 1, INT_MAX, RINGS},
    {"::polycleave::adjacency", adjacency_command, PCV_MONOTONE_MIN, 1, INT_MAX, RINGS},
    {"::polycleave::svg", svg_command, PCV_MONOTONE_MIN, 1, INT_MAX, RINGS},
    {"::polycleave::guards", guards_command, PCV_MONOTONE_MIN, 1, INT_MAX, RINGS},
    {"::polycleave::check", check_command, PCV_MONOTONE_MIN, 2, INT_MAX, "?-option value ...? pieces shell ?hole ...?"},
    {"::polycleave::batch", batch_command, PCV_MONOTONE_MIN, 1, 1, "?-option value ...? polygons"},
    {"::polycleave::layer", layer_command, PCV_MONOTONE_MIN, 1, 2, SHAPES},
    {"::polycleave::layerboxes", layerboxes_command, PCV_RECTANGLES_MIN, 1, 2, SHAPES},
    {"::polycleave::methods", methods_command, PCV_MONOTONE_MIN, 0, 0, NULL},
    {"::polycleave::options", options_command, PCV_MONOTONE_MIN, 0, 0, NULL},
};

/* `namespace import polycleave::*` fails on a name that the script has too, so this list cannot grow. */
static const char *const EXPORTS[] = {"partition", "solve",  "boxes", "mesh",  "adjacency",
                                      "svg",       "guards", "check", "batch", "methods"};

static bool takes_faces(const struct command *command) {
    return command->run == partition_command || command->run == solve_command || command->run == mesh_command ||
           command->run == batch_command;
}

static bool run(const struct command *command, struct request *request, int objc, Tcl_Obj *const objv[]) {
    int first;
    request->method = command->default_method;
    if (!read_options(request, objc, objv, &first)) return false;
    if (request->width == 3 && !takes_faces(command))
        return fail(request, PCV_INVALID_ARGUMENT,
                    Tcl_NewStringObj("invalid argument: only partition, solve, mesh and batch take -keep-z", -1));
    int count = objc - first;
    if (count >= command->fewest_operands && count <= command->most_operands)
        return command->run(request, count, objv + first) && (!request->moves_variable || report_moves(request));
    Tcl_WrongNumArgs(request->interp, 1, objv, command->usage);
    return false;
}

/* Each call has a solver of its own, so a progress script may call the package again. */
static int dispatch(void *command, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    struct request request;
    Tcl_Preserve(interp);
    bool is_done = request_open(&request, interp) && run(command, &request, objc, objv);
    request_close(&request);
    Tcl_Release(interp);
    return is_done ? TCL_OK : TCL_ERROR;
}

DLLEXPORT int Polycleave_Init(Tcl_Interp *interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
    for (size_t k = 0; k < sizeof COMMANDS / sizeof *COMMANDS; k++)
        Tcl_CreateObjCommand(interp, COMMANDS[k].name, dispatch, (void *)&COMMANDS[k], NULL);
    for (size_t k = 0; k < sizeof EXPORTS / sizeof *EXPORTS; k++)
        if (Tcl_Export(interp, Tcl_FindNamespace(interp, "::polycleave", NULL, 0), EXPORTS[k], 0) != TCL_OK) return TCL_ERROR;
    return Tcl_PkgProvide(interp, "polycleave", pcv_version());
}

/* No command touches a file or any other resource. */
DLLEXPORT int Polycleave_SafeInit(Tcl_Interp *interp) { return Polycleave_Init(interp); }
