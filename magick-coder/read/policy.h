#pragma once

#include "input.h"

namespace polyframe::magick {

/// The host has checked the name that it was given, but the content may also go by others. Fails if the policy
/// denies one of them.
void check_policy(const Job& job, const Input& input, Format content);

} // namespace polyframe::magick
