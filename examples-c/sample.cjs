// sample.c from Node, through the foreign function interface of the package koffi.
// npm install koffi && node sample.cjs PREFIX/lib/libpolycleave.so

const library = require("koffi").load(process.argv[2]);

const MONOTONE_MIN = 5;
const statusName = library.func("const char *pcv_status_name(int32_t)");
const newSolver = library.func("void *pcv_solver_new()");
const solverError = library.func("const char *pcv_solver_error(void *)");
const newPolygon = library.func("int32_t pcv_polygon_new(const double *, size_t, _Out_ void **)");
const addHole = library.func("int32_t pcv_polygon_add_hole(void *, const double *, size_t)");
const solve = library.func("int32_t pcv_solve(void *, void *, uint32_t, _Out_ void **)");
const pieceCount = library.func("size_t pcv_partition_count(void *)");
const lowerBound = library.func("size_t pcv_partition_lower_bound(void *)");
const readPiece = library.func("int32_t pcv_partition_piece(void *, size_t, _Out_ double *, size_t, _Out_ size_t *)");

const solver = newSolver();
const polygon = [null], partition = [null];

function check(status) {
  if (status) throw new Error(`${statusName(status)} ${solverError(solver)}`);
}

try {
  check(newPolygon([0, 0, 9, 0, 9, 6, 0, 6], 4, polygon));
  check(addHole(polygon[0], [3, 2, 6, 3, 4, 4], 3));
  check(solve(solver, polygon[0], MONOTONE_MIN, partition));

  console.log(`${pieceCount(partition[0])} pieces, lower bound ${lowerBound(partition[0])}`);
  for (let i = 0; i < pieceCount(partition[0]); i++) {
    const xy = new Float64Array(2 * 16), count = [0];
    check(readPiece(partition[0], i, xy, 16, count));
    console.log(Array.from({ length: count[0] }, (_, k) => ` (${xy[2 * k]}, ${xy[2 * k + 1]})`).join(""));
  }
} finally {
  library.func("void pcv_partition_free(void *)")(partition[0]);
  library.func("void pcv_polygon_free(void *)")(polygon[0]);
  library.func("void pcv_solver_free(void *)")(solver);
}
