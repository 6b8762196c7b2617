// A line on a terminal that counts frames.
#pragma once

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <string>

#include "command.hpp"
#include "files/system.hpp"

namespace upres::cli {

class Progress {
public:
    /// `total` is 0 if it is not known.
    explicit Progress(std::size_t total = 0) : total_(total) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { show_passing_line(""); }

    void show(std::size_t frames) {
        const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
        if (!is_terminal_ || seconds < next_) return;
        next_ = seconds + 0.25;
        char rate[64];
        std::snprintf(rate, sizeof rate, ", %.1f a second", static_cast<double>(frames) / seconds);
        show_passing_line("frame " + std::to_string(frames) + (total_ > 0 ? " of " + std::to_string(total_) : "") +
                          rate);
    }

private:
    std::size_t total_;
    bool is_terminal_ = files::is_terminal(stderr);
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    double next_ = 0;
};

}  // namespace upres::cli
