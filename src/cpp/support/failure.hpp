#pragma once

#include <filesystem>
#include <new>

#include "support/error.hpp"

namespace wraith {

/// The exception being handled, as an Error. For use inside `catch (...)`.
inline Error current_failure() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {Status::resources, "out of memory; use more nodes or a smaller grid"};
  } catch (const std::filesystem::filesystem_error& error) {
    return {Status::output, error.what()};
  } catch (const std::exception& error) {
    return {Status::internal, error.what()};
  } catch (...) {
    return {Status::internal, "an unknown exception"};
  }
}

}  // namespace wraith
