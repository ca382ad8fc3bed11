/* The arguments of one Tcl command, read into a solver and flat arrays. */

#ifndef POLYCLEAVE_TCL_REQUEST_H
#define POLYCLEAVE_TCL_REQUEST_H

#include <polycleave.h>
#include <tcl.h>

#ifndef TCL_SIZE_MAX
typedef int Tcl_Size;
#endif

/* Ring r owns the points from starts[r] up to starts[r + 1]. */
struct rings {
    double *xy;
    size_t *starts;
    size_t count, xy_capacity, starts_capacity;
};

/* It owns all that it points to, so a command may return at any point. */
struct request {
    Tcl_Interp *interp;
    pcv_solver *solver;
    pcv_method method;
    pcv_shape shape; /* 0 stands for the method's. */
    bool may_add_points;
    size_t width; /* The coordinates of a point: 2, or 3 for faces in space. */
    Tcl_Obj *progress;
    Tcl_Obj *moves_variable;
    pcv_status failure; /* That of the latest `fail`. */
    int interruption; /* The code with which the progress script or the interpreter stopped the solve. */

    struct rings input, pieces;
    bool has_floats; /* Without any, whole numbers come back as integers. */
    size_t *polygon_starts;
    Tcl_Obj *unread; /* For each polygon of a batch that could not be read: its index, message and error code. */
    pcv_polygon *polygon;
    pcv_layer *layer;
    const char *culprit; /* What of a layer an error lies in: "shape", "cut-out", "part" or NULL. */
    size_t culprit_index;
    pcv_partition *partition;
    pcv_batch *batch;
    pcv_picture *picture;
    void *buffer;
};

/* Each of these returns false once it has left an error in the interpreter. */
bool request_open(struct request *request, Tcl_Interp *interp);
bool read_options(struct request *request, int objc, Tcl_Obj *const objv[], int *first_operand);
bool read_list(struct request *request, Tcl_Obj *list, Tcl_Size *count, Tcl_Obj ***items);
bool read_double(struct request *request, Tcl_Obj *word, double *value);
bool read_point(struct request *request, Tcl_Obj *list, size_t width, double *point);
bool read_rings(struct request *request, struct rings *rings, Tcl_Size count, Tcl_Obj *const lists[]);
bool read_polygon(struct request *request, Tcl_Size count, Tcl_Obj *const lists[]);
bool solve_layer(struct request *request, Tcl_Obj *shapes, Tcl_Obj *cut_outs /* or NULL */);
bool reserve_buffer(struct request *request, size_t count, size_t item_size);
bool succeeded(struct request *request, pcv_status status);
bool understood(struct request *request, int tcl_code);
/* A NULL message keeps the one that Tcl has left. */
bool fail(struct request *request, pcv_status status, Tcl_Obj *message);
void request_close(struct request *request);

struct place {
    bool is_known;
    size_t ring, edge;
    double x, y;
};

Tcl_Obj *new_size(size_t value);
Tcl_Obj *new_coordinate(const struct request *request, double value);
/* POLYCLEAVE STATUS ?RING EDGE X Y? ?CULPRIT INDEX? */
Tcl_Obj *new_error_code(const struct request *request, pcv_status status, struct place place);

#endif
