#pragma once

#include "compat/configuration.hpp"
#include "compat/input.hpp"
#include "compat/makefile.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

using Makefile = std::map<std::string, MakeVariable>;

/// Input files are far smaller; anything larger is some other file.
inline constexpr Index largest_input = Index{1} << 20;

/// Empty if the path is.
inline Makefile read_makefile(const Path& path) {
  return parse_makefile(path.empty() ? "" : decode_text(read_file(path, largest_input)),
                        path.string());
}

/// The three places that can give a build setting: flags, then the input file (which may be
/// null), then the makefile.
class Sources {
 public:
  Sources(const Request& request, Input* input, const Makefile& makefile)
      : request_(request), input_(input), makefile_(makefile) {}

  Setting flag(const std::string& name) const {
    const auto found = request_.flags.find(name);
    return found == request_.flags.end() ? Setting()
                                         : loose_setting(name, found->second, "--" + name);
  }

  Setting make(const std::string& name) const {
    const auto found = makefile_.find(upper_case(name));
    if (found == makefile_.end()) return {};
    return loose_setting(found->first, found->second.value, found->second.origin);
  }

  Setting file(const std::string& group, const std::string& key) const {
    return input_ != nullptr ? (*input_)(group, key) : Setting();
  }

  bool mentions(const std::string& group, const std::string& key = "") const {
    return input_ != nullptr && input_->mentions(group, key);
  }

  Setting grid(const std::string& key) const {
    const Setting cube = key[0] == 'n' ? make("n") : Setting();  // GHOST 1 has only cubes
    return flag(key) | file("grid", key) | make(key) | cube;
  }

  Setting basis() const { return flag("basis") | file("wraith", "basis"); }

  /// Whether these are meant for GHOST's 2D code.
  bool are_planar() const;

  /// One of no, lag, iner, test and pic.
  Setting particles() const { return flag("particles") | make("particles"); }

  [[noreturn]] void refuse_missing(const std::string& flag, const std::string& group) const {
    refuse(
        "{} is not set: give --{}{}, or name your Makefile.in with --makefile", flag, flag,
        input_ != nullptr ? fmt::format(", put it in &{} of {}", group, input_->file_name()) : "");
  }

 private:
  const Request& request_;
  Input* input_;
  const Makefile& makefile_;
};

/// The sizes and the basis. Without `needs_continuation` an absent Cz means 0.
Grid choose_grid(const Sources& sources, bool needs_continuation);
Build choose_build(const Sources& sources);

}  // namespace wraith
