#pragma once

#include <array>
#include <memory>
#include <string_view>
#include <vector>

#include "grid/grid.hpp"

namespace wraith {

/// What a column runs over: kz, or (in mixed space) the physical points in z.
enum class Domain { spectral, mixed };

/// Refers to this rank's columns of one field.
struct FieldView {
  enum class Layout {
    packed,  ///< a space's own
    legacy,  ///< a Fortran array (nz, ny, ista:iend) of the host's
    result,  ///< what a trip to real space has brought back, which exists a block at a time
  };

  void* data = nullptr;
  Layout layout = Layout::packed;
  double scale = 1;  ///< a legacy array holds this many times the true amplitude
  Index number = 0;  ///< of a result

  friend bool operator==(const FieldView& a, const FieldView& b) {
    return a.data == b.data && a.layout == b.layout && a.scale == b.scale && a.number == b.number;
  }
};

using VectorView = std::array<FieldView, 3>;

/// Shares ownership of a packed field, which only the space that made it can read.
class Field {
 public:
  Field() = default;
  explicit Field(std::shared_ptr<void> memory) : memory_(std::move(memory)) {}

  FieldView view() const { return {memory_.get()}; }
  explicit operator bool() const { return memory_ != nullptr; }

 private:
  std::shared_ptr<void> memory_;
};

/// Refers to this rank's planes of a real field, [z][y][x], in the precision of its space.
struct RealView {
  void* data = nullptr;
  double scale = 1;  ///< the array holds this many times the true value
};

/// Real numbers of either precision.
class RealArray {
 public:
  RealArray(Index size, Precision precision)
      : precision_(precision),
        singles_(precision == Precision::float32 ? size : 0),
        doubles_(precision == Precision::float32 ? 0 : size) {}

  RealArray(const std::vector<double>& values, Precision precision)
      : RealArray(length(values), precision) {
    for (Index i = 0; i < length(values); ++i) set(i, values[i]);
  }

  Precision precision() const { return precision_; }
  Index size() const { return length(singles_) + length(doubles_); }
  void* data() { return is_single() ? static_cast<void*>(singles_.data()) : doubles_.data(); }
  const void* data() const { return const_cast<RealArray*>(this)->data(); }
  std::string_view bytes() const {
    return {static_cast<const char*>(data()),
            static_cast<std::size_t>(size() * bytes_per_real(precision_))};
  }
  RealView view(double scale = 1) { return {data(), scale}; }

  double operator[](Index index) const { return is_single() ? singles_[index] : doubles_[index]; }
  void set(Index index, double value) {
    if (is_single()) {
      singles_[index] = static_cast<float>(value);
    } else {
      doubles_[index] = value;
    }
  }

 private:
  bool is_single() const { return precision_ == Precision::float32; }

  Precision precision_;
  std::vector<float> singles_;
  std::vector<double> doubles_;
};

}  // namespace wraith
