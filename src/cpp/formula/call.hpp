// The operators and the functions of the language.
#pragma once

#include "formula/interpreter.hpp"

namespace wraith {

/// One use of an operator or a function.
struct Call {
  const Formula& formula;
  const Phrase& phrase;
  const Vocabulary& vocabulary;
  Graph& graph;
  const Calculus& calculus;
  std::function<Tensor(Index)> argument;
};

Tensor meaning_of_call(const Call& call);
std::vector<std::string> function_names();

}  // namespace wraith
