#include "io/namelist.hpp"

#include <cmath>
#include <locale>
#include <sstream>

#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

constexpr std::string_view no_break_space = "\xc2\xa0";

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_letter(char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z'; }
bool is_one_of(char letter, std::string_view set) {
  return set.find(letter) != std::string_view::npos;
}

class Parser {
 public:
  Parser(std::string_view text, const std::string& file_name) : text_(text), file_(file_name) {}

  std::vector<NamelistGroup> groups() {
    std::vector<NamelistGroup> result;
    while (skip_blanks(), !at_end()) {
      const bool opens = at_group_mark();
      ++at_;
      if (!opens) continue;
      NamelistGroup group{name(), origin(), {}, {}};
      if (group.name == "end") continue;
      try {
        read_entries(group);
      } catch (const Error& error) {
        group.fault = error.what();
      }
      result.push_back(std::move(group));
    }
    return result;
  }

 private:
  bool at_end() const { return at_ >= length(text_); }
  char peek(Index ahead = 0) const {
    return at_ + ahead < length(text_) ? text_[at_ + ahead] : '\n';
  }
  std::string_view rest() const { return text_.substr(at_); }
  std::string origin() const { return fmt::format("{}:{}", file_, line_); }
  bool at_group_mark() const { return is_one_of(peek(), "&$") && is_letter(peek(1)); }

  /// Skips white space and comments.
  void skip_blanks() {
    while (!at_end()) {
      if (peek() == '!') {
        while (peek() != '\n') ++at_;
      } else if (starts_with(rest(), no_break_space)) {
        at_ += 2;
      } else if (is_one_of(peek(), " \t\n\f\v")) {
        line_ += text_[at_++] == '\n' ? 1 : 0;
      } else {
        return;
      }
    }
  }

  std::string name() {
    const Index first = at_;
    while (is_letter(peek()) || is_digit(peek()) || peek() == '_') ++at_;
    return lower_case(text_.substr(first, at_ - first));
  }

  std::string word() {
    const Index first = at_;
    while (!is_one_of(peek(), " \t\n\f\v,;/!&$") && !starts_with(rest(), no_break_space)) ++at_;
    return std::string(text_.substr(first, at_ - first));
  }

  std::string rest_of_line() const {
    const std::string_view ahead = rest().substr(0, 60);
    return trimmed(ahead.substr(0, ahead.find_first_of("\n!")));
  }

  bool at_key() {
    if (!is_letter(peek())) return false;
    Parser ahead = *this;
    ahead.name();
    ahead.subscript();
    ahead.skip_blanks();
    return ahead.peek() == '=';
  }

  /// Reads digits if `end` follows them, and else gives `fallback`.
  Index count_before(char end, Index fallback) {
    Index digits = 0;
    while (is_digit(peek(digits))) ++digits;
    if (digits == 0 || digits > 4 || peek(digits) != end) return fallback;
    const Index count = std::stoll(std::string(rest().substr(0, digits)));
    at_ += digits + 1;
    return count;
  }

  /// The element, from 0, that "(2)" names.
  Index subscript() {
    if (peek() != '(') return 0;
    ++at_;
    const Index number = count_before(')', 0);
    if (number == 0)
      refuse("{}: a subscript must be one number from 1 on, as in kappa(2)", origin());
    return number - 1;
  }

  bool at_further_value() const {
    return is_digit(peek()) || is_one_of(peek(), "'\"") ||
           (is_one_of(peek(), "+-.") && (is_digit(peek(1)) || peek(1) == '.'));
  }

  void read_entries(NamelistGroup& group) {
    while (true) {
      skip_blanks();
      if (at_end() || (at_group_mark() && lower_case(rest().substr(1, 3)) != "end")) {
        refuse("{}: &{} is never closed; end it with a line that holds only /", group.origin,
               group.name);
      }
      if (is_one_of(peek(), "&$/")) return close(group);
      if (is_one_of(peek(), ",;")) {
        ++at_;
      } else if (at_key()) {
        read_assignment(group.entries);
      } else {
        refuse("{}: expected \"key = value\" in &{}, but found \"{}\"; a comment starts with !",
               origin(), group.name, rest_of_line());
      }
    }
  }

  void close(const NamelistGroup& group) {
    const bool is_slash = text_[at_++] == '/';
    if (is_slash && !group.entries.empty() && line_ == value_line_) {
      const std::string after = rest_of_line();
      if (!after.empty() && is_digit(after[0]) && parse_real(group.entries.back().value)) {
        refuse("{}: the / after {} ends &{}; write the value as a decimal number, not a fraction",
               origin(), group.entries.back().key, group.name);
      }
    }
    if (!is_slash) name();
  }

  void read_assignment(std::vector<NamelistEntry>& entries) {
    NamelistEntry next;
    next.origin = origin();
    next.key = name();
    next.element = subscript();
    skip_blanks();
    ++at_;  // the equals sign
    value_line_ = line_;
    skip_blanks();
    for (bool is_first = true; is_first || at_further_value(); is_first = false) {
      const Index repeats = std::max<Index>(1, count_before('*', 1));
      read_value(entries.emplace_back(next));
      for (Index i = 1; i < repeats; ++i)
        entries.emplace_back(NamelistEntry(entries.back())).element++;
      next.element += repeats;
      skip_blanks();
      for (Index commas = 0; is_one_of(peek(), ",;"); skip_blanks()) {
        ++at_;
        if (++commas > 1) ++next.element;  // a null value
      }
    }
  }

  void read_value(NamelistEntry& entry) {
    if (is_one_of(peek(), "'\"")) return read_string(entry);
    const std::string written = rest_of_line();
    if (!at_key()) entry.value = word();
    entry.is_null = entry.value.empty();
    const bool is_path = entry.is_null ? line_ == value_line_ && !is_one_of(peek(1), " \t\n!&$")
                                       : !parse_real(entry.value) && !parse_logical(entry.value);
    if (peek() == '/' && is_path) {
      refuse("{}: the path given for {} needs straight quotes, as in {} = \"{}\"", entry.origin,
             entry.key, entry.key, written);
    }
  }

  void read_string(NamelistEntry& entry) {
    const char quote = text_[at_++];
    for (; peek() != quote || peek(1) == quote; ++at_) {
      if (peek() == '\n') {
        refuse("{}: the value of {} lacks its closing {}", origin(), entry.key, quote);
      }
      if (peek() == quote) ++at_;  // a doubled quote stands for itself
      entry.value += peek();
    }
    ++at_;
    entry.value.erase(entry.value.find_last_not_of(' ') + 1);  // Fortran pads with blanks
    entry.is_quoted = true;
  }

  std::string_view text_;
  std::string_view file_;
  Index at_ = 0;
  Index line_ = 1;
  Index value_line_ = 0;
};

}  // namespace

std::vector<NamelistGroup> parse_namelist(std::string_view text, const std::string& file_name) {
  return Parser(text, file_name).groups();
}

std::optional<double> parse_real(std::string_view text) {
  std::string number;
  for (const char letter : lower_case(text)) {
    if (!is_digit(letter) && !is_one_of(letter, "+-.edq")) return std::nullopt;
    // Fortran lets a signed exponent drop its letter.
    if (is_one_of(letter, "+-") && !number.empty() && number.back() != 'e') number += 'e';
    number += is_letter(letter) ? 'e' : letter;
  }
  std::istringstream stream(number);  // many standard libraries lack from_chars for reals
  stream.imbue(std::locale::classic());
  double value = 0;
  if (!(stream >> value) || !stream.eof()) return std::nullopt;
  return value;
}

std::optional<bool> parse_logical(std::string_view text) {
  const std::vector<std::string> words = split(lower_case(text), ".");
  if (words.size() != 1) return std::nullopt;
  if (words[0] == "t" || words[0] == "true") return true;
  if (words[0] == "f" || words[0] == "false") return false;
  return std::nullopt;
}

}  // namespace wraith
