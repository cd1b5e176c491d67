#include "polyframe/error.h"

namespace polyframe {

Error::Error(ErrorKind kind, const std::string& cause) : std::runtime_error(cause), kind_(kind) {}

Error::Error(ErrorKind kind, const std::string& file, const std::string& cause)
    : std::runtime_error(file + ": " + cause), kind_(kind), cause_at_(file.size() + 2) {}

} // namespace polyframe
