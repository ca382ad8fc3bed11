// Uses all that polycleave.hpp offered in release 1.0.0. Never edit this file: see README.md.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <list>
#include <polycleave.hpp>
#include <tuple>

#define EXPECT(...) ((__VA_ARGS__) ? void() : fail(__LINE__, #__VA_ARGS__))
#define EXPECT_ERROR(code, ...) EXPECT(error_of([&] { __VA_ARGS__; }).status() == pc::StatusCode::code)

namespace pc = polycleave;

// The kinds of point that a caller may have, besides pairs and arrays.
struct WithMembers {
    int x, y;
};

class WithAccessors {
public:
    WithAccessors(long x, long y) : x_(x), y_(y) {}
    long x() const { return x_; }
    long y() const { return y_; }

private:
    long x_, y_;
};

struct WithTraits {
    double east, north;
    int tag = 0;
};

template <> struct polycleave::point_traits<WithTraits> {
    static auto get(const WithTraits &point) { return std::pair(point.east, point.north); }
};

namespace {

using Ring = std::vector<pc::Point>;

const Ring SQUARE{{0, 0}, {4, 0}, {4, 4}, {0, 4}};
const Ring U{{0, 0}, {6, 0}, {6, 4}, {4, 4}, {4, 2}, {2, 2}, {2, 4}, {0, 4}};
// Only one partition of it has two rectangles.
const Ring TEE{{0, 0}, {4, 0}, {4, 1}, {3, 1}, {3, 2}, {1, 2}, {1, 1}, {0, 1}};
const Ring BOW_TIE{{0, 0}, {4, 4}, {4, 0}, {0, 4}};

[[noreturn]] void fail(int line, const char *condition) {
    std::fprintf(stderr, "%s:%d: expected %s\n", __FILE__, line, condition);
    std::exit(1);
}

template <class Work> pc::Error error_of(Work work) {
    try {
        work();
    } catch (const pc::Error &error) {
        return error;
    }
    return pc::Error(pc::StatusCode::ok, "nothing was thrown");
}

template <class Pieces> bool has_area(const Pieces &pieces, double area) {
    for (const Ring &ring : pieces)
        for (size_t a = ring.size() - 1, b = 0; b < ring.size(); a = b++)
            area -= (ring[a].x * ring[b].y - ring[b].x * ring[a].y) / 2;
    return std::abs(area) < 1e-9;
}

void values() {
    using Code = pc::StatusCode;
    pcv_status number = 0;
    for (Code code : {Code::ok, Code::invalid_argument, Code::invalid_polygon, Code::not_rectilinear,
                      Code::limit_exceeded, Code::cancelled, Code::buffer_too_small, Code::off_grid,
                      Code::out_of_memory, Code::internal_error})
        EXPECT(pcv_status(code) == number++);
    EXPECT(pc::version() == pcv_version());
    EXPECT(pc::Point{1, 2} == pc::Point{1, 2} && pc::Point{1, 2} != pc::Point{2, 1});

    const pc::Error error(Code::invalid_polygon, "why", pc::Location{1, 2, {3, 4}});
    const std::runtime_error &base = error;
    EXPECT(std::string(base.what()) == "why" && error.status() == Code::invalid_polygon);
    EXPECT(error.location()->ring == 1 && error.location()->edge == 2 && error.location()->point == pc::Point{3, 4});

    const int items[] = {5, 6, 7};
    const pc::Span<int> span(items, 3);
    EXPECT(span.data() == items && span.size() == 3 && span[1] == 6 && span.end() - span.begin() == 3);
}

void methods() {
    using pc::Method, pc::Shape;
    // The count is that of the U, or 0 where the method promises none.
    const std::tuple<Method, std::string_view, Shape, size_t> rows[] = {
        {Method::triangles, "triangles", Shape::triangle, 6},
        {Method::delaunay, "delaunay", Shape::delaunay, 6},
        {Method::trapezoids, "trapezoids", Shape::trapezoid, 3},
        {Method::monotone, "monotone", Shape::monotone, 0},
        {Method::monotone_min, "monotone-min", Shape::monotone, 1},
        {Method::monotone_min_any_direction, "monotone-min-any-direction", Shape::monotone, 1},
        {Method::rectangles_min, "rectangles-min", Shape::rectangle, 3},
        {Method::convex, "convex", Shape::convex, 0},
        {Method::convex_sweep, "convex-sweep", Shape::convex, 0},
        {Method::convex_min, "convex-min", Shape::convex, 3},
        {Method::convex_steiner, "convex-steiner", Shape::convex, 0},
        {Method::convex_min_steiner, "convex-min-steiner", Shape::convex, 3},
        {Method::rectangles_cover, "rectangles-cover", Shape::rectangle_cover, 0},
    };
    const pc::Polygon polygon(U);
    size_t index = 0;
    for (const auto &[method, name, shape, count] : rows) {
        EXPECT(pc::methods().at(index++) == method && pc::shape_of(method) == shape);
        EXPECT(pc::name(method) == name && pc::method_from_name(name) == method);
        const pc::Partition pieces = pc::partition(polygon, method);
        EXPECT(!count || pieces.size() == count);
        EXPECT(1 <= pieces.lower_bound() && pieces.lower_bound() <= pieces.size() && !pieces.is_repaired());
        const pc::Point scan = pieces.direction();
        EXPECT(!pc::Solver().set_direction(scan.x, scan.y).check(polygon, pieces, shape));
    }
    EXPECT(pc::partition(polygon).size() == 1 && pc::name(Method(0)).empty());
    EXPECT_ERROR(invalid_argument, pc::method_from_name("no-such-method"));
}

template <class P> void own_points() {
    const std::vector<P> shell{P{0, 0}, P{9, 0}, P{9, 6}, P{0, 6}};
    const std::list<P> hole{P{3, 2}, P{6, 2}, P{6, 4}, P{3, 4}};
    pc::Polygon frame(shell);
    const pc::Partition pieces = pc::partition(frame.add_hole(hole), pc::Method::rectangles_min);
    EXPECT(pieces.size() == 4 && has_area(pieces, 48));
    const auto [x, y] = pc::point_traits<P>::get(pieces.piece<P>(1).at(2));
    EXPECT(pc::Point{double(x), double(y)} == pieces[1][2] && pieces.mesh().piece<P>(1).size() == 4);
    EXPECT(pc::Solver().place_guards<P>(pc::Polygon(shell)).size() == 1);
}

void read_out() {
    const pc::Partition pieces = pc::partition(pc::Polygon(TEE), pc::Method::rectangles_min);
    const pc::Mesh mesh = pieces.mesh();
    EXPECT(mesh.size() == 2 && has_area(mesh, 6) && mesh.xy().size() >= 16 && mesh.xy()[2] == 4);
    EXPECT(mesh.indices().size() == 8 && mesh.indices(1).size() == 4 && mesh.indices(1)[0] == mesh.indices()[4]);
    EXPECT(mesh[1] == pieces[1] && mesh.piece(1) == pieces.piece(1) && mesh[1][0].x == mesh.xy()[2 * mesh.indices()[4]]);
    EXPECT(std::equal(mesh.begin(), mesh.end(), pieces.begin(), pieces.end()));
    auto walker = pieces.begin();
    EXPECT(*walker++ == pieces[0] && walker != pieces.end() && ++walker == pieces.end());

    const std::vector<pc::Box<int>> boxes = pieces.boxes<int>();
    const size_t stem = boxes.at(0).x0 == 1 ? 0 : 1;
    EXPECT(boxes[stem].x0 == 1 && boxes[stem].y0 == 1 && boxes[stem].x1 == 3 && boxes[stem].y1 == 2);
    const pc::Box<> bar = pieces.boxes().at(1 - stem);
    EXPECT(bar.x1 == 4 && mesh.boxes().at(1 - stem).y1 == 1 && mesh.boxes<int64_t>().at(stem).x1 == 3);

    const std::vector<pc::Contact> contacts = pieces.adjacency();
    const auto is_shared = [](const pc::Contact &contact) { return contact.neighbour != pc::no_piece; };
    EXPECT(contacts.size() == 10 && std::count_if(contacts.begin(), contacts.end(), is_shared) == 2);

    EXPECT(mesh.wkt().rfind("GEOMETRYCOLLECTION (POLYGON ((", 0) == 0 && pc::Solver().read_wkt(mesh.wkt()).size() == 2);
    EXPECT(pc::Picture(2).add(mesh, "a tee").add(mesh).svg().find("a tee") != std::string::npos);
    EXPECT(pc::Picture().add(mesh).svg().find("</svg>") != std::string::npos);

    EXPECT_ERROR(invalid_argument, pieces.piece(2));
    EXPECT_ERROR(off_grid, pc::partition({{0, 0}, {1, 0}, {0, 0.5}}).piece<WithMembers>(0));
}

void options() {
    pc::Solver solver;
    solver.set_direction(0, 1).set_fairing(0).set_order(pc::Order::tour).set_threads(0).set_work_limit(1000000);
    const pc::Partition pieces = solver.solve(pc::Polygon(U));
    EXPECT(pieces.size() == 2 && pieces.lower_bound() == 2 && pieces.direction() == pc::Point{0, 1});

    // One of this polygon's two minimum partitions has a rectangle of width 1.
    const pc::Polygon step{{0, 0}, {10, 0}, {10, 5}, {9, 5}, {9, 10}, {0, 10}};
    solver.set_order(pc::Order::as_found).set_sliver_width(2);
    for (const pc::Box<> &box : solver.solve(step, pc::Method::rectangles_min).boxes()) EXPECT(box.x1 - box.x0 >= 2);

    // A square that covers a triangle of area 1.5 twice.
    const pc::Polygon twice{{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0}, {2, 1}, {1, 2}};
    EXPECT(has_area(solver.set_repair(pc::Repair::non_zero).solve(twice), 16) && solver.solve(twice).is_repaired());
    EXPECT(has_area(solver.set_repair(pc::Repair::even_odd).solve(twice), 14.5));
    EXPECT_ERROR(invalid_polygon, solver.set_repair(pc::Repair::off).solve(twice));

    EXPECT(solver.set_max_vertices(3).solve(pc::Polygon(SQUARE), pc::Method::convex_min).size() == 2);
    EXPECT_ERROR(invalid_argument, solver.set_direction(0, 0));
    EXPECT_ERROR(limit_exceeded, solver.set_threads(SIZE_MAX));
}

void errors_and_progress() {
    pc::Solver solver;
    const pc::Error error = error_of([&] { solver.solve(pc::Polygon(BOW_TIE)); });
    EXPECT(error.status() == pc::StatusCode::invalid_polygon && *error.what());
    EXPECT(error.location() && error.location()->ring == 0 && error.location()->point == pc::Point{2, 2});
    EXPECT_ERROR(not_rectilinear, solver.solve(pc::Polygon{{0, 0}, {1, 0}, {0, 1}}, pc::Method::rectangles_min));

    const pc::Polygon polygon(U);
    std::pair<size_t, size_t> last;
    const pc::Solver::Progress listen = [&](size_t done, size_t total) {
        last = {done, total};
        return true;
    };
    solver.set_progress(listen).solve(polygon);
    EXPECT(last.first == 8 && last.second == 8);
    EXPECT_ERROR(cancelled, solver.set_progress([](size_t, size_t) { return false; }).solve(polygon));
    solver.set_progress([](size_t, size_t) -> bool { throw pc::Error(pc::StatusCode::off_grid, "the caller's own"); });
    EXPECT_ERROR(off_grid, solver.solve(polygon));
    EXPECT(solver.set_progress({}).solve(polygon).size() == 1);
}

void batches() {
    pc::Polygons polygons;
    polygons.add({{0, 0}, {9, 0}, {9, 6}, {0, 6}}).add_hole({{3, 2}, {6, 2}, {6, 4}, {3, 4}}).add(BOW_TIE).add(TEE);
    pc::Solver solver;
    const pc::Batch batch = solver.solve(polygons, pc::Method::rectangles_min);
    EXPECT(polygons.size() == 3 && batch.size() == 3 && batch.failure_count() == 1 && batch.mesh().size() == 6);
    EXPECT(std::distance(batch.begin(), batch.end()) == 3 && solver.solve(polygons)[0].lower_bound == 2);

    const pc::Solution frame = batch[0], refused = batch[1];
    EXPECT(!frame.error && has_area(frame.pieces, 48) && frame.lower_bound == 4 && !frame.is_repaired);
    EXPECT(frame.direction == pc::Point{1, 0} && has_area(batch[2].pieces, 6));
    EXPECT(refused.error && refused.error->location() && refused.pieces.size() == 0 && refused.lower_bound == 0);
    EXPECT(solver.solve(solver.read_wkt("POLYGON ((0 0, 4 0, 0 4))"))[0].lower_bound == 1);
}

template <class Coordinate> void own_arrays() {
    const Coordinate xy[] = {0, 0, 4, 0, 4, 4, 0, 4};
    const size_t rings[] = {0, 4}, polygons[] = {0, 1};
    EXPECT(pc::Solver().solve(xy, rings, polygons, 1)[0].lower_bound == 1);
    const pc::Batch batch = pc::Solver().solve(xy, rings, polygons, 1, pc::Method::triangles);
    EXPECT(batch.mesh().size() == 2 && has_area(batch.mesh(), 16));
}

void guards_and_checks() {
    pc::Solver solver;
    pc::Polygon square(SQUARE);
    const Ring guards = solver.place_guards(square);
    EXPECT(guards.size() == 1 && std::count(SQUARE.begin(), SQUARE.end(), guards[0]) == 1);

    const std::vector<Ring> halves{{{0, 0}, {2, 0}, {2, 4}, {0, 4}}, {{2, 0}, {4, 0}, {4, 4}, {2, 4}}};
    EXPECT(!solver.check(square, halves, pc::Shape::convex));
    const std::optional<pc::Fault> fault = solver.check(square, halves, pc::Shape::convex, false);
    EXPECT(fault && fault->flaw == PCV_FLAW_ADDED_POINT && fault->x == 2);
    EXPECT(has_area(pc::partition(square.add_hole({{1, 1}, {2, 1}, {2, 2}, {1, 2}})), 15));
}

void handles() {
    pc::Solver first;
    pc::Polygon given(U);
    pc::Solver solver = std::move(first);
    const pc::Polygon polygon = std::move(given);

    pcv_partition *partition = nullptr;
    EXPECT(pcv_solve(solver.get(), polygon.get(), PCV_RECTANGLES_MIN, &partition) == PCV_OK);
    pc::Partition adopted(partition);
    const pc::Partition pieces = std::move(adopted);
    EXPECT(pieces.get() == partition && pieces.size() == 3);

    const double xy[] = {0, 0, 4, 0, 4, 4, 0, 4};
    const size_t rings[] = {0, 4}, polygons[] = {0, 1};
    pcv_batch *made = nullptr;
    EXPECT(pcv_solve_batch(solver.get(), xy, rings, polygons, 1, PCV_TRIANGLES, &made) == PCV_OK);
    const pc::Batch batch(made);
    EXPECT(batch.get() == made && has_area(pc::Mesh(pcv_batch_mesh(made), 1, 2), 8));
}

} // namespace

int main() {
    values();
    methods();
    own_points<pc::Point>();
    own_points<std::pair<int, int>>();
    own_points<std::array<int64_t, 2>>();
    own_points<WithMembers>();
    own_points<WithAccessors>();
    own_points<WithTraits>();
    read_out();
    options();
    errors_and_progress();
    batches();
    own_arrays<double>();
    own_arrays<int32_t>();
    own_arrays<int64_t>();
    guards_and_checks();
    handles();
}
