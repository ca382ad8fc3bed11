/* Every call of the C ABI, with good and with bad arguments. */

#include <math.h>

#include "expect.h"

#define REFUSED(call) EXPECT((call) == PCV_INVALID_ARGUMENT)
#define SAYS(solver, words) EXPECT(strstr(pcv_solver_error(solver), words))

static const double BOW_TIE[] = {0, 0, 4, 4, 4, 0, 0, 4};

static void names_and_numbers(pcv_solver *solver) {
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", PCV_VERSION_MAJOR, PCV_VERSION_MINOR, PCV_VERSION_PATCH);
    EXPECT(!strcmp(pcv_version(), version));
#define STATUS(name, value) EXPECT(name == value && !strcmp(pcv_status_name(value), #name))
    STATUS(PCV_OK, 0);
    STATUS(PCV_INVALID_ARGUMENT, 1);
    STATUS(PCV_INVALID_POLYGON, 2);
    STATUS(PCV_NOT_RECTILINEAR, 3);
    STATUS(PCV_LIMIT_EXCEEDED, 4);
    STATUS(PCV_CANCELLED, 5);
    STATUS(PCV_BUFFER_TOO_SMALL, 6);
    STATUS(PCV_OFF_GRID, 7);
    STATUS(PCV_OUT_OF_MEMORY, 8);
    STATUS(PCV_INTERNAL_ERROR, 9);
    EXPECT(!strcmp(pcv_status_name(-1), "unknown status"));
#define METHOD(method, value, name, shape) \
    EXPECT(method == value && !strcmp(pcv_method_name(value), name) && pcv_method_from_name(name) == value && \
           pcv_method_shape(value) == shape)
    METHOD(PCV_TRIANGLES, 1, "triangles", PCV_SHAPE_TRIANGLE);
    METHOD(PCV_DELAUNAY, 2, "delaunay", PCV_SHAPE_DELAUNAY);
    METHOD(PCV_TRAPEZOIDS, 3, "trapezoids", PCV_SHAPE_TRAPEZOID);
    METHOD(PCV_MONOTONE, 4, "monotone", PCV_SHAPE_MONOTONE);
    METHOD(PCV_MONOTONE_MIN, 5, "monotone-min", PCV_SHAPE_MONOTONE);
    METHOD(PCV_MONOTONE_MIN_ANY_DIRECTION, 6, "monotone-min-any-direction", PCV_SHAPE_MONOTONE);
    METHOD(PCV_RECTANGLES_MIN, 7, "rectangles-min", PCV_SHAPE_RECTANGLE);
    METHOD(PCV_CONVEX, 8, "convex", PCV_SHAPE_CONVEX);
    METHOD(PCV_CONVEX_SWEEP, 9, "convex-sweep", PCV_SHAPE_CONVEX);
    METHOD(PCV_CONVEX_MIN, 10, "convex-min", PCV_SHAPE_CONVEX);
    METHOD(PCV_CONVEX_STEINER, 11, "convex-steiner", PCV_SHAPE_CONVEX);
    METHOD(PCV_CONVEX_MIN_STEINER, 12, "convex-min-steiner", PCV_SHAPE_CONVEX);
    METHOD(PCV_RECTANGLES_COVER, 13, "rectangles-cover", PCV_SHAPE_RECTANGLE_COVER);
    METHOD(PCV_RECTANGLES_MAXIMAL, 14, "rectangles-maximal", PCV_SHAPE_RECTANGLE_COVER);
    METHOD(PCV_FRACTURE, 15, "fracture", PCV_SHAPE_FIGURE);
    EXPECT(!pcv_method_name(0) && !pcv_method_name(16) && !pcv_method_shape(16));
    EXPECT(!pcv_method_from_name("squares") && !pcv_method_from_name(NULL));
    EXPECT(!strcmp(pcv_solver_error(solver), ""));
}

static void every_method_passes_the_checker(pcv_solver *solver) {
    pcv_polygon *frame = new_frame();
    for (pcv_method method = 1; pcv_method_name(method); method++) {
        pcv_partition *partition;
        double xy[2 * 64], dx, dy;
        size_t starts[16] = {0}, count;
        OK(pcv_solver_set_direction(solver, 1, 0));
        OK(pcv_solve(solver, frame, method, &partition));
        size_t pieces = pcv_partition_count(partition), bound = pcv_partition_lower_bound(partition);
        EXPECT(2 <= pieces && pieces <= 8 && 1 <= bound && bound <= pieces);
        for (size_t i = 0; i < pieces; i++) {
            OK(pcv_partition_piece(partition, i, xy + 2 * starts[i], 64 - starts[i], &count));
            starts[i + 1] = starts[i] + count;
        }
        OK(pcv_partition_direction(partition, &dx, &dy));
        OK(pcv_solver_set_direction(solver, dx, dy));
        pcv_fault fault;
        OK(pcv_check(solver, frame, xy, starts, pieces, pcv_method_shape(method), true, &fault));
        EXPECT(fault.flaw == PCV_FLAW_NONE && !*fault.message);
        OK(pcv_check(solver, frame, xy, starts, pieces - 1, pcv_method_shape(method), true, &fault));
        EXPECT(fault.flaw == PCV_FLAW_GAP && fault.piece == PCV_NO_PIECE && strstr(fault.message, "in no piece"));
        REFUSED(pcv_check(solver, frame, xy, starts, pieces, 0, true, &fault));
        pcv_partition_free(partition);
    }
    pcv_polygon_free(frame);
}

static void buffers_are_written_whole_or_not_at_all(pcv_solver *solver) {
    pcv_polygon *polygon;
    pcv_partition *partition;
    OK(pcv_polygon_new((const double[]){0, 0, 2, 0, 2, 1.5, 0, 1.5}, 4, &polygon));
    OK(pcv_solve(solver, polygon, PCV_RECTANGLES_MIN, &partition));
    const pcv_mesh *mesh;
    OK(pcv_partition_mesh(partition, &mesh));
    double xy[8] = {7};
    int32_t narrow[8] = {7};
    int64_t wide[8] = {7};
    size_t count = 99;
    EXPECT(pcv_partition_piece(partition, 0, NULL, 0, &count) == PCV_OK && count == 4);
    EXPECT(pcv_partition_piece(partition, 0, xy, 3, &count) == PCV_BUFFER_TOO_SMALL && count == 4);
    EXPECT(pcv_partition_piece(partition, 1, xy, 4, &count) == PCV_INVALID_ARGUMENT && count == 0);
    REFUSED(pcv_partition_piece(partition, SIZE_MAX, xy, 4, &count));
    REFUSED(pcv_partition_piece(partition, 0, xy, 4, NULL));
    REFUSED(pcv_mesh_corners(mesh, 1, 0, xy, 4, &count));
    REFUSED(pcv_mesh_boxes(mesh, 0, 2, xy, 2, &count));
    EXPECT(pcv_partition_piece_i32(partition, 0, narrow, 4, &count) == PCV_OFF_GRID);
    EXPECT(pcv_partition_piece_i64(partition, 0, wide, 4, &count) == PCV_OFF_GRID);
    EXPECT(pcv_mesh_corners_i32(mesh, 0, 1, narrow, 4, &count) == PCV_OFF_GRID);
    EXPECT(pcv_mesh_boxes_i64(mesh, 0, 1, wide, 1, &count) == PCV_OFF_GRID);
    EXPECT(pcv_place_guards(solver, polygon, xy, 0, &count) == PCV_BUFFER_TOO_SMALL && count == 1);
    SAYS(solver, "buffer too small");
    EXPECT(xy[0] == 7 && narrow[0] == 7 && wide[0] == 7);
    OK(pcv_mesh_boxes(mesh, 0, 1, xy, 1, &count));
    EXPECT(count == 1 && xy[0] == 0 && xy[1] == 0 && xy[2] == 2 && xy[3] == 1.5);
    OK(pcv_place_guards(solver, polygon, xy, 4, &count));
    EXPECT(count == 1 && (xy[0] == 0 || xy[0] == 2) && (xy[1] == 0 || xy[1] == 1.5));
    pcv_partition_free(partition);
    pcv_polygon_free(polygon);
}

static void integers_come_and_go(pcv_solver *solver) {
    int32_t narrow[16], narrow_out[32];
    int64_t wide[16], wide_out[32], area = 0;
    for (int i = 0; i < 16; i++) wide[i] = narrow[i] = (int32_t)FRAME[i];
    const size_t rings[] = {0, 4, 8}, polygons[] = {0, 2};
    pcv_polygon *from_narrow, *from_wide;
    OK(pcv_polygon_new_i32(narrow, 4, &from_narrow));
    OK(pcv_polygon_add_hole_i64(from_narrow, wide + 8, 4));
    OK(pcv_polygon_new_i64(wide, 4, &from_wide));
    OK(pcv_polygon_add_hole_i32(from_wide, narrow + 8, 4));
    pcv_partition *partitions[2];
    pcv_batch *batches[2];
    OK(pcv_solve(solver, from_narrow, PCV_RECTANGLES_MIN, &partitions[0]));
    OK(pcv_solve(solver, from_wide, PCV_RECTANGLES_MIN, &partitions[1]));
    OK(pcv_solve_batch_i32(solver, narrow, rings, polygons, 1, PCV_RECTANGLES_MIN, &batches[0]));
    OK(pcv_solve_batch_i64(solver, wide, rings, polygons, 1, PCV_RECTANGLES_MIN, &batches[1]));
    for (int i = 0; i < 2; i++) {
        size_t count;
        OK(pcv_mesh_corners_i64(pcv_batch_mesh(batches[i]), 0, 4, wide_out, 16, &count));
        OK(pcv_partition_piece_i32(partitions[i], 3, narrow_out, 4, &count));
        for (int k = 0; k < 8; k++) EXPECT(narrow_out[k] == wide_out[24 + k]);
        OK(pcv_mesh_boxes_i32(pcv_batch_mesh(batches[i]), 0, 4, narrow_out, 4, &count));
        for (int32_t *box = narrow_out; box < narrow_out + 16; box += 4) area += (box[2] - box[0]) * (box[3] - box[1]);
        pcv_partition_free(partitions[i]);
        pcv_batch_free(batches[i]);
    }
    EXPECT(area == 2 * 48);
    OK(pcv_polygon_add_hole_i64(from_wide, (const int64_t[]){1, 1, INT64_MAX, 1, 1, 2}, 3));
    EXPECT(pcv_solve(solver, from_wide, PCV_TRIANGLES, &partitions[0]) == PCV_INVALID_POLYGON);
    SAYS(solver, "over 2^53, at ring 2, edge 1");
    pcv_polygon_free(from_narrow);
    pcv_polygon_free(from_wide);
}

static void an_invalid_polygon_is_located_or_repaired(pcv_solver *solver) {
    pcv_polygon *polygon;
    pcv_partition *partition;
    size_t ring = 9, edge = 9;
    double x, y;
    OK(pcv_polygon_new(BOW_TIE, 4, &polygon));
    EXPECT(pcv_solve(solver, polygon, PCV_CONVEX, &partition) == PCV_INVALID_POLYGON && !partition);
    SAYS(solver, "crosses");
    EXPECT(pcv_solver_error_location(solver, &ring, &edge, &x, &y) && ring == 0 && edge % 2 == 0 && x == 2 && y == 2);
    OK(pcv_solver_set_repair(solver, PCV_REPAIR_EVEN_ODD));
    EXPECT(!*pcv_solver_error(solver) && !pcv_solver_error_location(solver, NULL, NULL, NULL, NULL));
    OK(pcv_solve(solver, polygon, PCV_CONVEX, &partition));
    EXPECT(pcv_partition_count(partition) == 2 && pcv_partition_is_repaired(partition));
    pcv_partition_free(partition);
    pcv_polygon_free(polygon);
}

static void a_batch_reports_on_each_polygon(pcv_solver *solver) {
    const double xy[] = {0, 0, 4, 4, 4, 0, 0, 4, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0, NAN, 0, 0, 1};
    const size_t rings[] = {0, 4, 8, 11}, polygons[] = {0, 1, 2, 3};
    pcv_batch *batch;
    OK(pcv_solver_set_direction(solver, 3, 4));
    OK(pcv_solve_batch(solver, xy, rings, polygons, 3, PCV_TRIANGLES, &batch));
    EXPECT(pcv_batch_polygon_count(batch) == 3 && pcv_batch_failure_count(batch) == 2);
    EXPECT(pcv_batch_status(batch, 0) == PCV_INVALID_POLYGON && strstr(pcv_batch_error(batch, 0), "crosses"));
    EXPECT(pcv_batch_status(batch, 1) == PCV_OK && !*pcv_batch_error(batch, 1));
    EXPECT(pcv_batch_status(batch, 2) == PCV_INVALID_POLYGON && strstr(pcv_batch_error(batch, 2), "NaN"));
    EXPECT(pcv_batch_status(batch, 3) == PCV_INVALID_ARGUMENT && *pcv_batch_error(batch, 3));
    size_t ring, edge;
    EXPECT(pcv_batch_error_location(batch, 2, &ring, &edge, NULL, NULL) && ring == 0 && edge == 1);
    EXPECT(!pcv_batch_error_location(batch, 1, &ring, &edge, NULL, NULL));
    EXPECT(!memcmp(pcv_batch_polygon_starts(batch), (const uint32_t[]){0, 0, 2, 2}, 4 * sizeof(uint32_t)));
    const uint32_t *bounds = pcv_batch_lower_bounds(batch);
    EXPECT(!bounds[0] && bounds[1] && !bounds[2] && !pcv_batch_repaired(batch)[1]);
    EXPECT(pcv_batch_directions(batch)[2] == 3 && pcv_batch_directions(batch)[3] == 4);

    const pcv_mesh *mesh = pcv_batch_mesh(batch);
    EXPECT(pcv_batch_piece_count(batch) == 2 && pcv_mesh_piece_count(mesh) == 2 && pcv_mesh_starts(mesh)[2] == 6);
    EXPECT(pcv_mesh_point_count(mesh) == 11 && !memcmp(pcv_mesh_points(mesh), xy, sizeof xy));
    for (int i = 0; i < 6; i++) EXPECT(4 <= pcv_mesh_indices(mesh)[i] && pcv_mesh_indices(mesh)[i] < 8);
    pcv_batch_free(batch);

    REFUSED(pcv_solve_batch(solver, xy, (const size_t[]){0, 8, 4, 11}, polygons, 3, PCV_TRIANGLES, &batch));
    SAYS(solver, "ring_starts decreases");
    REFUSED(pcv_solve_batch(solver, xy, rings, (const size_t[]){0, 9999, 2, 3}, 3, PCV_TRIANGLES, &batch));
    EXPECT(!batch);
    OK(pcv_solve_batch(solver, NULL, NULL, NULL, 0, PCV_TRIANGLES, &batch));
    EXPECT(batch && !pcv_batch_piece_count(batch));
    pcv_batch_free(batch);
}

static void faces_come_back_whole(pcv_solver *solver) {
    const double xyz[] = {0, 0, 0, 3, 4, 0, 3, 4, 2, 0, 0, 2, /* a wall, and one with a NaN */ 0, 0, 0, 1, 0, NAN, 0, 0, 1};
    const size_t rings[] = {0, 4, 7}, polygons[] = {0, 1, 2};
    pcv_partition *partition;
    pcv_batch *batch;
    const pcv_mesh *mesh;
    double corners[12];
    size_t count;
    OK(pcv_solve_face(solver, xyz, rings, 1, PCV_CONVEX_MIN, &partition));
    OK(pcv_partition_mesh(partition, &mesh));
    EXPECT(pcv_mesh_corners_xyz(mesh, 0, 1, corners, 3, &count) == PCV_BUFFER_TOO_SMALL && count == 4);
    OK(pcv_mesh_corners_xyz(mesh, 0, 1, corners, 4, &count));
    for (size_t k = 0; k < 4; k++)
        EXPECT(!memcmp(corners + 3 * k, xyz + 3 * ((pcv_mesh_indices(mesh)[0] + k) % 4), 3 * sizeof *xyz));
    pcv_partition_free(partition);

    OK(pcv_solve_faces(solver, xyz, rings, polygons, 2, PCV_TRIANGLES, &batch));
    EXPECT(pcv_batch_piece_count(batch) == 2 && strstr(pcv_batch_error(batch, 1), "edge 1, point (1.0, 0.0, NaN)"));
    EXPECT(!memcmp(pcv_mesh_points_xyz(pcv_batch_mesh(batch)), xyz, sizeof xyz) && !pcv_mesh_points_xyz(NULL));
    pcv_batch_free(batch);

    REFUSED(pcv_solve_faces(solver, xyz, rings, polygons, 2, PCV_MONOTONE_MIN, &batch));
    SAYS(solver, "monotone-min adds points");
    REFUSED(pcv_solve_face(solver, NULL, rings, 1, PCV_CONVEX, &partition));
    REFUSED(pcv_solve_face(solver, xyz, NULL, 1, PCV_CONVEX, &partition));
    EXPECT(pcv_solve_face(solver, xyz, rings, SIZE_MAX, PCV_CONVEX, &partition) == PCV_LIMIT_EXCEEDED);
    EXPECT(pcv_solve_face(solver, NULL, rings, 0, PCV_CONVEX, &partition) == PCV_INVALID_POLYGON);
}

static int32_t cancel(void *calls, size_t done, size_t total) {
    EXPECT(done == 0 && total == 8);
    return ++*(int *)calls;
}

static void options_take_effect_or_are_refused(pcv_solver *solver) {
    REFUSED(pcv_solver_set_direction(solver, 0, 0));
    SAYS(solver, "direction");
    REFUSED(pcv_solver_set_repair(solver, 4));
    SAYS(solver, "unknown fill 4");
    REFUSED(pcv_solver_set_order(solver, 2));
    SAYS(solver, "unknown order 2");
    REFUSED(pcv_solver_set_sliver_width(solver, NAN));
    REFUSED(pcv_solver_set_max_vertices(solver, 2));
    OK(pcv_solver_set_sliver_width(solver, 0.5));
    REFUSED(pcv_solver_set_angle(solver, INFINITY));
    REFUSED(pcv_solver_set_tolerance(solver, -1));
    OK(pcv_solver_set_tolerance(solver, 0));
    REFUSED(pcv_solver_set_straight_vertices(solver, 2));
    OK(pcv_solver_set_straight_vertices(solver, PCV_STRAIGHT_VERTICES_KEEP));
    OK(pcv_solver_set_order(solver, PCV_ORDER_TOUR));
    OK(pcv_solver_set_fairing(solver, UINT32_MAX));
    OK(pcv_solver_set_work_limit(solver, UINT64_MAX));
    OK(pcv_solver_set_max_vertices(solver, 3));

    pcv_polygon *frame = new_frame();
    pcv_partition *partition;
    int calls = 0;
    OK(pcv_solver_set_progress(solver, cancel, &calls));
    EXPECT(pcv_solve(solver, frame, PCV_CONVEX_MIN, &partition) == PCV_CANCELLED && calls == 1);
    OK(pcv_solver_set_progress(solver, NULL, NULL));
    REFUSED(pcv_solve(solver, frame, PCV_RECTANGLES_MIN, &partition));
    OK(pcv_solve(solver, frame, PCV_CONVEX_MIN, &partition));
    pcv_polygon_free(frame);

    pcv_contact contacts[24];
    size_t count, outer = 0;
    OK(pcv_partition_adjacency(partition, contacts, 24, &count));
    for (size_t i = 0; i < count; i++) {
        EXPECT(contacts[i].piece == i / 3 && contacts[i].edge == i % 3);
        EXPECT(contacts[i].x1 == contacts[i / 3 * 3 + (i + 1) % 3].x0);
        outer += contacts[i].neighbour == PCV_NO_PIECE;
    }
    EXPECT(count == 24 && outer == 8);
    pcv_partition_free(partition);
}

static bool solve_alike(pcv_solver *first, pcv_solver *second) {
    const size_t ring_starts[] = {0, 4, 8}, polygon_starts[] = {0, 2};
    char texts[2][4096];
    for (int i = 0; i < 2; i++) {
        pcv_batch *batch;
        size_t size;
        OK(pcv_solve_batch(i ? second : first, FRAME, ring_starts, polygon_starts, 1, PCV_TRAPEZOIDS, &batch));
        OK(pcv_mesh_wkt(pcv_batch_mesh(batch), 0, pcv_batch_piece_count(batch), texts[i], sizeof texts[i], &size));
        pcv_batch_free(batch);
    }
    return !strcmp(texts[0], texts[1]);
}

static void options_are_listed_and_set_from_text(pcv_solver *solver) {
    size_t count = 0;
    for (; pcv_option_name(count); count++) {
        EXPECT(*pcv_option_kind(count) && *pcv_option_range(count) && *pcv_option_help(count));
        OK(pcv_solver_set_option(solver, pcv_option_name(count), pcv_option_default(count)));
    }
    EXPECT(count >= 8 && !pcv_option_name(SIZE_MAX) && !pcv_option_kind(count) && !pcv_option_default(count));
    EXPECT(!pcv_option_range(count) && !pcv_option_help(count) && !strcmp(pcv_option_name(0), "direction"));
    EXPECT(pcv_method_heeds(PCV_TRAPEZOIDS, 0) && !pcv_method_heeds(PCV_CONVEX, 0));
    EXPECT(!pcv_method_heeds(0, 1) && !pcv_method_heeds(PCV_TRAPEZOIDS, count));
    EXPECT(pcv_method_adds_points(PCV_TRAPEZOIDS) && !pcv_method_adds_points(PCV_CONVEX) && !pcv_method_adds_points(0));

    pcv_solver *typed = pcv_solver_new();
    EXPECT(solve_alike(solver, typed));
    OK(pcv_solver_set_option(solver, "direction", "0.1,0.3"));
    EXPECT(!solve_alike(solver, typed));
    REFUSED(pcv_solver_set_option(solver, "direction", "0,0"));
    REFUSED(pcv_solver_set_option(solver, "direction", "1"));
    SAYS(solver, "two finite numbers");
    REFUSED(pcv_solver_set_option(solver, "speed", "1"));
    SAYS(solver, "unknown option \"speed\"");
    REFUSED(pcv_solver_set_option(solver, "order", "\xff"));
    SAYS(solver, "UTF-8");
    REFUSED(pcv_solver_set_option(solver, NULL, "1"));
    REFUSED(pcv_solver_set_option(solver, "threads", NULL));
    REFUSED(pcv_solver_set_option(NULL, "threads", "1"));
    EXPECT(pcv_solver_set_option(solver, "threads", "1025") == PCV_LIMIT_EXCEEDED);
    OK(pcv_solver_set_direction(typed, 0.1, 0.3));
    EXPECT(solve_alike(solver, typed));
    pcv_solver_free(typed);
}

static void limits_are_refused_before_anything_is_read(pcv_solver *solver) {
    pcv_polygon *polygon;
    pcv_batch *batch;
    const size_t one[] = {0, 1}, too_many[] = {0, (size_t)PCV_MAX_BATCH_ITEMS + 1};
    EXPECT(pcv_polygon_new(FRAME, PCV_MAX_POLYGON_POINTS + 1, &polygon) == PCV_LIMIT_EXCEEDED && !polygon);
    EXPECT(pcv_polygon_new(FRAME, SIZE_MAX, &polygon) == PCV_LIMIT_EXCEEDED);
    EXPECT(pcv_solve_batch(solver, FRAME, one, one, SIZE_MAX, PCV_TRIANGLES, &batch) == PCV_LIMIT_EXCEEDED);
    EXPECT(pcv_solve_batch(solver, FRAME, one, too_many, 1, PCV_TRIANGLES, &batch) == PCV_LIMIT_EXCEEDED);
    EXPECT(pcv_solve_batch(solver, FRAME, too_many, one, 1, PCV_TRIANGLES, &batch) == PCV_LIMIT_EXCEEDED);
    EXPECT(pcv_solver_set_threads(solver, PCV_MAX_THREADS + 1) == PCV_LIMIT_EXCEEDED);
    SAYS(solver, "more than 1024 threads");
}

static void features_come_and_go(pcv_solver *solver) {
    const char input[] = "{\"type\": \"Point\", \"coordinates\": [1, 2], \"crs\": {}}\n"
                         "{\"type\": \"Feature\", \"id\": 7, \"properties\": {\"a\": 1.0}, \"geometry\":"
                         " {\"type\": \"Polygon\", \"coordinates\": [[[0, 0, 5], [4, 0, 6], [0, 4, 7]]]}}";
    pcv_features *rows;
    EXPECT(pcv_features_read(solver, input, strlen(input) - 1, &rows) == PCV_INVALID_ARGUMENT && !rows);
    SAYS(solver, "line 2, column");
    REFUSED(pcv_features_read(solver, NULL, 1, &rows));
    OK(pcv_features_read(solver, input, strlen(input), &rows));
    EXPECT(pcv_features_format(rows) == PCV_FORMAT_GEOJSON && pcv_features_row_count(rows) == 2);
    EXPECT(pcv_features_row_starts(rows)[2] == 2 && pcv_features_lines(rows)[1] == 2 && pcv_features_heights(rows)[2] == 7);
    EXPECT(strstr(pcv_features_refusal(rows, 0), "points") && !pcv_features_refusal(rows, 1) && !pcv_features_id(rows, 2));
    EXPECT(!strcmp(pcv_features_id(rows, 1), "7") && !strcmp(pcv_features_properties(rows, 1), "{\"a\":1.0}"));
    EXPECT(!strcmp(pcv_features_crs(rows), "{}") && !pcv_features_crs(NULL) && !pcv_features_format(NULL));

    pcv_batch *batch;
    OK(pcv_solve_batch(solver, pcv_features_points(rows), pcv_features_ring_starts(rows), pcv_features_polygon_starts(rows),
                       pcv_features_polygon_count(rows), PCV_TRIANGLES, &batch));
    EXPECT(pcv_batch_lacks_area(batch, 0) && !pcv_batch_lacks_area(batch, 1) && !pcv_batch_lacks_area(NULL, 0));
    char text[200];
    size_t count;
    OK(pcv_batch_write(batch, rows, 1, 2, PCV_FORMAT_WKT, PCV_WRITE_ROWS, text, sizeof text, &count));
    EXPECT(strstr(text, "2\tGEOMETRYCOLLECTION (POLYGON ((") == text && strstr(text, "4 0, 0 4"));
    OK(pcv_batch_write(batch, NULL, 0, 1, PCV_FORMAT_WKB, 0, text, sizeof text, &count));
    EXPECT(!strcmp(text, "010700000000000000\n"));
    REFUSED(pcv_batch_write(batch, rows, 0, 3, PCV_FORMAT_WKT, 0, text, sizeof text, &count));
    REFUSED(pcv_batch_write(batch, rows, 0, 2, 0, 0, text, sizeof text, &count));
    REFUSED(pcv_batch_write(batch, rows, 0, 2, PCV_FORMAT_WKT, 4, text, sizeof text, &count));
    pcv_batch_free(batch);
    pcv_features_free(rows);
}

static void text_comes_and_goes(pcv_solver *solver) {
    const char input[] = "\npolygon((0 0,1.5 0,0 1))\nPOLYGON";
    pcv_wkt *wkt;
    EXPECT(pcv_wkt_read(solver, input, strlen(input), &wkt) == PCV_INVALID_ARGUMENT && !wkt);
    SAYS(solver, "line 3");
    OK(pcv_wkt_read(solver, input, strlen(input) - strlen("POLYGON"), &wkt));
    EXPECT(pcv_wkt_polygon_count(wkt) == 1 && pcv_wkt_lines(wkt)[0] == 2);
    pcv_batch *batch;
    OK(pcv_solve_batch(solver, pcv_wkt_points(wkt), pcv_wkt_ring_starts(wkt), pcv_wkt_polygon_starts(wkt), 1,
                       PCV_TRIANGLES, &batch));
    pcv_wkt_free(wkt);

    char text[2000];
    size_t count;
    OK(pcv_mesh_wkt(pcv_batch_mesh(batch), 0, 1, text, sizeof text, &count));
    EXPECT(count == strlen(text) + 1 && strstr(text, "GEOMETRYCOLLECTION (POLYGON ((") && strstr(text, "1.5 0, 0 1"));
    EXPECT(pcv_mesh_wkt(pcv_batch_mesh(batch), 0, 1, text, count - 1, &count) == PCV_BUFFER_TOO_SMALL);
    pcv_picture *picture = pcv_picture_new(0);
    OK(pcv_picture_add(picture, pcv_batch_mesh(batch), 0, 1, "<\xff>"));
    OK(pcv_picture_add(picture, pcv_batch_mesh(batch), 0, 0, NULL));
    REFUSED(pcv_picture_add(picture, pcv_batch_mesh(batch), 0, 2, NULL));
    pcv_batch_free(batch);
    OK(pcv_picture_svg(picture, text, sizeof text, &count));
    EXPECT(strstr(text, "&lt;\xef\xbf\xbd&gt;") && strstr(text, "</svg>"));
    pcv_picture_free(picture);
}

static void null_is_never_followed(pcv_solver *solver) {
    pcv_polygon *frame = new_frame(), *polygon = frame;
    pcv_partition *partition;
    pcv_batch *batch;
    pcv_wkt *wkt;
    pcv_fault fault;
    const pcv_mesh *mesh;
    const size_t rings[] = {0, 4}, polygons[] = {0, 1};
    double xy[2];
    size_t count;
    EXPECT(pcv_polygon_new(NULL, 4, &polygon) == PCV_INVALID_ARGUMENT && !polygon);
    REFUSED(pcv_polygon_new(FRAME, 4, NULL));
    REFUSED(pcv_polygon_add_hole(NULL, FRAME, 4));
    REFUSED(pcv_polygon_add_hole(frame, NULL, 4));
    REFUSED(pcv_solve(NULL, frame, PCV_CONVEX, &partition));
    REFUSED(pcv_solve(solver, frame, PCV_CONVEX, NULL));
    REFUSED(pcv_solve(solver, NULL, PCV_CONVEX, &partition));
    SAYS(solver, "polygon is NULL");
    REFUSED(pcv_solve(solver, frame, 99, &partition));
    SAYS(solver, "unknown method 99");
    REFUSED(pcv_solve_batch(NULL, FRAME, rings, polygons, 1, PCV_CONVEX, &batch));
    REFUSED(pcv_solve_batch(solver, NULL, rings, polygons, 1, PCV_CONVEX, &batch));
    REFUSED(pcv_solve_batch(solver, FRAME, NULL, polygons, 1, PCV_CONVEX, &batch));
    REFUSED(pcv_solve_batch(solver, FRAME, rings, NULL, 1, PCV_CONVEX, &batch));
    REFUSED(pcv_solve_batch(solver, FRAME, rings, polygons, 1, PCV_CONVEX, NULL));
    REFUSED(pcv_solve_batch(solver, FRAME, rings, polygons, 1, 0, &batch));
    REFUSED(pcv_place_guards(solver, NULL, xy, 1, &count));
    REFUSED(pcv_place_guards(solver, frame, xy, 1, NULL));
    REFUSED(pcv_check(solver, frame, NULL, rings, 1, PCV_SHAPE_CONVEX, false, &fault));
    REFUSED(pcv_check(solver, frame, FRAME, rings, 1, PCV_SHAPE_CONVEX, false, NULL));
    REFUSED(pcv_wkt_read(solver, NULL, 1, &wkt));
    REFUSED(pcv_solver_set_direction(NULL, 1, 0));
    REFUSED(pcv_solver_set_progress(NULL, NULL, NULL));
    REFUSED(pcv_partition_direction(NULL, xy, xy + 1));
    REFUSED(pcv_partition_piece(NULL, 0, xy, 1, &count));
    REFUSED(pcv_partition_adjacency(NULL, NULL, 0, &count));
    REFUSED(pcv_partition_mesh(NULL, &mesh));
    REFUSED(pcv_mesh_corners(mesh, 0, 0, xy, 1, &count));
    REFUSED(pcv_mesh_boxes(mesh, 0, 0, NULL, 0, &count));
    REFUSED(pcv_mesh_wkt(mesh, 0, 0, NULL, 0, &count));
    REFUSED(pcv_picture_add(NULL, mesh, 0, 0, NULL));
    REFUSED(pcv_picture_svg(NULL, NULL, 0, &count));
    REFUSED(pcv_batch_status(NULL, 0));
    EXPECT(*pcv_solver_error(NULL) && !pcv_solver_error_location(NULL, NULL, NULL, NULL, NULL));
    EXPECT(!pcv_partition_count(NULL) && !pcv_partition_lower_bound(NULL) && !pcv_partition_is_repaired(NULL));
    EXPECT(!pcv_mesh_piece_count(NULL) && !pcv_mesh_point_count(NULL) && !pcv_mesh_points(NULL));
    EXPECT(!pcv_mesh_indices(NULL) && !pcv_mesh_starts(NULL) && !pcv_batch_mesh(NULL) && *pcv_batch_error(NULL, 0));
    EXPECT(!pcv_batch_polygon_count(NULL) && !pcv_batch_piece_count(NULL) && !pcv_batch_failure_count(NULL));
    EXPECT(!pcv_batch_polygon_starts(NULL) && !pcv_batch_lower_bounds(NULL) && !pcv_batch_directions(NULL));
    EXPECT(!pcv_batch_repaired(NULL) && !pcv_wkt_polygon_count(NULL) && !pcv_wkt_points(NULL));
    EXPECT(!pcv_wkt_ring_starts(NULL) && !pcv_wkt_polygon_starts(NULL) && !pcv_wkt_lines(NULL));
    pcv_solver_free(NULL);
    pcv_polygon_free(NULL);
    pcv_partition_free(NULL);
    pcv_batch_free(NULL);
    pcv_wkt_free(NULL);
    pcv_picture_free(NULL);
    pcv_polygon_free(frame);
}

int main(void) {
    void (*const tests[])(pcv_solver *) = {
        names_and_numbers,
        buffers_are_written_whole_or_not_at_all,
        integers_come_and_go,
        an_invalid_polygon_is_located_or_repaired,
        a_batch_reports_on_each_polygon,
        faces_come_back_whole,
        options_take_effect_or_are_refused,
        options_are_listed_and_set_from_text,
        limits_are_refused_before_anything_is_read,
        features_come_and_go,
        text_comes_and_goes,
        null_is_never_followed,
        every_method_passes_the_checker,
    };
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        pcv_solver *solver = pcv_solver_new();
        tests[i](solver);
        pcv_solver_free(solver);
    }
    puts("C ABI: ok");
    return 0;
}
