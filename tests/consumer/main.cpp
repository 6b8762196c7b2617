// Enlarges an edge between two greys, and prints the version if it came out right.
#include <cstdint>
#include <cstdio>
#include <upres/upres.hpp>

int main() {
    const std::uint8_t pixels[2][4] = {{40, 40, 200, 200}, {40, 40, 200, 200}};
    std::uint8_t result[4][8] = {};
    const upres::Status status =
        upres::neural(upres::view(&pixels[0][0], 4, 2, 1), upres::view(&result[0][0], 8, 4, 1));
    if (!status.ok() || status.backend() != upres::best_backend()) {
        std::printf("%s, on %s\n", status.message(), upres::name_of(status.backend()));
        return 1;
    }
    for (const auto& row : result) {
        if (row[0] != 40 || row[3] >= 120 || row[4] <= 120 || row[7] != 200) return 1;
    }
    std::puts(UPRES_VERSION_STRING);
    return 0;
}
