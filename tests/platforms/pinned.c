/* Recomputes tests/data/hashes.tsv, as tests/api/pinned.rs defines it, with the library that a user would install.
   It needs no Rust on the machine under test. Takes the folder of the data. */

#define _CRT_SECURE_NO_WARNINGS

#include <inttypes.h>

#include "../c/expect.h"

enum { MOST_FILES = 16, LINE = 512, MERGED = 16 };

static void add(uint64_t *hash, uint64_t word) {
    for (int shift = 0; shift < 64; shift += 8) *hash = (*hash ^ (word >> shift & 0xff)) * 0x100000001b3;
}

static void add_points(uint64_t *hash, const double *xy, size_t count) {
    for (size_t k = 0; k < 2 * count; k++) {
        uint64_t bits;
        memcpy(&bits, xy + k, sizeof bits);
        add(hash, bits);
    }
}

static void add_error(uint64_t *hash, bool has_place, const size_t place[2]) {
    add(hash, UINT64_MAX);
    for (int k = 0; k < 2; k++) add(hash, has_place ? place[k] : 0);
}

static void add_batch(uint64_t *hash, const pcv_batch *batch) {
    const pcv_mesh *mesh = pcv_batch_mesh(batch);
    size_t pieces = pcv_mesh_piece_count(mesh), place[2];
    double unused;
    add_points(hash, pcv_mesh_points(mesh), pcv_mesh_point_count(mesh));
    for (size_t k = 0; k < pcv_mesh_starts(mesh)[pieces]; k++) add(hash, pcv_mesh_indices(mesh)[k]);
    for (size_t k = 0; k <= pieces; k++) add(hash, pcv_mesh_starts(mesh)[k]);
    for (size_t k = 0; k < pcv_batch_polygon_count(batch); k++) {
        if (pcv_batch_status(batch, k)) {
            add_error(hash, pcv_batch_error_location(batch, k, place, place + 1, &unused, &unused), place);
            continue;
        }
        add(hash, pcv_batch_polygon_starts(batch)[k + 1]);
        add(hash, pcv_batch_lower_bounds(batch)[k]);
        add(hash, pcv_batch_repaired(batch)[k]);
        add_points(hash, pcv_batch_directions(batch) + 2 * k, 1);
    }
}

static void add_guards(uint64_t *hash, pcv_solver *solver, const double *xy, const size_t *rings, size_t ring_count) {
    pcv_polygon *polygon;
    OK(pcv_polygon_new(xy + 2 * rings[0], rings[1] - rings[0], &polygon));
    for (size_t k = 1; k < ring_count; k++) OK(pcv_polygon_add_hole(polygon, xy + 2 * rings[k], rings[k + 1] - rings[k]));
    size_t count = rings[ring_count] - rings[0], place[2];
    double unused, *guards = calloc(count + 1, 2 * sizeof *guards);
    EXPECT(guards);
    if (!pcv_place_guards(solver, polygon, guards, count, &count)) add_points(hash, guards, count);
    else add_error(hash, pcv_solver_error_location(solver, place, place + 1, &unused, &unused), place);
    free(guards);
    pcv_polygon_free(polygon);
}

static uint64_t hash_of(const char *row, pcv_solver *solver, const pcv_wkt *file) {
    const double *xy = pcv_wkt_points(file);
    const size_t *rings = pcv_wkt_ring_starts(file), *starts = pcv_wkt_polygon_starts(file);
    size_t count = pcv_wkt_polygon_count(file);
    uint64_t hash = 0xcbf29ce484222325;
    pcv_batch *batch = NULL;
    if (!strcmp(row, "guards")) {
        for (size_t k = 0; k < count; k++) add_guards(&hash, solver, xy, rings + starts[k], starts[k + 1] - starts[k]);
    } else if (!strcmp(row, "layer")) {
        pcv_layer *layer = pcv_layer_new();
        for (size_t k = 0; k < count && k < MERGED; k++)
            OK(pcv_layer_add_polygons(layer, xy, rings, starts + k, 1, k % 5 == 4 ? PCV_ROLE_CUT_OUT : PCV_ROLE_MATERIAL));
        OK(pcv_solve_layer(solver, layer, PCV_TRIANGLES, &batch));
        pcv_layer_free(layer);
    } else {
        OK(pcv_solve_batch(solver, xy, rings, starts, count, pcv_method_from_name(row), &batch));
    }
    if (batch) add_batch(&hash, batch);
    pcv_batch_free(batch);
    return hash >> 32;
}

/* Cuts the text up to a separator or the end of the line off `rest`. */
static char *take(char **rest, char separator) {
    char *field = *rest, *end = field + strcspn(field, (char[]){separator, '\r', '\n', '\0'});
    *rest = end + (*end == separator);
    *end = '\0';
    return field;
}

static pcv_solver *solver_with(const char *settings) {
    char copy[LINE], *rest = strcpy(copy, settings);
    pcv_solver *solver = pcv_solver_new();
    OK(pcv_solver_set_work_limit(solver, 1000000));
    OK(pcv_solver_set_threads(solver, 2));
    while (*rest) {
        const char *name = take(&rest, '=');
        OK(pcv_solver_set_option(solver, name, take(&rest, ' ')));
    }
    return solver;
}

static FILE *open_data(const char *folder, const char *name, const char *extension) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.%s", folder, name, extension);
    FILE *file = fopen(path, "rb");
    EXPECT(file);
    return file;
}

static pcv_wkt *read_polygons(FILE *file) {
    static char text[1 << 23];
    size_t length = fread(text, 1, sizeof text, file);
    EXPECT(feof(file) && !fclose(file));
    pcv_solver *solver = pcv_solver_new();
    pcv_wkt *polygons;
    OK(pcv_wkt_read(solver, text, length, &polygons));
    pcv_solver_free(solver);
    return polygons;
}

int main(int argc, char **argv) {
    EXPECT(argc == 2);
    FILE *table = open_data(argv[1], "hashes", "tsv");
    char titles[LINE], line[LINE], *rest = fgets(titles, LINE, table), *names[MOST_FILES];
    EXPECT(rest && !strcmp(take(&rest, '\t'), "method") && !strcmp(take(&rest, '\t'), "options"));
    pcv_wkt *files[MOST_FILES];
    int file_count = 0, compared = 0, wrong = 0;
    for (; *rest; file_count++) {
        EXPECT(file_count < MOST_FILES);
        names[file_count] = take(&rest, '\t');
        files[file_count] = read_polygons(open_data(argv[1], names[file_count], "wkt"));
    }
    while ((rest = fgets(line, LINE, table))) {
        const char *row = take(&rest, '\t'), *settings = take(&rest, '\t');
        pcv_solver *solver = solver_with(settings);
        for (int k = 0; k < file_count; k++, compared++) {
            uint64_t found = hash_of(row, solver, files[k]);
            if (found == strtoull(take(&rest, '\t'), NULL, 16)) continue;
            printf("%s %s on %s gives %08" PRIx64 "\n", row, settings, names[k], found);
            wrong++;
        }
        pcv_solver_free(solver);
    }
    for (int k = 0; k < file_count; k++) pcv_wkt_free(files[k]);
    fclose(table);
    printf("%d of %d hashes differ\n", wrong, compared);
    return wrong || !compared;
}
