#pragma once

#include "polyframe/defaults.h"
#include "polyframe/file.h"
#include "polyframe/plan.h"
#include "polyframe/provenance.h"
#include "polyframe/write.h"
