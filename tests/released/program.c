/* Uses all that polycleave.h declared in release 1.0.0. Never edit this file: see README.md. */

#include <polycleave.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) ((condition) ? (void)0 : fail(__LINE__, #condition))
#define OK(call) EXPECT((call) == PCV_OK)
#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define POINTS(xy) (xy), LENGTH(xy) / 2

enum { ROOM = 256 };

static const double SQUARE[] = {0, 0, 4, 0, 4, 4, 0, 4};
static const double U[] = {0, 0, 6, 0, 6, 4, 4, 4, 4, 2, 2, 2, 2, 4, 0, 4};
/* Only one partition of it has two rectangles. */
static const double TEE[] = {0, 0, 4, 0, 4, 1, 3, 1, 3, 2, 1, 2, 1, 1, 0, 1};
static const double BOW_TIE[] = {0, 0, 4, 4, 4, 0, 0, 4};

static void fail(int line, const char *condition) {
    fprintf(stderr, "%s:%d: expected %s\n", __FILE__, line, condition);
    exit(1);
}

static pcv_polygon *polygon_of(const double *xy, size_t count) {
    pcv_polygon *polygon = NULL;
    OK(pcv_polygon_new(xy, count, &polygon));
    return polygon;
}

static pcv_partition *cut(pcv_solver *solver, const double *xy, size_t count, pcv_method method) {
    pcv_polygon *polygon = polygon_of(xy, count);
    pcv_partition *partition = NULL;
    OK(pcv_solve(solver, polygon, method, &partition));
    pcv_polygon_free(polygon);
    return partition;
}

static pcv_status refusal(pcv_solver *solver, const double *xy, size_t count, pcv_method method) {
    pcv_polygon *polygon = polygon_of(xy, count);
    pcv_partition *partition = NULL;
    pcv_status status = pcv_solve(solver, polygon, method, &partition);
    EXPECT(!partition && *pcv_solver_error(solver));
    pcv_polygon_free(polygon);
    return status;
}

static bool has_area(const pcv_partition *partition, double area) {
    for (size_t piece = 0; piece < pcv_partition_count(partition); piece++) {
        double xy[2 * ROOM];
        size_t count;
        OK(pcv_partition_piece(partition, piece, xy, ROOM, &count));
        for (size_t a = count - 1, b = 0; b < count; a = b++)
            area -= (xy[2 * a] * xy[2 * b + 1] - xy[2 * b] * xy[2 * a + 1]) / 2;
    }
    return -1e-9 < area && area < 1e-9;
}

static void constants(void) {
#define STATUS(name) {name, #name}
    static const struct {
        pcv_status status;
        const char *name;
    } STATUSES[] = {STATUS(PCV_OK),
                    STATUS(PCV_INVALID_ARGUMENT),
                    STATUS(PCV_INVALID_POLYGON),
                    STATUS(PCV_NOT_RECTILINEAR),
                    STATUS(PCV_LIMIT_EXCEEDED),
                    STATUS(PCV_CANCELLED),
                    STATUS(PCV_BUFFER_TOO_SMALL),
                    STATUS(PCV_OFF_GRID),
                    STATUS(PCV_OUT_OF_MEMORY),
                    STATUS(PCV_INTERNAL_ERROR)};
    for (size_t k = 0; k < LENGTH(STATUSES); k++)
        EXPECT(STATUSES[k].status == (pcv_status)k && !strcmp(pcv_status_name(STATUSES[k].status), STATUSES[k].name));
    EXPECT(pcv_status_name(-1));

    /* The library may be newer than the header, but never older. */
    int major, minor, patch;
    EXPECT(sscanf(pcv_version(), "%d.%d.%d", &major, &minor, &patch) == 3 && major == PCV_VERSION_MAJOR);
    EXPECT(minor > PCV_VERSION_MINOR || (minor == PCV_VERSION_MINOR && patch >= PCV_VERSION_PATCH));

    _Static_assert(PCV_MAX_POLYGON_POINTS >= 1 << 27 && PCV_MAX_POLYGON_RINGS >= 1 << 25, "no limit falls");
    _Static_assert(PCV_MAX_BATCH_ITEMS >= 1LL << 31 && PCV_MAX_THREADS >= 1024, "no limit falls");
    _Static_assert(PCV_MAX_WKT_NESTING >= 32, "no limit falls");
}

static void methods(pcv_solver *solver) {
    /* `count` is that of the U, or 0 where the method promises none. */
    static const struct {
        pcv_method method;
        const char *name;
        pcv_shape shape;
        bool adds_points;
        size_t count;
    } METHODS[] = {
        {PCV_TRIANGLES, "triangles", PCV_SHAPE_TRIANGLE, false, 6},
        {PCV_DELAUNAY, "delaunay", PCV_SHAPE_DELAUNAY, false, 6},
        {PCV_TRAPEZOIDS, "trapezoids", PCV_SHAPE_TRAPEZOID, true, 3},
        {PCV_MONOTONE, "monotone", PCV_SHAPE_MONOTONE, false, 0},
        {PCV_MONOTONE_MIN, "monotone-min", PCV_SHAPE_MONOTONE, true, 1},
        {PCV_MONOTONE_MIN_ANY_DIRECTION, "monotone-min-any-direction", PCV_SHAPE_MONOTONE, true, 1},
        {PCV_RECTANGLES_MIN, "rectangles-min", PCV_SHAPE_RECTANGLE, true, 3},
        {PCV_CONVEX, "convex", PCV_SHAPE_CONVEX, false, 0},
        {PCV_CONVEX_SWEEP, "convex-sweep", PCV_SHAPE_CONVEX, false, 0},
        {PCV_CONVEX_MIN, "convex-min", PCV_SHAPE_CONVEX, false, 3},
        {PCV_CONVEX_STEINER, "convex-steiner", PCV_SHAPE_CONVEX, true, 0},
        {PCV_CONVEX_MIN_STEINER, "convex-min-steiner", PCV_SHAPE_CONVEX, true, 3},
        {PCV_RECTANGLES_COVER, "rectangles-cover", PCV_SHAPE_RECTANGLE_COVER, true, 0},
    };
    EXPECT(!pcv_method_name(0) && !pcv_method_shape(0) && !pcv_method_from_name("no-such-method"));
    pcv_polygon *polygon = polygon_of(POINTS(U));
    for (size_t k = 0; k < LENGTH(METHODS); k++) {
        pcv_method method = METHODS[k].method;
        EXPECT(method == k + 1 && pcv_method_shape(method) == METHODS[k].shape);
        EXPECT(!strcmp(pcv_method_name(method), METHODS[k].name) && pcv_method_from_name(METHODS[k].name) == method);

        pcv_partition *partition = cut(solver, POINTS(U), method);
        size_t count = pcv_partition_count(partition), bound = pcv_partition_lower_bound(partition);
        EXPECT(1 <= bound && bound <= count && !pcv_partition_is_repaired(partition));
        EXPECT(!METHODS[k].count || count == METHODS[k].count);
        EXPECT(!strstr(METHODS[k].name, "-min") || bound == count);
        EXPECT(method == PCV_RECTANGLES_COVER || has_area(partition, 20));

        const pcv_mesh *mesh;
        double xy[2 * ROOM], dx, dy;
        size_t starts[ROOM], corners;
        pcv_fault fault;
        pcv_solver *checker = pcv_solver_new();
        OK(pcv_partition_mesh(partition, &mesh));
        OK(pcv_mesh_corners(mesh, 0, count, xy, ROOM, &corners));
        for (size_t piece = 0; piece <= count; piece++) starts[piece] = pcv_mesh_starts(mesh)[piece];
        OK(pcv_partition_direction(partition, &dx, &dy));
        OK(pcv_solver_set_direction(checker, dx, dy));
        OK(pcv_check(checker, polygon, xy, starts, count, METHODS[k].shape, METHODS[k].adds_points, &fault));
        EXPECT(fault.flaw == PCV_FLAW_NONE && !*fault.message && corners == starts[count]);
        pcv_solver_free(checker);
        pcv_partition_free(partition);
    }
    pcv_polygon_free(polygon);
}

static void holes_and_integers(pcv_solver *solver) {
    static const double SHELL[] = {0, 0, 9, 0, 9, 6, 0, 6}, HOLE[] = {3, 2, 6, 2, 6, 4, 3, 4};
    static const int32_t SHELL_32[] = {0, 0, 9, 0, 9, 6, 0, 6}, HOLE_32[] = {3, 2, 6, 2, 6, 4, 3, 4};
    static const int64_t SHELL_64[] = {0, 0, 9, 0, 9, 6, 0, 6}, HOLE_64[] = {3, 2, 6, 2, 6, 4, 3, 4};
    pcv_polygon *frames[3];
    OK(pcv_polygon_new(POINTS(SHELL), &frames[0]));
    OK(pcv_polygon_add_hole(frames[0], POINTS(HOLE)));
    OK(pcv_polygon_new_i32(POINTS(SHELL_32), &frames[1]));
    OK(pcv_polygon_add_hole_i32(frames[1], POINTS(HOLE_32)));
    OK(pcv_polygon_new_i64(POINTS(SHELL_64), &frames[2]));
    OK(pcv_polygon_add_hole_i64(frames[2], POINTS(HOLE_64)));
    for (size_t k = 0; k < LENGTH(frames); k++) {
        pcv_partition *partition;
        OK(pcv_solve(solver, frames[k], PCV_RECTANGLES_MIN, &partition));
        EXPECT(pcv_partition_count(partition) == 4 && has_area(partition, 48));
        pcv_partition_free(partition);
        pcv_polygon_free(frames[k]);
    }
}

static void read_out(pcv_solver *solver) {
    pcv_partition *partition = cut(solver, POINTS(TEE), PCV_RECTANGLES_MIN);
    const pcv_mesh *mesh;
    OK(pcv_partition_mesh(partition, &mesh));
    const double *points = pcv_mesh_points(mesh);
    const uint32_t *indices = pcv_mesh_indices(mesh), *starts = pcv_mesh_starts(mesh);
    EXPECT(pcv_mesh_piece_count(mesh) == 2 && starts[0] == 0 && starts[1] == 4 && starts[2] == 8);
    EXPECT(pcv_mesh_point_count(mesh) >= 8 && !memcmp(points, TEE, sizeof TEE));

    double xy[16];
    int32_t xy_32[16];
    int64_t xy_64[16];
    size_t count = 0;
    OK(pcv_mesh_corners(mesh, 0, 2, xy, 8, &count));
    OK(pcv_mesh_corners_i32(mesh, 0, 2, xy_32, 8, &count));
    OK(pcv_mesh_corners_i64(mesh, 0, 2, xy_64, 8, &count));
    EXPECT(count == 8);
    for (size_t k = 0; k < 16; k++)
        EXPECT(xy[k] == points[2 * indices[k / 2] + k % 2] && xy[k] == xy_32[k] && xy_32[k] == xy_64[k]);

    OK(pcv_partition_piece(partition, 1, xy, 4, &count));
    OK(pcv_partition_piece_i32(partition, 1, xy_32, 4, &count));
    OK(pcv_partition_piece_i64(partition, 1, xy_64, 4, &count));
    EXPECT(count == 4);
    for (size_t k = 0; k < 8; k++) EXPECT(xy[k] == xy[8 + k] && xy[k] == xy_32[k] && xy_32[k] == xy_64[k]);

    OK(pcv_mesh_boxes(mesh, 0, 2, xy, 2, &count));
    OK(pcv_mesh_boxes_i32(mesh, 0, 2, xy_32, 2, &count));
    OK(pcv_mesh_boxes_i64(mesh, 0, 2, xy_64, 2, &count));
    static const double BAR[] = {0, 0, 4, 1}, STEM[] = {1, 1, 3, 2};
    size_t bar = xy[0] == 0 ? 0 : 1, stem = 1 - bar;
    EXPECT(count == 2);
    for (size_t k = 0; k < 4; k++) EXPECT(xy[4 * bar + k] == BAR[k] && xy[4 * stem + k] == STEM[k]);
    for (size_t k = 0; k < 8; k++) EXPECT(xy[k] == xy_32[k] && xy_32[k] == xy_64[k]);

    pcv_contact contacts[ROOM];
    size_t size, shared = 0;
    OK(pcv_partition_adjacency(partition, NULL, 0, &size));
    OK(pcv_partition_adjacency(partition, contacts, size, &count));
    EXPECT(size == 10 && count == 10);
    for (const pcv_contact *contact = contacts; contact < contacts + count; contact++) {
        if (contact->neighbour == PCV_NO_PIECE) continue;
        shared++;
        EXPECT(contact->neighbour == 1 - contact->piece && contact->y0 == 1 && contact->y1 == 1);
        EXPECT(contact->x0 == (contact->piece == stem ? 1 : 3) && contact->x1 == 4 - contact->x0);
        EXPECT(points[2 * indices[4 * contact->piece + contact->edge]] == (contact->piece == stem ? 1 : 4));
    }
    EXPECT(shared == 2);

    count = 0;
    EXPECT(pcv_partition_piece(partition, 0, NULL, 0, &count) == PCV_OK && count == 4);
    count = 0;
    EXPECT(pcv_partition_piece(partition, 0, xy, 3, &count) == PCV_BUFFER_TOO_SMALL && count == 4);
    EXPECT(pcv_partition_piece(partition, 2, xy, 8, &count) == PCV_INVALID_ARGUMENT);
    pcv_partition_free(partition);

    partition = cut(solver, (const double[]){0, 0, 1, 0, 0, 0.5}, 3, PCV_TRIANGLES);
    OK(pcv_partition_mesh(partition, &mesh));
    EXPECT(pcv_partition_piece_i32(partition, 0, xy_32, 8, &count) == PCV_OFF_GRID);
    EXPECT(pcv_mesh_boxes(mesh, 0, 1, xy, 1, &count) == PCV_INVALID_ARGUMENT);
    pcv_partition_free(partition);
}

static void options(pcv_solver *solver) {
    double dx, dy;
    OK(pcv_solver_set_direction(solver, 0, 1));
    EXPECT(pcv_solver_set_direction(solver, 0, 0) == PCV_INVALID_ARGUMENT);
    for (uint32_t passes = 0; passes < 3; passes++) {
        OK(pcv_solver_set_fairing(solver, passes));
        OK(pcv_solver_set_order(solver, passes == 1 ? PCV_ORDER_TOUR : PCV_ORDER_AS_FOUND));
        pcv_partition *partition = cut(solver, POINTS(U), PCV_MONOTONE_MIN);
        OK(pcv_partition_direction(partition, &dx, &dy));
        EXPECT(dx == 0 && dy == 1 && pcv_partition_count(partition) == 2 && has_area(partition, 20));
        pcv_partition_free(partition);
    }

    /* One of this polygon's two minimum partitions has a rectangle of width 1. */
    static const double STEP[] = {0, 0, 10, 0, 10, 5, 9, 5, 9, 10, 0, 10};
    const pcv_mesh *mesh;
    double boxes[8];
    size_t count;
    EXPECT(pcv_solver_set_sliver_width(solver, -1) == PCV_INVALID_ARGUMENT);
    OK(pcv_solver_set_sliver_width(solver, 2));
    pcv_partition *partition = cut(solver, POINTS(STEP), PCV_RECTANGLES_MIN);
    OK(pcv_partition_mesh(partition, &mesh));
    OK(pcv_mesh_boxes(mesh, 0, 2, boxes, 2, &count));
    EXPECT(boxes[2] - boxes[0] >= 2 && boxes[6] - boxes[4] >= 2);
    pcv_partition_free(partition);

    OK(pcv_solver_set_work_limit(solver, 0));
    partition = cut(solver, POINTS(U), PCV_CONVEX_MIN);
    EXPECT(pcv_partition_lower_bound(partition) <= 3 && has_area(partition, 20));
    pcv_partition_free(partition);
    OK(pcv_solver_set_work_limit(solver, UINT64_MAX));

    EXPECT(pcv_solver_set_max_vertices(solver, 2) == PCV_INVALID_ARGUMENT);
    OK(pcv_solver_set_max_vertices(solver, 3));
    partition = cut(solver, POINTS(SQUARE), PCV_CONVEX_MIN);
    EXPECT(pcv_partition_count(partition) == 2 && has_area(partition, 16));
    pcv_partition_free(partition);

    EXPECT(pcv_solver_set_threads(solver, SIZE_MAX) == PCV_LIMIT_EXCEEDED);
    OK(pcv_solver_set_threads(solver, PCV_MAX_THREADS));
    OK(pcv_solver_set_threads(solver, 0));
}

static void repair(pcv_solver *solver) {
    /* A square that covers a triangle of area 1.5 twice. */
    static const double TWICE[] = {0, 0, 4, 0, 4, 4, 0, 4, 0, 0, 2, 1, 1, 2};
    static const uint32_t FILLS[] = {PCV_REPAIR_NON_ZERO, PCV_REPAIR_EVEN_ODD};
    for (size_t k = 0; k < LENGTH(FILLS); k++) {
        OK(pcv_solver_set_repair(solver, FILLS[k]));
        pcv_partition *partition = cut(solver, POINTS(TWICE), PCV_TRIANGLES);
        EXPECT(pcv_partition_is_repaired(partition) && has_area(partition, k ? 14.5 : 16));
        pcv_partition_free(partition);
    }
    OK(pcv_solver_set_repair(solver, PCV_REPAIR_OFF));
    EXPECT(refusal(solver, POINTS(TWICE), PCV_TRIANGLES) == PCV_INVALID_POLYGON);
}

static void errors(pcv_solver *solver) {
    size_t ring, edge;
    double x, y;
    EXPECT(!*pcv_solver_error(solver));
    EXPECT(refusal(solver, POINTS(BOW_TIE), PCV_CONVEX) == PCV_INVALID_POLYGON);
    EXPECT(pcv_solver_error_location(solver, &ring, &edge, &x, &y));
    EXPECT(ring == 0 && (edge == 0 || edge == 2) && x == 2 && y == 2);
    EXPECT(refusal(solver, SQUARE, 3, PCV_RECTANGLES_MIN) == PCV_NOT_RECTILINEAR);
    EXPECT(pcv_solver_error_location(solver, NULL, &edge, NULL, NULL) && edge == 2);
    EXPECT(refusal(solver, POINTS(SQUARE), 0) == PCV_INVALID_ARGUMENT);
    EXPECT(!pcv_solver_error_location(solver, &ring, &edge, &x, &y));

    EXPECT(pcv_solver_set_fairing(NULL, 1) == PCV_INVALID_ARGUMENT);
    EXPECT(pcv_partition_count(NULL) == 0 && !pcv_batch_mesh(NULL));
    pcv_solver_free(NULL);
    pcv_polygon_free(NULL);
    pcv_partition_free(NULL);
    pcv_batch_free(NULL);
    pcv_wkt_free(NULL);
    pcv_picture_free(NULL);
}

struct listener {
    size_t done, total;
    int32_t answer;
};

static int32_t listen(void *context, size_t done, size_t total) {
    struct listener *listener = context;
    listener->done = done;
    listener->total = total;
    return listener->answer;
}

static void progress(pcv_solver *solver) {
    struct listener listener = {0};
    pcv_progress callback = listen;
    OK(pcv_solver_set_progress(solver, callback, &listener));
    pcv_partition_free(cut(solver, POINTS(U), PCV_CONVEX));
    EXPECT(listener.done == 8 && listener.total == 8);
    listener.answer = 1;
    EXPECT(refusal(solver, POINTS(U), PCV_CONVEX) == PCV_CANCELLED);
    OK(pcv_solver_set_progress(solver, NULL, NULL));
    pcv_partition_free(cut(solver, POINTS(U), PCV_CONVEX));
}

static void batches(pcv_solver *solver) {
    /* A frame, a bow tie and a triangle. */
#define XY {0, 0, 9, 0, 9, 6, 0, 6, 3, 2, 6, 2, 6, 4, 3, 4, 0, 0, 4, 4, 4, 0, 0, 4, 0, 0, 1, 0, 0, 1}
    static const size_t RINGS[] = {0, 4, 8, 12, 15}, POLYGONS[] = {0, 2, 3, 4};
    pcv_batch *all[3];
    OK(pcv_solve_batch(solver, (const double[])XY, RINGS, POLYGONS, 3, PCV_MONOTONE_MIN, &all[0]));
    OK(pcv_solver_set_threads(solver, 2));
    OK(pcv_solve_batch_i32(solver, (const int32_t[])XY, RINGS, POLYGONS, 3, PCV_MONOTONE_MIN, &all[1]));
    OK(pcv_solve_batch_i64(solver, (const int64_t[])XY, RINGS, POLYGONS, 3, PCV_MONOTONE_MIN, &all[2]));
    for (size_t k = 0; k < LENGTH(all); k++) {
        const pcv_batch *batch = all[k];
        EXPECT(pcv_batch_polygon_count(batch) == 3 && pcv_batch_failure_count(batch) == 1);
        EXPECT(pcv_batch_piece_count(batch) == 3 && pcv_mesh_piece_count(pcv_batch_mesh(batch)) == 3);
        EXPECT(!memcmp(pcv_batch_polygon_starts(batch), (const uint32_t[]){0, 2, 2, 3}, 4 * sizeof(uint32_t)));
        EXPECT(!memcmp(pcv_batch_lower_bounds(batch), (const uint32_t[]){2, 0, 1}, 3 * sizeof(uint32_t)));
        EXPECT(pcv_batch_directions(batch)[4] == 1 && pcv_batch_directions(batch)[5] == 0);
        EXPECT(pcv_batch_status(batch, 0) == PCV_OK && !*pcv_batch_error(batch, 0));
        EXPECT(pcv_batch_status(batch, 1) == PCV_INVALID_POLYGON && *pcv_batch_error(batch, 1));

        size_t ring, edge;
        double x, y;
        EXPECT(!pcv_batch_error_location(batch, 0, &ring, &edge, &x, &y));
        EXPECT(pcv_batch_error_location(batch, 1, &ring, &edge, &x, &y));
        EXPECT(ring == 0 && (edge == 0 || edge == 2) && x == 2 && y == 2);
        pcv_batch_free(all[k]);
    }

    pcv_batch *batch;
    OK(pcv_solver_set_repair(solver, PCV_REPAIR_EVEN_ODD));
    OK(pcv_solve_batch(solver, (const double[])XY, RINGS, POLYGONS, 3, PCV_CONVEX, &batch));
    EXPECT(!pcv_batch_repaired(batch)[0] && pcv_batch_repaired(batch)[1] && !pcv_batch_repaired(batch)[2]);
    pcv_batch_free(batch);
}

static void guards(pcv_solver *solver) {
    pcv_polygon *polygon = polygon_of(POINTS(SQUARE));
    double xy[8];
    size_t count;
    OK(pcv_place_guards(solver, polygon, xy, 4, &count));
    EXPECT(count == 1 && (xy[0] == 0 || xy[0] == 4) && (xy[1] == 0 || xy[1] == 4));
    pcv_polygon_free(polygon);
}

static void flaws(pcv_solver *solver) {
    static const double KITE[] = {0, 0, 4, -1, 8, 0, 4, 1}, STRAIGHT[] = {0, 0, 2, 0, 4, 0, 0, 4};
    /* Each polygon has four points, and each piece three. */
    static const struct {
        pcv_flaw flaw;
        const double *polygon;
        pcv_shape shape;
        bool may_add_points;
        size_t count;
        double xy[18];
    } CASES[] = {
        {PCV_FLAW_NONE, SQUARE, PCV_SHAPE_CONVEX, false, 2, {0, 0, 4, 0, 4, 4, 0, 0, 4, 4, 0, 4}},
        {PCV_FLAW_INVALID_POLYGON, BOW_TIE, PCV_SHAPE_CONVEX, false, 1, {0, 0, 4, 0, 4, 4}},
        {PCV_FLAW_OUT_OF_RANGE, SQUARE, PCV_SHAPE_CONVEX, true, 1, {0, 0, 4, 0, 1e300, 4}},
        {PCV_FLAW_NOT_SIMPLE, STRAIGHT, PCV_SHAPE_CONVEX, false, 2, {0, 0, 2, 0, 4, 0, 0, 0, 4, 0, 0, 4}},
        {PCV_FLAW_WRONG_SHAPE, SQUARE, PCV_SHAPE_RECTANGLE, false, 2, {0, 0, 4, 0, 4, 4, 0, 0, 4, 4, 0, 4}},
        {PCV_FLAW_ADDED_POINT, SQUARE, PCV_SHAPE_CONVEX, false, 3, {0, 0, 4, 0, 4, 4, 0, 0, 2, 2, 0, 4, 2, 2, 4, 4, 0, 4}},
        {PCV_FLAW_GAP, SQUARE, PCV_SHAPE_CONVEX, false, 1, {0, 0, 4, 0, 4, 4}},
        {PCV_FLAW_OVERLAP, STRAIGHT, PCV_SHAPE_CONVEX, false, 2, {0, 0, 4, 0, 0, 4, 0, 0, 2, 0, 0, 4}},
        {PCV_FLAW_OUTSIDE, STRAIGHT, PCV_SHAPE_CONVEX, true, 2, {0, 0, 4, 0, 0, 4, 4, 0, 4, 4, 0, 4}},
        {PCV_FLAW_MISSING_VERTEX, STRAIGHT, PCV_SHAPE_TRIANGLE, false, 1, {0, 0, 4, 0, 0, 4}},
        {PCV_FLAW_T_JUNCTION, SQUARE, PCV_SHAPE_TRIANGLE, true, 3, {0, 0, 4, 0, 4, 4, 0, 0, 2, 2, 0, 4, 2, 2, 4, 4, 0, 4}},
        {PCV_FLAW_NOT_DELAUNAY, KITE, PCV_SHAPE_DELAUNAY, false, 2, {0, 0, 4, -1, 8, 0, 0, 0, 8, 0, 4, 1}},
    };
    static const size_t STARTS[] = {0, 3, 6, 9};
    for (size_t k = 0; k < LENGTH(CASES); k++) {
        pcv_polygon *polygon = polygon_of(CASES[k].polygon, 4);
        /* A library whose pcv_fault had grown would write over the fence. */
        struct {
            pcv_fault fault;
            uint64_t fence;
        } out = {.fence = UINT64_MAX};
        const pcv_fault *fault = &out.fault;
        OK(pcv_check(solver, polygon, CASES[k].xy, STARTS, CASES[k].count, CASES[k].shape, CASES[k].may_add_points,
                     &out.fault));
        EXPECT(CASES[k].flaw == k && fault->flaw == k && out.fence == UINT64_MAX);
        EXPECT(sizeof fault->message == 256 && (strlen(fault->message) > 0) == (k > 0));
        if (k == PCV_FLAW_GAP) EXPECT(fault->piece == PCV_NO_PIECE && fault->other_piece == PCV_NO_PIECE);
        if (k == PCV_FLAW_OVERLAP) EXPECT(fault->piece <= 1 && fault->other_piece == 1 - fault->piece);
        if (k == PCV_FLAW_MISSING_VERTEX) EXPECT(fault->x == 2 && fault->y == 0);
        pcv_polygon_free(polygon);
    }
}

static void text(pcv_solver *solver) {
    static const char TEXT[] = "POLYGON ((0 0, 4 0, 4 4, 0 4))\n\n"
                               "SRID=4326;multipolygon (((0 0, 1 0, 0 1)), ((5 5, 6 5, 5 6.5)))\n";
    pcv_wkt *wkt;
    OK(pcv_wkt_read(solver, TEXT, strlen(TEXT), &wkt));
    EXPECT(pcv_wkt_polygon_count(wkt) == 3 && !memcmp(pcv_wkt_points(wkt), SQUARE, sizeof SQUARE));
    EXPECT(!memcmp(pcv_wkt_ring_starts(wkt), (const size_t[]){0, 4, 7, 10}, 4 * sizeof(size_t)));
    EXPECT(!memcmp(pcv_wkt_polygon_starts(wkt), (const size_t[]){0, 1, 2, 3}, 4 * sizeof(size_t)));
    EXPECT(!memcmp(pcv_wkt_lines(wkt), (const size_t[]){1, 3, 3}, 3 * sizeof(size_t)));

    pcv_batch *batch;
    OK(pcv_solve_batch(solver, pcv_wkt_points(wkt), pcv_wkt_ring_starts(wkt), pcv_wkt_polygon_starts(wkt), 3,
                       PCV_CONVEX_MIN, &batch));
    pcv_wkt_free(wkt);
    char line[ROOM];
    size_t size;
    OK(pcv_mesh_wkt(pcv_batch_mesh(batch), 2, 3, line, sizeof line, &size));
    EXPECT(size == strlen(line) + 1 && strstr(line, "GEOMETRYCOLLECTION (POLYGON ((") == line && strstr(line, "5 6.5"));

    pcv_picture *picture = pcv_picture_new(2);
    OK(pcv_picture_add(picture, pcv_batch_mesh(batch), 0, 1, "this & that"));
    OK(pcv_picture_add(picture, pcv_batch_mesh(batch), 1, 3, NULL));
    OK(pcv_picture_svg(picture, NULL, 0, &size));
    char *svg = malloc(size);
    EXPECT(svg);
    OK(pcv_picture_svg(picture, svg, size, &size));
    EXPECT(size == strlen(svg) + 1 && strstr(svg, "<svg") && strstr(svg, "this &amp; that") && strstr(svg, "</svg>"));
    free(svg);
    pcv_picture_free(picture);
    pcv_batch_free(batch);

    EXPECT(pcv_wkt_read(solver, TEXT, 15, &wkt) == PCV_INVALID_ARGUMENT && !wkt && *pcv_solver_error(solver));
}

int main(void) {
    void (*const parts[])(pcv_solver *) = {methods,  holes_and_integers, read_out, options, repair, errors,
                                           progress, batches,            guards,   flaws,   text};
    constants();
    for (size_t k = 0; k < LENGTH(parts); k++) {
        pcv_solver *solver = pcv_solver_new();
        EXPECT(solver);
        parts[k](solver);
        pcv_solver_free(solver);
    }
    return 0;
}
