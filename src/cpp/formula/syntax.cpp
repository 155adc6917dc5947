#include "formula/syntax.hpp"

#include "io/namelist.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_letter(char letter) { return letter >= 'a' && letter <= 'z'; }
bool continues_name(char letter) { return is_letter(letter) || is_digit(letter) || letter == '_'; }

/// By recursive descent, with one function for each level of precedence.
class PhraseParser {
 public:
  explicit PhraseParser(const Formula& formula)
      : formula_(formula), text_(lower_case(formula.text())) {}

  Phrase whole() {
    Phrase root = comparison();
    if (next() == ')') formula_.refuse_at(at_, "this bracket was never opened; remove it");
    if (at_ < length(text_)) refuse_lack_of("an operator");
    return root;
  }

 private:
  char peek(Index ahead = 0) const {
    return at_ + ahead < length(text_) ? text_[at_ + ahead] : '\0';
  }
  char next() {
    while (peek() == ' ' || peek() == '\t' || peek() == '\n') ++at_;
    return peek();
  }
  bool takes(std::string_view sign) {
    next();
    if (text_.compare(at_, sign.size(), sign) != 0) return false;
    sign_at_ = std::exchange(at_, at_ + length(sign));
    return true;
  }

  [[noreturn]] void refuse_lack_of(const char* wanted) const {
    formula_.refuse_at(
        at_, continues_name(peek()) || peek() == '('
                 ? fmt::format("{} is missing here; a product is written with *", wanted)
             : peek() == '='
                 ? "an equation has no place here; give only its right side, or compare with =="
                 : fmt::format("{} is needed here", wanted));
  }
  [[noreturn]] void refuse_depth() const {
    formula_.refuse_at(at_,
                       fmt::format("it is nested more than {} deep; simplify it", deepest_nesting));
  }

  void add_argument(Phrase& call, Phrase argument) const {
    call.depth = std::max(call.depth, argument.depth + 1);
    if (call.depth > deepest_nesting) refuse_depth();
    call.arguments.push_back(std::move(argument));
  }
  /// Of the sign that was just taken.
  Phrase operation(const std::string& sign) const { return {Phrase::Kind::call, sign_at_, sign}; }
  Phrase unary(const std::string& sign, Phrase (PhraseParser::*operand)()) {
    Phrase call = operation(sign);
    add_argument(call, (this->*operand)());
    return call;
  }
  Phrase binary(const std::string& sign, Phrase left, Phrase (PhraseParser::*right)()) {
    Phrase call = operation(sign);
    add_argument(call, std::move(left));
    add_argument(call, (this->*right)());
    return call;
  }

  Phrase comparison() {
    Phrase left = sum();
    for (const std::string sign : {"<=", ">=", "==", "/=", "!=", "<", ">"}) {
      if (!takes(sign)) continue;
      Phrase result = binary(sign == "!=" ? "/=" : sign, std::move(left), &PhraseParser::sum);
      if (next() == '<' || next() == '>')
        formula_.refuse_at(at_, "comparisons do not chain; multiply two, as in (a < x)*(x < b)");
      return result;
    }
    return left;
  }

  Phrase sum() {
    Phrase first = product();
    if (next() != '+' && next() != '-') return first;
    Phrase call{Phrase::Kind::call, at_, "+"};
    add_argument(call, std::move(first));
    while (takes("+") || takes("-"))
      add_argument(call, text_[sign_at_] == '+' ? product() : unary("-", &PhraseParser::product));
    return call;
  }

  Phrase product() {
    Phrase left = factor();
    while ((next() == '*' || (peek() == '/' && peek(1) != '=')) && takes(std::string(1, peek())))
      left = binary(text_.substr(sign_at_, 1), std::move(left), &PhraseParser::factor);
    return left;
  }

  /// Every recursion passes through here.
  Phrase factor() {
    if (++nesting_ > deepest_nesting) refuse_depth();
    Phrase result = takes("-")   ? unary("-", &PhraseParser::factor)
                    : takes("+") ? factor()
                                 : power();
    --nesting_;
    return result;
  }

  Phrase power() {
    Phrase base = primary();
    if (!takes("**") && !takes("^")) return base;
    return binary("**", std::move(base), &PhraseParser::factor);
  }

  Phrase primary() {
    if (is_digit(next()) || (peek() == '.' && is_digit(peek(1)))) return number();
    if (is_letter(peek())) return name_or_call();
    if (!takes("(")) refuse_lack_of("a number, a name or a bracket");
    const Index opening = sign_at_;
    Phrase inner = comparison();
    close(opening);
    return inner;
  }

  void close(Index opening) {
    if (takes(")")) return;
    if (at_ < length(text_)) refuse_lack_of("an operator");
    formula_.refuse_at(opening, "this bracket is never closed; add a )");
  }

  Phrase number() {
    const Index first = at_;
    while (is_digit(peek()) || peek() == '.') ++at_;
    const Index sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'd' || peek() == 'q') && is_digit(peek(1 + sign))) {
      for (at_ += 1 + sign; is_digit(peek());) ++at_;
    }
    const std::optional<double> value = parse_real(text_.substr(first, at_ - first));
    if (!value)
      formula_.refuse_at(first, "this is no finite number; write one such as 0.5 or 1e-3");
    return {Phrase::Kind::number, first, "", *value};
  }

  Phrase name_or_call() {
    Phrase phrase{Phrase::Kind::name, at_};
    while (continues_name(peek())) phrase.name += text_[at_++];
    if (!takes("(")) return phrase;
    const Index opening = sign_at_;
    phrase.kind = Phrase::Kind::call;
    for (bool goes_on = next() != ')'; goes_on; goes_on = takes(","))
      add_argument(phrase, comparison());
    close(opening);
    return phrase;
  }

  const Formula& formula_;
  std::string text_;
  Index at_ = 0;
  Index sign_at_ = 0;
  Index nesting_ = 0;
};

}  // namespace

Formula::Formula(std::string origin, std::string group, std::string key, std::string text)
    : origin_(std::move(origin)),
      group_(std::move(group)),
      key_(std::move(key)),
      text_(std::move(text)) {
  if (length(text_) > longest_formula)
    refuse_at(
        longest_formula,
        fmt::format("it is longer than {} characters; name its parts in &let", longest_formula));
  root_ = std::make_shared<const Phrase>(PhraseParser(*this).whole());
}

void Formula::refuse_at(Index position, const std::string& fault) const {
  constexpr Index reach = 70;  // of the text that is shown on either side
  const Index first = std::clamp<Index>(position - reach, 0, length(text_));
  std::string shown = text_.substr(first, 2 * reach);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  refuse("{}: {}\n    {}\n    {:>{}}", place(), fault, shown, "^", position - first + 1);
}

bool is_name(const std::string& word) {
  return !word.empty() && is_letter(word[0]) &&
         std::all_of(word.begin(), word.end(), continues_name);
}

}  // namespace wraith
