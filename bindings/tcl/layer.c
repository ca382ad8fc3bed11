/* Lists of boxes and polygons, read into a layer and solved. */

#include <stdio.h>
#include <string.h>

#include "request.h"

static const char *const ROLES[] = {[PCV_ROLE_MATERIAL] = "shape", [PCV_ROLE_CUT_OUT] = "cut-out"};

/* A ring starts with a number or a pair of numbers, and a list of rings with anything else. */
static bool is_ring(Tcl_Size count, Tcl_Obj *const items[]) {
    double number;
    Tcl_Size width;
    Tcl_Obj **words;
    return count == 0 || Tcl_GetDoubleFromObj(NULL, items[0], &number) == TCL_OK ||
           Tcl_ListObjGetElements(NULL, items[0], &width, &words) != TCL_OK || width == 1 ||
           (width == 2 && Tcl_GetDoubleFromObj(NULL, words[0], &number) == TCL_OK);
}

static bool add_shape(struct request *request, Tcl_Obj *shape, uint32_t role) {
    struct rings *rings = &request->input;
    Tcl_Size count;
    Tcl_Obj **items;
    rings->count = 0;
    if (!read_list(request, shape, &count, &items) ||
        !(is_ring(count, items) ? read_rings(request, rings, 1, &shape) : read_rings(request, rings, count, items)))
        return false;
    if (rings->count == 1 && rings->starts[1] == 2)
        return succeeded(request, pcv_layer_add_boxes(request->layer, rings->xy, 1, role));

    /* Such rings come of one level of braces too few or too many, and would silently add nothing. */
    for (size_t ring = 0; ring < rings->count; ring++) {
        size_t size = rings->starts[ring + 1] - rings->starts[ring];
        if (size == 1 || size == 2)
            return fail(request, PCV_INVALID_ARGUMENT,
                        Tcl_ObjPrintf("expected a box, a ring or a list of rings but got \"%.50s\"", Tcl_GetString(shape)));
    }
    const size_t polygon_starts[] = {0, rings->count};
    return succeeded(request, pcv_layer_add_polygons(request->layer, rings->xy, rings->starts, polygon_starts, 1, role));
}

/* Starts the error's message with the shape as the script knows it, and drops the library's number for it. */
static bool blame_shape(struct request *request, size_t in_layer) {
    const char *message = Tcl_GetStringResult(request->interp);
    char number[32];
    snprintf(number, sizeof number, "shape %zu, ", in_layer);
    const char *found = strstr(message, number);
    Tcl_Obj *blame = Tcl_ObjPrintf("%s %ld: ", request->culprit, (long)request->culprit_index);
    if (found) Tcl_AppendToObj(blame, message, (Tcl_Size)(found - message));
    Tcl_AppendToObj(blame, found ? found + strlen(number) : message, -1);
    Tcl_SetObjResult(request->interp, blame);
    return false;
}

/* `total` counts the shapes of the layer. */
static bool add_shapes(struct request *request, Tcl_Obj *list, uint32_t role, size_t *total) {
    Tcl_Size count;
    Tcl_Obj **shapes;
    if (!read_list(request, list, &count, &shapes)) return false;
    request->culprit = ROLES[role];
    for (request->culprit_index = 0; request->culprit_index < (size_t)count; request->culprit_index++, ++*total)
        if (!add_shape(request, shapes[request->culprit_index], role)) return blame_shape(request, *total);
    request->culprit = NULL;
    return true;
}

bool solve_layer(struct request *request, Tcl_Obj *shapes, Tcl_Obj *cut_outs) {
    size_t total = 0, shape;
    if (!(request->layer = pcv_layer_new())) return succeeded(request, PCV_OUT_OF_MEMORY);
    if (!add_shapes(request, shapes, PCV_ROLE_MATERIAL, &total)) return false;
    const size_t material = total;
    if (cut_outs && !add_shapes(request, cut_outs, PCV_ROLE_CUT_OUT, &total)) return false;

    pcv_status status = pcv_solve_layer(request->solver, request->layer, request->method, &request->batch);
    if (!status || !pcv_solver_error_shape(request->solver, &shape)) return succeeded(request, status);
    request->culprit = ROLES[shape < material ? PCV_ROLE_MATERIAL : PCV_ROLE_CUT_OUT];
    request->culprit_index = shape < material ? shape : shape - material;
    return succeeded(request, status) || blame_shape(request, shape);
}
