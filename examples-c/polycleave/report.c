/* The pieces on standard output, the outlines in their file, and the rest on standard error. */

#include "command.h"

static bool print_pieces(const struct job *job, size_t first, size_t end, struct buffer *text) {
    const struct settings *settings = job->settings;
    pcv_status status;
    do {
        if (text->length >= text->capacity && !reserve(text, 2 * text->length + 65536)) return false;
        status = pcv_batch_write(job->batch, job->polygons, first, end, settings->format, settings->write_flags,
                                 text->bytes, text->capacity, &text->length);
    } while (status == PCV_BUFFER_TOO_SMALL);
    if (!status) fputs(text->bytes, stdout);
    return succeeded(status);
}

/* Says why a polygon was refused, or which direction was found for it. */
static void remark(const struct job *job, size_t polygon) {
    if (pcv_batch_status(job->batch, polygon)) {
        const char *refusal = job->layer ? NULL : pcv_features_refusal(job->polygons, row_of(job->polygons, polygon));
        if (!is_dropped(job, polygon))
            complain("%s: %s", place_of(job, polygon).text, refusal ? refusal : pcv_batch_error(job->batch, polygon));
    } else if (job->settings->method == PCV_MONOTONE_MIN_ANY_DIRECTION) {
        const double *direction = pcv_batch_directions(job->batch) + 2 * polygon;
        fprintf(stderr, "%s: direction %s,%s\n", place_of(job, polygon).text, shortest(direction[0]).text,
                shortest(direction[1]).text);
    }
}

static bool print_polygons(const struct job *job) {
    size_t count = pcv_batch_polygon_count(job->batch);
    struct buffer text = {0};
    /* GeoJSON without a feature is still a collection. */
    bool ok = count || job->settings->counts_only || print_pieces(job, 0, 0, &text);
    for (size_t polygon = 0; ok && !interrupted && polygon < count; polygon++) {
        remark(job, polygon);
        if (job->settings->counts_only) printf("%s: %s\n", place_of(job, polygon).text, describe(job, polygon, ", ").text);
        else ok = print_pieces(job, polygon, polygon + 1, &text);
    }
    free(text.bytes);
    if (fflush(stdout) || ferror(stdout)) ok = complain("standard output: %s", strerror(errno));
    return ok && !interrupted;
}

static bool append(struct buffer *text, const char *words) {
    size_t size = strlen(words) + 1;
    if (text->length + size > text->capacity && !reserve(text, text->length + text->length / 2 + size)) return false;
    memcpy(text->bytes + text->length, words, size);
    text->length += size - 1;
    return true;
}

static bool append_ring(struct buffer *text, const double *xy, size_t count) {
    for (size_t k = 0; k <= count; k++) {
        const double *point = xy + 2 * (k % count);
        if (!append(text, phrase("%s%s %s", k ? ", " : "(", shortest(point[0]).text, shortest(point[1]).text).text))
            return false;
    }
    return append(text, ")");
}

static bool write_outlines(const pcv_batch *batch, const char *path) {
    const size_t *parts = pcv_batch_outline_polygon_starts(batch), *rings = pcv_batch_outline_ring_starts(batch);
    const double *xy = pcv_mesh_points(pcv_batch_mesh(batch));
    struct buffer text = {0};
    bool ok = append(&text, "");
    for (size_t part = 0; ok && !interrupted && part < pcv_batch_polygon_count(batch); part++) {
        for (size_t ring = parts[part]; ok && ring < parts[part + 1]; ring++)
            ok = append(&text, ring == parts[part] ? "POLYGON (" : ", ") &&
                 append_ring(&text, xy + 2 * rings[ring], rings[ring + 1] - rings[ring]);
        ok = ok && append(&text, ")\n");
    }
    ok = ok && !interrupted && write_file(path, text.bytes);
    free(text.bytes);
    return ok;
}

/* Returns how many polygons were refused. */
static size_t sum_up(const struct job *job) {
    const pcv_batch *batch = job->batch;
    size_t count = pcv_batch_polygon_count(batch), pieces = pcv_batch_piece_count(batch);
    size_t bound = 0, proved = 0, repaired = 0, dropped = 0;
    const uint32_t *starts = pcv_batch_polygon_starts(batch), *bounds = pcv_batch_lower_bounds(batch);
    for (size_t polygon = 0; polygon < count; polygon++) {
        bound += bounds[polygon];
        proved += bounds[polygon] && bounds[polygon] == starts[polygon + 1] - starts[polygon];
        repaired += pcv_batch_repaired(batch)[polygon];
        dropped += is_dropped(job, polygon);
    }
    fprintf(stderr, "%s: %zu %s%s, %zu piece%s, lower bound %zu, %zu proved minimum", pcv_method_name(job->settings->method),
            count, job->layer ? "part" : "polygon", plural(count), pieces, plural(pieces), bound, proved);
    if (repaired) fprintf(stderr, ", %zu repaired", repaired);
    if (dropped) fprintf(stderr, ", %zu without area dropped", dropped);
    const pcv_mesh *mesh = pcv_batch_mesh(batch);
    size_t moved = pcv_mesh_moved_count(mesh);
    if (moved)
        fprintf(stderr, ", %zu point%s moved to the grid (area +%g -%g)", moved, plural(moved),
                pcv_mesh_area_gained(mesh), pcv_mesh_area_lost(mesh));
    size_t refused = pcv_batch_failure_count(batch) - dropped;
    if (refused) fprintf(stderr, ", %zu refused", refused);
    fputc('\n', stderr);
    return refused;
}

int report(const struct job *job) {
    const struct settings *settings = job->settings;
    if (!print_polygons(job) || (settings->outlines && !write_outlines(job->batch, settings->outlines)) ||
        (settings->svg && !draw(job, settings->svg)))
        return FAILED;
    return sum_up(job) ? REFUSED : SOLVED;
}
