/* The picture. */

#include "command.h"

static bool draw_polygons(pcv_picture *picture, const struct job *job) {
    const pcv_batch *batch = job->batch;
    const uint32_t *starts = pcv_batch_polygon_starts(batch);
    bool ok = true;
    for (size_t polygon = 0; ok && !interrupted && polygon < pcv_batch_polygon_count(batch); polygon++) {
        char caption[2 * sizeof(struct phrase) + 8];
        snprintf(caption, sizeof caption, "%s (%s)", describe(job, polygon, "\n").text, place_of(job, polygon).text);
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

bool draw(const struct job *job, const char *path) {
    size_t columns = 1;
    while (!job->layer && columns * columns < pcv_batch_polygon_count(job->batch)) columns++;
    pcv_picture *picture = pcv_picture_new(columns);
    if (!picture) return complain("out of memory");
    bool ok = job->layer ? draw_layer(picture, job->batch) : draw_polygons(picture, job);
    struct buffer svg = {0};
    ok = ok && !interrupted && succeeded(pcv_picture_svg(picture, NULL, 0, &svg.length)) && reserve(&svg, svg.length) &&
         succeeded(pcv_picture_svg(picture, svg.bytes, svg.capacity, &svg.length)) && write_file(path, svg.bytes);
    free(svg.bytes);
    pcv_picture_free(picture);
    return ok;
}
