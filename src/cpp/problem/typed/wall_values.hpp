#pragma once

#include <memory>

#include "formula/tape.hpp"
#include "problem/typed/names.hpp"

namespace wraith {

/// The values or the slopes that formulas give to the unknowns at the walls, as Fourier amplitudes
/// in x and y. Every rank computes them all, and needs no other.
class WallValues {
 public:
  /// One formula's part for one component.
  class Entry {
   public:
    Entry(const Grid& grid, const Graph& graph, Graph::Id value, const Formula& formula);

    /// Of exp(i k.x), at the time that was last set.
    Complex amplitude(Index kx_index, Index ky_index) const;
    double rms() const { return rms_; }
    bool varies_along_wall() const { return nx_ * ny_ > 1; }
    void set_time(double time);

    const Formula formula;
    const bool varies_in_time;
    std::string unknown;
    Index component = 0;
    int side = 0;

   private:
    Grid grid_;
    Tape tape_;
    Index nx_, ny_;  // 1 along an axis on which it does not depend
    std::vector<double> values_;
    std::vector<Complex> amplitudes_;
    std::shared_ptr<void> transform_;
    double rms_ = 0;
  };

  /// Refuses formulas that depend on more than x, y and t. A slope becomes the outward one.
  explicit WallValues(const Problem& problem);

  const std::vector<std::unique_ptr<Entry>>& entries() const { return entries_; }
  /// Gives whether anything has changed. Refuses values that are not finite, or that would change
  /// the volume of the fluid.
  bool set_time(double time);

 private:
  void check_volume(const Entry& entry, double time) const;

  std::vector<std::unique_ptr<Entry>> entries_;
  std::vector<std::string> solenoidal_;
  std::optional<double> time_;
};

/// The component that the key of a wall's formula names, and whether it gives the slope.
std::pair<std::string, bool> read_wall_key(const Equations& equations, const std::string& key);

/// A field that at each wall is d/dt of the flow through it. Collective.
Expression wall_acceleration(const Flow& flow, const Unknown& unknown);

}  // namespace wraith
