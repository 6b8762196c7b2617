// Boxes and capsules, and a tree of bounds that finds them by ray or by place.
#pragma once

#include <cstddef>
#include <glm/glm.hpp>
#include <vector>

namespace scene {

using glm::vec2;
using glm::vec3;

enum class Material { tiles, brick, stone, timber, iron, brass, glaze, ball };

struct Ray {
    vec3 origin;
    vec3 direction;  ///< Of any length: distances along the ray are multiples of it.

    [[nodiscard]] vec3 at(float distance) const { return origin + direction * distance; }
};

struct Bounds {
    vec3 least;
    vec3 greatest;
};

/// With no radius, the box between two corners. With one, all within that of the line from `a` to `b`: a pole, a
/// column, or, where they are equal, a sphere.
struct Shape {
    Material material;
    vec3 a;
    vec3 b;
    float radius = 0;

    [[nodiscard]] Bounds bounds() const { return {glm::min(a, b) - radius, glm::max(a, b) + radius}; }
    [[nodiscard]] float distance_to(vec3 point) const;
    [[nodiscard]] vec3 normal_at(vec3 point) const;
};

struct Hit {
    float distance;
    const Shape* shape;  ///< Null for the sky.
};

class ShapeTree {
public:
    explicit ShapeTree(std::vector<Shape> shapes);

    /// The first surface within `limit`. The ray starts outside every shape.
    [[nodiscard]] Hit trace(const Ray& ray, float limit) const;

    /// Calls `visit` on each shape whose bounds pass `test`.
    template <class Test, class Visit>
    void search(const Test& test, const Visit& visit) const {
        for (std::size_t i = 0; i < nodes_.size();) {
            const Node& node = nodes_[i];
            const bool wanted = test(node.bounds);
            if (wanted && node.after == i + 1) visit(node.shape);
            i = wanted ? i + 1 : node.after;
        }
    }

private:
    /// Nodes lie in depth-first order, so a search needs no stack.
    struct Node {
        Bounds bounds;
        std::size_t after;  ///< The first node that is not below this one.
        Shape shape;        ///< Of a leaf.
    };

    void add(std::vector<Shape>::iterator first, std::vector<Shape>::iterator last);

    std::vector<Node> nodes_;
};

}  // namespace scene
