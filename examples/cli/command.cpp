#include "command.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <new>
#include <optional>

namespace upres::cli {
namespace {

std::size_t passing_line_width = 0;

std::string joined(const std::vector<std::string>& words, const char* separator) {
    std::string text;
    for (const std::string& word : words) text += (text.empty() ? "" : separator) + word;
    return text;
}

[[noreturn]] void refuse(const std::string& flag_name, const std::string& text, const std::string& rule) {
    throw UsageError(flag_name + " is '" + text + "': it must be " + rule);
}

}  // namespace

std::optional<double> to_number(const std::string& text) {
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != '\0' || std::isnan(number)) return {};
    return number;
}

void Command::flag(const std::string& flag_name, const std::string& help, bool& target) {
    option(flag_name, "", help, [&target](const std::string&) { target = true; }).kind = Parameter::Kind::flag;
}

Parameter& Command::option(const std::string& flag_name, const std::string& value_name, const std::string& help,
                           std::function<void(const std::string&)> take) {
    parameters.push_back({Parameter::Kind::value, flag_name, value_name, help, std::move(take)});
    return parameters.back();
}

Parameter& Command::text(const std::string& flag_name, const std::string& value_name, const std::string& help,
                         std::string& target) {
    return option(flag_name, value_name, help, [flag_name, &target](const std::string& given) {
        if (given.empty()) throw UsageError(flag_name + " is empty");
        target = given;
    });
}

void Command::choice(const std::string& flag_name, const std::vector<std::string>& words, const std::string& help,
                     const std::function<void(std::size_t)>& take) {
    option(flag_name, joined(words, "|"), help, [=](const std::string& given) {
        const auto found = std::find(words.begin(), words.end(), given);
        if (found == words.end()) refuse(flag_name, given, "one of " + joined(words, ", "));
        take(static_cast<std::size_t>(found - words.begin()));
    });
}

template <class Number>
Number parse_number(const std::string& flag_name, const std::string& text) {
    using Limits = std::numeric_limits<Number>;
    const std::optional<double> number = to_number(text);
    if (!number) refuse(flag_name, text, Limits::is_integer ? "a whole number" : "a number, such as 1.5");
    const bool fits = *number >= static_cast<double>(Limits::lowest()) && *number <= static_cast<double>(Limits::max());
    if (Limits::is_integer && (!fits || *number != std::floor(*number))) {
        refuse(flag_name, text, Limits::is_signed ? "a whole number of 32 bits" : "a whole number from 0 to 2^32 - 1");
    }
    if (!fits && std::isfinite(*number)) refuse(flag_name, text, "a number that a float can hold");
    return static_cast<Number>(*number);
}

template int parse_number(const std::string&, const std::string&);
template std::uint32_t parse_number(const std::string&, const std::string&);
template float parse_number(const std::string&, const std::string&);
template double parse_number(const std::string&, const std::string&);

std::vector<double> parse_numbers(const std::string& flag_name, const std::string& text, std::size_t count,
                                  const char* separators, const std::string& form) {
    std::vector<double> numbers;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        const std::optional<double> number = to_number(text.substr(start, end - start));
        if (!number) refuse(flag_name, text, "written as " + form);
        numbers.push_back(*number);
        start = end + 1;
    }
    if (numbers.size() != count) refuse(flag_name, text, "written as " + form);
    return numbers;
}

void show_passing_line(const std::string& line) {
    if (passing_line_width > 0) std::fprintf(stderr, "\r%*s\r", static_cast<int>(passing_line_width), "");
    std::fputs(line.c_str(), stderr);
    passing_line_width = line.size();
}

std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

void print_error(const std::exception& error) {
    show_passing_line("");
    const bool out_of_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    std::fprintf(stderr, "upres: %s\n", out_of_memory ? "out of memory" : error.what());
}

void print_warning(const std::string& message) {
    show_passing_line("");
    std::fprintf(stderr, "upres: warning: %s\n", message.c_str());
}

}  // namespace upres::cli
