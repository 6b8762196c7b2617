// A software-rendered 320x200 frame in a resizable SDL2 window. Keys 1, 2 and 3 pick the filter; space pauses.
#include <SDL.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <upres/upres.hpp>
#include <vector>

namespace {

constexpr int width = 320;
constexpr int height = 200;

/// Stands in for the game: an anti-aliased wheel of orange spokes on blue, as 0x00RRGGBB.
void render(std::vector<std::uint32_t>& frame, float turn) {
    std::uint32_t* pixel = frame.data();
    for (int y = -height / 2; y < height / 2; ++y) {
        for (int x = -width / 2; x < width / 2; ++x) {
            const auto radius = static_cast<float>(std::hypot(x, y));
            const float inside_spoke = radius * std::sin(12 * (static_cast<float>(std::atan2(y, x)) + turn)) / 12;
            const float cover = std::clamp(0.5F + std::min(inside_spoke, 90 - radius), 0.0F, 1.0F);
            const auto mix = [&](float ground, float ink) { return std::lround(ground + (ink - ground) * cover); };
            *pixel++ = static_cast<std::uint32_t>(mix(16, 255) << 16 | mix(32, 180) << 8 | mix(80, 60));
        }
    }
}

/// SDL names a word's bits from the top, and upres names bytes in memory order. This is for a little-endian CPU.
std::optional<upres::Format> format_of(const SDL_Surface& surface) {
    switch (surface.format->format) {
        case SDL_PIXELFORMAT_RGB888:
        case SDL_PIXELFORMAT_ARGB8888: return upres::Format::bgrx8;
        case SDL_PIXELFORMAT_BGR888:
        case SDL_PIXELFORMAT_ABGR8888: return upres::Format::rgbx8;
        case SDL_PIXELFORMAT_RGB565: return upres::Format::rgb565;
        default: return std::nullopt;
    }
}

int fail(const char* message) {
    SDL_LogError(SDL_LOG_CATEGORY_APPLICATION, "%s", message);
    SDL_Quit();
    return 1;
}

}  // namespace

int main(int /*argc*/, char** /*argv*/) {
    if (SDL_Init(SDL_INIT_VIDEO) != 0) return fail(SDL_GetError());
    SDL_Window* const window = SDL_CreateWindow("neural", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 2 * width,
                                                2 * height, SDL_WINDOW_RESIZABLE);
    if (window == nullptr) return fail(SDL_GetError());

    std::vector<std::uint32_t> frame(std::size_t{width} * height);
    upres::Workspace workspace;
    upres::Execution how;
    how.workspace = &workspace;
    SDL_Keycode filter = SDLK_1;
    bool paused = false;
    for (float turn = 0;; turn += paused ? 0 : 0.002F) {
        for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
            const SDL_Keycode key = event.type == SDL_KEYDOWN ? event.key.keysym.sym : SDLK_UNKNOWN;
            if (event.type == SDL_QUIT || key == SDLK_ESCAPE) {
                SDL_Quit();
                return 0;
            }
            if (key == SDLK_SPACE) paused = !paused;
            if (key < SDLK_1 || key > SDLK_3) continue;
            filter = key;
            SDL_SetWindowTitle(window, key == SDLK_1 ? "neural" : key == SDLK_2 ? "fsr" : "bilinear");
        }
        render(frame, turn);

        SDL_Surface* const surface = SDL_GetWindowSurface(window);  // a new one after each resize
        if (surface == nullptr) return fail(SDL_GetError());
        const std::optional<upres::Format> format = format_of(*surface);
        if (!format) return fail("this example does not know the window's pixel format");

        const auto in = upres::view(frame.data(), upres::Format::bgrx8, width, height);
        const auto out = upres::view(surface->pixels, *format, surface->w, surface->h, surface->pitch);
        const upres::Status status = filter == SDLK_1   ? upres::neural(in, out, {}, how)
                                     : filter == SDLK_2 ? upres::fsr(in, out, {}, how)
                                                        : upres::bilinear(in, out, {}, how);
        if (!status.ok()) return fail(status.message());
        SDL_UpdateWindowSurface(window);
        SDL_Delay(10);
    }
}
