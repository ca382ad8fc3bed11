/* From the files to a batch, with a progress bar on a terminal. */

#include "command.h"

volatile sig_atomic_t interrupted;

/* A refused row would add nothing, and the layer would silently lack it. */
static int add_shapes(pcv_layer *layer, const pcv_features *shapes, const char *path, uint32_t role) {
    for (size_t row = 0; row < pcv_features_row_count(shapes); row++) {
        const char *refusal = pcv_features_refusal(shapes, row);
        if (!refusal) continue;
        complain("%s: %s: %s", name_of(path), place_in_file(shapes, pcv_features_row_starts(shapes)[row]).text, refusal);
        return REFUSED;
    }
    pcv_status status = pcv_layer_add_polygons(layer, pcv_features_points(shapes), pcv_features_ring_starts(shapes),
                                               pcv_features_polygon_starts(shapes), pcv_features_polygon_count(shapes), role);
    return succeeded(status) ? SOLVED : FAILED;
}

static bool add_heights(struct job *job) {
    const pcv_features *faces = job->polygons;
    size_t count = pcv_features_ring_starts(faces)[pcv_features_polygon_starts(faces)[pcv_features_polygon_count(faces)]];
    const double *xy = pcv_features_points(faces), *z = pcv_features_heights(faces);
    if (count && !z) return complain("%s: no point has a z to keep", name_of(job->settings->input));
    job->xyz = calloc(count + 1, 3 * sizeof *job->xyz);
    if (!job->xyz) return complain("out of memory");
    for (size_t k = 0; k < count; k++) memcpy(job->xyz + 3 * k, (double[]){xy[2 * k], xy[2 * k + 1], z[k]}, 3 * sizeof *z);
    return true;
}

int load(pcv_solver *solver, struct job *job) {
    const struct settings *settings = job->settings;
    if (!read_polygons(solver, settings->input, &job->polygons)) return FAILED;
    if (settings->keeps_z && !add_heights(job)) return FAILED;
    if (!settings->merges) return SOLVED;
    if (settings->cut_outs && !read_polygons(solver, settings->cut_outs, &job->cut_outs)) return FAILED;
    job->layer = pcv_layer_new();
    if (!succeeded(job->layer ? PCV_OK : PCV_OUT_OF_MEMORY)) return FAILED;
    int outcome = add_shapes(job->layer, job->polygons, settings->input, PCV_ROLE_MATERIAL);
    if (outcome != SOLVED || !job->cut_outs) return outcome;
    return add_shapes(job->layer, job->cut_outs, settings->cut_outs, PCV_ROLE_CUT_OUT);
}

struct bar {
    bool is_wanted, is_shown;
    double start, due;
};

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

/* A file and a place in it stand for the library's number of the shape. */
static void blame_shape(const char *message, size_t shape, const struct job *job) {
    size_t material = pcv_features_polygon_count(job->polygons);
    bool is_material = shape < material;
    struct phrase place = is_material ? place_in_file(job->polygons, shape) : place_in_file(job->cut_outs, shape - material);
    struct phrase number = phrase("shape %zu, ", shape);
    const char *found = strstr(message, number.text);
    complain("%s: %s: %.*s%s", name_of(is_material ? job->settings->input : job->settings->cut_outs), place.text,
             found ? (int)(found - message) : 0, message, found ? found + strlen(number.text) : message);
}

int solve(pcv_solver *solver, struct job *job) {
    /* The first interrupt stops cleanly, and a second one at once. */
    catch_first_interrupt(note_interrupt);
    struct bar bar = {.is_wanted = has_terminal(), .start = seconds(), .due = seconds() + 0.1};
    pcv_solver_set_progress(solver, show_progress, &bar);
    const pcv_features *polygons = job->polygons;
    pcv_method method = job->settings->method;
    const size_t *rings = pcv_features_ring_starts(polygons), *starts = pcv_features_polygon_starts(polygons);
    size_t count = pcv_features_polygon_count(polygons);
    pcv_status status =
        job->layer ? pcv_solve_layer(solver, job->layer, method, &job->batch)
        : job->xyz ? pcv_solve_faces(solver, job->xyz, rings, starts, count, method, &job->batch)
                   : pcv_solve_batch(solver, pcv_features_points(polygons), rings, starts, count, method, &job->batch);
    if (bar.is_shown) fputs("\r\033[K", stderr);
    size_t shape;
    bool has_bad_shape = status && pcv_solver_error_shape(solver, &shape);
    if (has_bad_shape) blame_shape(pcv_solver_error(solver), shape, job);
    else if (status && !interrupted) complain("%s", pcv_solver_error(solver));
    pcv_solver_set_progress(solver, NULL, NULL);
    return has_bad_shape ? REFUSED : status ? FAILED : SOLVED;
}
