#pragma once

#include "output/statistics/sample.hpp"

namespace wraith {

/// Sums over a few equal blocks of the samples, from whose scatter the standard errors follow. When
/// there are too many, neighbours are joined, so that a block comes to outlast the flow's memory.
namespace blocks {

/// Whether a name is one of those that `add` keeps among the sums.
bool owns(const std::string& name);
void add(const NamedNumbers& sample, NamedNumbers& sums);

/// One for each of the `results`, which `derive` makes of means. Empty while the blocks are too
/// few.
Results standard_errors(const NamedNumbers& sums, const Results& results,
                        const std::function<Results(const NamedNumbers&)>& derive);

}  // namespace blocks
}  // namespace wraith
