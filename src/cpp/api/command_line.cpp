#include "api/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "support/error.hpp"
#include "support/version.hpp"

namespace wraith {
namespace {

void declare(CLI::App& app, const Syntax& syntax) {
  app.footer(syntax.footer);
  app.allow_extras(syntax.keeps_others);
  for (const Option& option : syntax.options) {
    if (option.value.empty()) {
      app.add_flag_callback(
          option.name, [take = option.take] { take("yes"); }, option.help);
      continue;
    }
    const auto take_all = [take = option.take](const CLI::results_t& values) {
      std::for_each(values.begin(), values.end(), take);
      return true;
    };
    CLI::Option* added =
        app.add_option(option.name, take_all, option.help)->type_name(option.value);
    if (option.name[0] == '-') {
      added->type_size(option.count)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    } else if (option.count == Option::any_number) {
      added->expected(0, -1)->allow_extra_args();
    }
  }
}

}  // namespace

Parsed parse(const Syntax& syntax, const std::vector<std::string>& words) {
  CLI::App app(syntax.help, syntax.name);
  app.get_formatter()->column_width(28);
  app.set_version_flag("--version", fmt::format("Wraith {}", version),
                       "Print the version and exit");
  declare(app, syntax);
  for (const Syntax& command : syntax.commands)
    declare(*app.add_subcommand(command.name, command.help), command);
  if (!syntax.commands.empty()) app.require_subcommand(0, 1);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForVersion& request) {
    return {"", {}, request.what() + std::string("\n")};
  } catch (const CLI::CallForHelp&) {
    return {"", {}, app.help()};
  } catch (const CLI::ParseError& error) {
    refuse("{}; see {} --help", error.what(),
           syntax.name +
               (app.get_subcommands().empty() ? "" : " " + app.get_subcommands()[0]->get_name()));
  }
  return {app.get_subcommands().empty() ? "" : app.get_subcommands()[0]->get_name(),
          app.remaining(),
          {}};
}

std::vector<std::string> split_words(const std::string& text) {
  // CLI11's own splitting keeps the quotes in some of its versions.
  constexpr const char* blanks = " \t\r\n";
  std::vector<std::string> words;
  for (auto first = text.find_first_not_of(blanks); first != std::string::npos;) {
    const bool is_quoted = std::string_view("'\"`").find(text[first]) != std::string_view::npos;
    const auto end =
        is_quoted ? text.find(text[first], first + 1) : text.find_first_of(blanks, first);
    if (is_quoted) ++first;
    words.push_back(text.substr(first, end - first));
    first = end == std::string::npos ? end : text.find_first_not_of(blanks, end + 1);
  }
  return words;
}

}  // namespace wraith
