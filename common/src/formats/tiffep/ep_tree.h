#pragma once

#include "formats/reading.h"

namespace polyframe::ep {

struct Node {
  Ifd ifd;
  std::size_t head = 0; ///< The node of the main chain that it hangs from, or itself.
  std::string name;     ///< "IFD 0", "a SubIFD of IFD 0"
};

/// Every IFD once: each of the main chain, followed by its SubIFDs.
[[nodiscard]] std::vector<Node> read_tree(Reading& reading);

/// Reports where one IFD departs from section 4 of ISO 12234-2.
void check(Reading& reading, const Node& node);

} // namespace polyframe::ep
