#pragma once

#include "write/export_choices.h"

namespace polyframe::gimp {

/// Gives the pictures the MP or Stim tags of a script's settings: one value for all, or one each with commas between.
void set_given_tags(std::span<const OptionValue> tags, Format format, std::span<FrameToWrite> frames);

/// Throws if the file lacks one of them. The writer passes over a name that it does not know, such as a misspelt one.
void require_given_tags(std::span<const OptionValue> tags, Format format, const Bytes& file);

} // namespace polyframe::gimp
