#include "sweeps/field_store.hpp"

#include <optional>

namespace wraith {
namespace {

Field placeholder() { return Field(std::make_shared<char>()); }

}  // namespace

Field FieldStore::make_field() {
  ++fields_made_;
  return space_ != nullptr ? space_->make_field() : placeholders_.emplace_back(placeholder());
}

Weight FieldStore::weight(const std::string& name, const WeightFunction& function) {
  Weight& weight = weights_[name];
  if (weight.table) return weight;
  weight = {Weight::Kind::table, make_field(), function({})};
  if (space_ == nullptr) return weight;
  const Grid& grid = space_->grid();
  const Decomposition& decomposition = space_->decomposition();
  space_->add_columns(
      weight.table.view(), Domain::spectral, [&](const Column& column, Complex* values) {
        for (Index m = 0; m < decomposition.modes(); ++m) {
          values[m] =
              Complex(1, 1) * function({grid.wavenumber(x_axis, column.kx_index),
                                        grid.wavenumber(y_axis, column.ky_index),
                                        grid.wavenumber(z_axis, decomposition.kz_index(m))});
        }
        return true;
      });
  return weight;
}

Expression FieldStore::point_table(const std::string& name, const PointFunction& function) {
  Field& table = point_tables_[name];
  if (!table && space_ == nullptr) table = placeholder();
  if (!table) {
    std::optional<RealArray> slab;
    space_->communicator().together([&] { slab = space_->tabulate(function); });
    table = space_->make_point_table(slab->view());
  }
  return on_grid(Pointwise{Pointwise::Operation::table, {}, 0, table});
}

Field FieldStore::scratch_table(Index number) {
  Field& table = point_tables_["scratch " + std::to_string(number)];
  if (!table) table = space_ != nullptr ? space_->make_point_table() : placeholder();
  return table;
}

}  // namespace wraith
