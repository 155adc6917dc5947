#include "api/legacy/context.hpp"

#include <cstring>

#include "io/tables.hpp"
#include "problem/random.hpp"
#include "support/failure.hpp"
#include "support/machine.hpp"

namespace wraith {
namespace {

// Upstream's operators take no plan, so what they work on has to be global.
struct Globals {
  std::vector<std::unique_ptr<LegacyContext>> contexts;
  std::optional<Communicator> world;
  std::optional<Communicator> for_failures;
};

Globals& globals() {
  static Globals instance;
  return instance;
}

bool mpi_is_running() {
  int started = 0;
  int finished = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&finished);
  return started != 0 && finished == 0;
}

Precision precision_of(int real_bytes) {
  return real_bytes == 4 ? Precision::float32 : Precision::float64;
}

void check_bounds(const wraith_legacy_settings& settings, const Grid& grid,
                  const Communicator& communicator) {
  const Range kx = share(grid.stored_kx(), communicator.size(), communicator.rank());
  const Range z = share(grid.nz, communicator.size(), communicator.rank());
  const std::array expected{kx.first + 1, kx.end(), z.first + 1, z.end()};
  if (!std::equal(expected.begin(), expected.end(), settings.bounds)) {
    refuse(
        "ista, iend, ksta and kend are not the slabs of a {} x {} x {} grid; set them with "
        "range(1,nx/2+1,...) and range(1,nz,...) first",
        grid.nx, grid.ny, grid.nz);
  }
}

}  // namespace

const Communicator& legacy_world() {
  if (!mpi_is_running())
    refuse("the program must call MPI_INIT before Wraith's routines, and MPI_FINALIZE after");
  if (!globals().world) {
    globals().world.emplace(MPI_COMM_WORLD);
    globals().for_failures.emplace(MPI_COMM_WORLD);
  }
  return *globals().world;
}

void end_legacy_program() noexcept {
  const std::optional<Communicator>& ranks = globals().for_failures;
  exit_with(current_failure(), ranks && mpi_is_running() ? &*ranks : nullptr);
}

LegacyContext::LegacyContext(const wraith_legacy_settings& given) : settings(given) {
  if (!mpi_is_running() || MPI_Comm_f2c(given.communicator) == MPI_COMM_WORLD) legacy_world();
  const Communicator communicator(MPI_Comm_f2c(given.communicator));
  const Grid grid{given.sizes[0],     given.sizes[1],   given.sizes[2],
                  given.continuation, given.wall_order, {given.box[0], given.box[1], given.box[2]}};
  communicator.together([&] { check_bounds(given, grid, communicator); });
  if (grid.nx % 2 != 0 || grid.planes() < std::max<Index>(2, 2 * grid.wall_order)) {
    refuse(
        "cannot transform on a {} x {} x {} grid with Cz = {}: nx must be even, and z needs 2 oz "
        "physical points",
        grid.nx, grid.ny, grid.nz, grid.continuation);
  }
  const Precision precision = precision_of(given.real_bytes);
  const auto device = static_cast<Device>(given.device);
  if (device == Device::cuda) require_device(communicator, 0);
  engine = make_engine({grid,
                        load_continuation(grid, precision, given.tables, communicator,
                                          Console(communicator, given.quiet != 0)),
                        precision, Sharing::legacy, device, choose_threads(communicator)},
                       communicator);
}

FieldView LegacyContext::view(void* array, Domain domain) const {
  const Grid& grid = space().grid();
  return {array, FieldView::Layout::legacy,
          static_cast<double>(grid.nx * grid.ny * (domain == Domain::mixed ? 1 : grid.nz))};
}

VectorView LegacyContext::views(Operand operand) const {
  return {view(operand->arrays[0]), view(operand->arrays[1]), view(operand->arrays[2])};
}

std::vector<Expression> LegacyContext::expressions(Operand operand) const {
  Vector given;
  for (int i = 0; i < operand->count; ++i) {
    if (operand->arrays[i] != nullptr)
      given[i] = operand->factor * Expression(view(operand->arrays[i]));
  }
  using Kind = wraith_legacy_operand;
  Index count = operand->count;
  Vector result = given;
  switch (operand->operation) {
    case Kind::curl: result = curl(given); break;
    case Kind::double_curl: result = curl(curl(given)); break;
    case Kind::laplacian: result = laplacian(given); break;
    case Kind::solenoidal: result = solenoidal(given); break;
    case Kind::filter: result[0] = filtered(given[0]); break;
    case Kind::gradient:
      result = gradient(given[0]);
      count = 3;
      break;
    case Kind::divergence:
      result[0] = divergence(given);
      count = 1;
      break;
    case Kind::potential:
      result[0] = inverse_laplacian(divergence(given));
      count = 1;
      break;
    default: break;
  }
  if (operand->component > 0) return {result.at(operand->component - 1)};
  return {result.begin(), result.begin() + count};
}

Sum<Expression> LegacyContext::product(Operand left, Operand right) const {
  const std::vector<Expression> first = expressions(left);
  const std::vector<Expression> second = expressions(right);
  Sum<Expression> sum;
  for (Index i = 0; i < length(first); ++i) sum.push_back({first[i], second.at(i)});
  return sum;
}

}  // namespace wraith

using wraith::or_exit;

Context wraith_legacy_context(const wraith_legacy_settings* settings) {
  return or_exit([&] {
    auto& contexts = wraith::globals().contexts;
    for (const auto& context : contexts) {
      // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): it has no padding
      if (std::memcmp(&context->settings, settings, sizeof *settings) == 0) return context.get();
    }
    return contexts.emplace_back(std::make_unique<wraith::LegacyContext>(*settings)).get();
  });
}

void wraith_legacy_release() { wraith::globals().contexts.clear(); }

void wraith_legacy_take_seconds(Context context, double* seconds) {
  using wraith::Activity;
  const wraith::Profile& profile = context->space().profile();
  const std::array totals{profile.seconds(Activity::transform),
                          profile.seconds(Activity::transposition), profile.exchange,
                          profile.seconds(Activity::continuation)};
  seconds[4] = 0;
  for (int i = 0; i < 4; ++i) {
    seconds[i] = totals[i] - std::exchange(context->seconds_taken[i], totals[i]);
    seconds[4] += seconds[i];
  }
}

void wraith_legacy_fail(const char* message) {
  or_exit([&] { wraith::refuse("{}", message); });
}

void wraith_legacy_share(int first, int last, int parts, int part, int* low, int* high) {
  const wraith::Range range = wraith::share(last - first + 1, parts, part);
  *low = first + static_cast<int>(range.first);
  *high = first + static_cast<int>(range.end()) - 1;
}

double wraith_legacy_uniform(std::int32_t* seed, int real_bytes) {
  return wraith::legacy_uniform(*seed, wraith::precision_of(real_bytes));
}

double wraith_legacy_normal(std::int32_t* seed, int real_bytes) {
  while (true) {  // Marsaglia's polar method, of which upstream keeps the second value
    const double first = wraith_legacy_uniform(seed, real_bytes);
    const double second = wraith_legacy_uniform(seed, real_bytes);
    const double square =
        wraith::rounded(first * first + second * second, wraith::precision_of(real_bytes));
    if (square > 0 && square < 1) return second * std::sqrt(-2 * std::log(square) / square);
  }
}

void wraith_legacy_complex_normal(std::int32_t* seed, int real_bytes, double* parts) {
  const double angle = 2 * wraith::pi * std::abs(wraith_legacy_uniform(seed, real_bytes));
  double draw = 0;
  while (draw == 0) draw = wraith_legacy_uniform(seed, real_bytes);
  const double radius = std::sqrt(-2 * std::log(std::abs(draw)));
  parts[0] = radius * std::cos(angle);
  parts[1] = radius * std::sin(angle);
}
