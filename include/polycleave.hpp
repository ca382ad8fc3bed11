// polycleave for C++17: a header-only layer over polycleave.h, which says what each call promises.
// Licence: MIT OR Apache-2.0.
//
// - A failure is thrown as polycleave::Error. Handles own what they hold and can be moved, not copied.
// - A ring is any range of points. A point has x and y, or x() and y(), or two parts as a pair or an array has.
//   Specialise point_traits for any other kind. Integers go in and come out unrounded, or not at all.
// - A point of a face in space has x, y and z in the same ways, and point3_traits for any other kind.
// - A box has four parts x0, y0, x1, y1, or is a rectangle of Boost.Polygon. Specialise box_traits for any other.

#ifndef POLYCLEAVE_HPP
#define POLYCLEAVE_HPP

#include <algorithm>
#include <array>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "polycleave.h"

namespace polycleave {

// ---------------------------------------------------------------------------------------------------------
// Values
// ---------------------------------------------------------------------------------------------------------

// Not Status, and not Convex below: X11 has macros of those names.
enum class StatusCode : pcv_status {
    ok = PCV_OK,
    invalid_argument = PCV_INVALID_ARGUMENT,
    invalid_polygon = PCV_INVALID_POLYGON,
    not_rectilinear = PCV_NOT_RECTILINEAR,
    limit_exceeded = PCV_LIMIT_EXCEEDED,
    cancelled = PCV_CANCELLED,
    buffer_too_small = PCV_BUFFER_TOO_SMALL,
    off_grid = PCV_OFF_GRID,
    out_of_memory = PCV_OUT_OF_MEMORY,
    internal_error = PCV_INTERNAL_ERROR,
};

enum class Method : pcv_method {
    triangles = PCV_TRIANGLES,
    delaunay = PCV_DELAUNAY,
    trapezoids = PCV_TRAPEZOIDS,
    monotone = PCV_MONOTONE,
    monotone_min = PCV_MONOTONE_MIN,
    monotone_min_any_direction = PCV_MONOTONE_MIN_ANY_DIRECTION,
    rectangles_min = PCV_RECTANGLES_MIN,
    convex = PCV_CONVEX,
    convex_sweep = PCV_CONVEX_SWEEP,
    convex_min = PCV_CONVEX_MIN,
    convex_steiner = PCV_CONVEX_STEINER,
    convex_min_steiner = PCV_CONVEX_MIN_STEINER,
    rectangles_cover = PCV_RECTANGLES_COVER,
    rectangles_maximal = PCV_RECTANGLES_MAXIMAL,
    fracture = PCV_FRACTURE,
};

enum class Shape : pcv_shape {
    triangle = PCV_SHAPE_TRIANGLE,
    delaunay = PCV_SHAPE_DELAUNAY,
    trapezoid = PCV_SHAPE_TRAPEZOID,
    monotone = PCV_SHAPE_MONOTONE,
    rectangle = PCV_SHAPE_RECTANGLE,
    convex = PCV_SHAPE_CONVEX,
    rectangle_cover = PCV_SHAPE_RECTANGLE_COVER,
    figure = PCV_SHAPE_FIGURE,
};

enum class Repair : uint32_t {
    off = PCV_REPAIR_OFF,
    subtract = PCV_REPAIR_SUBTRACT,
    non_zero = PCV_REPAIR_NON_ZERO,
    even_odd = PCV_REPAIR_EVEN_ODD,
};
enum class Order : uint32_t { as_found = PCV_ORDER_AS_FOUND, tour = PCV_ORDER_TOUR };
enum class Format : uint32_t { wkt = PCV_FORMAT_WKT, geojson = PCV_FORMAT_GEOJSON, wkb = PCV_FORMAT_WKB };
enum class Role : uint32_t { material = PCV_ROLE_MATERIAL, cut_out = PCV_ROLE_CUT_OUT };
enum class StraightVertices : uint32_t { keep = PCV_STRAIGHT_VERTICES_KEEP, drop = PCV_STRAIGHT_VERTICES_DROP };

using Contact = pcv_contact;
using Fault = pcv_fault;
inline constexpr size_t no_piece = PCV_NO_PIECE;

struct Point {
    double x, y;
    friend bool operator==(Point a, Point b) { return std::equal_to<>()(a.x, b.x) && std::equal_to<>()(a.y, b.y); }
    friend bool operator!=(Point a, Point b) { return !(a == b); }
};

struct Point3 {
    double x, y, z;
    friend bool operator==(Point3 a, Point3 b) { return Point{a.x, a.y} == Point{b.x, b.y} && std::equal_to<>()(a.z, b.z); }
    friend bool operator!=(Point3 a, Point3 b) { return !(a == b); }
};

/// The lower left corner, then the upper right one.
template <class Coordinate = double> struct Box {
    Coordinate x0, y0, x1, y1;
};

/// A place in the input. Ring 0 is the shell, and an edge leaves the ring's point of the same index.
struct Location {
    size_t ring, edge;
    Point point;
};

class Error : public std::runtime_error {
public:
    Error(StatusCode status, const std::string &message, std::optional<Location> location = std::nullopt,
          std::optional<size_t> shape = std::nullopt)
        : std::runtime_error(message), status_(status), location_(location), shape_(shape) {}

    StatusCode status() const noexcept { return status_; }
    const std::optional<Location> &location() const noexcept { return location_; }
    /// In a layer, the shape that is at fault: all count from 0 as they were added.
    const std::optional<size_t> &shape() const noexcept { return shape_; }

private:
    StatusCode status_;
    std::optional<Location> location_;
    std::optional<size_t> shape_;
};

/// An array that a handle lends.
template <class T> class Span {
public:
    Span(const T *data, size_t size) : data_(data), size_(data ? size : 0) {}
    const T *data() const { return data_; }
    size_t size() const { return size_; }
    const T *begin() const { return data_; }
    const T *end() const { return data_ + size_; }
    const T &operator[](size_t index) const { return data_[index]; }

private:
    const T *data_;
    size_t size_;
};

/// The release of the loaded library.
inline std::string_view version() { return pcv_version(); }

/// Such as "monotone-min", or empty for an unknown method.
inline std::string_view name(Method method) {
    const char *text = pcv_method_name(pcv_method(method));
    return text ? text : "";
}

inline Shape shape_of(Method method) { return Shape(pcv_method_shape(pcv_method(method))); }

/// Whether a piece may have corners that are no vertices of the polygon.
inline bool adds_points(Method method) { return pcv_method_adds_points(pcv_method(method)); }

inline std::vector<Method> methods() {
    std::vector<Method> all;
    for (pcv_method method = 1; pcv_method_name(method); method++) all.push_back(Method(method));
    return all;
}

inline Method method_from_name(std::string_view text) {
    std::string known;
    for (Method method : methods()) {
        if (name(method) == text) return method;
        known.append(known.empty() ? "" : ", ").append(name(method));
    }
    throw Error(StatusCode::invalid_argument,
                "invalid argument: unknown method \"" + std::string(text) + "\"; the methods are " + known);
}

/// A row of the library's table of options, as the pcv_option_ calls give it.
struct OptionInfo {
    std::string name, kind, default_value, range, help;
    /// Those on which it has an effect.
    std::vector<Method> methods;
};

inline std::vector<OptionInfo> option_table() {
    std::vector<OptionInfo> all;
    for (size_t option = 0; pcv_option_name(option); option++) {
        all.push_back({pcv_option_name(option), pcv_option_kind(option), pcv_option_default(option),
                       pcv_option_range(option), pcv_option_help(option), {}});
        for (Method method : methods())
            if (pcv_method_heeds(pcv_method(method), option)) all.back().methods.push_back(method);
    }
    return all;
}

// ---------------------------------------------------------------------------------------------------------
// The caller's own points and boxes
// ---------------------------------------------------------------------------------------------------------

/// `get` returns a point's two coordinates. A result is made as `P{x, y}`.
template <class P, class = void> struct point_traits {
    static auto get(const P &point) {
        const auto &[x, y] = point;
        return std::pair(x, y);
    }
};

template <class P> struct point_traits<P, std::enable_if_t<std::is_arithmetic_v<decltype(P::x)>>> {
    static auto get(const P &point) { return std::pair(point.x, point.y); }
};

template <class P> struct point_traits<P, std::void_t<decltype(std::declval<const P &>().x())>> {
    static auto get(const P &point) { return std::pair(point.x(), point.y()); }
};

/// `get` returns the three coordinates of a point in space. A result is made as `P{x, y, z}`.
template <class P, class = void> struct point3_traits {
    static auto get(const P &point) {
        const auto &[x, y, z] = point;
        return std::array{x, y, z};
    }
};

template <class P> struct point3_traits<P, std::enable_if_t<std::is_arithmetic_v<decltype(P::z)>>> {
    static auto get(const P &point) { return std::array{point.x, point.y, point.z}; }
};

template <class P> struct point3_traits<P, std::void_t<decltype(std::declval<const P &>().z())>> {
    static auto get(const P &point) { return std::array{point.x(), point.y(), point.z()}; }
};

/// `get` returns two opposite corners as a Box. A result is made as `B{x0, y0, x1, y1}`.
template <class B, class = void> struct box_traits {
    static auto get(const B &box) {
        const auto &[x0, y0, x1, y1] = box;
        return Box<std::decay_t<decltype(x0)>>{x0, y0, x1, y1};
    }
};

/// Boost.Polygon's accessors are found through their argument, so nothing of it is included here.
template <class B> struct box_traits<B, std::void_t<decltype(xl(std::declval<const B &>()))>> {
    static auto get(const B &box) { return Box<std::decay_t<decltype(xl(box))>>{xl(box), yl(box), xh(box), yh(box)}; }
};

namespace detail {

template <class P> using coordinate_of = decltype(point_traits<P>::get(std::declval<const P &>()).first);
template <class Range> using if_range = decltype(std::begin(std::declval<Range &>()));
template <class B> using box_coordinate_of = decltype(box_traits<B>::get(std::declval<const B &>()).x0);

template <class T, class = void> inline constexpr bool has_holes = false;
template <class T> inline constexpr bool has_holes<T, std::void_t<decltype(std::declval<const T &>().begin_holes())>> = true;

template <auto Free> struct Deleter {
    template <class T> void operator()(T *handle) const noexcept { Free(handle); }
};
template <class T, auto Free> using Handle = std::unique_ptr<T, Deleter<Free>>;

/// For the calls that have no solver to keep a message.
inline void require(pcv_status status) {
    switch (status) {
    case PCV_OK: return;
    case PCV_INVALID_ARGUMENT:
        throw Error(StatusCode(status), "invalid argument: an index out of range, a box that is no rectangle, "
                                    "or a handle that was moved from");
    case PCV_LIMIT_EXCEEDED: throw Error(StatusCode(status), "limit exceeded: too many points to store at once");
    case PCV_OUT_OF_MEMORY: throw Error(StatusCode(status), "out of memory");
    default: throw Error(StatusCode(status), pcv_status_name(status));
    }
}

template <class T> T *allocated(T *handle) {
    require(handle ? PCV_OK : PCV_OUT_OF_MEMORY);
    return handle;
}

/// Asks `fill(buffer, capacity, &count)` for its size and then for its items, of `width` elements each.
template <class Buffer, class Fill> Buffer read(size_t width, Fill fill) {
    size_t count = 0;
    require(fill(nullptr, 0, &count));
    Buffer buffer(width * count, typename Buffer::value_type());
    require(fill(buffer.data(), count, &count));
    return buffer;
}

template <class Fill> std::string read_text(Fill fill) {
    auto text = read<std::string>(1, fill);
    text.pop_back();
    return text;
}

template <class Coordinate> Coordinate narrow(double value) {
    if constexpr (std::is_integral_v<Coordinate>) {
        using limits = std::numeric_limits<Coordinate>;
        const bool fits = value >= double(limits::min()) && value < double(limits::max()) + 1;
        if (!fits || std::not_equal_to<>()(double(Coordinate(value)), value))
            throw Error(StatusCode::off_grid, "off grid: the integer type cannot hold " + std::to_string(value));
    }
    return Coordinate(value);
}

template <class Coordinate> double widen(Coordinate value) {
    if constexpr (std::is_integral_v<Coordinate> && std::numeric_limits<Coordinate>::digits > 53) {
        constexpr Coordinate most = Coordinate(1) << 53;
        if (value > most || (std::is_signed_v<Coordinate> && value < -most))
            throw Error(StatusCode::invalid_polygon, "invalid polygon: an integer coordinate has a magnitude over 2^53");
    }
    return double(value);
}

template <class P> std::vector<P> to_points(const std::vector<double> &xy) {
    std::vector<P> points;
    points.reserve(xy.size() / 2);
    for (size_t k = 0; k < xy.size(); k += 2)
        points.push_back(P{narrow<coordinate_of<P>>(xy[k]), narrow<coordinate_of<P>>(xy[k + 1])});
    return points;
}

template <class Ring> void append_xy(std::vector<double> &xy, Ring &&ring) {
    for (const auto &point : ring) {
        const auto [x, y] = point_traits<std::remove_cv_t<std::remove_reference_t<decltype(point)>>>::get(point);
        xy.push_back(widen(x));
        xy.push_back(widen(y));
    }
}

template <class Ring> void append_xyz(std::vector<double> &xyz, Ring &&ring) {
    for (const auto &point : ring)
        for (const auto coordinate : point3_traits<std::remove_cv_t<std::remove_reference_t<decltype(point)>>>::get(point))
            xyz.push_back(widen(coordinate));
}

/// The flat arrays that a batch is solved from, with points of two or three coordinates.
template <size_t Width> struct Rings {
    std::vector<double> points;
    std::vector<size_t> ring_starts{0}, polygon_starts{0};

    size_t size() const noexcept { return polygon_starts.empty() ? 0 : polygon_starts.size() - 1; }

    template <class Ring> void add(Ring &ring, bool is_shell) {
        if (size() == 0 && !is_shell) throw Error(StatusCode::invalid_argument, "invalid argument: a hole needs a polygon");
        if (size() == 0) *this = Rings();
        // Whatever a ring that threw has left behind is dropped here.
        ring_starts.resize(polygon_starts.back() + 1);
        points.resize(Width * ring_starts.back());
        if constexpr (Width == 2) append_xy(points, ring);
        else append_xyz(points, ring);
        ring_starts.push_back(points.size() / Width);
        if (is_shell) polygon_starts.push_back(0);
        polygon_starts.back() = ring_starts.size() - 1;
    }
};

/// Walks anything that has operator[].
template <class Owner> class Iterator {
public:
    using iterator_category = std::input_iterator_tag;
    using value_type = decltype(std::declval<const Owner &>()[0]);
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = value_type;

    Iterator() = default;
    Iterator(const Owner *owner, size_t index) : owner_(owner), index_(index) {}
    value_type operator*() const { return (*owner_)[index_]; }
    Iterator &operator++() { return *this = {owner_, index_ + 1}; }
    Iterator operator++(int) { return {owner_, index_++}; }
    bool operator==(const Iterator &other) const { return index_ == other.index_; }
    bool operator!=(const Iterator &other) const { return index_ != other.index_; }

private:
    const Owner *owner_ = nullptr;
    size_t index_ = 0;
};

} // namespace detail

// ---------------------------------------------------------------------------------------------------------
// Input
// ---------------------------------------------------------------------------------------------------------

/// A shell and its holes, each in either orientation, closed or not.
class Polygon {
public:
    template <class Ring, class = detail::if_range<Ring>> explicit Polygon(Ring &&shell) {
        std::vector<double> xy;
        detail::append_xy(xy, shell);
        pcv_polygon *made = nullptr;
        detail::require(pcv_polygon_new(xy.data(), xy.size() / 2, &made));
        handle_.reset(made);
    }
    Polygon(std::initializer_list<Point> shell) : Polygon(Span<Point>(shell.begin(), shell.size())) {}

    template <class Ring = std::initializer_list<Point>> Polygon &add_hole(Ring &&hole) {
        std::vector<double> xy;
        detail::append_xy(xy, hole);
        detail::require(pcv_polygon_add_hole(handle_.get(), xy.data(), xy.size() / 2));
        return *this;
    }

    const pcv_polygon *get() const noexcept { return handle_.get(); }

private:
    detail::Handle<pcv_polygon, pcv_polygon_free> handle_;
};

/// Many polygons in the flat arrays that a batch is solved from.
class Polygons {
public:
    /// Starts another polygon.
    template <class Ring = std::initializer_list<Point>> Polygons &add(Ring &&shell) {
        flat_.add(shell, true);
        return *this;
    }

    /// Adds to the last polygon.
    template <class Ring = std::initializer_list<Point>> Polygons &add_hole(Ring &&hole) {
        flat_.add(hole, false);
        return *this;
    }

    size_t size() const noexcept { return flat_.size(); }

private:
    friend class Features;
    friend class Layer;
    friend class Solver;

    static Polygons copy(const double *xy, const size_t *ring_starts, const size_t *polygon_starts, size_t count) {
        Polygons polygons;
        polygons.flat_.polygon_starts.assign(polygon_starts, polygon_starts + count + 1);
        polygons.flat_.ring_starts.assign(ring_starts, ring_starts + polygon_starts[count] + 1);
        polygons.flat_.points.assign(xy, xy + 2 * polygons.flat_.ring_starts.back());
        return polygons;
    }

    detail::Rings<2> flat_;
};

/// A polygon in space, such as a wall or a roof. Its pieces wind as its shell does.
class Face {
public:
    template <class Ring, class = detail::if_range<Ring>> explicit Face(Ring &&shell) { flat_.add(shell, true); }
    Face(std::initializer_list<Point3> shell) { flat_.add(shell, true); }

    template <class Ring = std::initializer_list<Point3>> Face &add_hole(Ring &&hole) {
        flat_.add(hole, false);
        return *this;
    }

private:
    friend class Solver;

    detail::Rings<3> flat_;
};

/// Many faces, added as Polygons are.
class Faces {
public:
    template <class Ring = std::initializer_list<Point3>> Faces &add(Ring &&shell) {
        flat_.add(shell, true);
        return *this;
    }

    template <class Ring = std::initializer_list<Point3>> Faces &add_hole(Ring &&hole) {
        flat_.add(hole, false);
        return *this;
    }

    size_t size() const noexcept { return flat_.size(); }

private:
    friend class Features;
    friend class Solver;

    detail::Rings<3> flat_;
};

/// What a file holds. A row is one geometry or feature, and each of its parts a polygon of its own.
class Features {
public:
    /// Takes over a handle.
    explicit Features(pcv_features *handle) noexcept : handle_(handle) {}

    Format format() const noexcept { return Format(pcv_features_format(get())); }
    /// The number of rows.
    size_t size() const noexcept { return pcv_features_row_count(get()); }
    /// Where each row starts among the polygons, and then where the last one ends.
    Span<size_t> row_starts() const noexcept { return {pcv_features_row_starts(get()), get() ? size() + 1 : 0}; }

    /// A copy, to be solved or added to a layer.
    Polygons polygons() const {
        if (!get()) return {};
        return Polygons::copy(pcv_features_points(get()), pcv_features_ring_starts(get()),
                              pcv_features_polygon_starts(get()), pcv_features_polygon_count(get()));
    }

    /// The same with z. A face with a point that has none is refused, as if that were NaN.
    Faces faces() const {
        auto plane = polygons().flat_;
        const double *heights = pcv_features_heights(get());
        Faces faces;
        faces.flat_ = {{}, std::move(plane.ring_starts), std::move(plane.polygon_starts)};
        for (size_t k = 0; 2 * k < plane.points.size(); k++) {
            const double z = heights ? heights[k] : std::numeric_limits<double>::quiet_NaN();
            faces.flat_.points.insert(faces.flat_.points.end(), {plane.points[2 * k], plane.points[2 * k + 1], z});
        }
        return faces;
    }

    /// Why a row gave no polygon, or "".
    std::string refusal(size_t row) const { return text(pcv_features_refusal(get(), row)); }
    /// These three are JSON as it was written, or "".
    std::string id(size_t row) const { return text(pcv_features_id(get(), row)); }
    std::string properties(size_t row) const { return text(pcv_features_properties(get(), row)); }
    std::string crs() const { return text(pcv_features_crs(get())); }

    const pcv_features *get() const noexcept { return handle_.get(); }

private:
    static std::string text(const char *lent) { return lent ? lent : ""; }

    detail::Handle<pcv_features, pcv_features_free> handle_;
};

/// Shapes that may overlap and abut: the union of the material, less the union of the cut-outs.
/// They are copied, and numbered from 0 as they come. A call that throws adds none.
class Layer {
public:
    Layer() : handle_(detail::allocated(pcv_layer_new())) {}

    template <class Boxes = std::initializer_list<Box<>>> Layer &add_boxes(Boxes &&boxes, Role role = Role::material) {
        std::vector<double> corners;
        read_each(boxes, [&](const auto &box) {
            const auto [x0, y0, x1, y1] = box_traits<std::remove_cv_t<std::remove_reference_t<decltype(box)>>>::get(box);
            for (const auto coordinate : {x0, y0, x1, y1}) corners.push_back(detail::widen(coordinate));
        });
        detail::require(pcv_layer_add_boxes(handle_.get(), corners.data(), corners.size() / 4, uint32_t(role)));
        size_ += corners.size() / 4;
        return *this;
    }

    /// Takes Polygons, or a range of rings. A ring with begin_holes() and end_holes() brings its holes along.
    template <class Rings = std::initializer_list<std::initializer_list<Point>>>
    Layer &add_polygons(Rings &&polygons, Role role = Role::material) {
        if constexpr (std::is_same_v<std::decay_t<Rings>, Polygons>) {
            return add_flat(polygons, role);
        } else {
            Polygons flat;
            read_each(polygons, [&](const auto &polygon) {
                flat.add(polygon);
                if constexpr (detail::has_holes<std::decay_t<decltype(polygon)>>)
                    for (auto hole = polygon.begin_holes(); hole != polygon.end_holes(); ++hole) flat.add_hole(*hole);
            });
            return add_flat(flat, role);
        }
    }

    /// The number of shapes, which is the index that the next one gets.
    size_t size() const noexcept { return handle_ ? size_ : 0; }
    const pcv_layer *get() const noexcept { return handle_.get(); }

private:
    template <class Shapes, class Read> void read_each(Shapes &shapes, Read read) const {
        size_t index = size_;
        try {
            for (const auto &shape : shapes) read(shape), index++;
        } catch (const Error &error) {
            throw Error(error.status(), error.what() + (", at shape " + std::to_string(index)), std::nullopt, index);
        }
    }

    Layer &add_flat(const Polygons &polygons, Role role) {
        const auto &flat = polygons.flat_;
        detail::require(pcv_layer_add_polygons(handle_.get(), flat.points.data(), flat.ring_starts.data(),
                                               flat.polygon_starts.data(), flat.size(), uint32_t(role)));
        size_ += flat.size();
        return *this;
    }

    detail::Handle<pcv_layer, pcv_layer_free> handle_;
    size_t size_ = 0;
};

// ---------------------------------------------------------------------------------------------------------
// Results
// ---------------------------------------------------------------------------------------------------------

/// A run of pieces, as indices into the caller's own points. It is valid while its partition or batch lives.
class Mesh {
public:
    Mesh(const pcv_mesh *mesh, size_t first, size_t end) : mesh_(mesh), first_(first), end_(end) {}

    size_t size() const noexcept { return end_ - first_; }

    /// The input points as they were given, then the added ones, as x, y pairs.
    Span<double> xy() const { return {pcv_mesh_points(mesh_), 2 * pcv_mesh_point_count(mesh_)}; }

    /// The points of faces in space as they were given, as x, y, z triples. Any other mesh has none.
    Span<double> xyz() const { return {pcv_mesh_points_xyz(mesh_), 3 * pcv_mesh_point_count(mesh_)}; }

    /// Where the grid has moved the outline, four numbers a point: its true place, and its place on the pieces.
    /// Like the points, these and the two areas belong to the whole batch.
    Span<double> moved_xy() const { return {pcv_mesh_moved_points(mesh_), 4 * pcv_mesh_moved_count(mesh_)}; }
    double area_gained() const noexcept { return pcv_mesh_area_gained(mesh_); }
    double area_lost() const noexcept { return pcv_mesh_area_lost(mesh_); }

    /// The corners of all pieces, one piece after the other.
    Span<uint32_t> indices() const { return corners(first_, end_); }

    /// The corners of one piece.
    Span<uint32_t> indices(size_t index) const {
        detail::require(index < size() ? PCV_OK : PCV_INVALID_ARGUMENT);
        return corners(first_ + index, first_ + index + 1);
    }

    template <class P = Point> std::vector<P> piece(size_t index) const {
        const double *points = pcv_mesh_points(mesh_);
        std::vector<double> flat;
        flat.reserve(2 * indices(index).size());
        for (size_t corner : indices(index)) flat.insert(flat.end(), points + 2 * corner, points + 2 * corner + 2);
        return detail::to_points<P>(flat);
    }

    /// One piece of a face in space.
    template <class P = Point3> std::vector<P> piece_xyz(size_t index) const {
        using Coordinate = typename decltype(point3_traits<P>::get(std::declval<const P &>()))::value_type;
        constexpr auto narrow = detail::narrow<Coordinate>;
        const Span<double> points = xyz();
        if (!points.data()) throw Error(StatusCode::invalid_argument, "invalid argument: only faces in space have a z");
        std::vector<P> piece;
        for (size_t k : indices(index))
            piece.push_back(P{narrow(points[3 * k]), narrow(points[3 * k + 1]), narrow(points[3 * k + 2])});
        return piece;
    }

    /// Every piece must be an axis-parallel rectangle.
    template <class Coordinate = double> std::vector<Box<Coordinate>> boxes() const {
        return rectangles<Box<Coordinate>>();
    }

    /// The same, as the caller's own type of box.
    template <class B> std::vector<B> rectangles() const {
        constexpr size_t run = 256;
        constexpr auto narrow = detail::narrow<detail::box_coordinate_of<B>>;
        std::vector<B> all;
        all.reserve(size());
        for (size_t first = first_, count = 0; first < end_; first += count) {
            double corners[4 * run];
            detail::require(pcv_mesh_boxes(mesh_, first, std::min(first + run, end_), corners, run, &count));
            for (const double *box = corners; box < corners + 4 * count; box += 4)
                all.push_back(B{narrow(box[0]), narrow(box[1]), narrow(box[2]), narrow(box[3])});
        }
        return all;
    }

    std::string wkt() const {
        return detail::read_text([&](auto... buffer) { return pcv_mesh_wkt(mesh_, first_, end_, buffer...); });
    }

    std::vector<Point> operator[](size_t index) const { return piece(index); }
    detail::Iterator<Mesh> begin() const { return {this, 0}; }
    detail::Iterator<Mesh> end() const { return {this, size()}; }

private:
    friend class Picture;

    Span<uint32_t> corners(size_t first, size_t end) const {
        const uint32_t *starts = pcv_mesh_starts(mesh_);
        if (!starts) return {nullptr, 0};
        return {pcv_mesh_indices(mesh_) + starts[first], starts[end] - starts[first]};
    }

    const pcv_mesh *mesh_;
    size_t first_, end_;
};

/// The pieces of one polygon. It outlives its solver and its polygon.
class Partition {
public:
    /// Takes over a handle.
    explicit Partition(pcv_partition *handle) noexcept : handle_(handle) {}

    size_t size() const noexcept { return pcv_partition_count(get()); }
    size_t lower_bound() const noexcept { return pcv_partition_lower_bound(get()); }
    bool is_repaired() const noexcept { return pcv_partition_is_repaired(get()); }

    Point direction() const {
        Point scan{};
        detail::require(pcv_partition_direction(get(), &scan.x, &scan.y));
        return scan;
    }

    template <class P = Point> std::vector<P> piece(size_t index) const {
        return detail::to_points<P>(detail::read<std::vector<double>>(
            2, [&](auto... buffer) { return pcv_partition_piece(get(), index, buffer...); }));
    }

    template <class Coordinate = double> std::vector<Box<Coordinate>> boxes() const {
        return mesh().boxes<Coordinate>();
    }

    template <class B> std::vector<B> rectangles() const { return mesh().rectangles<B>(); }

    std::vector<Contact> adjacency() const {
        return detail::read<std::vector<Contact>>(
            1, [&](auto... buffer) { return pcv_partition_adjacency(get(), buffer...); });
    }

    Mesh mesh() const & {
        const pcv_mesh *lent = nullptr;
        detail::require(pcv_partition_mesh(get(), &lent));
        return {lent, 0, size()};
    }
    Mesh mesh() const && = delete;

    std::vector<Point> operator[](size_t index) const { return piece(index); }
    detail::Iterator<Partition> begin() const { return {this, 0}; }
    detail::Iterator<Partition> end() const { return {this, size()}; }
    const pcv_partition *get() const noexcept { return handle_.get(); }

private:
    detail::Handle<pcv_partition, pcv_partition_free> handle_;
};

/// How one polygon of a batch fared. A refused one has an error and no pieces.
struct Solution {
    Mesh pieces;
    size_t lower_bound;
    Point direction;
    bool is_repaired;
    std::optional<Error> error;
};

/// The solution of each of many polygons, or of each part of a layer. It outlives its solver and its input.
class Batch {
public:
    /// Takes over a handle.
    explicit Batch(pcv_batch *handle) noexcept : handle_(handle) {}

    size_t size() const noexcept { return pcv_batch_polygon_count(get()); }
    size_t failure_count() const noexcept { return pcv_batch_failure_count(get()); }

    /// The pieces of all polygons, in order.
    Mesh mesh() const & { return {pcv_batch_mesh(get()), 0, pcv_batch_piece_count(get())}; }
    Mesh mesh() const && = delete;

    Solution operator[](size_t polygon) const {
        detail::require(polygon < size() ? PCV_OK : PCV_INVALID_ARGUMENT);
        const uint32_t *starts = pcv_batch_polygon_starts(get()) + polygon;
        const double *scan = pcv_batch_directions(get()) + 2 * polygon;
        return {Mesh(pcv_batch_mesh(get()), starts[0], starts[1]), pcv_batch_lower_bounds(get())[polygon],
                Point{scan[0], scan[1]}, pcv_batch_repaired(get())[polygon], error(polygon)};
    }

    /// The rings of one part of a layer: its shell, counter-clockwise, and then its holes, clockwise.
    template <class P = Point> std::vector<std::vector<P>> outline(size_t part) const {
        const size_t *parts = pcv_batch_outline_polygon_starts(get()), *starts = pcv_batch_outline_ring_starts(get());
        if (!parts) throw Error(StatusCode::invalid_argument, "invalid argument: only a layer's batch has outlines");
        detail::require(part < size() ? PCV_OK : PCV_INVALID_ARGUMENT);
        const double *xy = pcv_mesh_points(pcv_batch_mesh(get()));
        std::vector<std::vector<P>> rings;
        for (size_t ring = parts[part]; ring < parts[part + 1]; ring++)
            rings.push_back(detail::to_points<P>(std::vector(xy + 2 * starts[ring], xy + 2 * starts[ring + 1])));
        return rings;
    }

    /// All pieces as a file. With the `source` that was solved, GeoJSON keeps ids and properties.
    /// `flags` is a sum of PCV_WRITE_ values.
    std::string write(Format format, const Features *source = nullptr, uint32_t flags = 0) const {
        return detail::read_text([&](auto... buffer) {
            return pcv_batch_write(get(), source ? source->get() : nullptr, 0, size(), uint32_t(format), flags, buffer...);
        });
    }

    detail::Iterator<Batch> begin() const { return {this, 0}; }
    detail::Iterator<Batch> end() const { return {this, size()}; }
    const pcv_batch *get() const noexcept { return handle_.get(); }

private:
    std::optional<Error> error(size_t polygon) const {
        const pcv_status status = pcv_batch_status(get(), polygon);
        if (status == PCV_OK) return std::nullopt;
        Location at{};
        const bool has_place = pcv_batch_error_location(get(), polygon, &at.ring, &at.edge, &at.point.x, &at.point.y);
        return Error(StatusCode(status), pcv_batch_error(get(), polygon), has_place ? std::optional(at) : std::nullopt);
    }

    detail::Handle<pcv_batch, pcv_batch_free> handle_;
};

/// Pieces drawn as SVG, in a grid of panels.
class Picture {
public:
    explicit Picture(size_t columns = 1) : handle_(detail::allocated(pcv_picture_new(columns))) {}

    Picture &add(const Mesh &pieces, const std::string &caption = "") {
        detail::require(pcv_picture_add(handle_.get(), pieces.mesh_, pieces.first_, pieces.end_, caption.c_str()));
        return *this;
    }

    std::string svg() const {
        return detail::read_text([&](auto... buffer) { return pcv_picture_svg(handle_.get(), buffer...); });
    }

private:
    detail::Handle<pcv_picture, pcv_picture_free> handle_;
};

// ---------------------------------------------------------------------------------------------------------
// Solving
// ---------------------------------------------------------------------------------------------------------

/// Options and reusable scratch memory. One thread at a time.
class Solver {
public:
    /// Told the input points that are done, and their total. It cancels by returning false, or by throwing.
    using Progress = std::function<bool(size_t done, size_t total)>;

    Solver() : handle_(detail::allocated(pcv_solver_new())) {}

    /// Sets any option from text, such as "0.5", "3,4" or "non-zero". Numbers do not depend on the locale.
    Solver &set_option(const std::string &option, const std::string &value) {
        if ((option + value).find('\0') != std::string::npos)
            throw Error(StatusCode::invalid_argument, "invalid argument: an option's name or value has a NUL in it");
        return call(pcv_solver_set_option, option.c_str(), value.c_str());
    }

    Solver &set_direction(double dx, double dy) { return call(pcv_solver_set_direction, dx, dy); }
    Solver &set_angle(double degrees) { return call(pcv_solver_set_angle, degrees); }
    Solver &set_tolerance(double length) { return call(pcv_solver_set_tolerance, length); }
    Solver &set_straight_vertices(StraightVertices choice) {
        return call(pcv_solver_set_straight_vertices, uint32_t(choice));
    }
    Solver &set_threads(size_t threads) { return call(pcv_solver_set_threads, threads); }
    Solver &set_fairing(uint32_t passes) { return call(pcv_solver_set_fairing, passes); }
    Solver &set_repair(Repair fill) { return call(pcv_solver_set_repair, uint32_t(fill)); }
    Solver &set_max_vertices(size_t most) { return call(pcv_solver_set_max_vertices, most); }
    Solver &set_sliver_width(double width) { return call(pcv_solver_set_sliver_width, width); }
    Solver &set_max_size(double size) { return call(pcv_solver_set_max_size, size); }
    Solver &set_grid(double step) { return call(pcv_solver_set_grid, step); }
    Solver &set_order(Order order) { return call(pcv_solver_set_order, uint32_t(order)); }
    Solver &set_work_limit(uint64_t steps) { return call(pcv_solver_set_work_limit, steps); }

    /// An empty function removes the callback.
    Solver &set_progress(Progress progress) {
        auto listener = progress ? std::make_unique<Listener>(Listener{std::move(progress), nullptr}) : nullptr;
        call(pcv_solver_set_progress, listener ? &Listener::report : nullptr, listener.get());
        listener_ = std::move(listener);
        return *this;
    }

    Partition solve(const Polygon &polygon, Method method = Method::monotone_min) {
        pcv_partition *made = nullptr;
        call(pcv_solve, polygon.get(), pcv_method(method), &made);
        return Partition(made);
    }

    /// A bad polygon fails alone, and is not thrown.
    Batch solve(const Polygons &polygons, Method method = Method::monotone_min) {
        const auto &flat = polygons.flat_;
        return solve(flat.points.data(), flat.ring_starts.data(), flat.polygon_starts.data(), flat.size(), method);
    }

    /// The method must add no points. Mesh::xyz and Mesh::piece_xyz give the points back whole.
    Partition solve(const Face &face, Method method) {
        const auto &flat = face.flat_;
        pcv_partition *made = nullptr;
        call(pcv_solve_face, flat.points.data(), flat.ring_starts.data(), flat.size() ? flat.polygon_starts[1] : 0,
             pcv_method(method), &made);
        return Partition(made);
    }

    /// The same for many. A bad face fails alone, and is not thrown.
    Batch solve(const Faces &faces, Method method) {
        const auto &flat = faces.flat_;
        pcv_batch *made = nullptr;
        call(pcv_solve_faces, flat.points.data(), flat.ring_starts.data(), flat.polygon_starts.data(), flat.size(),
             pcv_method(method), &made);
        return Batch(made);
    }

    /// Merges the shapes, and cuts each connected part. An invalid shape is thrown. A refused part fails alone.
    Batch solve(const Layer &layer, Method method = Method::monotone_min) {
        pcv_batch *made = nullptr;
        call(pcv_solve_layer, layer.get(), pcv_method(method), &made);
        return Batch(made);
    }

    /// The caller's own arrays of double, int32_t or int64_t, as pcv_solve_batch takes them.
    template <class Coordinate>
    Batch solve(const Coordinate *xy, const size_t *ring_starts, const size_t *polygon_starts, size_t polygon_count,
                Method method = Method::monotone_min) {
        pcv_batch *made = nullptr;
        call(batch_call(xy), xy, ring_starts, polygon_starts, polygon_count, pcv_method(method), &made);
        return Batch(made);
    }

    /// Vertices that together see the whole polygon.
    template <class P = Point> std::vector<P> place_guards(const Polygon &polygon) {
        return detail::to_points<P>(detail::read<std::vector<double>>(2, [&](auto... buffer) {
            call(pcv_place_guards, polygon.get(), buffer...);
            return PCV_OK;
        }));
    }

    /// What is wrong with a range of pieces as a partition of the polygon, if anything is.
    template <class Pieces>
    std::optional<Fault> check(const Polygon &polygon, Pieces &&pieces, Shape shape, bool may_add_points = true) {
        detail::Rings<2> flat;
        for (const auto &piece : pieces) flat.add(piece, true);
        Fault fault{};
        call(pcv_check, polygon.get(), flat.points.data(), flat.ring_starts.data(), flat.size(), pcv_shape(shape),
             may_add_points, &fault);
        return fault.flaw == PCV_FLAW_NONE ? std::nullopt : std::optional(fault);
    }

    /// Each part of a geometry becomes a polygon of its own.
    Polygons read_wkt(std::string_view text) {
        pcv_wkt *made = nullptr;
        call(pcv_wkt_read, text.data(), text.size(), &made);
        const detail::Handle<pcv_wkt, pcv_wkt_free> owner(made);
        return Polygons::copy(pcv_wkt_points(made), pcv_wkt_ring_starts(made), pcv_wkt_polygon_starts(made),
                              pcv_wkt_polygon_count(made));
    }

    /// Reads WKT, GeoJSON or WKB, told apart by content.
    Features read(std::string_view bytes) {
        pcv_features *made = nullptr;
        call(pcv_features_read, bytes.data(), bytes.size(), &made);
        return Features(made);
    }

    pcv_solver *get() noexcept { return handle_.get(); }

private:
    /// An exception must not unwind through the library, so it waits here until the call has returned.
    struct Listener {
        Progress progress;
        std::exception_ptr thrown;

        static int32_t report(void *context, size_t done, size_t total) noexcept {
            auto &listener = *static_cast<Listener *>(context);
            try {
                return !listener.progress(done, total);
            } catch (...) {
                listener.thrown = std::current_exception();
                return 1;
            }
        }
    };

    static auto batch_call(const double *) { return pcv_solve_batch; }
    static auto batch_call(const int32_t *) { return pcv_solve_batch_i32; }
    static auto batch_call(const int64_t *) { return pcv_solve_batch_i64; }

    template <class Function, class... Arguments> Solver &call(Function function, Arguments... arguments) {
        const pcv_status status = function(get(), arguments...);
        if (status == PCV_OK) return *this;
        if (listener_ && listener_->thrown) std::rethrow_exception(std::exchange(listener_->thrown, nullptr));
        if (!handle_) detail::require(status);
        Location at{};
        const bool has_place = pcv_solver_error_location(get(), &at.ring, &at.edge, &at.point.x, &at.point.y);
        size_t shape = 0;
        const bool has_shape = pcv_solver_error_shape(get(), &shape);
        throw Error(StatusCode(status), pcv_solver_error(get()), has_place ? std::optional(at) : std::nullopt,
                    has_shape ? std::optional(shape) : std::nullopt);
    }

    detail::Handle<pcv_solver, pcv_solver_free> handle_;
    std::unique_ptr<Listener> listener_;
};

/// One polygon with the default options. Keep a Solver for many.
inline Partition partition(const Polygon &polygon, Method method = Method::monotone_min) {
    return Solver().solve(polygon, method);
}

} // namespace polycleave

#endif // POLYCLEAVE_HPP
