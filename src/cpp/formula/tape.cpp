#include "formula/tape.hpp"

namespace wraith {

Tape::Tape(const Graph& graph, Graph::Id id, const Outside& outside) {
  std::map<Graph::Id, Index> places{{Graph::one, 1}};
  result_ = record(graph, id, outside, places);
}

Index Tape::append(const Instruction& instruction) {
  instructions_.push_back(instruction);
  values_.push_back(0);
  return length(values_) - 1;
}

Index Tape::record(const Graph& graph, Graph::Id id, const Outside& outside,
                   std::map<Graph::Id, Index>& places) {
  using NodeKind = Graph::Node::Kind;
  using Action = Instruction::Kind;
  if (places.count(id) > 0) return places.at(id);
  const Graph::Node& node = graph[id];
  const auto place_of = [&](Graph::Id other) { return record(graph, other, outside, places); };
  Index place = 0;
  if (node.kind == NodeKind::sum) {
    for (const auto& [part, factor] : node.parts)
      place = append({Action::add, place, place_of(part), factor});
  } else if (node.kind == NodeKind::coordinate) {
    place = append({Action::coordinate, node.index});
  } else if (node.kind == NodeKind::product || node.kind == NodeKind::function) {
    place = append({node.kind == NodeKind::product ? Action::multiply : Action::function,
                    place_of(node.arguments[0]), place_of(node.arguments[1]), 0, node.function});
  } else {
    place = append({Action::outside, 0, 0, 0, {}, outside(id)});
  }
  return places[id] = place;
}

double Tape::operator()(const std::array<double, 4>& point) {
  double* result = values_.data() + 2;
  for (const Instruction& step : instructions_) {
    switch (step.kind) {
      case Instruction::Kind::coordinate: *result = point[step.first]; break;
      case Instruction::Kind::outside: *result = *step.slot; break;
      case Instruction::Kind::add:
        *result = values_[step.first] + step.factor * values_[step.second];
        break;
      case Instruction::Kind::multiply: *result = values_[step.first] * values_[step.second]; break;
      case Instruction::Kind::function:
        *result = value_of(step.function, values_[step.first], values_[step.second]);
        break;
    }
    ++result;
  }
  return values_[result_];
}

}  // namespace wraith
