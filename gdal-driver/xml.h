#pragma once

#include <cpl_minixml.h>

#include "compat/gdal_versions.h"

namespace polyframe::driver {

[[nodiscard]] inline std::vector<CPLXMLNode*> children_named(CPLXMLNode* parent, const char* name) {
  std::vector<CPLXMLNode*> found;
  for (CPLXMLNode* node = parent != nullptr ? parent->psChild : nullptr; node != nullptr; node = node->psNext)
    if (node->eType == CXT_Element && EQUAL(node->pszValue, name))
      found.push_back(node);
  return found;
}

[[nodiscard]] inline std::string text_of(const CPLXMLTreeCloser& tree) {
  const OwnedText text(CPLSerializeXMLTree(tree.get()));
  return text ? text.get() : throw std::bad_alloc();
}

} // namespace polyframe::driver
