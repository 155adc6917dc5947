#pragma once

#include "output/formula_values.hpp"
#include "output/records/record.hpp"

namespace wraith {

/// This rank's part of a variable at one instant.
struct Piece {
  std::vector<double> values;
  Index first = 0;
  bool is_spread = false;  ///< over the ranks' slabs; otherwise the root has it all
};

/// Gives `take` a piece for each of the record's variables in turn. Collective.
void measure_record(const Record& record, FormulaValues& values,
                    const std::function<void(Piece)>& take);

}  // namespace wraith
