// Runs the built command as a user does, from a POSIX shell.
#pragma once

#include <sys/wait.h>

#include <catch2/catch.hpp>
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

/// What a command that must succeed says on its standard error.
inline std::string warnings_of(const std::string& arguments) {
    const Outcome outcome = run(arguments);
    CAPTURE(arguments, outcome.err);
    REQUIRE(outcome.code == 0);
    return outcome.err;
}

}  // namespace fixtures
