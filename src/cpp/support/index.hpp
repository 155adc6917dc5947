#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>

namespace wraith {

/// Every size and offset: signed, and wide enough for any grid.
using Index = std::int64_t;

inline constexpr double pi = 3.14159265358979323846;

template <class Container>
constexpr Index length(const Container& container) {
  return static_cast<Index>(std::size(container));
}

constexpr Index divide_up(Index count, Index divisor) { return (count + divisor - 1) / divisor; }

/// The indices first, first + 1, ..., first + count - 1. May be empty.
struct Range {
  Index first = 0;
  Index count = 0;

  constexpr Index end() const { return first + count; }
  constexpr bool contains(Index index) const { return first <= index && index < end(); }
};

/// One of `parts` contiguous shares of 0..count-1: 10 in 3 parts gives 0..3, 4..6 and 7..9.
constexpr Range share(Index count, Index parts, Index part) {
  const Index extra = count % parts;
  return {part * (count / parts) + (part < extra ? part : extra),
          count / parts + (part < extra ? 1 : 0)};
}

/// Where `value` stands in `list`, to which it is added if new.
template <class List, class Value>
Index find_or_add(List& list, const Value& value) {
  const Index index = std::find(list.begin(), list.end(), value) - list.begin();
  if (index == length(list)) list.push_back(value);
  return index;
}

}  // namespace wraith
