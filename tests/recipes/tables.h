#pragma once

#include <map>
#include <string>

namespace manual {

/// The core's tables as Markdown, by the name in a page's `<!-- generated:name -->`.
[[nodiscard]] std::map<std::string, std::string> generated_tables();

} // namespace manual
