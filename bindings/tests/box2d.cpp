// Makes a Box2D shape of each line of x, y pairs, and prints its area. Box2D aborts on a shape that it refuses, or
// if it was built without assertions, puts a box in its place.

#include <box2d/box2d.h>

#include <iostream>
#include <sstream>
#include <string>
#include <vector>

int main() {
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream numbers(line);
        std::vector<b2Vec2> corners;
        for (float x, y; numbers >> x >> y;) corners.emplace_back(x, y);
        b2PolygonShape shape;
        shape.Set(corners.data(), static_cast<int32>(corners.size()));
        b2MassData mass;
        shape.ComputeMass(&mass, 1.0f);
        std::cout << mass.mass << std::endl;
    }
}
