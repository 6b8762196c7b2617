// Runs the built command as a user does, from a POSIX shell.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <string>

#include "fixtures.hpp"

namespace fixtures {

struct Outcome {
    int code;
    std::string out;
    std::string err;
};

inline Outcome run(const std::string& arguments, const std::string& before = "") {
    const int status = std::system((before + " '" UPRES_COMMAND "' " + arguments + " >.out 2>.err").c_str());
    Outcome outcome{WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents(".out"), contents(".err")};
    std::filesystem::remove(".out");
    std::filesystem::remove(".err");
    return outcome;
}

}  // namespace fixtures
