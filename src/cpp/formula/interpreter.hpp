// What the names and the functions of a formula mean.
#pragma once

#include <functional>
#include <set>

#include "formula/syntax.hpp"
#include "formula/tensor.hpp"

namespace wraith {

/// The names of a run. Where two of these have the same one, the earlier counts.
struct Vocabulary {
  Grid grid;
  Index seed = 0;
  std::map<std::string, Formula> definitions{};
  /// Scalars. Those whose names end in x, y and z make a vector too.
  std::map<std::string, Expression> fields{};
  std::map<std::string, double> numbers{};
  /// Fields that are computed only if a formula names them.
  std::map<std::string, std::function<Expression()>> costly_fields{};
  bool has_white_noise = false;
  std::optional<double> height{};  ///< of a wall, which z then stands for
};

/// Turns formulas into nodes of its graph, and refuses those that mean nothing.
class Interpreter {
 public:
  explicit Interpreter(Vocabulary vocabulary);
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;

  Tensor interpret(const Formula& formula);
  /// It must have that many components, or be 0.
  Tensor interpret(const Formula& formula, Index components);

  Graph& graph() { return graph_; }
  const Calculus& calculus() const { return calculus_; }
  /// All that the formulas so far have named.
  const std::set<std::string>& used_names() const { return used_; }

 private:
  Tensor meaning_of(const Formula& formula, const Phrase& phrase);
  Tensor look_up(const std::string& name);
  Tensor definition(const std::string& name);
  std::vector<std::string> known_names() const;

  Vocabulary vocabulary_;
  Graph graph_;
  Calculus calculus_;
  std::map<std::string, Tensor> defined_;
  std::vector<std::string> open_definitions_;
  std::set<std::string> used_;
  Index depth_ = 0;
};

}  // namespace wraith
