#include <CLI/CLI.hpp>
#include <upres/version.hpp>

#include "command.hpp"

namespace upres::cli {
namespace {

void add_parameter(CLI::App& app, const Parameter& parameter) {
    if (parameter.kind == Parameter::Kind::flag) {
        app.add_flag_callback(
            parameter.name, [&parameter] { parameter.take(""); }, parameter.help);
        return;
    }
    const CLI::callback_t take_all = [&parameter](const CLI::results_t& values) {
        for (const std::string& value : values) parameter.take(value);
        return true;
    };
    CLI::Option* option = app.add_option(parameter.name, take_all, parameter.help)->required(parameter.required);
    option->option_text(parameter.value_name + (parameter.required && option->nonpositional() ? " (required)" : " "));
    if (parameter.kind == Parameter::Kind::values) {
        option->expected(1, -1)->allow_extra_args();
    } else {
        option->take_last();
    }
}

void describe(CLI::App& app, const Command& command) {
    for (const Parameter& parameter : command.parameters) add_parameter(app, parameter);
    std::string examples;
    for (const std::string& example : command.examples) examples += "\n  " + example;
    app.footer(examples.empty() ? examples : "Examples:" + examples);
}

const Command& named(const std::vector<Command>& commands, const std::string& name) {
    std::string names;
    for (const Command& command : commands) {
        if (command.name == name) return command;
        names += (names.empty() ? "" : ", ") + command.name;
    }
    throw UsageError("'" + name + "' is not a command: the first argument must be one of " + names);
}

int parse_and_run(const Command& program, const std::vector<Command>& commands,
                  const std::vector<std::string>& arguments) {
    CLI::App app(program.summary, program.name);
    app.set_version_flag("--version", program.name + " " UPRES_VERSION_STRING, "Print the version and exit");
    app.get_formatter()->column_width(28);
    app.require_subcommand(1);
    app.allow_windows_style_options(false);  // on Windows too, /frames is a path
    describe(app, program);
    for (const Command& command : commands) describe(*app.add_subcommand(command.name, command.summary), command);
    if (arguments.size() < 2) {
        std::fputs(app.help().c_str(), stderr);
        return 2;
    }

    const std::string& first = arguments[1];
    const Command* command =
        first == "--help" || first == "-h" || first == "--version" ? nullptr : &named(commands, first);
    try {
        std::vector<std::string> last_first(arguments.rbegin(), arguments.rend() - 1);
        app.parse(last_first);
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what() + ("; see 'upres " + (command != nullptr ? first + " " : "") + "--help'"));
    }
    return named(commands, first).action();
}

}  // namespace

int run_command_line(const Command& program, const std::vector<Command>& commands,
                     const std::vector<std::string>& arguments) {
    try {
        return parse_and_run(program, commands, arguments);
    } catch (const UsageError& error) {
        print_error(error);
        return 2;
    } catch (const std::exception& error) {
        print_error(error);
        return 1;
    }
}

}  // namespace upres::cli
