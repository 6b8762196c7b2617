#include "jitters.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <optional>

#include "command.hpp"
#include "files/bytes.hpp"
#include "files/image.hpp"
#include "files/streams.hpp"

namespace upres::cli {
namespace {

using Fields = std::vector<std::string>;

void replace_all(std::string& text, std::string_view old, std::string_view replacement) {
    std::string changed;
    std::size_t start = 0;
    for (std::size_t at = text.find(old); at != std::string::npos;
         start = at + old.size(), at = text.find(old, start)) {
        changed.append(text, start, at - start).append(replacement);
    }
    text = changed.append(text, start);
}

/// Windows PowerShell's > writes UTF-16. Of its characters, only ASCII and the minus sign matter here.
std::string from_utf16(std::string_view bytes, files::ByteOrder order) {
    constexpr std::uint32_t minus_sign = 0x2212;
    std::string text;
    for (std::size_t at = 2; at + 1 < bytes.size(); at += 2) {
        const std::uint32_t unit = files::number_at(bytes, at, 2, order);
        text += unit < 0x80 ? static_cast<char>(unit) : unit == minus_sign ? '-' : '?';
    }
    return text;
}

/// With lines that end in \n, and without quotes, byte order marks and typographer's signs.
std::string plain_text(std::string text) {
    const std::string mark = text.substr(0, 2);
    if (mark == "\xff\xfe") text = from_utf16(text, files::ByteOrder::little);
    if (mark == "\xfe\xff") text = from_utf16(text, files::ByteOrder::big);
    if (text.find('\0') != std::string::npos) throw files::Error("is not text: it needs a line x,y for each frame");
    constexpr std::pair<std::string_view, std::string_view> changes[] = {
        {"\r\n", "\n"}, {"\r", "\n"}, {"\xef\xbb\xbf", ""}, {"\x1a", ""}, {"\xe2\x88\x92", "-"}, {"\xc2\xa0", " "}};
    for (const auto& [old, replacement] : changes) replace_all(text, old, replacement);
    return text;
}

Fields split_at(const std::string& line, char separator) {
    Fields fields(1);
    bool is_quoted = false;
    for (const char c : line) {
        if (c == '"') {
            is_quoted = !is_quoted;
        } else if (c == separator && !is_quoted) {
            fields.emplace_back();
        } else {
            fields.back() += c;
        }
    }
    for (std::string& field : fields) {
        field.erase(field.find_last_not_of(" \t,") + 1);
        field.erase(0, field.find_first_not_of(" \t"));
    }
    const auto is_empty = [](const std::string& field) { return field.empty(); };
    if (separator == ' ') fields.erase(std::remove_if(fields.begin(), fields.end(), is_empty), fields.end());
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    return fields;
}

/// The comma comes late among the separators: beside a semicolon or a tab, it is a decimal comma.
Fields fields_of(const std::string& line) {
    for (const char separator : {';', '\t', '|', ','}) {
        Fields fields = split_at(line, separator);
        if (fields.size() != 1) return fields;
    }
    return split_at(line, ' ');
}

/// A spreadsheet's marks for an error begin as a comment does, but stand where a jitter should.
std::string without_comment(const std::string& line) {
    const std::size_t start = std::min(line.find('#'), line.size());
    for (const char* error : {"#DIV/0", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"}) {
        if (files::starts_with(line.substr(start), error)) return line;
    }
    return line.substr(0, start);
}

std::optional<double> number_in(std::string field) {
    std::replace(field.begin(), field.end(), ',', '.');
    return to_number(field);
}

/// Which fields of a line hold the jitter.
struct Columns {
    std::size_t x = 0;
    std::size_t y = 1;
    std::size_t count = 2;
};

/// From a heading such as "frame,jitter_x,jitter_y". Empty unless just one name ends in x, and one in y.
std::optional<Columns> columns_named(const Fields& heading) {
    std::vector<std::size_t> found[2];
    for (std::size_t i = 0; i < heading.size(); ++i) {
        std::string name = heading[i].substr(0, heading[i].find_first_of("(["));  // less a unit
        name.erase(name.find_last_not_of(' ') + 1);
        for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
        if (name.empty() || name.find("index") != std::string::npos) continue;
        if (name.back() == 'x' || name.back() == 'y') found[name.back() - 'x'].push_back(i);
    }
    if (found[0].size() != 1 || found[1].size() != 1) return {};
    return Columns{found[0][0], found[1][0], heading.size()};
}

/// A title or a heading has words, and does not begin like a number.
bool is_heading(const Fields& fields) {
    const auto is_numeric = [](const std::string& field) {
        return !field.empty() && (std::string_view("+-.(#0123456789").find(field[0]) != std::string_view::npos ||
                                  field == "nan" || field == "NaN" || number_in(field));
    };
    return !is_numeric(fields[0]) &&
           (fields.size() != 2 || !number_in(fields[1]) || std::abs(*number_in(fields[1])) > 1);
}

Float2 jitter_in(const Fields& fields, const Columns& columns) {
    if (fields.size() > columns.count || fields.size() <= std::max(columns.x, columns.y)) {
        throw files::Error("it must be x,y, or have the columns of a heading that names x and y");
    }
    const std::optional<double> x = number_in(fields[columns.x]);
    const std::optional<double> y = number_in(fields[columns.y]);
    if (!x || !y) throw files::Error("x and y must be numbers, such as 0.25,-0.125");
    if (std::abs(*x) > 1 || std::abs(*y) > 1) throw files::Error("x and y must be from -1 to 1, in the input's pixels");
    return {static_cast<float>(*x), static_cast<float>(*y)};
}

std::vector<Float2> jitters_in(const std::string& text) {
    std::vector<Float2> jitters;
    Columns columns;
    for (std::size_t start = 0, end = 0, number = 1; start < text.size(); start = end + 1, ++number) {
        end = std::min(text.find('\n', start), text.size());
        const std::string line = text.substr(start, end - start);
        const Fields fields = fields_of(without_comment(line));
        if (fields.empty()) continue;
        if (jitters.empty() && is_heading(fields)) {
            columns = columns_named(fields).value_or(columns);
            continue;
        }
        const std::string place =
            "has '" + files::printable(line.substr(0, 60)) + "' in line " + std::to_string(number);
        jitters.push_back(files::naming(place + ":", [&] { return jitter_in(fields, columns); }));
    }
    return jitters;
}

}  // namespace

std::vector<Float2> read_jitters(const std::string& name) {
    files::Reader reader(name);
    return files::naming(reader.name(), [&] {
        std::string bytes;
        reader.read(bytes, std::string::npos);
        return jitters_in(plain_text(std::move(bytes)));
    });
}

}  // namespace upres::cli
