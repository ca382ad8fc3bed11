// sample.c through Java's foreign function interface (Java 22 or later), on a 64-bit system.
// java --enable-native-access=ALL-UNNAMED Sample.java PREFIX/lib/libpolycleave.so

import static java.lang.foreign.ValueLayout.*;

import java.lang.foreign.*;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;

public class Sample {
    static final int MONOTONE_MIN = 5;
    static final ValueLayout STATUS = JAVA_INT, SIZE = JAVA_LONG;
    static SymbolLookup library;

    static MethodHandle function(String name, MemoryLayout result, MemoryLayout... parameters) {
        var type = result == null ? FunctionDescriptor.ofVoid(parameters) : FunctionDescriptor.of(result, parameters);
        return Linker.nativeLinker().downcallHandle(library.find(name).orElseThrow(), type);
    }

    static String text(Object pointer) {
        return ((MemorySegment) pointer).reinterpret(Long.MAX_VALUE).getString(0);
    }

    static void check(Object status, MemorySegment solver) throws Throwable {
        if ((int) status == 0) return;
        throw new IllegalStateException(text(function("pcv_status_name", ADDRESS, STATUS).invoke(status)) + " "
                + text(function("pcv_solver_error", ADDRESS, ADDRESS).invoke(solver)));
    }

    public static void main(String[] arguments) throws Throwable {
        library = SymbolLookup.libraryLookup(Path.of(arguments[0]), Arena.global());
        var newPolygon = function("pcv_polygon_new", STATUS, ADDRESS, SIZE, ADDRESS);
        var addHole = function("pcv_polygon_add_hole", STATUS, ADDRESS, ADDRESS, SIZE);
        var solve = function("pcv_solve", STATUS, ADDRESS, ADDRESS, JAVA_INT, ADDRESS);
        var readPiece = function("pcv_partition_piece", STATUS, ADDRESS, SIZE, ADDRESS, SIZE, ADDRESS);

        var solver = (MemorySegment) function("pcv_solver_new", ADDRESS).invoke();
        MemorySegment polygon = MemorySegment.NULL, partition = MemorySegment.NULL;
        try (var arena = Arena.ofConfined()) {
            MemorySegment out = arena.allocate(ADDRESS), count = arena.allocate(SIZE), xy = arena.allocate(JAVA_DOUBLE, 2 * 16);
            check(newPolygon.invoke(arena.allocateFrom(JAVA_DOUBLE, 0, 0, 9, 0, 9, 6, 0, 6), 4, out), solver);
            polygon = out.get(ADDRESS, 0);
            check(addHole.invoke(polygon, arena.allocateFrom(JAVA_DOUBLE, 3, 2, 6, 3, 4, 4), 3), solver);
            check(solve.invoke(solver, polygon, MONOTONE_MIN, out), solver);
            partition = out.get(ADDRESS, 0);

            long pieces = (long) function("pcv_partition_count", SIZE, ADDRESS).invoke(partition);
            long bound = (long) function("pcv_partition_lower_bound", SIZE, ADDRESS).invoke(partition);
            System.out.println(pieces + " pieces, lower bound " + bound);
            for (long i = 0; i < pieces; i++) {
                check(readPiece.invoke(partition, i, xy, 16, count), solver);
                for (long k = 0; k < count.get(JAVA_LONG, 0); k++)
                    System.out.print(" (" + xy.getAtIndex(JAVA_DOUBLE, 2 * k) + ", " + xy.getAtIndex(JAVA_DOUBLE, 2 * k + 1) + ")");
                System.out.println();
            }
        } finally {
            function("pcv_partition_free", null, ADDRESS).invoke(partition);
            function("pcv_polygon_free", null, ADDRESS).invoke(polygon);
            function("pcv_solver_free", null, ADDRESS).invoke(solver);
        }
    }
}
