// Tests of polycleave.hpp.

#include <polycleave.hpp>

#include <array>
#include <cstdio>
#include <forward_list>
#include <tuple>

#if __has_include(<boost/polygon/polygon.hpp>)
#include <boost/polygon/polygon.hpp>
#endif

using namespace polycleave;

struct Polar {
    double length;
    bool is_upright;
};

template <> struct polycleave::point_traits<Polar> {
    static auto get(const Polar &p) { return p.is_upright ? std::pair(0.0, p.length) : std::pair(p.length, 0.0); }
};

namespace {

int passed, failed;

void tally(bool holds, const char *claim, int line) {
    ++(holds ? passed : failed);
    if (!holds) std::printf("wrapper.cpp:%d: not true: %s\n", line, claim);
}

template <class Call> Error thrown_by(Call call) {
    try {
        call();
    } catch (const Error &error) {
        return error;
    }
    return Error(StatusCode::ok, "nothing was thrown");
}

#define EXPECT(...) tally((__VA_ARGS__), #__VA_ARGS__, __LINE__)
#define THROWN(...) thrown_by([&] { __VA_ARGS__; })
#define EXPECT_STATUS(code, ...) EXPECT(THROWN(__VA_ARGS__).status() == StatusCode::code)

template <class T> constexpr bool is_move_only = std::is_nothrow_move_constructible_v<T> && !std::is_copy_constructible_v<T>;
static_assert(is_move_only<Solver> && is_move_only<Polygon> && is_move_only<Partition> && is_move_only<Batch> &&
              is_move_only<Picture> && is_move_only<Layer>);

const std::vector<Point> SHELL{{0, 0}, {9, 0}, {9, 6}, {0, 6}}, HOLE{{3, 2}, {6, 2}, {6, 4}, {3, 4}};
const std::vector<Point> BOW_TIE{{0, 0}, {4, 4}, {4, 0}, {0, 4}};

Polygon frame() { return std::move(Polygon(SHELL).add_hole(HOLE)); }

bool mentions(const Error &error, const char *text) { return std::string(error.what()).find(text) != std::string::npos; }

void every_method_partitions() {
    EXPECT(methods().size() == 15 && !version().empty());
    for (Method method : methods()) {
        Solver solver;
        const Partition pieces = solver.solve(frame(), method_from_name(name(method)));
        solver.set_direction(pieces.direction().x, pieces.direction().y);
        EXPECT(pieces.size() >= pieces.lower_bound() && pieces.lower_bound() >= 1);
        EXPECT(!solver.check(frame(), pieces, shape_of(method)));
        EXPECT(std::equal(pieces.begin(), pieces.end(), pieces.mesh().begin()));
    }
    EXPECT(mentions(THROWN(method_from_name("best")), "rectangles-min"));
    EXPECT_STATUS(invalid_argument, partition(frame(), Method(99)));
}

void any_range_of_points_will_do() {
    struct Fields {
        int id;
        float x, y;
    };
    struct Accessors {
        long a, b;
        long x() const { return a; }
        long y() const { return b; }
    };
    const auto expected = partition({{0, 0}, {4, 0}, {0, 3}})[0];
    const auto agrees = [&](auto &&ring) { return partition(Polygon(ring))[0] == expected; };
    const int plain[][2] = {{0, 0}, {4, 0}, {0, 3}};
    EXPECT(agrees(plain));
    EXPECT(agrees(std::forward_list<std::pair<short, short>>{{0, 0}, {4, 0}, {0, 3}}));
    EXPECT(agrees(std::vector<std::array<uint64_t, 2>>{{0, 0}, {4, 0}, {0, 3}}));
    EXPECT(agrees(std::vector<std::tuple<double, double>>{{0, 0}, {4, 0}, {0, 3}}));
    EXPECT(agrees(std::vector<Fields>{{7, 0, 0}, {8, 4, 0}, {9, 0, 3}}));
    EXPECT(agrees(std::vector<Accessors>{{0, 0}, {4, 0}, {0, 3}}));
    EXPECT(agrees(std::vector<Polar>{{0, false}, {4, false}, {3, true}}));
    EXPECT(partition(Polygon(plain)).piece<Accessors>(0).size() == 3);
}

void integers_are_never_rounded() {
    using Wide = std::vector<std::pair<int64_t, int64_t>>;
    const int64_t most = int64_t(1) << 53;
    const auto pieces = partition(Polygon(Wide{{-most, 0}, {most, 0}, {most, 1}, {-most, 1}}), Method::rectangles_min);
    EXPECT(pieces.boxes<int64_t>()[0].x0 == -most);
    EXPECT_STATUS(off_grid, pieces.boxes<int>());
    EXPECT_STATUS(off_grid, pieces.boxes<uint64_t>());
    EXPECT_STATUS(off_grid, partition({{0, 0}, {0.5, 0}, {0, 1}}).piece<std::pair<int, int>>(0));
    EXPECT_STATUS(invalid_polygon, Polygon(Wide{{0, 0}, {most + 1, 0}, {0, 1}}));
    EXPECT_STATUS(invalid_polygon, Polygon(Wide{{0, 0}, {-most - 1, 0}, {0, 1}}));
}

void errors_carry_their_place() {
    const Error crossing = THROWN(partition(Polygon(BOW_TIE)));
    EXPECT(crossing.status() == StatusCode::invalid_polygon && mentions(crossing, "crosses"));
    EXPECT(crossing.location() && crossing.location()->point == Point{2, 2});
    const Error slanted = THROWN(partition(Polygon(SHELL).add_hole({{1, 1}, {2, 1}, {1, 2}}), Method::rectangles_min));
    EXPECT(slanted.status() == StatusCode::not_rectilinear && slanted.location()->ring == 1 && slanted.location()->edge == 1);
    EXPECT_STATUS(invalid_polygon, partition(Polygon(std::vector<Point>())));
    EXPECT_STATUS(invalid_argument, partition(frame()).piece(99));
    EXPECT_STATUS(invalid_argument, partition(frame(), Method::triangles).boxes());
    EXPECT(mentions(THROWN(Solver().set_direction(0, 0)), "direction"));

    Solver moved, solver = std::move(moved);
    EXPECT_STATUS(invalid_argument, moved.solve(frame()));
    EXPECT(solver.solve(frame()).size() == 2);
}

void options_reach_the_solver() {
    const Polygon notched{{0, 0}, {9, 0}, {9, 6}, {5, 2}, {0, 6}};
    EXPECT(Solver().solve(notched).size() == 1 && Solver().set_direction(0, 1).solve(notched).size() == 2);
    EXPECT(Solver().set_max_vertices(3).solve(notched).size() == 3);
    EXPECT(Solver().set_repair(Repair::even_odd).solve(Polygon(BOW_TIE)).is_repaired());
    EXPECT(Solver().set_fairing(0).set_work_limit(0).set_order(Order::tour).solve(frame()).size() == 2);
    EXPECT_STATUS(invalid_argument, Solver().set_sliver_width(-1));
    EXPECT_STATUS(invalid_argument, Solver().set_angle(30).set_straight_vertices(StraightVertices::drop).set_tolerance(-1));
    EXPECT_STATUS(limit_exceeded, Solver().set_threads(PCV_MAX_THREADS + 1));
}

void options_can_be_listed_and_set_from_text() {
    const auto wkt = [](Solver &solver) {
        const Partition pieces = solver.solve(frame());
        return pieces.mesh().wkt();
    };
    Solver plain, typed, by_text;
    for (const OptionInfo &option : option_table()) by_text.set_option(option.name, option.default_value);
    EXPECT(wkt(by_text) == wkt(plain));
    by_text.set_option("direction", "0.1,0.3").set_option("max-vertices", "4");
    EXPECT(mentions(THROWN(by_text.set_option("speed", "3")), "max-vertices"));
    EXPECT_STATUS(invalid_argument, by_text.set_option("max-vertices", "-3"));
    EXPECT_STATUS(invalid_argument, by_text.set_option("max-vertices", std::string("3\0x", 3)));
    EXPECT(wkt(by_text) == wkt(typed.set_direction(0.1, 0.3).set_max_vertices(4)) && wkt(typed) != wkt(plain));

    const OptionInfo direction = option_table().at(0);
    EXPECT(direction.name == "direction" && direction.kind == "vector" && direction.methods.at(0) == Method::trapezoids);
    EXPECT(adds_points(Method::trapezoids) && !adds_points(Method::triangles));
}

void progress_can_cancel_or_throw() {
    size_t last = 0;
    Solver first;
    first.set_progress([&](size_t done, size_t) { return last = done, true; });
    Solver solver = std::move(first);
    solver.solve(frame());
    EXPECT(last == 8);
    EXPECT_STATUS(cancelled, solver.set_progress([](size_t, size_t) { return false; }).solve(frame()));
    solver.set_progress([](size_t, size_t) -> bool { throw Error(StatusCode::internal_error, "mine"); });
    EXPECT(mentions(THROWN(solver.solve(frame())), "mine"));
    EXPECT(solver.set_progress(nullptr).solve(frame()).size() == 2);
}

void results_can_be_read_every_way() {
    const Partition pieces = partition(frame(), Method::rectangles_min);
    int area = 0;
    for (const auto [x0, y0, x1, y1] : pieces.boxes<int>()) area += (x1 - x0) * (y1 - y0);
    EXPECT(area == 48);

    const Mesh mesh = pieces.mesh();
    EXPECT(mesh.indices().size() == 16 && mesh.xy()[2] == 9 && mesh.xy()[2 * mesh.indices(3)[1]] == pieces[3][1].x);
    EXPECT(Solver().read_wkt(mesh.wkt()).size() == 4);
    EXPECT(Picture().add(mesh, "a frame").svg().find("a frame") != std::string::npos);

    size_t shared = 0;
    for (const Contact &contact : pieces.adjacency()) shared += contact.neighbour != no_piece;
    EXPECT(shared == 8);
    EXPECT(Solver().place_guards(Polygon(SHELL)).size() == 1);

    std::vector<std::vector<Point>> some(pieces.begin(), pieces.end());
    some.pop_back();
    EXPECT(Solver().check(frame(), some, Shape::rectangle).value().flaw == PCV_FLAW_GAP);
}

void a_bad_polygon_fails_alone() {
    Polygons polygons;
    EXPECT_STATUS(invalid_argument, polygons.add_hole(HOLE));
    polygons.add(SHELL).add_hole(HOLE).add(BOW_TIE);
    EXPECT_STATUS(invalid_polygon, polygons.add(std::vector<std::array<int64_t, 2>>{{1, 1}, {INT64_MIN, 0}}));
    polygons.add({{0, 0}, {1, 0}, {0, 1}});

    const Batch batch = Solver().set_threads(2).solve(polygons, Method::triangles);
    std::vector<size_t> counts;
    for (const Solution &solution : batch) counts.push_back(solution.pieces.size());
    EXPECT(counts == std::vector<size_t>{8, 0, 1} && batch.mesh().size() == 9 && batch.failure_count() == 1);
    EXPECT(!batch[0].error && batch[1].error.value().location().value().point == Point{2, 2});
    EXPECT_STATUS(invalid_argument, batch[3]);
    EXPECT(Solver().solve(Polygons()).size() == 0);

    const int32_t xy[] = {0, 0, 5, 0, 5, 5, 0, 5};
    const size_t ring_starts[] = {0, 4}, polygon_starts[] = {0, 1};
    EXPECT(Solver().solve(xy, ring_starts, polygon_starts, 1, Method::rectangles_min)[0].lower_bound == 1);
    EXPECT(mentions(THROWN(Solver().read_wkt("\nPOINT (1 2)")), "line 2"));

    const Features rows = Solver().read(R"({"type": "Point", "coordinates": [1, 2]}
        {"type": "Feature", "id": 7, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [4, 0], [0, 4]]]}})");
    EXPECT(rows.format() == Format::geojson && rows.size() == 2 && rows.row_starts()[2] == 2);
    EXPECT(!rows.refusal(0).empty() && rows.refusal(1).empty() && rows.crs().empty());
    const Features cut = Solver().read(Solver().solve(rows.polygons()).write(Format::geojson, &rows, PCV_WRITE_ROWS));
    EXPECT(cut.id(1) == "7" && cut.properties(1) == R"({"source_row":2})");
}

void a_layer_is_merged() {
    const std::vector<std::array<int, 4>> bars{{0, 2, 9, 4}, {6, 6, 4, 0}};
    Layer layer;
    layer.add_boxes(bars);
    const Batch maximal = Solver().solve(layer, Method::rectangles_maximal);
    auto found = maximal.mesh().rectangles<std::array<int, 4>>();
    std::sort(found.begin(), found.end());
    EXPECT(found == std::vector<std::array<int, 4>>{{0, 2, 9, 4}, {4, 0, 6, 6}});

    Polygons framed;
    framed.add(SHELL).add_hole(HOLE);
    layer.add_polygons(framed).add_polygons(std::array{HOLE, HOLE}, Role::cut_out).add_boxes({{20, 0, 20.5, 1}});
    const Batch parts = Solver().solve(layer, Method::rectangles_min);
    EXPECT(layer.size() == 6 && parts.size() == 2 && parts[0].pieces.size() == 4 && parts[1].pieces.boxes()[0].x1 > 20);
    EXPECT(parts.outline<std::pair<int, int>>(0).size() == 2 && parts.outline(0)[1].size() == 4);
    EXPECT_STATUS(off_grid, parts.outline<std::pair<int, int>>(1));
    EXPECT_STATUS(off_grid, parts.mesh().rectangles<std::tuple<int, int, int, int>>());
    EXPECT_STATUS(invalid_argument, parts.outline(2));
    EXPECT_STATUS(invalid_argument, Solver().solve(framed).outline(0));
    EXPECT(Solver().solve(Layer()).size() == 0);

    std::vector<Box<int64_t>> row;
    for (int64_t x = 0; x < 600; x++) row.push_back({2 * x, 0, 2 * x + 1, int64_t(1) << 53});
    const Batch many = Solver().solve(Layer().add_boxes(row), Method::rectangles_min);
    const auto same = [](auto a, auto b) { return a.x0 == b.x0 && a.y0 == b.y0 && a.x1 == b.x1 && a.y1 == b.y1; };
    const auto back = many.mesh().boxes<int64_t>();
    EXPECT(std::is_permutation(row.begin(), row.end(), back.begin(), back.end(), same));
    row[7].y1++;
    EXPECT(THROWN(layer.add_boxes(row)).shape() == 13u && layer.size() == 6);
}

void an_invalid_shape_is_named_or_repaired() {
    Layer layer;
    layer.add_boxes({{20, 0, 21, 1}}, Role::cut_out).add_polygons(std::vector(1, BOW_TIE));
    const Error error = THROWN(Solver().solve(layer));
    EXPECT(error.shape() == 1u && error.location().value().point == Point{2, 2});
    EXPECT(!THROWN(partition(Polygon(BOW_TIE))).shape());
    const Batch lobes = Solver().set_repair(Repair::subtract).solve(layer);
    EXPECT(lobes.size() == 2 && lobes[0].is_repaired);

    Polygon bitten(SHELL);
    bitten.add_hole({{5, -1}, {10, -1}, {10, 7}, {5, 7}});
    const auto left = Solver().set_repair(Repair::subtract).solve(bitten, Method::rectangles_min).rectangles<std::array<int, 4>>();
    EXPECT(left == std::vector<std::array<int, 4>>{{0, 0, 5, 6}});
}

#if __has_include(<boost/polygon/polygon.hpp>)
template <class Plain, class WithHoles> void boosts_shapes_go_in() {
    using Rectangle = boost::polygon::rectangle_data<int>;
    std::vector<Plain> plain(2);
    boost::polygon::assign(plain[0], Rectangle(3, 2, 6, 4));
    boost::polygon::assign(plain[1], Rectangle(0, 0, 9, 6));
    std::vector<WithHoles> frames(1);
    boost::polygon::assign(frames[0], plain[1]);
    frames[0].set_holes(plain.begin(), plain.begin() + 1);

    Layer layer;
    EXPECT(Solver().solve(layer.add_polygons(frames)).outline(0).size() == 2);
    layer.add_polygons(plain).add_boxes(std::vector{Rectangle(7, -1, 10, 7)}, Role::cut_out);
    const Batch parts = Solver().solve(layer, Method::rectangles_min);
    EXPECT(parts.mesh().rectangles<Rectangle>() == std::vector{Rectangle(0, 0, 7, 6)});
}
#endif

void shots_keep_to_the_size_and_the_grid() {
    Solver solver;
    auto moved = solver.set_grid(1).solve(Polygon{{0, 0}, {4, 1}, {1, 3}}, Method::trapezoids);
    EXPECT(moved.mesh().moved_xy().size() == 4 && moved.mesh().moved_xy()[1] == 0.25);
    EXPECT(moved.mesh().area_gained() == 0.5 && moved.mesh().area_lost() == 0);
    EXPECT(solver.set_max_size(4).solve(Polygon{{0, 0}, {9, 0}, {9, 4}, {0, 4}}, Method::fracture).size() == 3);
}

void faces_keep_their_z() {
    using Corner = std::array<int, 3>;
    const std::vector<Corner> window{{1, 7, 1}, {2, 7, 1}, {2, 7, 2}};
    Face wall{{0, 7, 0}, {4, 7, 0}, {4, 7, 3}, {0, 7, 3}};
    Solver solver;
    const auto whole = solver.solve(wall, Method::convex), holed = solver.solve(wall.add_hole(window), Method::triangles);
    auto piece = whole.mesh().piece_xyz<Corner>(0);
    std::rotate(piece.begin(), std::min_element(piece.begin(), piece.end()), piece.end());
    EXPECT(piece == std::vector<Corner>{{0, 7, 0}, {4, 7, 0}, {4, 7, 3}, {0, 7, 3}});
    EXPECT(holed.size() == 7 && holed.mesh().xyz().size() == 21);
    EXPECT_STATUS(invalid_argument, solver.solve(wall, Method::trapezoids));

    const auto batch = solver.solve(Faces().add({{0, 0, 0}, {1, 1, 1}, {2, 2, 2}}).add(window), Method::delaunay);
    const auto triangle = batch[1].pieces.piece_xyz(0);
    EXPECT(batch[0].error && std::count(triangle.begin(), triangle.end(), Point3{2, 7, 2}) == 1);
    const auto read = solver.solve(solver.read("POLYGON Z ((0 7 0, 4 7 0, 0 7 3))").faces(), Method::convex);
    EXPECT(read.mesh().wkt().find("4 7 0, 0 7 3") != std::string::npos);
    const auto plane = partition({{0, 0}, {1, 0}, {0, 1}});
    EXPECT_STATUS(invalid_argument, plane.mesh().piece_xyz(0));
}

} // namespace

int main() {
    every_method_partitions();
    any_range_of_points_will_do();
    integers_are_never_rounded();
    errors_carry_their_place();
    options_reach_the_solver();
    options_can_be_listed_and_set_from_text();
    progress_can_cancel_or_throw();
    results_can_be_read_every_way();
    a_bad_polygon_fails_alone();
    faces_keep_their_z();
    a_layer_is_merged();
    an_invalid_shape_is_named_or_repaired();
    shots_keep_to_the_size_and_the_grid();
#if __has_include(<boost/polygon/polygon.hpp>)
    namespace gtl = boost::polygon;
    boosts_shapes_go_in<gtl::polygon_90_data<int>, gtl::polygon_90_with_holes_data<int>>();
    boosts_shapes_go_in<gtl::polygon_45_data<int>, gtl::polygon_45_with_holes_data<int>>();
    boosts_shapes_go_in<gtl::polygon_data<int>, gtl::polygon_with_holes_data<int>>();
#endif
    std::printf("C++: %d passed, %d failed\n", passed, failed);
    return failed != 0;
}
