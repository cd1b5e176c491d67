#include "errors.h"

#include <polyframe/error.h>

#include <new>

namespace polyframe::driver {
namespace {

CPLErrorNum error_number(ErrorKind kind) {
  switch (kind) {
  case ErrorKind::unsupported:
    return CPLE_NotSupported;
  case ErrorKind::io:
    return CPLE_FileIO;
  case ErrorKind::option:
    return CPLE_IllegalArg;
  case ErrorKind::cancelled:
    return CPLE_UserInterrupt;
  case ErrorKind::damaged:
  case ErrorKind::limit:
    break;
  }
  return CPLE_AppDefined;
}

} // namespace

void report_exception() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    CPLError(CE_Failure, error_number(error.kind()), "%s", error.what());
  } catch (const std::bad_alloc&) {
    CPLError(CE_Failure, CPLE_OutOfMemory, "Out of memory");
  } catch (const std::exception& error) {
    CPLError(CE_Failure, CPLE_AppDefined, "%s", error.what());
  } catch (...) {
    CPLError(CE_Failure, CPLE_AppDefined, "Unknown exception in the Polyframe driver");
  }
}

void warn(const std::string& file, const std::string& cause) {
  CPLError(CE_Warning, CPLE_AppDefined, "%s: %s", file.c_str(), cause.c_str());
}

} // namespace polyframe::driver
