#include <cmath>
#include <cstring>

#include "api/legacy/context.hpp"

namespace wraith {
namespace {

FieldView unscaled(void* array, double scale = 1) {
  return {array, FieldView::Layout::legacy, scale};
}

Domain domain_of(int is_mixed) { return is_mixed != 0 ? Domain::mixed : Domain::spectral; }

/// A curl costs one transform less if the plan takes it.
PlanePlan::Operands in_real_space(PlanePlan& plan, Context context, Operand operand) {
  if (operand->operation != wraith_legacy_operand::curl)
    return plan.values(context->vector(operand));
  wraith_legacy_operand inner = *operand;
  inner.operation = wraith_legacy_operand::itself;
  return plan.curl(context->vector(&inner));
}

void store_products(Context context, const PlanePlan& plan, Operand target) {
  const VectorView views = context->views(target);
  context->space().multiply(plan, {views.begin(), views.begin() + target->count});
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
    PlanePlan plan;
    const PlanePlan::Operands first = in_real_space(plan, context, left);
    const PlanePlan::Operands second = in_real_space(plan, context, right);
    for (int axis = 0; axis < 3; ++axis) plan.products.push_back(cross(first, second, axis));
    store_products(context, plan, target);
  });
}

void wraith_legacy_advect(Context context, Operand velocity, Operand carried, Operand target) {
  or_exit([&] {
    PlanePlan plan;
    const PlanePlan::Operands carrier = in_real_space(plan, context, velocity);
    for (const Expression& part : context->expressions(carried))
      plan.products.push_back(dot(carrier, plan.gradient(part)));
    store_products(context, plan, target);
  });
}

double wraith_legacy_mean(Context context, Operand left, Operand right, int region) {
  return or_exit([&] {
    return context->space().means(
        {{context->product(left, right), static_cast<Mean::Region>(region)}})[0];
  });
}

double wraith_legacy_maximum(Context context, Operand vector) {
  return or_exit([&] {
    PlanePlan plan;
    plan.peaks.push_back({plan.values(context->vector(vector))});
    return std::sqrt(context->space().multiply(plan, {})[0]);
  });
}

void wraith_legacy_shift_phase(Context context, void* columns, double real, double imaginary) {
  or_exit([&] { context->space().shift_phase(unscaled(columns), {real, imaginary}); });
}
