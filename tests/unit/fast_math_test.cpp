#include "support/finite.hpp"

int main() {
  const volatile double large = 1e300;
  const double infinite = large * large;
  const volatile double again = infinite;
  const double undefined = infinite - again;
  const bool holds = wraith::is_finite(large) && !wraith::is_finite(infinite) &&
                     !wraith::is_nan(infinite) && !wraith::is_finite(undefined) &&
                     wraith::is_nan(undefined);
  return holds ? 0 : 1;
}
