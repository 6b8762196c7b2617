#include "sheet.hpp"

#include <stb_easy_font.h>

#include <algorithm>
#include <cstdio>
#include <glm/common.hpp>

#include "scene/draw.hpp"

namespace demo {
namespace {

const glm::u8vec3 paper(24, 26, 30);
const glm::u8vec3 ink(235, 235, 235);
const glm::u8vec3 marker(255, 40, 160);
constexpr int gap = 4;

/// Only what lies inside the picture is drawn.
void fill(Picture& picture, upres::Rect rect, glm::u8vec3 colour) {
    for (int y = std::max(rect.y, 0); y < std::min(rect.y + rect.height, picture.size.height); ++y) {
        for (int x = std::max(rect.x, 0); x < std::min(rect.x + rect.width, picture.size.width); ++x) {
            picture[{x, y}] = colour;
        }
    }
}

void outline(Picture& picture, upres::Rect rect) {
    for (const int y : {rect.y, rect.y + rect.height - 1}) fill(picture, {rect.x, y, rect.width, 1}, marker);
    for (const int x : {rect.x, rect.x + rect.width - 1}) fill(picture, {x, rect.y, 1, rect.height}, marker);
}

void paste(Picture& onto, const Picture& picture, glm::ivec2 corner) {
    for (int y = 0; y < picture.size.height; ++y) {
        std::copy_n(&picture[{0, y}], picture.size.width, &onto[corner + glm::ivec2(0, y)]);
    }
}

void write(Picture& picture, std::string text, glm::ivec2 corner) {
    struct Vertex {
        float x, y, z;
        unsigned char colour[4];
    };
    constexpr float scale = 2;
    std::vector<Vertex> vertices(64 * text.size());  // a letter has fewer than 16 strokes
    const int strokes = stb_easy_font_print(0, 0, text.data(), nullptr, vertices.data(),
                                            static_cast<int>(vertices.size() * sizeof(Vertex)));
    for (std::size_t i = 0; i < static_cast<std::size_t>(strokes); ++i) {
        const glm::ivec2 from(vertices[4 * i].x * scale, vertices[4 * i].y * scale);
        const glm::ivec2 to(vertices[4 * i + 2].x * scale, vertices[4 * i + 2].y * scale);
        fill(picture, {corner.x + from.x, corner.y + from.y, to.x - from.x, to.y - from.y}, ink);
    }
}

/// One after another, in `direction`.
Picture joined(const std::vector<Picture>& pictures, glm::ivec2 direction) {
    std::vector<glm::ivec2> corners{glm::ivec2(0)};
    glm::ivec2 extent(0);
    for (const Picture& picture : pictures) {
        const glm::ivec2 size(picture.size.width, picture.size.height);
        extent = max(extent, corners.back() + size);
        corners.push_back(corners.back() + (size + gap) * direction);
    }
    Picture all({extent.x, extent.y}, paper);
    for (std::size_t i = 0; i < pictures.size(); ++i) paste(all, pictures[i], corners[i]);
    return all;
}

/// As much of `size` as fits, moved inside the picture.
upres::Rect rect_around(const Picture& picture, glm::vec2 spot, upres::Size size) {
    const glm::ivec2 whole(picture.size.width, picture.size.height);
    const glm::ivec2 extent = min(glm::ivec2(size.width, size.height), whole);
    const glm::ivec2 corner = clamp(glm::ivec2(spot * glm::vec2(whole)) - extent / 2, glm::ivec2(0), whole - extent);
    return {corner.x, corner.y, extent.x, extent.y};
}

}  // namespace

Picture enlarged(const Picture& picture, glm::vec2 spot, upres::Size size, int zoom) {
    const upres::Rect rect = rect_around(picture, spot, size);
    return scene::draw({rect.width * zoom, rect.height * zoom},
                       [&](glm::ivec2 at) { return picture[glm::ivec2(rect.x, rect.y) + at / zoom]; });
}

Picture shrunk(const Picture& picture, int ratio) {
    return scene::draw({picture.size.width / ratio, picture.size.height / ratio}, [&](glm::ivec2 at) {
        const int area = ratio * ratio;
        glm::ivec3 sum(area / 2);
        for (int i = 0; i < area; ++i) sum += glm::ivec3(picture[at * ratio + glm::ivec2(i % ratio, i / ratio)]);
        return glm::u8vec3(sum / area);
    });
}

Picture labelled(const Picture& picture, const std::string& text) {
    Picture label({picture.size.width, 22}, paper);
    write(label, text, {4, 4});
    return stacked({label, picture});
}

Picture side_by_side(const std::vector<Picture>& pictures) { return joined(pictures, {1, 0}); }
Picture stacked(const std::vector<Picture>& pictures) { return joined(pictures, {0, 1}); }

Picture comparison_sheet(const Trial& trial) {
    constexpr int ratio = 3;
    constexpr int zoom = 4;
    const upres::Size crop{trial.truth.size.width / ratio / zoom, trial.truth.size.width / ratio / zoom * 3 / 4};
    const auto column = [&](const Picture& picture, const std::string& label) {
        std::vector<Picture> cells{shrunk(picture, ratio)};
        for (const glm::vec2 spot : trial.spots) {
            const upres::Rect rect = rect_around(picture, spot, crop);
            outline(cells.front(), {rect.x / ratio, rect.y / ratio, rect.width / ratio, rect.height / ratio});
            cells.push_back(enlarged(picture, spot, crop, zoom));
        }
        return labelled(stacked(cells), label);
    };
    std::vector<Picture> columns;
    for (const Result& result : trial.results) {
        char error[32];
        std::snprintf(error, sizeof error, ": %#.3g", result.error);
        columns.push_back(column(result.picture, result.filter + error));
    }
    columns.push_back(column(trial.truth, "truth"));
    return labelled(side_by_side(columns), trial.title + ". Numbers are the " + trial.measure + ".");
}

}  // namespace demo
