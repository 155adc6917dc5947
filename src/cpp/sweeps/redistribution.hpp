#pragma once

#include <functional>
#include <vector>

#include "sweeps/space.hpp"

namespace wraith {

/// Columns on their way between spaces or files, in no order. Absent ones are zero.
class ColumnList {
 public:
  /// Turns a listed column into one of the target space.
  using Conversion = std::function<void(const Complex* listed, Complex* target)>;

  explicit ColumnList(Index points) : points_(points) {}

  /// This rank's nonzero columns of a spectral expression, transformed to `domain`.
  static ColumnList of(Space& space, const Expression& expression, Domain domain);

  Index points() const { return points_; }
  /// A record is (kx index + i ky index) and then the values.
  Index record_length() const { return points_ + 1; }
  Index size() const { return length(records) / record_length(); }
  Index kx_index(Index i) const { return static_cast<Index>(records[i * record_length()].real()); }
  Index ky_index(Index i) const { return static_cast<Index>(records[i * record_length()].imag()); }
  const Complex* values(Index i) const { return &records[i * record_length() + 1]; }

  void append(Index kx_index, Index ky_index, const Complex* values, double weight = 1);

  /// Sends every column to the rank that stores it in `space`, if any does, and adds it to a
  /// spectral field there. Empties the list. Collective.
  void add_to(Space& space, FieldView target, Domain domain, const Conversion& convert);

  std::vector<Complex> records;

 private:
  void send_to_owners(const Space& space);

  Index points_;
};

/// Keeps the kz that `space` stores, from columns of nz modes or of the lowest few of either sign.
ColumnList::Conversion same_modes(Index listed_modes, const Space& space);

/// target += the modes of `expression` that its space stores. The grids must be the same.
void redistribute(Space& from, const Expression& expression, Space& to, FieldView target);

}  // namespace wraith
