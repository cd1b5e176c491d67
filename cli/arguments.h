#pragma once

#include <variant>

#include "request.h"

namespace polyframe::cli {

/// What is to be done, or a text such as the help that answers the arguments. Throws `ErrorKind::option`.
[[nodiscard]] std::variant<Request, std::string> parse_arguments(const std::vector<std::string>& arguments);

} // namespace polyframe::cli
