// A subcommand as plain data. Only command_line.cpp sees CLI11, which is slow to compile.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace upres::cli {

/// Exits with 2. Any other exception exits with 1. Either way, its message is the one line that the user sees.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Parameter {
    enum class Kind { flag, value, values };

    Kind kind;
    std::string name;        ///< "--stops", or without dashes for a positional argument.
    std::string value_name;  ///< "S" in "--stops S".
    std::string help;
    std::function<void(const std::string&)> take;  ///< Called for each value, before the action.
    bool required = false;
};

/// What the parameters write to must outlive the Command: let the action hold it in a shared_ptr.
struct Command {
    std::string name;
    std::string summary;
    std::vector<std::string> examples = {};
    std::function<int()> action = {};  ///< Returns the exit code.
    std::vector<Parameter> parameters = {};

    void flag(const std::string& flag_name, const std::string& help, bool& target);

    Parameter& option(const std::string& flag_name, const std::string& value_name, const std::string& help,
                      std::function<void(const std::string&)> take);

    Parameter& text(const std::string& flag_name, const std::string& value_name, const std::string& help,
                    std::string& target);

    /// `target` is a Number, or an optional one.
    template <class Number, class Target>
    void number(const std::string& flag_name, const std::string& value_name, const std::string& help, Target& target);

    /// `take` gets the index of the word that was given.
    void choice(const std::string& flag_name, const std::vector<std::string>& words, const std::string& help,
                const std::function<void(std::size_t)>& take);

    /// `words` name the values of Enum in order.
    template <class Enum, class Target>
    void enumeration(const std::string& flag_name, const std::vector<std::string>& words, const std::string& help,
                     Target& target) {
        choice(flag_name, words, help, [&target](std::size_t index) { target = static_cast<Enum>(index); });
    }
};

/// Empty unless all of the text is a number. NaN is none.
std::optional<double> to_number(const std::string& text);

/// For int, std::uint32_t, float and double. NaN is refused.
template <class Number>
Number parse_number(const std::string& flag_name, const std::string& text);

/// `count` numbers with one of `separators` between them, as `form` shows: "WxH".
std::vector<double> parse_numbers(const std::string& flag_name, const std::string& text, std::size_t count,
                                  const char* separators, const std::string& form);

template <class Number, class Target>
void Command::number(const std::string& flag_name, const std::string& value_name, const std::string& help,
                     Target& target) {
    option(flag_name, value_name, help,
           [flag_name, &target](const std::string& given) { target = parse_number<Number>(flag_name, given); });
}

void print_error(const std::exception& error);
void print_warning(const std::string& message);

/// Shows a line on standard error that the next one replaces, as does any message. An empty one just wipes it.
void show_passing_line(const std::string& line);

/// "1 frame", "2 frames".
std::string counted(std::size_t count, const std::string& noun);

/// Runs the command that the arguments name, and returns the exit code. The first is the program's own name.
int run_command_line(const Command& program, const std::vector<Command>& commands,
                     const std::vector<std::string>& arguments);

}  // namespace upres::cli
