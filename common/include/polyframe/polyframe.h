#pragma once

#include "polyframe/defaults.h"
#include "polyframe/file.h"
#include "polyframe/given_tags.h"
#include "polyframe/joining.h"
#include "polyframe/orientation.h"
#include "polyframe/plan.h"
#include "polyframe/provenance.h"
#include "polyframe/reductions.h"
#include "polyframe/segments.h"
#include "polyframe/small_picture.h"
#include "polyframe/write.h"
