// Plays examples/sdl_window.cpp, whose calls of SDL_UpdateWindowSurface come here: it looks at each frame, and then
// presses a key or resizes the window.
#include <SDL.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <set>
#include <string>
#include <vector>

namespace {

struct Step {
    const char* title;
    int width;
    int height;
    SDL_Keycode then_press;
};

// The window takes each step's size before it: larger than the frame, narrower, and smaller on both axes.
constexpr Step steps[] = {{"neural", 640, 400, SDLK_SPACE}, {"neural", 640, 400, SDLK_2},  {"fsr", 640, 400, SDLK_3},
                          {"bilinear", 640, 400, SDLK_1},   {"neural", 1003, 557, SDLK_1}, {"neural", 250, 400, SDLK_2},
                          {"fsr", 161, 99, SDLK_ESCAPE}};

const Step* step = steps;

void require(bool holds, const char* otherwise) {
    if (holds) return;
    std::printf("FAILED: %s\n", otherwise);
    std::fflush(stdout);
    std::_Exit(1);
}

[[maybe_unused]] const int check_at_exit =
    std::atexit([] { require(step == std::end(steps), "the program ended early"); });

std::vector<Uint32> pixels_of(const SDL_Surface& surface) {
    std::vector<Uint32> pixels(static_cast<std::size_t>(surface.w * surface.h));
    require(SDL_ConvertPixels(surface.w, surface.h, surface.format->format, surface.pixels, surface.pitch,
                              SDL_PIXELFORMAT_ARGB8888, pixels.data(), 4 * surface.w) == 0,
            "the window's pixels cannot be read");
    return pixels;
}

}  // namespace

extern "C" int play_step(SDL_Window* window) {
    static std::set<std::vector<Uint32>> seen;
    require(step != std::end(steps), "escape did not end the program");
    const SDL_Surface& surface = *SDL_GetWindowSurface(window);
    const std::vector<Uint32> pixels = pixels_of(surface);
    require(SDL_GetWindowTitle(window) == std::string(step->title), "the title does not name the filter");
    require(surface.w == step->width && surface.h == step->height, "the window was not resized");
    require(pixels.front() == 0xff102050 && pixels.back() == 0xff102050, "the corners are not the ground's blue");
    require(std::count(pixels.begin(), pixels.end(), 0xffffb43c) > surface.w * surface.h / 20, "no orange spokes");
    require(seen.insert(pixels).second, "a new filter gave the same picture");

    SDL_Event press{};
    press.type = SDL_KEYDOWN;
    press.key.keysym.sym = step->then_press;
    SDL_PushEvent(&press);
    if (++step != std::end(steps)) SDL_SetWindowSize(window, step->width, step->height);
    return 0;
}
