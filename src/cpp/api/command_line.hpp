#pragma once

// Command lines as plain data, so that only one source file needs CLI11's large header.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compat/configuration.hpp"

namespace wraith {

struct Option {
  static constexpr int any_number = -1;

  std::string name;   ///< "--nx", or without dashes a positional argument
  std::string value;  ///< what the help calls its value; empty for a switch
  std::string help;
  std::function<void(const std::string&)> take;
  int count = 1;  ///< of values
};
using Options = std::vector<Option>;
Options operator+(Options a, const Options& b);

struct Syntax {
  std::string name;
  std::string help;
  Options options;
  std::string footer{};
  std::vector<Syntax> commands{};
  bool keeps_others = false;  ///< collects what it does not know, in place of refusing it
};

struct Parsed {
  std::string command;
  std::vector<std::string> others;
  std::optional<std::string> help;  ///< the text to print, if that is all that was asked for
};

Parsed parse(const Syntax& syntax, const std::vector<std::string>& words);

/// Splits at blanks outside quotes.
std::vector<std::string> split_words(const std::string& text);

/// Options that fill in a request, which must outlive them.
Options grid_options(Request& request);
Options build_options(Request& request);
Option device_option(Request& request);
Options run_options(Request& request);

}  // namespace wraith
