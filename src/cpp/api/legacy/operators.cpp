#include <cmath>
#include <cstring>

#include "api/legacy/context.hpp"

namespace wraith {
namespace {

FieldView unscaled(void* array, double scale = 1) {
  return {array, FieldView::Layout::legacy, scale};
}

Domain domain_of(int is_mixed) { return is_mixed != 0 ? Domain::mixed : Domain::spectral; }

void store(Context context, const std::vector<Expression>& values, Operand target) {
  const VectorView views = context->views(target);
  context->space().assign({views.begin(), views.begin() + target->count}, values);
}

}  // namespace
}  // namespace wraith

using namespace wraith;  // NOLINT(google-build-using-namespace)

void wraith_legacy_forward(Context context, void* real, void* columns, int stops_mixed) {
  or_exit([&] {
    context->space().from_real({real}, context->view(columns, domain_of(stops_mixed)),
                               domain_of(stops_mixed));
  });
}

void wraith_legacy_backward(Context context, void* columns, void* real, int starts_mixed) {
  or_exit([&] {
    Space& space = context->space();
    space.to_real(unscaled(columns), {real}, domain_of(starts_mixed));
    // The planes beyond the wall are scratch, but whole-array arithmetic must find numbers there.
    const Index plane_bytes = space.grid().nx * space.grid().ny * context->settings.real_bytes;
    const Index planes = context->settings.bounds[3] - context->settings.bounds[2] + 1;
    std::memset(static_cast<char*>(real) + space.planes().count * plane_bytes, 0,
                (planes - space.planes().count) * plane_bytes);
  });
}

void wraith_legacy_transform_z(Context context, void* columns, int to_mixed) {
  or_exit([&] {
    const double gain = to_mixed != 0 ? 1 : static_cast<double>(context->space().grid().nz);
    context->space().transform_z(unscaled(columns), unscaled(columns, gain), domain_of(to_mixed));
  });
}

void wraith_legacy_assign(Context context, void* target, Operand first, Operand second) {
  or_exit([&] {
    Expression value = context->expressions(first).at(0);
    if (second != nullptr) value = value + context->expressions(second).at(0);
    for (Term& term : value.terms) term.field.scale = 1;  // a linear operator needs no scaling
    context->space().assign({unscaled(target)}, {value});
  });
}

void wraith_legacy_cross(Context context, Operand left, Operand right, Operand target) {
  or_exit([&] {
    const Vector product = cross(context->vector(left), context->vector(right));
    store(context, {product.begin(), product.end()}, target);
  });
}

void wraith_legacy_advect(Context context, Operand velocity, Operand carried, Operand target) {
  or_exit([&] {
    std::vector<Expression> values;
    for (const Expression& part : context->expressions(carried))
      values.push_back(-1 * advection(context->vector(velocity), part));
    store(context, values, target);
  });
}

double wraith_legacy_mean(Context context, Operand left, Operand right, int region) {
  return or_exit([&] {
    const std::array regions{Mean::Region::volume, Mean::Region::bottom, Mean::Region::top};
    return context->space().means({{context->product(left, right), regions.at(region)}})[0];
  });
}

double wraith_legacy_maximum(Context context, Operand vector) {
  return or_exit([&] { return context->space().peaks({context->vector(vector)})[0]; });
}

void wraith_legacy_shift_phase(Context context, void* columns, double real, double imaginary) {
  or_exit([&] { context->space().shift_phase(unscaled(columns), {real, imaginary}); });
}
