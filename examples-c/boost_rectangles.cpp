// From Boost.Polygon's shapes as they were drawn to the fewest rectangles, in place of its get_rectangles.

#include <boost/polygon/polygon.hpp>
#include <iostream>
#include <polycleave.hpp>

namespace gtl = boost::polygon;
using Rectangles = std::vector<gtl::rectangle_data<int>>;
using Polygons = std::vector<gtl::polygon_90_with_holes_data<int>>;

Rectangles get_fewest_rectangles(const Rectangles &boxes, const Polygons &polygons, const Rectangles &slots) {
    polycleave::Layer layer;
    layer.add_boxes(boxes).add_polygons(polygons).add_boxes(slots, polycleave::Role::cut_out);
    const auto parts = polycleave::Solver().solve(layer, polycleave::Method::rectangles_min);
    for (const auto &part : parts)
        if (part.error) throw *part.error;
    return parts.mesh().rectangles<gtl::rectangle_data<int>>();
}

int main() {
    using namespace gtl::operators;

    // A ring of metal with stubs on all sides, which neither slicing direction cuts well.
    Polygons polygons(1);
    gtl::assign(polygons[0], gtl::rectangle_data<int>(0, 0, 100, 100));
    const Rectangles slots{{20, 20, 80, 80}};
    Rectangles boxes;
    for (int at = 25; at < 70; at += 20) {
        boxes.emplace_back(at, -30, at + 5, 10);
        boxes.emplace_back(at + 8, 90, at + 13, 130);
        boxes.emplace_back(-30, at, 10, at + 5);
        boxes.emplace_back(90, at + 8, 130, at + 13);
    }
    const Rectangles fewest = get_fewest_rectangles(boxes, polygons, slots);

    gtl::polygon_90_set_data<int> merged;
    merged += boxes;
    merged += polygons;
    merged -= slots;
    Rectangles sliced;
    gtl::get_rectangles(sliced, merged);
    std::cout << "get_rectangles: " << sliced.size() << ", polycleave: " << fewest.size() << '\n';
    return gtl::equivalence(fewest, merged) ? 0 : 1;
}
